// What a template could lose, found before any data is run. Only `check` asks, and it needs no Node.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { valueToText } from '../../base/values/text';
import type { Formula, OutputPlan, Plan } from '../../engine/plan/plan-types';
import { repeats, unitOf } from '../../engine/plan/tree';
import { fieldsReadBy, readBy, steeringOf } from '../../engine/trace/sources';
import type { Range } from '../../language/formula/range';
import type { Field, Section } from '../../language/layout/layout';
import { applyAllow } from '../../language/template/allow';
import { LossAnalysis, conditionsOf } from './analysis';
import { RangeFit, type Loss } from './fit';

/** Any total overflows in the end. One that holds about a million records is taken to be large enough. */
const MANY_RECORDS = 999_999;

// Input that reaches no output.

/** By long custom these hold nothing. */
const FILLER = /^(?:filler|reserved|unused|spare|blank|padding)(?:[\s_-]*\d+)?$/i;
const MOST_NAMED = 12;

function listed(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Constants, controls and counts say nothing that the other fields do not. */
function carriesData(field: Field): boolean {
  const { code, model, derived, hidden, section } = field;
  if (code === undefined || hidden || FILLER.test(code)) return false;
  if ((derived ?? model.identifier ?? model.value ?? model.control) !== undefined) return false;
  // A column that has one allowed value, or that may be absent, is only there to be checked.
  if (model.values !== undefined && (!model.values.includes(',') || model.default !== undefined)) return false;
  return !section.blocks.some(({ repeat }) => repeat.kind === 'field' && repeat.field === field);
}

function unusedIn(section: Section, used: Set<Field | Section>): Field[] {
  if (used.has(section)) return [];
  // Where fields overlap, each is one view of the same bytes, and few mappings want them all.
  const hasUsedView = section.fields.some((field) => field.overlaps && used.has(field));
  return section.fields.filter((field) => carriesData(field) && !used.has(field) && !(field.overlaps && hasUsedView));
}

function unusedInput(plan: Plan): Diagnostic[] {
  const { reading, input, outputs, model } = plan;
  const used = readBy(
    plan,
    [
      ...outputs.flatMap((output) => [
        ...steeringOf(output),
        ...[...output.values.values()].map(({ formula }) => formula),
      ]),
      ...[...reading.conditions.values()].flatMap((conditions) => [...conditions.values()]),
      ...reading.presentIf.values(),
      ...reading.joins.flatMap(({ on }) => on),
    ],
    true,
  );
  const unused = input.sections.flatMap((section) => unusedIn(section, used));
  // A layout file describes all of a format, so to use only a part of it is usual.
  const isOwn = ({ model: { place } }: Field): boolean =>
    input.model.layout === undefined || place?.file === model.place?.file;
  const warnings = input.sections.flatMap((section): Diagnostic[] => {
    const fields = unused.filter((field) => field.section === section && isOwn(field));
    const [first] = fields;
    if (!first) return [];
    const isDropped = repeats(unitOf(section)) && !section.fields.some((field) => used.has(field));
    const others = fields.length > 1 ? `, nor ${listed(fields.slice(1).map(({ code }) => code!))}` : '';
    return [
      {
        severity: 'warning',
        code: 'unused-field',
        field: first.label,
        place: first.model.place,
        message: `no output uses it${others}${isDropped ? `; nothing of the ${section.code} records is written` : ''}`,
        hint: 'use it in an output; or, if it is not wanted, take away its code or the whole field',
      },
    ];
  });
  const others = unused.filter((field) => !isOwn(field)).map(({ label }) => label);
  if (others.length === 0) return warnings;
  const message = `no output uses these fields of ${input.model.layout}: ${listed(others)}`;
  return [...warnings, { severity: 'note', code: 'unused-field', place: input.model.places?.layout, message }];
}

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
