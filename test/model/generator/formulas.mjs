// Formulas of a given type. A `place` says what they may use:
//
//   fields    the input fields to refer to
//   totals    the sections and blocks that an aggregate may cover; `fileTotals` likewise under `FILE`
//   extras    more numeric formulas that are allowed there, such as `SEQ()`
//   previous  the fields that `PREVIOUS` may take, if it has a meaning there
//   mayFail   whether data may make the formula fail, as in a division by zero
import { nameOf } from '../reference/template.mjs';
import { lineage } from '../reference/tree.mjs';
import { DATE_PATTERNS, NUMBER_PATTERNS, roundingOf } from './styles.mjs';

/** Times with an offset are kept apart from plain dates, as if they were of a type of their own. */
export const typeOfField = ({ code, type, formula }) =>
  code === 'Stamp' ? code : (type ?? (formula ? 'Numeric' : 'Char'));

export const ownFieldsOf = (node) => [
  ...node.members.filter(({ tag, identifier }) => tag === 'field' && !identifier),
  ...(node.joined ?? []),
];

/** The fields of a node, and of the headers and trailers of the groups around it. */
export const fieldsAt = (node) =>
  lineage(node)
    .flatMap((around) => [around, ...around.children.filter((child) => child.tag === 'section' && !child.repeats)])
    .flatMap(ownFieldsOf);

const CONSTANTS = {
  Numeric: ['0', '1', '2', '100', '0.5', '1.10', '2500', 'param|Rate'],
  Char: ["'a'", "'b'", "'Ada'", "'é'", "'it''s'"],
  Date: ['param|Today', "DATE('2024-01-31')"],
  Stamp: ["DATE('2024-03-31T12:00:00+05:45')"],
  Boolean: ['TRUE', 'FALSE'],
};

const CALENDARS = ["'us-federal-reserve'", "'target2'", "'weekdays'"];

export class Formulas {
  constructor(random, place) {
    this.random = random;
    this.place = { totals: [], fileTotals: [], extras: [], ...place };
  }

  /** A reference, or else a constant. */
  field(type) {
    const field = this.random.pick(this.place.fields.filter((each) => typeOfField(each) === type));
    if (!field) return this.random.pick(CONSTANTS[type]);
    return this.place.isShared?.(field) ? field.code : nameOf(field);
  }

  of(type, depth = this.random.pick([0, 0, 1, 1, 2, 3])) {
    const { random, place } = this;
    const hasTotals = place.totals.length + place.fileTotals.length > 0;
    return random.branch(
      [depth === 0 ? 6 : 1, () => this.field(type)],
      [0.5, () => random.pick(CONSTANTS[type])],
      [hasTotals && type !== 'Boolean' && (place.totalWeight ?? 1), () => this.aggregate(type)],
      [type === 'Numeric' && place.extras.length > 0 && 1.5, () => random.pick(place.extras)],
      [depth > 0 && 6, () => this[type]((other) => this.of(other, depth - 1))],
      [depth > 0 && 1.5, () => this.choice(type, (other) => this.of(other, depth - 1))],
      [random.hasAdditions && place.previous && 1.5, () => this.previous(type)],
      [random.hasAdditions && 1, () => this.addition(type)],
    );
  }

  previous(type) {
    const { random, place } = this;
    const value = new Formulas(random, { fields: place.fields, isShared: place.isShared }).of(
      type,
      random.pick([0, 0, 1]),
    );
    return place.previous === 'anywhere' && random.chance(0.25) ? `FILE(PREVIOUS(${value}))` : `PREVIOUS(${value})`;
  }

