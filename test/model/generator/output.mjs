// An output for an input layout, grown from the top. A `level` is the output group that is being filled:
//
//   within    the input nodes whose occurrences it covers, with all that they hold
//   here      the input node that its own sections see
//   groups    the codes of the output groups around it, for `SEQ`
//   isOwn     whether its sections are written for a record of their own, so that a fault rejects it
import { nameOf } from '../reference/template.mjs';
import { depthOf, flatten, holds, lineage, repeatedAround, streamOf } from '../reference/tree.mjs';
import { element } from '../xml.mjs';
import { fieldsAt, Formulas, keyOn, ownFieldsOf, typeOfField } from './formulas.mjs';
import { partnerRows } from './joins.mjs';
import { fieldStyle, fileStyle, roundingOf } from './styles.mjs';

const TYPES = ['Numeric', 'Numeric', 'Numeric', 'Char', 'Char', 'Date', 'Boolean'];
const WIDTHS = { Char: 60, Numeric: 90, Date: 12, Boolean: 5 };

const hasFields = (node) => ownFieldsOf(node).length > 0;
const isBlock = ({ tag }) => tag === 'fields';
const reach = ({ within }) => within.flatMap(flatten);

export class Output {
  count = 0;

  constructor(random, input, { code, mayFail, partner }) {
    Object.assign(this, { random, input, code, mayFail, partner });
    this.style = fileStyle(random);
    this.isFixed = this.style.format === 'fixed';
  }

  nextCode(prefix) {
    return `${prefix}${this.code ?? ''}${++this.count}`;
  }

  /** The sections and blocks with a key that is worth breaking or sorting on. */
  keyed(nodes) {
    return nodes.filter((node) => hasFields(node) && repeatedAround(node));
  }

  layout() {
    const { random, input, mayFail } = this;
    const entry = flatten(input).find(({ code }) => code === 'entry');
    const keyed = lineage(entry).flatMap((node) => this.keyed(node.children.filter((child) => !child.repeats)));
    const key = (node) => keyOn(random, node, { mayFail });
    const splitOn = random.maybe(0.2, [...keyed, entry]);
    const sortOn = random.chance(0.4) ? random.several(1, 3, () => random.pick([...keyed, entry, entry])) : [];
    const limit = random.adds(0.15) && this.limit(entry);
    const moved = [splitOn, ...sortOn, limit && entry].filter(Boolean).map(repeatedAround);
    // The sort takes apart what holds the records that it moves, unless the output is written for it.
    const unit = moved.sort((left, right) => depthOf(right) - depthOf(left))[0];
    const around = unit ? lineage(unit.parent).filter((node) => node.repeats) : [];
    const isTogether =
      around.length > 0 && !limit && (!splitOn || around.includes(repeatedAround(splitOn))) && random.chance(0.5);
    const isApart = (around.length > 0 && !isTogether) || splitOn || limit;
    const within = isApart ? streamOf(isTogether ? around[0] : unit) : input.children;
    this.fileTotals = this.totalsIn({ within });
    const level = { within, here: input, groups: [], needs: isTogether ? around[0] : undefined };
    const sort = sortOn.map((node) => key(node) + (random.chance(0.3) ? ' DESC' : '')).join(', ');
    const attributes = {
      code: this.code,
      ...this.style,
      sort: sort || undefined,
      split: splitOn && key(splitOn),
      limit,
    };
    const contents = this.contents(level);
    const listsPartners = this.partner && !splitOn && !limit && !sort.includes('partner') && random.chance(0.3);
    const partners =
      listsPartners && element('group', { code: this.nextCode('list') }, partnerRows(this, this.partner));
    return element(
      'output',
      attributes,
      random.hasAdditions && random.chance(0.3) ? [partners, contents] : [contents, partners],
    );
  }

