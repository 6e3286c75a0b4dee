// A partner's table of names, positions and types as a layout.
import { quoted } from '../../../base/diagnostics/suggest';
import type { FieldModel, LayoutModel } from '../../template/model';
import { listed, type ImportContext } from '../context';
import { identifySections, type Marked } from '../identify';
import { fixedLayout } from '../layout';
import { WHOLE } from '../picture';
import { mentionsImplied, statedConstant } from './description';
import { type TableEntry, type SpecificationTable } from './entries';
import { typeOf } from './field-type';
import { codeGiver } from './names';
import { countingOf, givenOf, placeField, reportGapsAndOverlaps, type PositionScheme, type Given } from './positions';

/** A bare word in a column of contents may be an example, so it is `isCertain` only in quotes. */
function constantOf(
  { value = '', remarks = '', format = '' }: TableEntry,
  size: number,
): { text: string; isCertain: boolean } | undefined {
  const stated = [value, remarks, format].map(statedConstant).find(Boolean);
  const text = /^["'‘“]?([\p{L}\d]+)["'’”]?$/u.exec(value)?.[1] ?? stated;
  if (text === undefined || text.length > size) return undefined;
  return { text, isCertain: text === stated || text !== value };
}

function fieldOf(
  context: ImportContext,
  entry: TableEntry,
  given: Given,
  counting: PositionScheme,
  next: number,
  room: number | undefined,
): FieldModel {
  const { name, place } = entry;
  const length = given.size ?? ((given.end ?? NaN) - (given.start ?? NaN) + 1 - counting.past || room);
  const { properties, unknown } = typeOf(entry, context.options.zeros ?? false, length);
  const { start, size } = placeField(given, counting, next, properties.size ?? room);
  if (properties.size !== undefined && properties.size !== size) {
    const message = `${name}: its type or format has ${properties.size} positions, but its length is ${size}, which is used`;
    context.warn('format-disagrees', message, place, 'check the row');
  }
  if (unknown.length > 0) {
    const message = `${name}: ${listed(unknown.map(quoted))} is not a known type or format, so the field is ${properties.type ?? 'Char'}`;
    context.warn('unknown-type', message, place, 'set type and format in the layout');
  }
  if (properties.type === 'Date' && properties.format === undefined) {
    context.warn(
      'missing-format',
      `${name}: the table gives no pattern for this date, so it is text`,
      place,
      'set type="Date" and format in the layout',
    );
    delete properties.type;
    delete properties.format;
  }
  const remarks = [entry.remarks, entry.value].filter(Boolean).join('; ');
  if (properties.scale === undefined && mentionsImplied([entry.format, remarks].join('. '))) {
    const message = `${name}: the table does not say how many decimals are implied, so none are`;
    context.warn('missing-format', message, place, 'set type="Numeric" and scale in the layout');
  }
  const required = /^(y|yes|m|mandatory|required|true)$/i.test(entry.required ?? '');
  return {
    kind: 'field',
    place,
    ...properties,
    start,
    size,
    ...(required && { required }),
    ...(remarks && { remarks }),
  };
}

function sectionOf(context: ImportContext, table: SpecificationTable, code: string): Marked {
  const { entries } = table;
  const given = entries.map((entry) => context.attempt(entry.place, () => givenOf(entry), `${entry.name}: `));
  const counting = countingOf(
    context,
    table,
    given.map((each) => each ?? {}),
  );
  const named = codeGiver(context);
  const members: FieldModel[] = [];
  const constants = new Map<FieldModel, string>();
  for (const [index, entry] of entries.entries()) {
    const [own, previous] = [given[index], members.at(-1)];
    const next = previous ? previous.start! + previous.size! : 1;
    // Among ranges, a lone position is a field of one.
    const isRanges = entries.some(({ start = '' }) => /^\d+\D+\d+$/.test(start) && !start.includes('.0'));
    const room = (given[index + 1]?.start ?? NaN) - (own?.start ?? NaN) || (isRanges ? 1 : undefined);
    const typed =
      own && context.attempt(entry.place, () => fieldOf(context, entry, own, counting, next, room), `${entry.name}: `);
    if (!typed) continue;
    const identity = named(entry.name, entry.place);
    const { kind, place, start, size, remarks } = typed;
    const field: FieldModel =
      identity.code === undefined
        ? { kind, place, start, size, ...(remarks && { remarks }) }
        : { ...typed, ...identity };
    const constant = constantOf(entry, size!);
    if (constant !== undefined && field.code !== undefined && (typed.format ?? WHOLE) === WHOLE) {
      constants.set(field, constant.text);
      const suits =
        typed.type === undefined || (typed.type === 'Numeric' && !typed.scale && /^\d+$/.test(constant.text));
      if (constant.isCertain && suits)
        Object.assign(field, { value: constant.text }, typed.type && constant.text.length === size && { pad: '0' });
    }
    members.push(field);
  }
  if (!context.failed) reportGapsAndOverlaps(context, members, counting);
  return { section: { kind: 'section', code, place: table.place, isdetail: true, members }, constants };
}

function reportNumbers(context: ImportContext, fields: FieldModel[]): void {
  const numbers = fields.filter(({ type, usage }) => type === 'Numeric' && usage === undefined);
  const spaced = numbers
    .filter(({ pad, format }) => pad === undefined && format === undefined)
    .map(({ code }) => code!);
  if (spaced.length > 0)
    context.note(
      'assumed-padding',
      `these numbers will be written padded with spaces: ${listed(spaced)}`,
      undefined,
      'for zeros, pass --zeros',
    );
  const scaled = numbers
    .filter(({ scale, sign }) => scale !== undefined && sign === undefined)
    .map(({ code }) => code!);
  if (scaled.length > 0) {
    const hint = 'if the file has a written point, replace scale with a format such as 0.00';
    context.note('assumed-scale', `the decimals of these are taken to be implied: ${listed(scaled)}`, undefined, hint);
  }
}

export function specificationLayout(context: ImportContext, tables: SpecificationTable[]): LayoutModel | undefined {
  if (tables.length === 0) {
    const hint = 'it needs headings such as Name, Start and Length, and then a row for each field';
    context.error('invalid-table', 'the table has no fields', context.at(1), hint);
  }
  const named = codeGiver(context);
  const marked = tables.map((table, index) => {
    const code =
      tables.length === 1 ? 'detail' : (table.title && named(table.title, table.place).code) || `record ${index + 1}`;
    const built = sectionOf(context, table, code);
    if (tables.length === 1 && table.title) built.section.name = table.title;
    return built;
  });
  if (context.failed) return undefined;
  identifySections(context, marked, 'set identifier on the field that marks each kind of record');
  const fields = marked.flatMap(({ section }) => section.members as FieldModel[]);
  reportNumbers(context, fields);
  const constants = fields.flatMap(({ code, value }) => (value === undefined ? [] : `${code} ${quoted(value)}`));
  if (constants.length > 0)
    context.note(
      'assumed-constant',
      `these are taken for constants: ${listed(constants)}`,
      undefined,
      'if one may vary, remove its value',
    );
  return fixedLayout(
    context,
    marked.map(({ section }) => section),
  );
}
