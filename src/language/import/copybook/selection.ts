// Turns level 01s or redefinitions into sections that the value of a field chooses.
import { Fault } from '../../../base/diagnostics/fault';
import { suggest } from '../../../base/diagnostics/suggest';
import type { FieldModel, SectionModel } from '../../template/model';
import { listed, type ImportContext } from '../context';
import { setIdentifier } from '../identify';
import { findItems, itemsIn, lineageOf, nameOf, type Condition, type CopybookItem } from './item';
import { buildSection } from './section';

interface Choice {
  item: CopybookItem;
  values: string[];
}

const ANY_OTHER = '*';

/** The items that an option names, as `NAME` or `NAME OF GROUP`. */
export function namedItems(records: CopybookItem[], name: string, option: string): CopybookItem[] {
  const items = records.flatMap(itemsIn);
  const found = findItems(items, name.trim().split(/\s+(?:OF|IN)\s+/i));
  if (found.length > 0) return found;
  const hint = suggest(
    name,
    items.flatMap((item) => item.name ?? []),
  );
  throw new Fault('invalid-option', `${option} names ${name}, which is not in the copybook`, { hint });
}

function textsOf(values: Condition['values']): string[] | undefined {
  const texts = values.map(({ from, to }) => (to ? undefined : from.text));
  return texts.length > 0 && !texts.includes(undefined) ? (texts as string[]) : undefined;
}

/** The one value that the copybook gives an item, by VALUE or by its only level 88. */
export function constantOf({ values, conditions }: CopybookItem): string | undefined {
  const stated = values.filter(({ from }) => !/^(ZERO|SPACE)/i.test(from.written));
  const texts = textsOf(stated.length > 0 ? stated : conditions.flatMap((condition) => condition.values));
  return texts?.length === 1 && texts[0]!.trim() !== '' ? texts[0] : undefined;
}

function isAt(item: CopybookItem, selector: CopybookItem): boolean {
  return item.field !== undefined && item.offset === selector.offset && item.size === selector.size;
}

function wordsOf(name: string): string[] {
  return name.toUpperCase().split(/[-_]/);
}

/** The level 88 that has a word in its name which, among the candidates, only this one has. */
function conditionFor(item: CopybookItem, candidates: CopybookItem[], conditions: Condition[]): Condition | undefined {
  const others = candidates.filter((other) => other !== item).flatMap((other) => wordsOf(nameOf(other)));
  const own = wordsOf(nameOf(item)).filter((word) => !others.includes(word));
  const matches = conditions.filter(({ name }) => wordsOf(name).some((word) => own.includes(word)));
  return matches.length === 1 ? matches[0] : undefined;
}

function inferChoices(context: ImportContext, records: CopybookItem[], selector: CopybookItem): Choice[] {
  const areas = itemsIn(records[0]!)
    .flatMap((item) => item.areas)
    .filter((area) => area.length > 1);
  const reach = (area: CopybookItem[]): number => Math.max(...area.map(({ size }) => size));
  const all = records.length > 1 ? records : (areas.toSorted((one, other) => reach(other) - reach(one))[0] ?? []);
  if (all.length === 0)
    throw new Fault('invalid-option', '--by has nothing to choose from: there is one level 01, and no REDEFINES');
  const choices = all.flatMap((item): Choice[] => {
    const own = itemsIn(item).find((inner) => isAt(inner, selector));
    const constant = own && constantOf(own);
    const values = constant ? [constant] : textsOf(conditionFor(item, all, selector.conditions)?.values ?? []);
    return values ? [{ item, values }] : [];
  });
  // The first may be only the room that the others give a meaning.
  const isRoom =
    all.length > 2 &&
    choices[0]?.item !== all[0] &&
    all[0]!.areas.flat().filter((item) => !isAt(item, selector)).length <= 1;
  const wanted = all.slice(Number(isRoom));
  if (choices.length < wanted.length) {
    const hint = `give them: ${wanted.map((item) => `--section ${nameOf(item)}=VALUE`).join(' ')}`;
    throw new Fault(
      'invalid-option',
      `the copybook does not say which value of ${nameOf(selector)} marks each kind of record`,
      { hint },
    );
  }
  const pairs = choices.map(({ item, values }) => `${nameOf(item)} by "${values.join('", "')}"`);
  context.note(
    'records-identified',
    `going by the copybook's values, ${nameOf(selector)} marks ${listed(pairs)}`,
    selector.place,
  );
  return choices;
}

