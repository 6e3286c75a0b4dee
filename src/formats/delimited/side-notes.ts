// A row whose values all stand beside the table is empty to the layout. With `fill`, it would copy the row above.
import { Fault } from '../../base/diagnostics/fault';
import { CELL_END } from '../../vm/kernel/shared/read-descriptors';
import type { Cut } from '../read/cut/cutter';
import type { Framing, FramingContext } from '../read/cut/framing';
import { isBlankBetween } from '../read/cut/syntax';
import { isRepeated } from '../read/dialect';

/** `mayBeWider`: a row may have more values than there are headings. */
export function skippingSideNotes(context: FramingContext, framing: Framing, mayBeWider: boolean): Framing {
  const { layout, dialect, syntax } = context;
  const { headings } = dialect;
  const fields = layout.sections.flatMap((section) => section.fields);
  const isOpenEnded = fields.some((field) => field.model.greedy || isRepeated(field));
  if (!headings || isOpenEnded || !fields.some(({ model }) => model.fill)) return framing;
  const read = new Set(
    layout.sections.flatMap(({ index, fields }) => headings.columns[index] ?? fields.map(({ offset }) => offset)),
  );
  const isBeside = (column: number): boolean =>
    !read.has(column) && (column < headings.count ? headings.blank.includes(column) : mayBeWider);
  if (!mayBeWider && !headings.blank.some(isBeside)) return framing;

  function isNote(bytes: Uint8Array, { start, cells }: Cut): boolean {
    const { bounds, flaw } = cells!;
    for (let index = 0; index < bounds.length; index += 2) {
      const [from, to] = [start + bounds[index]!, start + (bounds[index + 1]! & CELL_END)];
      if (!isBeside(index / 2) && !isBlankBetween(syntax, bytes, from, to)) return false;
    }
    return flaw === 0;
  }

  return {
    cut(input, from) {
      const cut = framing.cut(input, from);
      if (cut?.kind !== 'record' || !isNote(input.bytes, cut)) return cut;
      const doubt = new Fault('row-beside-table', 'the row is skipped: it has values only in columns with no heading', {
        hint: 'if it is a record, move its values under their headings',
      });
      return { ...cut, kind: 'comment', doubt };
    },
  };
}
