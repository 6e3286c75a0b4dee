// Delimited records as X12, EDIFACT and HL7 have them: with components, a release character and declared separators.
import { NO_TRAITS } from '../../language/layout/format';
import type { Format } from '../format';
import { checkSegments } from './checks';
import { segmentFraming } from './cutter';
import { otherSeparators } from './diagnosis';
import { SegmentShape } from './shape';
import { segmentFormat } from './writer';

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
