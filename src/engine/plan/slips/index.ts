// Slips: templates that are valid, but seldom mean what they say. They are looked for in the finished plan.
// A slip that only the data can show is planned here as a `Doubt`, and tested in `codegen/doubts.ts`.
import * as records from '../../../base/diagnostics/catalogue/records';
import * as template from '../../../base/diagnostics/catalogue/template';
import * as values from '../../../base/diagnostics/catalogue/values';
import { quoted, nearest } from '../../../base/diagnostics/suggest';
import { allowedCodes, allowingElements } from '../../../language/template/allow';
import { placeOf } from '../../../language/template/model';
import type { InputPlan, OutputPlan } from '../plan-types';
import { warnOfFilteredTotals } from './filtered-totals';
import { planKeyDoubts, warnOfFirstRecords } from './first-record';
import { warnOfMissingYears, warnOfPatterns, warnOfZeroPadding } from './patterns';
import { planRoundingDoubts } from './rounded-totals';
import type { SlipPlanner } from './slip-planner';
import { warnOfUnusedParameterFormats, warnOfUnusedProperties } from './unused-properties';

/** A misspelt code would allow nothing. */
function warnOfUnknownCodes({ model, diagnostics }: SlipPlanner): void {
  const owners = allowingElements(model);
  if (owners.length === 0) return;
  // With invalid="blank" or "keep", a value that cannot be read gives a warning with the code of its error.
  const known = [records.WARNINGS, template.WARNINGS, values.WARNINGS, values.ERRORS].flatMap(Object.keys);
  for (const owner of owners) {
    for (const code of allowedCodes(owner).filter((each) => !known.includes(each))) {
      const isError = Object.hasOwn(records.ERRORS, code) || Object.hasOwn(template.ERRORS, code);
      const close = isError ? undefined : nearest(code, known);
      diagnostics.push({
        severity: 'warning',
        code: 'unknown-warning',
        message: isError ? `${code} is an error, which cannot be allowed` : `no warning has the code ${quoted(code)}`,
        place: placeOf(owner, 'allow'),
        hint: close ? `did you mean ${close}?` : 'remove it from allow',
      });
    }
  }
}

export function findSlips(planner: SlipPlanner, input: InputPlan, outputs: OutputPlan[]): void {
  // After a mistake the plan holds stand-ins, which would look like slips.
  if (planner.diagnostics.some(({ severity }) => severity === 'error')) return;
  const sides = [input, ...input.joins.map(({ side }) => side), ...outputs];
  warnOfPatterns(planner, sides);
  warnOfUnknownCodes(planner);
  warnOfUnusedParameterFormats(planner);
  for (const side of sides) warnOfUnusedProperties(planner, side);
  warnOfFirstRecords(planner, input, outputs);
  for (const output of outputs) {
    warnOfZeroPadding(planner, output);
    warnOfMissingYears(planner, output);
    warnOfFilteredTotals(planner, output);
    planKeyDoubts(planner, output);
    planRoundingDoubts(planner, output);
  }
}
