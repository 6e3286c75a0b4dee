// Which column fills which field, by its name and by its values. The engine tries the values against the field's checks.
import { TemplateError } from '../../../../base/diagnostics/errors';
import type { Plan } from '../../../../engine/plan/plan';
import { namesOf } from '../../../../formats/read/names';
import type { Field } from '../../../../language/layout/layout';
import type { FieldModel } from '../../../../language/template/model';
import { nameSimilarity, wordsOf } from '../../../../tools/init/matches';
import { sourceOf } from '../../../../tools/init/sample';
import { asCsv, type Assignment, type Assignments, type Reading, type Settings, type Sheet } from '../../guide';
import { examine, isError, planFor } from '../examine';
import { ANY_TIME, hasTypedCells, READING_SETTINGS, settingsOf } from './sheet';
import { columnsOf, describeTarget } from './target';

const TRIED_VALUES = 200;
/** The part of a column's values that must pass, so that a few bad rows do not hide it. */
const LEAST_FIT = 0.5;
/** Names that have a word in common. */
const LEAST_LIKENESS = 0.4;
const DATE_PATTERNS = [
  ...['M/D/YYYY', 'D/M/YYYY', 'M/D/YY', 'D/M/YY', 'M-D-YYYY', 'D-M-YYYY'],
  ...['D.M.YYYY', 'D.M.YY', 'YYYY/M/D', 'YYYYMMDD', 'D-MMM-YYYY', 'D-MMM-YY'],
];
const USUAL_READINGS: Record<string, Settings[]> = {
  Date: [{}, ...DATE_PATTERNS.map((format) => ({ format }))],
  Numeric: [{}, { decimal: ',', grouping: '.' }, { decimal: ',', grouping: ' ' }],
};
const DATE_WORDS = ['date', 'dt', 'day', 'of', 'on'];
/** Each names the day on which money moves. */
const PAY_WORDS =
  'effective pay payment payday paydate check cheque deposit execution processing settlement value'.split(' ');

/** The field on its own, in a file of one column. */
function planWith({ model }: Plan, field: Field, member: FieldModel): Plan {
  const section = { kind: 'section' as const, code: field.section.code, isdetail: true, members: [member] };
  const input = { format: 'delimited', delimiter: ',', encoding: 'utf-8', children: [section] };
  return planFor({ parameters: [], lookups: model.lookups, outputs: [], input });
}

const loneModels = new WeakMap<Field, FieldModel>();

/** Without how it is read, and without the checks that need other fields. */
function loneModel(plan: Plan, field: Field): FieldModel {
  const kept = Object.entries(field.model).filter(
    ([name]) => field.type === 'Char' || !READING_SETTINGS.includes(name),
  );
  const { assert, rules, column: _column, ...bare } = { ...Object.fromEntries(kept), trim: 'true' } as FieldModel;
  const standsAlone = (checks: Partial<FieldModel>): boolean => {
    try {
      return Boolean(planWith(plan, field, { ...bare, ...checks }));
    } catch (error) {
      if (error instanceof TemplateError) return false;
      throw error;
    }
  };
  return {
    ...bare,
    ...(assert !== undefined && standsAlone({ assert }) && { assert }),
    rules: rules?.filter((rule) => standsAlone({ rules: [rule] })),
  };
}

/** What the field makes of each text; nothing where it refuses one. */
export async function tryValues(
  plan: Plan,
  field: Field,
  reading: Settings,
  texts: string[],
): Promise<(string | undefined)[]> {
  if (!loneModels.has(field)) loneModels.set(field, loneModel(plan, field));
  const source = sourceOf(
    'values',
    new TextEncoder().encode(asCsv(texts.map((text) => [text.replace(/[\r\n]/g, ' ')]))),
  );
  const alone = planWith(plan, field, { ...loneModels.get(field)!, ...reading });
  const { diagnostics, records, fieldsOf } = await examine(alone, { source, now: ANY_TIME });
  const refused = new Set(diagnostics.filter(isError).map(({ place }) => place?.line));
  const indexes = new Map(records.map(({ line }, index) => [line, index]));
  return texts.map((_text, at) => (refused.has(at + 1) ? undefined : fieldsOf(indexes.get(at + 1) ?? -1)?.[0]?.value));
}

function valuesIn({ rows }: Sheet, column: number): string[] {
  return [...new Set(rows.map(({ cells }) => cells[column]?.trim() ?? ''))].filter(Boolean).slice(0, TRIED_VALUES);
}

/** Spares the engine the date patterns whose separator no value has. */
function maySuit({ format }: Settings, texts: string[]): boolean {
  const mark = format === undefined ? '' : (/\W/.exec(format)?.[0] ?? '');
  return texts.some((text) => /\d/.test(text) && text.includes(mark));
}