  /** A limit on the records of a section. Unless the case may fail, none breaks it alone. */
  limit({ code, repeats }) {
    const { random, mayFail } = this;
    const part = () =>
      random.branch(
        [3, () => `COUNT(${code}) <= ${random.between(1, 3)}`],
        [1, () => `COUNT(${code}, ${code}|Key = 'a') <= 1`],
        [2, () => `SUM(ABS(${code}|Rank)) <= 10`],
        [repeats && 1, () => `COUNTDISTINCT(${code}|Key) <= 2`],
        [mayFail && 2, () => `SUM(${code}|Amount) < 4000`],
      );
    return random.several(1, random.pick([1, 1, 2]), part).join(' AND ');
  }

  totalsIn(level) {
    return reach(level).filter((node) => hasFields(node) && repeatedAround(node));
  }

  /** A header, one or two lists, and a trailer. */
  contents(level) {
    const { random } = this;
    const hasLists =
      level.needs || (reach(level).some((node) => node.repeats && node !== level.each) && random.chance(0.88));
    const list = () => element('group', { code: this.nextCode('list') }, this.list(level));
    const lists = !hasLists ? [] : random.chance(0.1) ? [list(), list()] : this.list(level);
    const hasTrailer = !hasLists || random.chance(0.6);
    return [
      random.chance(0.3) && this.section(level, { details: lists }),
      ...lists,
      hasTrailer && this.section(level, { details: lists, isLast: true }),
    ];
  }

  /** Details that stand side by side. */
  list(level) {
    const { random } = this;
    const nodes = reach(level).filter((node) => repeatedAround(node) && node !== level.each);
    const repeating = nodes.filter((node) => node.repeats);
    const isDeep = level.groups.length >= 3;
    if (level.needs) return [this.eachGroup(level, level.needs)];
    return random.branch(
      [4, () => random.several(1, random.pick([1, 2, 3]), () => this.eachSection(level, random.pick(nodes)))],
      [!isDeep && 2, () => [this.eachGroup(level, random.pick(repeating))]],
      [
        !isDeep && (level.each || level.groups.length === 0 ? 4 : 7),
        () => [this.byGroup(level, random.pick(this.keyed(nodes)))],
      ],
      [0.7, () => [this.choiceGroup(level, random.pick(repeating))]],
    );
  }

  /** The place of formulas that are computed at `here`. */
  formulas(level, here, more) {
    const { random } = this;
    const near = fieldsAt(here);
    // Of what is below or beside, the first or the latest.
    const others = this.totalsIn({ within: here.parent ? streamOf(here) : [here] });
    const far = random.chance(0.3) || near.length === 0 ? ownFieldsOf(random.pick(others) ?? here) : [];
    const inputs = lineage(here).filter((node) => node.repeats && !isBlock(node));
    return new Formulas(random, {
      fields: [...ownFieldsOf(here), ...near, ...far],
      totals: this.totalsIn(level),
      fileTotals: level.groups.length > 0 ? this.fileTotals : [],
      extras: [
        ...level.groups.map((code) => `SEQ(${code})`),
        ...(more.isEach ? ['SEQ()', 'SEQ()', 'FILE(SEQ())', 'RECORDNO()', `SEQ(${inputs.at(-1)?.code ?? ''})`] : []),
        ...(more.isEach && isBlock(here) ? Array(6).fill('INDEX()') : []),
        ...here.children.filter(isBlock).flatMap((block) => {
          const name = nameOf(ownFieldsOf(block).find(({ code }) => code === 'Amount1'));
          return [`RECORD(SUM(${name}))`, `RECORD(MAX(${name}))`, `${name}[2]`];
        }),
      ],
      ...more,
    });
  }

  when(probability, formulas) {
    return this.random.chance(probability) && formulas.condition();
  }

