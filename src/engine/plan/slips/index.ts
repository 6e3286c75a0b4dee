// Slips: templates that are valid, but seldom mean what they say. They are looked for in the finished plan.
// A slip that only the data can show is planned here as a `Doubt`, and tested in `codegen/doubts.ts`.
import type { InputPlan, OutputPlan } from '../plan-types';
import { warnOfFilteredTotals } from './filtered-totals';
import { planKeyDoubts, warnOfFirstRecords } from './first-record';
import { warnOfMissingYears, warnOfPatterns, warnOfZeroPadding } from './patterns';
import { planRoundingDoubts } from './rounded-totals';
import type { SlipPlanner } from './slip-planner';
import { warnOfUnknownCodes } from './unknown-codes';
import { warnOfUnusedParameterFormats, warnOfUnusedProperties } from './unused-properties';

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
