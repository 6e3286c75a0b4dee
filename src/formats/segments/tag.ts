// Tells a segment of a kind that the layout does not name from a damaged one, which must not be passed over.
import type { Layout } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Label } from '../../vm/machine';
import { Op } from '../../vm/opcodes';
import type { Reader } from '../read/reader';

const PLAIN_TAG = /^[\dA-Z]+ *$/;

/** Whether each section starts with a whole value of capitals and digits, so that other segments will too. */
function hasPlainTags({ format, sections }: Layout): boolean {
  return (
    format.hasSegments === true &&
    sections.every(({ fields: [first] }) => !first?.components && PLAIN_TAG.test(first?.model.identifier ?? ''))
  );
}

/** What the current segment starts with, if that is not a tag like those of the layout. */
export function damagedTag(layout: Layout, reader: Reader): string | undefined {
  if (!hasPlainTags(layout)) return undefined;
  const { text, span } = reader.excerpt(reader.current.record, layout.sections[0]!.fields[0]);
  const tag = [...text].slice(0, span?.length).join('');
  return PLAIN_TAG.test(tag) ? undefined : tag;
}

export function emitJumpIfDamagedTag(code: Assembler, layout: Layout, reader: Reader, target: Label): void {
  if (!hasPlainTags(layout)) return;
  code.emitOperation([Op.HasDamagedTag, target, reader.current.record], () =>
    damagedTag(layout, reader) === undefined ? undefined : target,
  );
}