  eachSection(level, node) {
    const { random } = this;
    const twins = node.tag === 'section' && node.repeats && random.chance(0.4) ? streamOf(node) : [node];
    const isShared = (field) => twins.length > 1 && field.parent === node;
    const more = { isEach: true, isRunning: true, previous: 'anywhere', isShared, totalWeight: 0.7 };
    const formulas = this.formulas(level, node, more);
    if (twins.length > 1) {
      formulas.place.fields = [...ownFieldsOf(node).slice(0, 3), ...fieldsAt(node.parent)];
      formulas.place.extras = ['SEQ()', 'RECORDNO()'];
    }
    const each = twins.map((twin) => (isBlock(twin) ? `${twin.parent.code}|${twin.code}` : twin.code)).join(', ');
    const block = twins.length === 1 && random.maybe(0.4, node.children.filter(isBlock));
    const key = () => keyOn(random, node, { mayFail: this.mayFail && twins.length === 1 });
    const distinct =
      hasFields(node) && random.adds(0.25) && (twins.length > 1 ? 'Key' : random.several(1, 2, key).join(', '));
    return this.record({ each, when: this.when(0.3, formulas), distinct }, formulas, {
      mayFail: !level.isUnderTotal,
      more: block && this.block(block),
    });
  }

  inner(level, code, when, more) {
    const isUnderTotal = level.isUnderTotal || /SEQ|PREVIOUS|JOIN|SUM|COUNT|MIN|MAX|AVG|FIRST|LAST|Net/.test(when);
    return { groups: [...level.groups, code], isUnderTotal, ...more };
  }

  eachGroup(level, node) {
    const code = this.nextCode('each');
    const inner = { within: [node], here: node, each: node, groups: level.groups };
    const when = this.when(0.25, this.formulas(inner, node, {}));
    const each = isBlock(node) ? `${node.parent.code}|${node.code}` : node.code;
    return element('group', { code, each, when }, this.contents(this.inner(level, code, when, inner)));
  }

  choiceGroup(level, node) {
    const inner = { within: [node], here: node, each: node, groups: level.groups };
    const formulas = () => this.formulas(inner, node, { totalWeight: 0.3 });
    const each = isBlock(node) ? `${node.parent.code}|${node.code}` : node.code;
    return element(
      'group',
      { code: this.nextCode('choice'), each, choice: true },
      this.random.several(1, 2, () => this.record({ when: formulas().condition() }, formulas(), {})),
      this.record({}, formulas(), {}),
    );
  }

  /** It may go by a field of any level: above the records that it covers, or below them. */
  byGroup(level, covered) {
    const { random, mayFail } = this;
    const above = this.keyed(lineage(covered).flatMap((node) => node.children.filter((child) => !child.repeats)));
    const node = random.chance(level.groups.length > 0 ? 0.6 : 0.25) && above.length > 0 ? random.pick(above) : covered;
    const named = repeatedAround(node);
    const parts = level.within.filter((each) => each !== named && holds(named, each));
    const unit = parts[0] ?? named;
    if (unit === level.each || holds(unit, level.each)) return this.eachSection(level, covered);
    const code = this.nextCode('by');
    const inner = { within: isBlock(unit) ? [unit] : streamOf(unit), here: unit, groups: level.groups };
    const when = this.when(0.15, this.formulas(inner, unit, {}));
    const keys = [
      node,
      ...(random.adds(0.35)
        ? [random.pick([node, ...above.filter((each) => holds(repeatedAround(each), named))])]
        : []),
    ];
    const limit = named === unit && /^(entry|credit|note)$/.test(node.code) && random.adds(0.35) && this.limit(node);
    const by = !(limit && random.chance(0.4)) && keys.map((each) => keyOn(random, each, { mayFail })).join(', ');
    return element('group', { code, by, limit, when }, this.contents({ ...inner, ...this.inner(level, code, when) }));
  }

  /** A section that is written once in its group. */
  section(level, { details, isLast }) {
    const { random } = this;
    const { here, each, groups } = level;
    const endsRun = isLast && groups.length > 0 && here.tag === 'section' && streamOf(here).length === 1;
    const previous = each ? 'anywhere' : endsRun && 'in its group';
    const formulas = this.formulas(level, here, { totalWeight: 12, isRunning: isLast, previous });
    const rows = level.groups.length > 0 && isLast && !level.each && random.chance(0.12) && hasFields(level.here);
    const controls = random.several(0, 2, () => this.control(details));
    return this.record({ when: this.when(0.1, formulas) }, formulas, {
      controls,
      more: rows && this.block(level.here),
    });
  }