  addition(type) {
    const { random } = this;
    const [stamp, day] = [() => this.field('Stamp'), () => this.field('Date')];
    const risky = () => new Formulas(random, { ...this.place, mayFail: true }).of(type, 1);
    const own = {
      Numeric: [
        () => `TRY(${this.of(type, 0)} / ${this.field(type)}, ${this.of(type, 0)})`,
        () => `TRY(NUMBER(${this.field('Char')}), ${this.of(type, 0)})`,
        () => `SECONDSBETWEEN(${stamp()}, ${stamp()})`,
      ],
      Char: [
        () => `(${this.field(type)} & CHAR(${random.pick([42, 233, 128512])}))`,
        () => `CONCAT(TOZONE(${stamp()}, ${random.pick(["'Europe/Berlin'", "'Asia/Kolkata'"])}))`,
        () => `CONCAT(ADDSECONDS(${stamp()}, ${random.between(-90_000, 90_000)}))`,
      ],
      Date: [() => `WORKDAY(${day()}, ${random.between(-20, 40)}, ${random.pick(CALENDARS)})`],
      Boolean: [
        () => `ISWORKDAY(ADDDAYS(${day()}, ${random.between(0, 365)}), ${random.pick(CALENDARS)})`,
        () => `(${stamp()} ${random.pick(['=', '<', '>='])} ${stamp()})`,
      ],
    }[type];
    return random.chance(0.15) ? `TRY(${risky()}, ${this.field(type)})` : random.pick(own)();
  }

  aggregate(type) {
    const { random, place } = this;
    const isOfFile = place.totals.length === 0 || (place.fileTotals.length > 0 && random.chance(0.2));
    const node = random.pick(isOfFile ? place.fileTotals : place.totals);
    const own = ownFieldsOf(node).filter((field) => typeOfField(field) === type);
    const inner = new Formulas(random, { fields: [...fieldsAt(node), ...ownFieldsOf(node), ...ownFieldsOf(node)] });
    // It names a field of the node, so that there is no doubt which records are covered.
    const named = nameOf(random.pick(own) ?? ownFieldsOf(node)[0]);
    const numeric = () => (random.chance(0.7) ? named : `${named} ${random.pick(['*', '-'])} ${inner.of(type, 1)}`);
    const anyField = () => nameOf(random.pick(ownFieldsOf(node)));
    const pickers = ['MIN', 'MAX', 'FIRST', 'LAST'];
    if (own.length === 0) return this.field(type);
    const [name, argument] = random.branch(
      [type === 'Numeric' && 4, () => [random.pick(['SUM', 'SUM', 'SUM', 'AVG']), numeric()]],
      [type === 'Numeric' && place.isRunning && 1.5, () => ['RUNNINGSUM', numeric()]],
      [type === 'Numeric' && 1.5, () => [random.pick(['COUNT', 'COUNTDISTINCT']), anyField()]],
      [type === 'Numeric' && node.tag === 'section' && 1, () => ['COUNT', node.code]],
      [2, () => [random.pick(pickers), named]],
      [type === 'Char' && random.hasAdditions && 2, () => ['JOIN', `LEFT(${anyField()}, 1), '+'`]],
    );
    const call = `${name}(${argument}${random.chance(0.25) ? `, ${inner.condition()}` : ''})`;
    return isOfFile ? `FILE(${call})` : call;
  }

  choice(type, of) {
    return this.random.pick([
      () => `IF(${of('Boolean')}, ${of(type)}, ${of(type)})`,
      () => `IF(${of('Boolean')}, ${of(type)})`,
      () => `COALESCE(${of(type)}, ${of(type)})`,
      () => `SWITCH(${this.field('Char')}, 'a', ${of(type)}, 'b', ${of(type)}, ${of(type)})`,
      () => (type === 'Boolean' ? of(type) : `${this.random.pick(['LEAST', 'GREATEST'])}(${of(type)}, ${of(type)})`),
    ])();
  }

  Numeric(of) {
    const { random, place } = this;
    const number = () => of('Numeric');
    return random.branch(
      [4, () => `(${number()} ${random.pick(['+', '-', '*'])} ${number()})`],
      [1, () => `(${number()} / ${random.pick(['3', '8', '0.7', '100'])})`],
      [place.mayFail && 2, () => `(${number()} / ${this.field('Numeric')})`],
      [place.mayFail && 0.3, () => `NUMBER(${this.field('Char')})`],
      [2, () => `ROUND(${number()}, ${random.between(-2, 3)}, '${roundingOf(random)}')`],
      [1.5, () => `${random.pick(['ABS', 'FLOOR', 'CEILING', 'ROUND', '-'])}(${number()})`],
      [0.7, () => `MOD(${number()}, ${random.pick(['2', '7', '-3', '0.25'])})`],
      [0.5, () => `LEN(${of('Char')})`],
      [0.7, () => `${random.pick(['YEAR', 'MONTH', 'DAY', 'WEEKDAY'])}(${of('Date')})`],
      [0.4, () => `DAYSBETWEEN(${of('Date')}, ${of('Date')})`],
    );
  }

