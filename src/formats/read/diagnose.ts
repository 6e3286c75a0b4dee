// When a file does not fit its layout, the first symptom is seldom the cause.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { otherFraming, storedInFull, textModeTransfer } from './diagnosis/binary';
import { otherDelimiter, tabsForSpaces } from './diagnosis/delimiter';
import { otherEncoding, otherWidths } from './diagnosis/encoding';
import { cutOff, missingTrailer, totalsLine } from './diagnosis/ending';
import { foreignFile } from './diagnosis/foreign';
import { headingLine, joinedFiles } from './diagnosis/heading';
import { Mismatch, type Cause, type MismatchContext } from './diagnosis/mismatch';
import { otherRecordLength, shiftedRecord } from './diagnosis/shift';
import { isJson } from './dialect';
import { sheetTextLayout } from '../xlsx/sheet-text';

export type { MismatchContext };

/** The symptoms of a record that was not read as it was meant. Others, such as a failed formula, speak for themselves. */
const SYMPTOMS =
  /^(invalid-(number|date|boolean|packed|float|encoding|length-word)|unknown-record|unexpected-(record|value)|missing-(section|delimiter|terminator)|too-(few|many)-values|text-past-end|text-after-qualifier|value-(cut-short|not-allowed)|record-cut-short|pattern-mismatch|required-value|control-mismatch)$/;

/** The most telling evidence first. */
const EXAMINATIONS: ((mismatch: Mismatch) => Cause | undefined)[] = [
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
  const { layout, dialect } = context;
  if (isJson(layout) || !SYMPTOMS.test(diagnostic.code)) return diagnostic;
  const mismatch = new Mismatch(dialect.sheet ? { ...context, layout: sheetTextLayout(layout) } : context, diagnostic);
  for (const examine of dialect.sheet ? [headingLine, totalsLine] : EXAMINATIONS) {
    const cause = examine(mismatch);
    if (cause) return { ...diagnostic, message: `${cause.message}; ${diagnostic.message}`, hint: cause.hint };
  }
  return diagnostic;
}
