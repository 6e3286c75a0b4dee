// One kind of record: its ruler and the table of its fields.
import type { Block, Field, Layout, Member, Section } from '../../language/layout/layout';
import { hasNesting, pathWithin, showFullPath, showPath } from '../../language/layout/paths';
import { fieldsReadBy } from '../../engine/trace/sources';
import type { OutputPlan, Plan } from '../../engine/plan/plan-types';
import { homeOf } from '../../engine/plan/tree';
import { code, listOf, present, prose, table, type DocumentPart, type DocumentPhrase } from './document';
import { contentOf, repetitionOf, rulesOf, storageOf } from './field-facts';
import { placeMembers, rulerOf, widthOf, type PlacedField } from './places';
import { declarationOf } from '../../formats/segments/separators';

/** One of the files that a specification describes. */
export interface Chapter {
  plan: Plan;
  layout: Layout;
  output: OutputPlan | undefined;
  anchor: string;
  /** For each input field, the output fields that are made from it. */
  targets: Map<Field, string[]>;
}

const MOST_TARGETS = 8;

/** Whether its fields go by name: a JSON key, or a heading. Headings are those of the detail, not of a header or a total. */
function isNamed(section: Section, { format, model, sections }: Layout): boolean {
  if (format.hasKeys) return true;
  const detail = sections.find((each) => each.detail) ?? sections.find(({ parent }) => parent.detail) ?? sections[0];
  return model.headings === true && (section.detail || section === detail);
}

/** As guides count: the tag is 0, and characters that are declared side by side are one element. */
function elementOf({ section }: Member, start: number): number {
  const fields = declarationOf(section);
  const joined = fields.filter(
    (field, index) =>
      index > 0 &&
      index <= start &&
      field.model.declares !== undefined &&
      (index === 1 || fields[index - 1]!.model.declares !== undefined),
  );
  return start - joined.length;
}

function positionOf({ member, start, after }: PlacedField, layout: Layout): DocumentPhrase[] {
  const { format, side } = layout;
  if (format.hasKeys || (member.kind === 'field' && member.derived !== undefined)) return [];
  // Columns are found by their headings, in any order.
  if (side === 'input' && !format.hasPositions && isNamed(member.section, layout)) return [];
  if (format.hasSegments || member.components) {
    const steps = (member.components ?? []).flatMap(({ composite, index }) => [
      ', ',
      code(composite.delimiter),
      ` part ${index + 1}`,
    ]);
    const value = format.hasSegments && after === undefined ? elementOf(member, start) : start + 1;
    return [[`${value}${after === undefined ? '' : ` after no. ${after}`}`, ...steps]];
  }
  const width = format.hasPositions || member.kind === 'block' ? widthOf(member) : 1;
  const range = width === undefined ? `${start + 1} on` : width > 1 ? `${start + 1}–${start + width}` : `${start + 1}`;
  return [[after === undefined ? range : `${range} after no. ${after}`]];
}

/** Where values are nested, a member's path from its record. */
function keyOf(member: Member, layout: Layout, heading: string | undefined): DocumentPhrase[] {
  if (!hasNesting(layout)) return heading === undefined ? [] : [[heading]];
  const inner = member.kind === 'block' && member.single ? member.members[0]! : member;
  return [[code(showPath(pathWithin(inner, member.section)))]];
}

/** An array, or an element that repeats: the file holds no count of it. */
function isList({ repeat }: Block): boolean {
  return repeat.kind === 'field' && repeat.field.hidden;
}

function targetsOf(field: Field, { targets }: Chapter): DocumentPhrase[] {
  const labels = targets.get(field) ?? [];
  const more = labels.length > MOST_TARGETS ? [` and ${labels.length - MOST_TARGETS} more`] : [];
  return labels.length > 0 ? [[...listOf(labels.slice(0, MOST_TARGETS).map(code)), ...more]] : [];
}

function rowOf(placed: PlacedField, chapter: Chapter): DocumentPhrase[][] {
  const { member, number } = placed;
  const { plan, layout, output } = chapter;
  const field = member.kind === 'field' ? member : member.single ? (member.members[0] as Field) : undefined;
  const { name, remarks } = member.model;
  const heading = field && isNamed(field.section, layout) ? (field.model.heading ?? name ?? field.code) : undefined;
  const size = field ? field.derived === undefined && field.size : layout.format.hasPositions && widthOf(member);
  const inputs = field && output && fieldsReadBy(plan, [output.values.get(field)?.formula], false);
  const counts = member.section.blocks.find(({ repeat }) => repeat.kind === 'field' && repeat.field === field);
  return [
    [[number]],
    present<DocumentPhrase>([
      member.code && [code(member.code)],
      (name !== heading || hasNesting(layout)) && name && [name],
    ]),
    field?.derived === undefined ? keyOf(member, layout, heading) : [],
    positionOf(placed, layout),
    size ? [[`${size}`]] : [],
    field ? storageOf(field, layout) : [['Block of the fields below']],
    field ? contentOf(field, inputs, counts) : [],
    [
      ...(member.kind !== 'block' ? [] : isList(member) ? [['May repeat']] : repetitionOf(member)),
      ...(field ? rulesOf(field, layout) : []),
      ...(remarks ? [[remarks]] : []),
    ],
    field ? targetsOf(field, chapter) : [],
  ];
}

function lengthOf({ variable, extent, model, blocks }: Section, { format }: Layout): string {
  const length = model.size ?? (variable ? undefined : extent);
  return [
    format.hasPositions && (length === undefined ? 'Its length varies.' : `Length ${length}.`),
    !format.hasKeys &&
      blocks.some(({ repeat }) => repeat.kind !== 'once') &&
      'Repeated fields are placed as in their first repetition.',
    (model.missing === 'blank' || model.trailing === 'omit') && 'Its last values may be left off.',
    model.rest === 'ignore' && 'Anything after its end is ignored.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** A layout's derived field that this mapping neither writes nor computes. */
function isIdle(member: Member, { output }: Chapter): boolean {
  if (!output || member.kind !== 'field' || member.derived === undefined) return false;
  return !output.steps.get(homeOf(member))?.some((step) => step.kind === 'cell' && step.cell.field === member);
}

export function recordParts(section: Section, occurrence: DocumentPhrase, chapter: Chapter): DocumentPart[] {
  const { layout, anchor } = chapter;
  const { name, remarks } = section.model;
  const placed = placeMembers(section.members).filter(({ member }) => !isIdle(member, chapter));
  const isFixed = layout.format.hasPositions;
  const [position, size] = isFixed
    ? ['Position', 'Size']
    : [layout.format.hasSegments ? 'Element' : 'Column', 'Max. size'];
  return [
    {
      kind: 'heading',
      level: 3,
      text: name ? `${section.code}: ${name}` : section.code,
      anchor: `${anchor}-${section.index + 1}`,
    },
    ...prose(remarks),
    { kind: 'paragraph', phrase: ['Occurs ', ...occurrence, `. ${lengthOf(section, layout)}`.trimEnd()] },
    ...(layout.format.isTree
      ? [{ kind: 'paragraph' as const, phrase: ['Paths start from ', code(showFullPath(layout, section)), '.'] }]
      : []),
    ...(isFixed ? [rulerOf(section, placed)] : []),
    table(
      [
        'No.',
        'Field',
        hasNesting(layout) ? 'Path' : layout.format.hasKeys ? 'Key' : 'Heading',
        position,
        size,
        'Type',
        chapter.output ? 'Source' : 'Content',
        'Rules and remarks',
        'Goes to',
      ],
      placed.map((each) => rowOf(each, chapter)),
    ),
  ];
}