  Char(of) {
    const { random, place } = this;
    const text = () => of('Char');
    const any = () => of(random.pick(['Char', 'Numeric', 'Date', 'Boolean']));
    return random.pick([
      () => `(${text()} & ${any()})`,
      () => `CONCAT(${any()}, '-', ${any()})`,
      () => `${random.pick(['UPPER', 'LOWER', 'TRIM'])}(${text()})`,
      () => `${random.pick(['LEFT', 'RIGHT'])}(${any()}, ${random.between(0, 5)})`,
      () => `MID(${text()}, ${random.between(1, 4)}, ${random.between(0, 3)})`,
      () => `${random.pick(['PADLEFT', 'PADRIGHT'])}(${any()}, ${random.between(1, 9)}, '.')`,
      () => `REPLACE(${text()}, 'a', ${random.pick(["''", "'öö'"])})`,
      () => `SPLIT(${text()}, ',', ${random.pick([1, 2, -1])})`,
      () => `TEXT(${of('Numeric')}, '${random.pick(NUMBER_PATTERNS)}')`,
      () => `TEXT(${of('Date')}, '${random.pick(DATE_PATTERNS.filter((each) => each.includes('YYYY')))}')`,
      () => `LOOKUP('names', ${this.field('Char')}${place.mayFail && random.chance(0.3) ? '' : `, ${text()}`})`,
    ])();
  }

  Date(of) {
    return `${this.random.pick(['ADDDAYS', 'ADDMONTHS'])}(${of('Date')}, ${this.random.between(-13, 13)})`;
  }

  Boolean(of) {
    const { random } = this;
    const type = random.pick(['Numeric', 'Numeric', 'Char', 'Date']);
    return random.branch(
      [4, () => `(${of(type)} ${random.pick(['=', '<>', '<', '<=', '>', '>='])} ${of(type)})`],
      [2, () => `(${of('Boolean')} ${random.pick(['AND', 'OR'])} ${of('Boolean')})`],
      [1, () => `(NOT ${of('Boolean')})`],
      [1, () => `ISEMPTY(${of(type)})`],
      [1, () => `(${of(type)} IN (${of(type)}, ${of(type)}))`],
    );
  }

  /** A condition that mostly holds, so that there is something to write. */
  condition() {
    const { random, place } = this;
    return random.branch(
      [3, () => `${this.field('Char')} <> '${random.pick(['b', 'c'])}'`],
      [3, () => `${this.field('Numeric')} > ${random.pick(['0', '1'])}`],
      [place.totals.length > 0 && 1.5, () => `${this.aggregate('Numeric')} > ${random.pick(['0', '1'])}`],
      [place.extras.length > 0 && 1, () => `${random.pick(place.extras)} <> 2`],
      [place.mayFail && 1, () => `1 / ${this.field('Numeric')} > 0`],
      [1.5, () => this.of('Boolean', 2)],
      [random.hasAdditions && place.previous && 1.5, () => `${this.field('Char')} <> ${this.previous('Char')}`],
    );
  }
}

/** A formula for `by`, `sort` or `split` that names a field of the node, and has few values. */
export function keyOn(random, node, { mayFail, isShared }) {
  const fields = ownFieldsOf(node).filter(({ code }) => !/^(Check|Name)/.test(code));
  const keys = fields.filter(({ code }) => /^(Key|Rank|Day|Flag|Stamp|MATCHED)/.test(code));
  const field = random.pick(keys.length > 0 && random.chance(0.85) ? keys : fields);
  const name = isShared?.(field) ? field.code : nameOf(field);
  if (typeOfField(field) !== 'Numeric') return name;
  if (field.code === 'Rank') return mayFail && random.chance(0.3) ? `6 / ${name}` : name;
  return `${name} > 1000`;
}
