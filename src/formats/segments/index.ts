// Delimited records as X12, EDIFACT and HL7 have them: with components, a release character and declared separators.
import { quoted } from '../../base/diagnostics/suggest';
import { NO_TRAITS } from '../../language/layout/format';
import { Role } from '../../vm/kernel/shared/segment-descriptors';
import type { Format } from '../format';
import { knownKind } from '../read/diagnosis/foreign';
import type { Cause, Mismatch } from '../read/diagnosis/mismatch';
import { checkSegments } from './checks';
import { segmentFraming } from './cutter';
import { declaresSeparators, LINE_END, ownSeparators, roleName } from './separators';
import { SegmentShape } from './shape';
import { segmentFormat } from './writer';

// A file whose separators are not those of its layout falls into the wrong segments, or into just one.

const SAMPLE_LENGTH = 4096;

function otherSeparators(mismatch: Mismatch): Cause | undefined {
  const { layout, context } = mismatch;
  const text = mismatch.show(context.head.subarray(0, SAMPLE_LENGTH)).trimStart();
  const first = layout.sections.find(({ fields }) => {
    const tag = fields[0]?.model.identifier;
    return tag !== undefined && text.startsWith(tag) && /^[^\dA-Za-z]/.test(text.slice(tag.length));
  });
  if (first && declaresSeparators(first)) return undefined;
  const kind = first || context.recordsRead > 0 ? undefined : knownKind(text);
  if (kind) {
    const hint =
      'check that this is the right file for the template; "flatwright init FILE" drafts a layout that fits it';
    return { message: `the file seems to be meant for another layout: it looks like ${kind}`, hint };
  }
  const own = ownSeparators(layout.model);
  const found = first && text[first.fields[0]!.model.identifier!.length]!;
  const isWhole = context.recordsRead <= 1;
  const hint = 'have the sender declare its separators at the start of the file, or set those of the layout to them';
  if (found && !own.includes(found))
    return {
      message: `the file has other separators: ${quoted(found)} stands where ${roleName(Role.Delimiter)} ${quoted(own[Role.Delimiter]!)} belongs`,
      hint,
    };
  if (
    first &&
    isWhole &&
    own[Role.Terminator] !== LINE_END &&
    !text.includes(own[Role.Terminator]!) &&
    text.split(own[Role.Delimiter]!).length > first.extent
  )
    return { message: `the file has other separators: no segment ends in ${quoted(own[Role.Terminator]!)}`, hint };
  return undefined;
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
  examinations: [otherSeparators],
  createWriter: segmentFormat,
};
