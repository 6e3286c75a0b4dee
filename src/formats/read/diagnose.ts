// When a file does not fit its layout, the first symptom is seldom the cause.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { say } from '../../base/diagnostics/phrase';
import { otherFraming, storedInFull, textModeTransfer } from './diagnosis/binary';
import { otherDelimiter, tabsForSpaces } from './diagnosis/delimiter';
import { otherEncoding, otherWidths } from './diagnosis/encoding';
import { cutOff, missingTrailer, totalsLine } from './diagnosis/ending';
import { foreignFile } from './diagnosis/foreign';
import { headingLine, joinedFiles } from './diagnosis/heading';
import { Mismatch, type Examination, type MismatchContext } from './diagnosis/mismatch';
import { otherRecordLength, shiftedRecord } from './diagnosis/shift';
import { fedLayout, formatOf } from '../format';

export type { MismatchContext };

/** The symptoms of a record that was not read as it was meant. Others, such as a failed formula, speak for themselves. */
const SYMPTOMS =
  /^(invalid-(number|date|boolean|packed|float|encoding|length-word)|unknown-record|unexpected-(record|value)|missing-(section|delimiter|terminator)|too-(few|many)-values|text-past-end|text-after-qualifier|value-(cut-short|not-allowed)|record-cut-short|pattern-mismatch|required-value|control-mismatch)$/;

/** For records that are lines or runs of bytes. */
export const TEXT_EXAMINATIONS: Examination[] = [
  otherFraming,
  textModeTransfer,
  storedInFull,
  joinedFiles,
  otherEncoding,
  otherWidths,
  headingLine,
  otherDelimiter,
  tabsForSpaces,
  otherRecordLength,
  missingTrailer,
  totalsLine,
  cutOff,
  shiftedRecord,
  foreignFile,
];

/** The same diagnostic; or, where the evidence shows one, a copy whose message starts with the likely cause. */
export function diagnoseMismatch(context: MismatchContext, diagnostic: Diagnostic): Diagnostic {
  const { examinations } = formatOf(context.layout);
  if (!examinations || !SYMPTOMS.test(diagnostic.code)) return diagnostic;
  const mismatch = new Mismatch({ ...context, layout: fedLayout(context.layout) }, diagnostic);
  for (const examine of examinations) {
    const cause = examine(mismatch);
    if (cause)
      return {
        ...diagnostic,
        message: `${cause.message}; ${diagnostic.message}`,
        hint: say(cause.hint, context.layout.audience),
      };
  }
  return diagnostic;
}