function givenChoices(context: ImportContext, records: CopybookItem[]): Choice[] {
  const choices = context.options.sections!.map(({ item: name, values }) => {
    const [item, other] = namedItems(records, name, '--section') as [CopybookItem, CopybookItem?];
    if (other)
      throw new Fault('invalid-option', `more than one item is named ${name}`, {
        hint: `say which: "${name} OF its group"`,
      });
    const shares = !item.parent || item.parent.areas.some((area) => area.length > 1 && area.includes(item));
    if (
      shares &&
      !lineageOf(item)
        .slice(1)
        .some(({ occurs }) => occurs)
    )
      return { item, values };
    throw new Fault(
      'invalid-option',
      `--section names ${name}, which is neither a level 01 nor part of a REDEFINES outside a table`,
    );
  });
  const used = choices.flatMap(({ item }) => lineageOf(item));
  const rivals = used.flatMap((item) => item.parent?.areas.find((area) => area.includes(item)) ?? records);
  const left = [...new Set(rivals)].filter((item) => !used.includes(item));
  if (left.length > 0)
    context.note(
      'left-out',
      `no --section names ${listed(left.map(nameOf))}, so the layout leaves that out`,
      left[0]!.place,
    );
  return choices;
}

function checkValues(choices: Choice[], selector: CopybookItem): void {
  const seen = new Set<string>();
  const isNumber = selector.field!.type === 'Numeric';
  for (const value of choices.flatMap(({ values }) => values)) {
    const fits =
      value === ANY_OTHER || (isNumber ? /^(-?\d+(\.\d+)?)?$/.test(value) : value.trimEnd().length <= selector.size);
    if (!fits) throw new Fault('invalid-option', `${nameOf(selector)} cannot hold "${value}"`);
    const key = isNumber ? value.replace(/^0+(?=\d)/, '') : value.trimEnd();
    if (seen.has(key))
      throw new Fault('invalid-option', `the value "${value}" marks two kinds of record`, {
        hint: 'give each its own with --section ITEM=VALUE',
      });
    seen.add(key);
  }
}

function mark(section: SectionModel, field: FieldModel, values: string[]): void {
  const texts = values.map((value) => value.trimEnd());
  const isPlain = field.type === undefined || (field.sign === 'none' && !field.usage && !field.scale);
  if (texts.length === 1 && texts[0] !== '' && isPlain) return setIdentifier(field, texts[0]!);
  const reference = `[${field.code}]`;
  const literals = texts.filter(Boolean).map((text) => (field.type ? text : `'${text.replaceAll("'", "''")}'`));
  const tests = [
    ...(literals.length > 0 ? [`${reference} IN (${literals.join(', ')})`] : []),
    ...(texts.includes('') ? [`ISEMPTY(${reference})`] : []),
  ];
  section.when = tests.join(' OR ');
}

/** Each section, with the record that it comes from. */
export function selectedSections(
  context: ImportContext,
  records: CopybookItem[],
  kept: CopybookItem[],
): [SectionModel, CopybookItem][] {
  const { by, sections = [] } = context.options;
  const [selector, ...others] = namedItems(records, by!, '--by') as [CopybookItem, ...CopybookItem[]];
  if (
    !selector.field ||
    lineageOf(selector).some(({ occurs }) => occurs) ||
    others.some((other) => !isAt(other, selector))
  ) {
    throw new Fault(
      'invalid-option',
      `--by needs a field with a picture and one place in the record, and ${by} is not one`,
    );
  }
  const choices = sections.length > 0 ? givenChoices(context, records) : inferChoices(context, records, selector);
  checkValues(choices, selector);
  return choices.map(({ item, values }) => {
    const record = lineageOf(item).at(-1)!;
    const { section, fields } = buildSection(context, record, item, kept);
    if (values.includes(ANY_OTHER)) return [section, record];
    const field = fields.get(selector) ?? [...fields].find(([inner]) => isAt(inner, selector))?.[1];
    if (!field)
      throw new Fault('invalid-option', `${nameOf(item)} has no field at the place of ${by}`, {
        hint: 'give it one in the copybook',
      });
    if (field.code === undefined) Object.assign(field, selector.field, { code: selector.name });
    mark(section, field, values);
    return [section, record];
  });
}
