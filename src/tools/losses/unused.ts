// Input that reaches no output.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Field, Section } from '../../language/layout/layout';
import type { Plan } from '../../engine/plan/plan-types';
import { repeats, unitOf } from '../../engine/plan/tree';
import { readBy, steeringOf } from '../../engine/trace/sources';

/** By long custom these hold nothing. */
const FILLER = /^(?:filler|reserved|unused|spare|blank|padding)(?:[\s_-]*\d+)?$/i;
const MOST_NAMED = 12;

export function listed(names: string[]): string {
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

export function unusedInput(plan: Plan): Diagnostic[] {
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
