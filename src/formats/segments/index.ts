// Delimited records as X12, EDIFACT and HL7 have them: with components, a release character and declared separators.
import { quoted } from '../../base/diagnostics/suggest';
import { membersOf } from '../../language/layout/components';
import { NO_TRAITS } from '../../language/layout/format';
import { Role } from '../../vm/kernel/shared/segment-descriptors';
import type { Format } from '../format';
import { taggedFile } from '../read/diagnosis/foreign';
import type { Cause, Mismatch } from '../read/diagnosis/mismatch';
import { checkSegments } from './checks';
import { segmentFraming } from './cutter';
import { declaresSeparators, LINE_END, ownSeparators } from './separators';
import { SegmentShape } from './shape';
import { segmentFormat } from './writer';

const SAMPLE_LENGTH = 4096;
const HINT = 'have the sender declare its separators at the start of the file, or set those of the layout to them';

/** A file whose separators are not those of its layout falls into the wrong segments, or into just one. */
export function otherSeparators(mismatch: Mismatch): Cause | undefined {
  const { layout, context } = mismatch;
  const own = ownSeparators(layout.model);
  const [delimiter, terminator] = [context.dialect.delimiter ?? ',', own[Role.Terminator]!];
  if (!layout.format.hasSegments && (terminator === LINE_END || terminator.length > 1)) return undefined;
  const head = mismatch.show(context.head.subarray(0, SAMPLE_LENGTH)).trimStart();
  const text = terminator === LINE_END ? head : head.replace(/[\r\n]/g, '');
  const first = layout.sections.find(({ fields }) => {
    const tag = fields[0]?.model.identifier;
    return tag !== undefined && text.startsWith(tag) && /^[^\dA-Za-z \r\n]/.test(text.slice(tag.length));
  });
  if (!first || declaresSeparators(first)) return undefined;
  const found = text[first.fields[0]!.model.identifier!.length]!;
  if (
    ![delimiter[0], terminator].includes(found) &&
    !membersOf(layout.model).some((each) => each.kind === 'fields' && each.delimiter === found)
  ) {
    const message = `the file has other separators: ${quoted(found)} stands where the delimiter ${quoted(delimiter)} belongs`;
    return { message, hint: HINT };
  }
  if (terminator === LINE_END || text.includes(terminator) || text.split(delimiter).length <= first.extent)
    return undefined;
  return { message: `the file has other separators: no segment ends in ${quoted(terminator)}`, hint: HINT };
}

export const segments: Format = {
  ...NO_TRAITS,
  name: 'delimited',
  title: 'Segments',
  extension: 'edi',
  mediaType: 'text/plain',
  properties: ['release', 'trailing', 'qualifier'],
  isText: true,
  hasColumns: true,
  hasDelimiters: true,
  hasSegments: true,
  check: checkSegments,
  framing: segmentFraming,
  createShape: (stream) => new SegmentShape(stream),
  examinations: [otherSeparators, taggedFile],
  createWriter: segmentFormat,
};
