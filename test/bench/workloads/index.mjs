// A workload has a template and `pairs`: pieces of input, each with the output that it must give. `encodings` are
// those of the two, and `peers` the arguments with which other programs do the same job.
import { ebcdic } from './ebcdic.mjs';
import { fromCsv } from './from-csv.mjs';
import { fromFixed } from './from-fixed.mjs';
import { payments } from './payments.mjs';
import { segmented } from './segments.mjs';
import { wide } from './wide.mjs';

/** The first is the one that the others are measured against. */
export const WORKLOADS = [...fromFixed, ...fromCsv, wide, ebcdic, ...payments, segmented];

/** The input and the expected output, in pieces of about a megabyte. */
export function* pieces({ pairs, encodings = ['utf8', 'utf8'] }, count) {
  let texts = ['', ''];
  const encoded = () => texts.map((text, side) => Buffer.from(text, encodings[side]));
  for (const [input, output] of pairs(count)) {
    texts[0] += input;
    texts[1] += output;
    if (texts[0].length < 1 << 20) continue;
    yield encoded();
    texts = ['', ''];
  }
  yield encoded();
}