/** The column, read in the way that suits most of its values. If several do and disagree, only the template's own is chosen. */
export async function readColumn(
  plan: Plan,
  sheet: Sheet,
  field: Field,
  column: number,
): Promise<{ assignment: Assignment; fit: number }> {
  const texts = valuesIn(sheet, column);
  const own = field.type === 'Char' ? {} : settingsOf(field.model, READING_SETTINGS);
  if (texts.length === 0) return { assignment: { column, reading: own }, fit: 0 };
  const { type, reading: drafted } = sheet.drafted[column]!;
  const candidates = [
    own,
    ...(type === field.type ? [drafted] : []),
    ...(USUAL_READINGS[field.type!] ?? []).filter((usual) => maySuit(usual, texts)),
  ];
  let [best, most]: [{ settings: Settings; values: (string | undefined)[] }[], number] = [[], 0];
  let isBelieved = false;
  for (const settings of new Map(candidates.map((each) => [JSON.stringify(each), each])).values()) {
    const values = await tryValues(plan, field, settings, texts);
    const passed = values.filter((value) => value !== undefined).length;
    if (passed > most) [best, most] = [[], passed];
    if (passed > 0 && passed === most && !best.some((other) => other.values.join() === values.join()))
      best.push({ settings, values });
    // A template that says how its values are written is believed, and so are a workbook's own dates and numbers.
    isBelieved ||=
      passed === texts.length && settings === own && (Object.keys(own).length > 0 || hasTypedCells(sheet.settings));
    // A date that could be another day is still shown with both.
    if (isBelieved && field.type !== 'Date') break;
  }
  const fit = most / texts.length;
  if (best.length <= 1) return { assignment: { column, reading: best[0]?.settings ?? own }, fit };
  const at = texts.findIndex((_text, index) => best[0]!.values[index] !== best[1]!.values[index]);
  const readings = best.map(({ settings, values }): Reading => {
    const value = values[at];
    return { settings, example: `${texts[at]} is ${value === undefined ? 'wrong' : inWords(field, value)}` };
  });
  return { assignment: { column, readings, ...(isBelieved && { reading: own }) }, fit };
}

function inWords({ type }: Field, value: string): string {
  if (type !== 'Date') return value;
  return new Date(value.slice(0, 10)).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}

function holdsMoney(sheet: Sheet, column: number): boolean {
  return valuesIn(sheet, column).some((text) => /\d[.,]\d\d?\b|\p{Sc}/u.test(text));
}

/** Whether passing the field's checks says anything about a column. */
function isTelling({ type, model }: Field, sheet: Sheet, column: number): boolean {
  if (type === 'Numeric') return sheet.drafted[column]!.type === type || holdsMoney(sheet, column);
  return type !== 'Char' || (model.pattern ?? model.values ?? model.assert ?? model.rules?.[0]) !== undefined;
}

/** Any date passes for any other, so a heading with a word that the field lacks, as "Hire Date" has, is not taken. */
function namesOtherDate(field: Field, heading: string): boolean {
  if (field.type !== 'Date') return false;
  const own = namesOf(field).flatMap(wordsOf);
  const known = [...own, ...DATE_WORDS, ...(own.some((word) => PAY_WORDS.includes(word)) ? PAY_WORDS : [])];
  return wordsOf(heading).some((word) => !known.includes(word));
}

export async function matchColumns(plan: Plan, sheet: Sheet): Promise<Assignments> {
  const wanted = describeTarget(plan).columns;
  const assignments: Assignments = Object.fromEntries(wanted.map(({ code }) => [code, {}]));
  const pairs = columnsOf(plan).flatMap((field, index) =>
    sheet.headings.map((heading, column) => {
      const likeness = Math.max(...namesOf(field).map((name) => nameSimilarity({ heading }, { name })));
      const isNumbered = field.model.column === column + 1;
      return { field, column, likeness: isNumbered ? 1 : likeness, isRequired: wanted[index]!.isRequired };
    }),
  );
  let open = pairs.filter(
    ({ field, column, likeness }) => likeness === 1 || !namesOtherDate(field, sheet.headings[column]!),
  );
  type Pair = (typeof pairs)[number];
  const tried = new Map<Pair, Awaited<ReturnType<typeof readColumn>>>();
  const read = async (pair: Pair): ReturnType<typeof readColumn> =>
    tried.get(pair) ?? tried.set(pair, await readColumn(plan, sheet, pair.field, pair.column)).get(pair)!;
  /** A field that two columns suit equally is left to the user. */
  const take = async (candidates: Pair[], leastFit: number, matchedBy: Assignment['matchedBy']): Promise<void> => {
    const fitting: Pair[] = [];
    for (const pair of candidates) if ((await read(pair)).fit >= leastFit) fitting.push(pair);
    for (const pair of fitting.sort((one, other) => other.likeness - one.likeness)) {
      const isRival = (other: Pair): boolean =>
        other !== pair &&
        open.includes(other) &&
        (other.field === pair.field || other.column === pair.column) &&
        (matchedBy === 'values' || other.likeness >= pair.likeness);
      // Any column of digits would pass for an amount.
      if (matchedBy === 'values' && pair.field.type === 'Numeric' && !holdsMoney(sheet, pair.column)) continue;
      if (!open.includes(pair) || fitting.some(isRival)) continue;
      assignments[pair.field.code!] = { ...(await read(pair)).assignment, matchedBy };
      open = open.filter(({ field, column }) => field !== pair.field && column !== pair.column);
    }
  };
  await take(
    open.filter(({ likeness }) => likeness === 1),
    0,
    'name',
  );
  await take(
    open.filter(({ likeness }) => likeness >= LEAST_LIKENESS),
    LEAST_FIT,
    'name',
  );
  await take(
    open.filter(({ field, column, isRequired }) => isRequired && isTelling(field, sheet, column)),
    LEAST_FIT,
    'values',
  );
  // A column that is plainly meant is taken even if its values fail, so that its faults are seen.
  await take(
    open.filter(({ likeness, isRequired }) => isRequired && likeness > 0.5),
    0,
    'name',
  );
  // A word in common does not tell "Gross amount" from "Net pay", so a column that is left over is a rival.
  const used = Object.values(assignments).map(({ column }) => column);
  for (const { field, column, likeness, isRequired } of pairs) {
    if (!isRequired || likeness === 1 || field.type === 'Char' || assignments[field.code!]!.column !== column) continue;
    for (const other of pairs.filter((each) => each.field === field && !used.includes(each.column))) {
      const isOfItsKind = field.type !== 'Numeric' || holdsMoney(sheet, other.column);
      if (isOfItsKind && (await read(other)).fit >= LEAST_FIT) assignments[field.code!] = {};
    }
  }
  return assignments;
}
