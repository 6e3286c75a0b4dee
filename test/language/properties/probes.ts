// A small template for each format and direction, with awkward data, on which one property at a time is tried.
import { convert, loadTemplate } from '../../../src';

const escape = (text) => String(text).replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const attributes = (properties) =>
  Object.entries(properties)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escape(value)}"`))
    .join('');

/** What the field under test is read from, by its type. A bad value is rejected alone, so each is tried. */
const READ = {
  Char: ['ab', ' a ', '', '*a*', 'é', 'a"b', 'a,b', '1,500', '1.500', '007', 'a\tb', 'x'.repeat(14)],
  Numeric: [
    '12',
    '1.255',
    '-3',
    '',
    '1,500',
    "1'500",
    '*5*',
    '12L',
    '5-',
    'ab',
    '1,5',
    '1234567',
    ' 4 ',
    '(4)',
    '5%',
    '£5',
  ],
  Date: ['2026-01-31', '', '310126', '*2026-01-31', '2026-01-31*', 'ab', '2026'],
  Boolean: ['true', '', 'J', '*N*', 'N*', 'ab', 'false'],
};
/** What it is written from. */
const WRITTEN = {
  Char: ['ab', ' a ', '', 'é', 'a"b', 'a,b', '=1', 'x'.repeat(14)],
  Numeric: ['12', '1.255', '-3', '', '1234567.5', '123456789012345'],
  Date: ['2026-01-31', '', '1960-02-03', '2026-01-31T08:30:00'],
  Boolean: ['true', '', 'false'],
};
const WIDTH = 12;

/** The elements under test, each inside the one before. `given` holds the properties of each. */
function layoutUnderTest(name, format, given) {
  const size = (count) => (format === 'fixed' ? count : undefined);
  const { layout, group, section, fields, field, after, trailer } = given;
  const mark = (properties) => `<field${attributes({ code: 'Mark', size: size(1), ...properties })}/>`;
  const own = { code: 'V', size: field.formula && name === 'input' ? undefined : size(WIDTH), ...field };
  return `<${name}${attributes({ format, ...(format === 'xml' && { path: 'R' }), ...layout })}><group${attributes({ code: 'all', ...group })}>
    <section${attributes({ code: 'row', isdetail: true, ...section })}>
      <field${attributes({ code: 'N', type: 'Numeric', size: size(1) })}/>
      ${name === 'input' && field.formula ? `<field${attributes({ code: 'Raw', size: size(WIDTH) })}/>` : ''}
      <fields${attributes({ ...fields })}><field${attributes(own)}/></fields>${after ? mark(after) : ''}
    </section>${trailer ? `<section code="end">${mark(trailer)}</section>` : ''}</group></${name}>`;
}

const quoted = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const lines = (texts) => texts.map((text) => `${text}\n`).join('');
const objects = (texts, key) => texts.map((text, index) => JSON.stringify({ N: 1 + (index % 2), [key]: text }));

/** Each file ends with a record that is too short and one that is too long. */
const FILES = {
  fixed: (texts) =>
    lines([
      ...texts.map((text, index) => `${1 + (index % 2)}${text.padEnd(WIDTH)}`),
      `1${texts[0].padStart(WIDTH)}`,
      `2${texts[0].padStart(WIDTH, '*')}`,
      `1${'é'.padStart(WIDTH)}`,
      `1${texts[0].padEnd(WIDTH, '*')}`,
      '1',
      `1${'ab'.padEnd(WIDTH)}z`,
    ]),
  delimited: (texts, key, headings) =>
    lines([
      ...(headings ? [`N,${key}`] : []),
      ...texts.map((text, index) => `${1 + (index % 2)},${quoted(text)}`),
      '1,"a\\"b"',
      '1',
      '1,2,3',
    ]),
  jsonl: (texts, key) =>
    lines([
      ...objects(texts, key),
      JSON.stringify({ N: 2, [key]: [texts[0], texts[0]] }),
      JSON.stringify({ N: 2, B: [{ [key]: texts[0] }, { [key]: texts[0] }] }),
      '{"N":1}',
      `{"N":1,"${key}":"1","W":2}`,
    ]),
  json: (texts, key) => `[${FILES.jsonl(texts, key).trim().replaceAll('\n', ',\n')}]\n`,
  xml: (texts, key) =>
    lines([
      '<R><all>',
      ...texts.map((text, index) => `<row><N>${1 + (index % 2)}</N><${key}>${escape(text)}</${key}></row>`),
      `<row><N>2</N>${`<${key}>${texts[0]}</${key}>`.repeat(2)}</row>`,
      `<row><N>2</N>${`<B><${key}>${texts[0]}</${key}></B>`.repeat(2)}</row>`,
      '<row><N>1</N></row></all></R>',
    ]),
  async xlsx(texts, key, headings) {
    const columns = `<section code="row" isdetail="true"><field code="N"/><field code="${key}"/><field code="W"/></section>`;
    const template = `<setting><input format="jsonl">${columns}</input><output format="xlsx" headings="${headings}">${columns}</output></setting>`;
    return (await convert(template, lines([...objects(texts, key), '{"N":1}', `{"N":1,"${key}":"1","W":2}`]))).bytes;
  },
};
const files = new Map();

