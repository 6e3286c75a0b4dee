// Every place where the schema lets a property stand, and the values to try there.
import { keywordsOf, propertiesOf, schema } from '../../../schemas/vocabulary.mjs';

/** These are for people and for other elements to refer to. `doc` and the designer show them. */
const DESCRIPTIVE = ['code', 'name', 'remarks', 'allow', 'unverified'];
/** These say which template is being tried, or stand for the elements that they bring in. */
const STRUCTURAL = ['layout format', 'layout layout', 'section placeholder', 'fields use', 'field type'];

const byType = (Char, Numeric, Date, Boolean) => (type) => ({ Char, Numeric, Date, Boolean })[type];
const CONSTANT = byType(['zz'], ['77'], ['2020-02-02'], ['true']);

/** Values for properties whose text the schema does not list. Any other text property is tried with "x". */
const VALUES = {
  heading: ['x', 'N'],
  aliases: ['V', 'W'],
  column: [1],
  accept: byType(['0.0'], ['0.0%'], ['DDMMYY'], ['J/N']),
  locale: ['fi'],
  skipwhen: ['LEN(LINE()) > 0'],
  tabs: [8],
  finalnewline: [false],
  encoding: ['utf-16le'],
  charset: ['nowhere'],
  newline: ['|'],
  delimiter: ['|', 'a'],
  terminator: ['|'],
  qualifier: ["'"],
  escape: ['\\'],
  ignore: ['a'],
  comment: ['1', '{', '['],
  continuation: ['2'],
  wrap: ['3'],
  endmark: ['a'],
  filler: ['1', '9'],
  sort: ['N DESC'],
  split: ['N'],
  sheet: ['Other'],
  pad: ['*'],
  decimal: [','],
  grouping: ["'", '.'],
  by: ['N'],
  when: ['N = 2'],
  skipend: [3],
  each: ['in'],
  min: [99],
  max: [1],
  block: [23],
  start: [3],
  end: [3],
  size: [2, 20],
  pivot: [1900],
  repeat: ['2'],
  redefines: ['N'],
  format: byType(['0.0'], ['0.0%'], ['DDMMYY'], ['J/N']),
  null: byType(['ab'], ['ab'], ['ab'], ['ab']),
  default: CONSTANT,
  value: CONSTANT,
  values: CONSTANT,
  identifier: CONSTANT,
  assert: ['N = 1'],
  source: ['in|N'],
  formula: byType(["'f'"], ['5'], ["DATE('2020-02-02')"], ['N = 1']),
  control: byType(["'f'"], ['5'], ["DATE('2020-02-02')"], ['N = 1']),
};

/** What else must be there for a property to show. It is tried with each of these, and also alone. */
const COMPANIONS = {
  rdw: [{ layout: { newline: 'rdw' } }],
  block: [{ layout: { filler: '1' } }],
  filler: [{ layout: { block: 23 } }],
  wrap: [{ layout: { continuation: '2', qualifier: 'none' } }],
  printremarks: [{ own: { remarks: 'Note' } }],
  heading: [{ layout: { headings: true }, headed: true }],
  aliases: [{ layout: { headings: true }, headed: true }],
  // In Finnish, the month that starts with Mar is November.
  locale: [{ field: { type: 'Date', format: 'D MMM YY', default: '1 Mar 26' } }],
  rounding: [{ field: { format: '0.0' } }, { field: { scale: 1 } }],
  grouping: [{ field: { format: '#,##0' } }],
  decimal: [{ field: { format: '0.0' } }],
  overflow: [{ field: { size: 4 } }],
  pivot: [{ field: { format: 'DDMMYY' } }],
  digits: [{ layout: { newline: 'none', widths: 'bytes' }, field: { usage: 'binary', size: 1 } }],
  usage: [{ layout: { newline: 'none', widths: 'bytes' } }],
  max: [{ own: { repeat: 'N' } }],
  stored: [{ own: { repeat: 'N', max: 3 } }],
};

const TRAILER = { trailer: { value: 'T' } };
const ONCE = { section: { isdetail: undefined } };
const WITH_COMMA = byType(undefined, '#,##0', 'MMM D, YYYY', 'a,b/c');