  /** A total of what is written in the group. */
  control(details) {
    const { random } = this;
    const section = random.pick(details.flatMap(flatten).filter(({ tag }) => tag === 'section'));
    const field = random.pick(section?.children.filter(({ attributes }) => attributes.type === 'Numeric') ?? []);
    const name = field && `${section.attributes.code}|${field.attributes.code}`;
    const control = random.branch(
      [field && 5, () => `${random.pick(['SUM', 'SUM', 'SUM', 'MIN', 'LAST', 'COUNTDISTINCT'])}(${name})`],
      [field && 1, () => `SUM(${name}, ${name} > 0)`],
      [section && 2, () => `COUNT(${section.attributes.code})`],
      [1, () => random.pick(['RECORDS()', 'RECORDNO()', 'FILE(RECORDS())'])],
    );
    return this.field('Numeric', { control });
  }

  /** One repetition for each repetition, or each record, of `node`. */
  block(node) {
    const { random, isFixed } = this;
    const repeat = isBlock(node) ? random.pick(['*', '3', 'Count']) : random.pick(['*', 'Count']);
    const source = () => {
      const field = random.pick(ownFieldsOf(node));
      const type = typeOfField(field);
      const source = { [field.label ? 'formula' : 'source']: nameOf(field) };
      return type === 'Stamp'
        ? this.field('Date', { ...source, format: undefined, size: isFixed && 25 })
        : this.field(type, source);
    };
    return [
      repeat === 'Count' && element('field', { code: 'Count', type: 'Numeric', size: isFixed && 2 }),
      element('fields', { code: this.nextCode('block'), repeat }, random.several(1, 2, source)),
    ];
  }

  field(type, attributes) {
    const { random, isFixed } = this;
    const style = { ...fieldStyle(random, type, isFixed), size: isFixed && WIDTHS[type] };
    const rounds = style.format || style.scale !== undefined;
    const rounding = type === 'Numeric' && rounds && random.chance(0.4) && roundingOf(random);
    const cut = type === 'Char' && random.chance(0.15) && { size: random.between(1, 5), overflow: 'truncate' };
    return element('field', { code: this.nextCode('F'), type, ...style, rounding, ...cut, ...attributes });
  }

  /** A field that some records cannot be computed for, or do not fit. */
  risky(fields) {
    const { random } = this;
    const formulas = new Formulas(random, {
      ...fields,
      totals: [],
      fileTotals: [],
      extras: [],
      previous: false,
      mayFail: true,
    });
    return random.branch(
      [2, () => this.field('Numeric', { formula: formulas.of('Numeric', 1) })],
      [1, () => this.field('Char', { formula: formulas.of('Char', 1) })],
      [2, () => this.field('Numeric', { formula: formulas.field('Numeric'), size: random.between(6, 8) })],
      [1, () => this.field('Char', { formula: formulas.field('Char'), required: true })],
    );
  }

  record(attributes, formulas, { mayFail, controls = [], more }) {
    const { random } = this;
    const code = this.nextCode('out');
    const fields = random.several(1, 4, () => {
      const type = random.pick(TYPES);
      return this.field(type, { formula: formulas.of(type) });
    });
    const number = fields.find(({ attributes: { type } }) => type === 'Numeric');
    return element(
      'section',
      { code, ...attributes },
      element('field', { code: 'Tag', value: code, size: this.isFixed && 8 }),
      fields,
      number && random.chance(0.15) && this.field('Numeric', { formula: `@${number.attributes.code} * 2` }),
      mayFail && this.mayFail && random.chance(0.5) && this.risky(formulas.place),
      controls,
      more,
    );
  }
}