function inputOf(format, type, key, headings) {
  const name = `${format} ${type} ${key} ${headings}`;
  if (!Object.hasOwn(FILES, format)) throw new Error(`give the probes a file in the format ${format}`);
  if (!files.has(name)) files.set(name, FILES[format](READ[type], key, headings));
  return files.get(name);
}

function withLengthWords(text) {
  const records = text
    .trimEnd()
    .split('\n')
    .map((line) => Buffer.from(line));
  return Buffer.concat(records.flatMap((record) => [Buffer.of(0, record.length + 4, 0, 0), record]));
}

/** A template and its input. `type` is that of the field under test. */
export async function probe({ format, direction, type }, given) {
  const all = { layout: {}, group: {}, section: {}, fields: {}, ...given, field: { type, ...given.field } };
  if (direction === 'output') {
    const source = `<section code="in" isdetail="true"><field code="N" type="Numeric"/><field code="V" type="${type}"/></section>`;
    const xml = `<setting><input format="jsonl">${source}</input>${layoutUnderTest('output', format, all)}</setting>`;
    return { xml, input: lines(objects(WRITTEN[type], 'V')) };
  }
  const number = type === 'Char' ? '<field code="Number" formula="IF(MATCHES(V, \'^1\'), NUMBER(V), 0)"/>' : '';
  const shown = `<section code="out" isdetail="true" each="row"><field code="N"/><field code="V"/><field code="Count" formula="RECORD(COUNT(V))"/>${number}</section>`;
  const xml = `<setting>${layoutUnderTest('input', format, all)}<output format="jsonl">${shown}</output></setting>`;
  const input = await inputOf(format, type, all.field.formula ? 'Raw' : 'V', all.headed === true);
  // A group repeats in XML only if its element does.
  if (format === 'xml' && 'isdetail' in all.section && !all.section.isdetail)
    return { xml, input: input.replaceAll('</row>\n', '</row></all><all>\n') };
  return { xml, input: all.layout.newline === 'rdw' && typeof input === 'string' ? withLengthWords(input) : input };
}

/** What loading says: its warnings, or its mistakes. */
export async function messagesOf({ xml }) {
  try {
    return (await loadTemplate(xml)).warnings;
  } catch (error) {
    if (error.name === 'TemplateError') return error.diagnostics;
    throw error;
  }
}

const outcomes = new Map();

/** All that a user would see of a run, apart from the warnings about the template, which are `messages`. */
export async function outcomeOf({ xml, input }, options = {}) {
  const key = `${xml} ${input.length} ${JSON.stringify(options)}`;
  if (!outcomes.has(key)) outcomes.set(key, run(xml, input, options));
  return outcomes.get(key);
}

async function run(xml, input, options) {
  const isOfTemplate = ({ place }) => place?.file === 'template';
  const said = (diagnostics) => diagnostics.map(({ code, count, place }) => `${code} ${count} ${place?.line}`);
  try {
    const { outputs, report } = await convert(xml, Buffer.from(input), {
      rejects: true,
      now: '2026-01-31',
      ...options,
    });
    const bytes = outputs.map((output) => Buffer.from(output.bytes).toString('latin1'));
    const ofData = [...report.warnings.filter((warning) => !isOfTemplate(warning)), ...report.rejects];
    return { messages: report.warnings.filter(isOfTemplate), result: JSON.stringify([bytes, said(ofData)]) };
  } catch (error) {
    if (error.name === 'TemplateError') return { messages: error.diagnostics, result: undefined };
    if (error.name !== 'DataError') throw error;
    return { messages: [], result: JSON.stringify(said(error.diagnostics)) };
  }
}
