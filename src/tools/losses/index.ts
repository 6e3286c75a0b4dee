// What a template could lose, found before any data is run. Only `check` asks, and it needs no Node.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Field } from '../../language/layout/layout';
import { applyAllow } from '../../language/template/allow';
import type { Formula, OutputPlan, Plan } from '../../engine/plan/plan-types';
import { valueToText } from '../../base/values/text';
import { LossAnalysis, conditionsOf } from './analysis';
import { RangeFit, type Loss } from './fit';
import type { Range } from '../../language/formula/range';
import { listed, unusedInput } from './unused';
import { fieldsReadBy } from '../../engine/trace/sources';

/** Any total overflows in the end. One that holds about a million records is taken to be large enough. */
const MANY_RECORDS = 999_999;

function sourceOf(plan: Plan, { model }: Field, formula: Formula): string {
  const [input, other] = fieldsReadBy(plan, [formula], false);
  return (model.formula ?? model.control) === undefined && input && !other ? input.label : 'its value';
}

function totalOverflow(fit: RangeFit, rangeWith: (records: number) => Range): Loss | undefined {
  if (fit.overflowing(rangeWith(1)) || !fit.overflowing(rangeWith(MANY_RECORDS))) return undefined;
  let [fits, overflows] = [1, MANY_RECORDS];
  while (overflows - fits > 1) {
    const middle = (fits + overflows) >> 1;
    if (fit.overflowing(rangeWith(middle))) overflows = middle;
    else fits = middle;
  }
  const reached = valueToText(fit.overflowing(rangeWith(overflows))!);
  return {
    code: 'total-may-overflow',
    message: `${overflows} records can bring it to ${reached}, which the field cannot hold: the file would be refused`,
    hint: 'raise size; or bound the records with max, or their values with an assert',
  };
}

interface Findings {
  diagnostics: Diagnostic[];
  /** Output fields that could not be judged. */
  unknown: Record<'size' | 'places', string[]>;
}

function judge(plan: Plan, analysis: LossAnalysis, output: OutputPlan, field: Field, findings: Findings): void {
  const formula = output.values.get(field)!.formula!;
  const conditions = conditionsOf(output, field);
  const rangeWith = (records: number): Range => {
    analysis.records = records;
    return analysis.rangeAt(field.section, formula, conditions);
  };
  const fit = new RangeFit(field, output.layout, plan.limits);
  const range = rangeWith(1);
  const overflow = totalOverflow(fit, rangeWith);
  // The controls of a layout file are limits of the partner's format, which no template can lift.
  const isGiven = field.model.control !== undefined && field.model.places?.control?.file !== plan.model.place?.file;
  const total = overflow && { ...overflow, intended: isGiven };
  for (const { intended, ...loss } of [
    ...fit.losses(range, sourceOf(plan, field, formula)),
    ...(total ? [total] : []),
  ]) {
    const { place, places = {} } = field.model;
    // A field of a layout file is filled in the template, and that is where its author is looking.
    const filled = places.formula ?? places.source ?? places.control ?? place;
    findings.diagnostics.push({
      ...loss,
      ...(intended ? { severity: 'note', hint: undefined } : { severity: 'warning' }),
      field: field.label,
      place: filled,
      ...(filled?.file !== place?.file && { definedAt: place }),
    });
  }
  for (const what of fit.unknowns(range)) findings.unknown[what].push(field.label);
}

function unknownNotes({ size, places }: Findings['unknown']): Diagnostic[] {
  const note = (labels: string[], cause: string, hint: string): Diagnostic[] =>
    labels.length > 0
      ? [{ severity: 'note', code: 'unknown-range', message: `${cause}: ${listed(labels)}`, hint }]
      : [];
  return [
    ...note(size, 'these take values of no declared size, and refuse what is too long', 'give their sources a size'),
    ...note(
      places,
      'these take numbers with no declared decimals, and round any extra ones',
      'refuse extra decimals on the input, as with assert="Amount = ROUND(Amount, 2)"',
    ),
  ];
}

/** Warnings, and notes of losses that the template asks for. A layout alone has none. */
export function findLosses(plan: Plan): Diagnostic[] {
  if (plan.outputs.length === 0) return [];
  const analysis = new LossAnalysis(plan);
  const findings: Findings = { diagnostics: [], unknown: { size: [], places: [] } };
  for (const output of plan.outputs) {
    const fields = output.layout.sections.flatMap((section) => section.fields);
    for (const field of fields.filter((each) => each.derived === undefined && output.values.has(each)))
      judge(plan, analysis, output, field, findings);
  }
  return applyAllow(plan.model, [...unusedInput(plan), ...findings.diagnostics, ...unknownNotes(findings.unknown)]);
}