/** How the probe must be arranged for the effect of a property to be seen, by element and property. */
const SCENES = {
  'layout widths': ({ direction }) => (direction === 'output' ? { field: { size: 1 } } : {}),
  'group choice': ({ direction }) => (direction === 'output' ? TRAILER : { trailer: { identifier: 'T' } }),
  'group by': () => TRAILER,
  'group each': () => TRAILER,
  'group isdetail': ({ direction }) => (direction === 'output' ? TRAILER : ONCE),
  'group max': () => ({ ...ONCE, group: { isdetail: true } }),
  'group reject': ({ direction }) =>
    direction === 'input' ? { group: { isdetail: true }, field: { control: 'V', required: true } } : {},
  'section isdetail': () => ONCE,
  'section each': () => ONCE,
  'field aliases': () => ({ field: { heading: 'x' } }),
  'fields max': () => ({ fields: { code: 'B' } }),
  'field align': ({ format, direction }) =>
    format === 'fixed' && direction === 'input' ? { layout: { pad: '*' } } : {},
  'field overflow': ({ type }) => (type === 'Boolean' ? { field: { format: 'most certainly so/no' } } : {}),
  'field greedy': ({ direction, type }) => (direction === 'output' ? { field: { format: WITH_COMMA(type) } } : {}),
};
for (const name of ['field when', 'field stored', 'fields stored'])
  SCENES[name] = ({ direction }) => (direction === 'output' ? { after: { value: 'Z' } } : {});

function valuesOf(name, property, type) {
  const listed = VALUES[name];
  if (listed) return typeof listed === 'function' ? listed(type) : listed;
  if (property.type === 'boolean') return [true];
  if (property.type === 'integer') return [1];
  const keywords = keywordsOf(property.items ?? property).filter((word) => word !== property.default);
  return keywords.length > 0 ? keywords : ['x'];
}

const TYPES = keywordsOf(schema.definitions.type);
export const FORMATS = keywordsOf(schema.definitions.layout.properties.format);
export const ELEMENTS = ['layout', 'group', 'section', 'fields', 'field'];

function merged(given, element, more) {
  return { ...given, [element]: { ...given[element], ...more } };
}

/** Each case is one property at one place: the template without it, and the same with each of its values. */
export function casesOf(element, format, direction, properties = propertiesOf(element)) {
  const isField = element === 'field';
  const fields = isField ? TYPES.map((type) => ({ type })) : [{ type: 'Char' }];
  if (isField && direction === 'input') fields.push(...TYPES.map((type) => ({ type, derived: true })));
  return properties.flatMap(([name, property]) => {
    if (DESCRIPTIVE.includes(name) || STRUCTURAL.includes(`${element} ${name}`)) return [];
    const isOfNumbers = !isField && ['decimal', 'grouping', 'rounding'].includes(name);
    const companions = COMPANIONS[name] ?? [];
    // On an element around it, an inherited property is tried on a field that can use it.
    const isInherited =
      !isField &&
      propertiesOf('field').some(
        ([own, { description }]) =>
          own === name && description === property.description && !['max', 'stored'].includes(own),
      );
    const settings = isInherited && companions.length > 0 ? companions.slice(0, 1) : [{}, ...companions];
    return (isOfNumbers ? [{ type: 'Numeric' }] : fields).flatMap(({ type, derived }) =>
      settings.flatMap(({ own, ...others }) => {
        if (derived && name === 'formula') return [];
        const scene = SCENES[`${element} ${name}`]?.({ format, direction, type }) ?? {};
        let without = merged(merged({ ...scene, ...others }, 'field', scene.field), element, own);
        if (derived) without = merged(without, 'field', { formula: type === 'Date' ? 'DATE(Raw)' : 'Raw' });
        const beside = [own ?? {}, ...Object.values(others)].flatMap(Object.keys);
        const title = `${name}${isField ? ` on ${derived ? 'derived ' : ''}${type}` : ''}${beside.length > 0 ? ` with ${beside.join(', ')}` : ''}`;
        const variants = valuesOf(name, property, type).map((value) => merged(without, element, { [name]: value }));
        return { title, element, name, place: { format, direction, type }, without, variants };
      }),
    );
  });
}
