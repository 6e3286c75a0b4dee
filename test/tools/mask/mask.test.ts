import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeMasked } from '../../../src/tools/mask';
import { Permutations } from '../../../src/tools/mask/permutation';
import { workplace } from '../../apps/cli/command';
import { LAYOUTS } from '../sample/layouts';
import { collected, planOf, recordsOf, rows, runOn, sampleOf, sourceOf, surroundings } from '../sample/support';

const digestOf = (key) => (message) => createHmac('sha256', key).update(message).digest();
const shipped = (name) => readFileSync(new URL(`../../../templates/samples/${name}`, import.meta.url));
const masked = (layout, bytes, fields, key = 'one', source = sourceOf(Buffer.from(bytes))) =>
  collected((write) =>
    writeMasked(planOf(layout), source, write, { ...surroundings(), fields, digest: digestOf(key) }),
  );
const maskedText = async (...given) => (await masked(...given)).toString();
const csv = (fields) => rows('format="delimited" delimiter=","', fields);

describe('only the chosen field changes', { timeout: 60_000 }, () => {
  const flat = Object.entries(LAYOUTS).filter(([name]) => !/json|workbook|redefinitions/.test(name));
  test.each(flat)('%s', async (_, layout) => {
    const real = await sampleOf(planOf(layout), { records: 8 });
    const bytewise = { name: 'input', repeatable: false, open: () => [...real].map((byte) => Uint8Array.of(byte)) };
    const result = await masked(layout, real, ['Name'], 'one', bytewise);
    const [before, after] = [await recordsOf(layout, real), await recordsOf(layout, result)];
    const others = (records) => records.map(({ fields }) => ({ ...fields, Name: fields.Name?.length }));
    expect(result.length).toBe(real.length);
    expect(others(after)).toEqual(others(before));
    expect(after.filter(({ fields }, index) => fields.Name && fields.Name === before[index].fields.Name)).toEqual([]);
  });
});

test.each([
  ['nacha', 'mixed.ach', ['Name', 'Account', 'entry|Amount', 'ReceivingBank']],
  ['aba', 'payments.aba', ['Bsb', 'Account', 'Amount']],
  ['bai2', 'statement.bai', ['AccountNumber', 'Amount', 'Text']],
  ['cnab240', 'retorno-240.ret', ['TaxId', 'CompanyName']],
])('%s keeps its controls', async (layout, file, fields) => {
  const result = await masked(layout, shipped(file), fields);
  const [before, after] = await Promise.all([shipped(file), result].map((bytes) => runOn(planOf(layout), bytes)));
  expect(result).not.toEqual(shipped(file));
  expect(after.outcome.controls).toEqual(before.outcome.controls);
});

test('totals in headers, packed amounts and check digits follow', async () => {
  const cases = {
    groups: ['Price'],
    ebcdic: ['Amount', 'Zoned'],
    'check digits': ['Card', 'Iban', 'Bank'],
    redefinitions: ['Name'],
    'repeats within repeats': ['B', 'E'],
  };
  for (const [name, fields] of Object.entries(cases)) {
    const real = await sampleOf(planOf(LAYOUTS[name]), { records: 3, boundaries: false });
    const result = await masked(LAYOUTS[name], real, fields);
    await runOn(planOf(LAYOUTS[name]), result);
    expect(result).not.toEqual(real);
  }
});

test('quotes, padding, signs, comments and line ends stay as they were', async () => {
  const layout = rows(
    'format="delimited" delimiter="," comment="#"',
    '<field code="Name"/><field code="Amount" type="Numeric"/><field code="Kept"/>',
  );
  const real = '\ufeff# a note\r\n"Zoë ""Z"" Ng, Jr","$1,234.50", x \n\nAl,(007),"y"';
  const shape = (text) =>
    text
      .replace(/\p{Lu}/gu, 'A')
      .replace(/\p{Ll}/gu, 'a')
      .replace(/\d/g, '9');
  const result = await maskedText(layout, real, ['Name', 'Amount']);
  expect(shape(result)).toBe(shape(real));
  expect(result).toMatch(/^\ufeff# a note\r\n.*, x \n\n..,\(00[^7]\),"y"$/);
});

test('a zoned number keeps its zeros, and a packed one its sign digit', async () => {
  const fields =
    '<field code="Zoned" type="Numeric" size="6" sign="overpunch"/><field code="Packed" type="Numeric" size="3" usage="packed"/>';
  const layout = rows('format="fixed" encoding="cp037" newline="none"', fields);
  const result = await masked(layout, Buffer.from('f0f0f0f1f2d300123f', 'hex'), ['Zoned', 'Packed']);
  expect(result.toString('hex')).toMatch(/^f0f0f0(?!f1f2d3)f\df\dd\d00(?!123)\d{3}f$/);
});

test('a record never becomes a comment, or one of another section', async () => {
  const letters = [...'ABCDEFGIJKLMNOPQRSTUVWXYZ'].join('\n');
  const commented = rows('format="fixed" comment="H"', '<field code="Name" size="1"/>');
  expect(await maskedText(commented, letters, ['Name'])).not.toContain('H');
  const marked = commented.replace(
    ' comment="H">',
    '><section code="head" isdetail="true"><field code="Kind" identifier="H"/></section>',
  );
  await expect(masked(marked, letters, ['Name'])).rejects.toThrow('another number of head records');
});

test('a value has one mask under one key, in any field, type or file', async () => {
  const layout = csv('<field code="Text"/><field code="Number" type="Numeric"/>');
  const [first, second] = (await maskedText(layout, '004217,4217\n', ['Text', 'Number'])).trim().split(',');
  expect(first).toBe(`00${second}`);
  expect(await maskedText(csv('<field code="Other"/>'), '1\n4217\n', ['Other'])).toContain(`\n${second}\n`);
  expect(await maskedText(layout, '004217,4217\n', ['Text', 'Number'], 'two')).not.toContain(second);
});

test.each([[[10]], [[3, 7, 5]], [[3652, 1]]])('no two of %j values share a mask, and none keeps its own', (radixes) => {
  const orders = new Permutations(digestOf('one'));
  const size = radixes.reduce((product, radix) => product * radix);
  const all = Array.from({ length: size }, (_, index) => radixes.map((radix) => index % radix));
  const masks = all.map((choices) => orders.after('text', radixes, choices).next().value.join());
  expect(new Set(masks)).toEqual(new Set(all.map(String)));
  expect(masks.filter((mask, index) => mask === all[index].join())).toEqual([]);
});

test('over many keys, a digit becomes each other digit about as often', () => {
  const counts = Array(10).fill(0);
  for (let key = 0; key < 900; key++)
    counts[new Permutations(digestOf(`${key}`)).after('text', [10], [4]).next().value[0]]++;
  expect(counts.splice(4, 1)).toEqual([0]);
  expect(counts.filter((count) => count < 65 || count > 135)).toEqual([]);
});

const series = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const two = (number) => `${number}`.padStart(2, '0');

test.each([
  ['days', 'type="Date"', series(28, (index) => `1990-02-${two(index + 1)}`)],
  [
    'months',
    'type="Date" format="YYYYMM"',
    series(120, (index) => `199${index % 10}${two(Math.floor(index / 10) + 1)}`),
  ],
  ['years', 'type="Date" format="YYYY"', series(10, (index) => `199${index}`)],
  ['times', 'type="Date" format="HH:mm:ss"', series(30, (index) => `12:30:${two(index)}`)],
  ['minutes', 'type="Date" format="HHmm"', series(240, (index) => two(index % 24) + two(Math.floor(index / 24)))],
  ['instants', 'type="Date"', series(30, (index) => `2001-06-30T12:00:00.1${two(index)}`)],
  ['digits', 'type="Numeric"', series(9, (index) => `${index + 1}`)],
  ['letters', '', [...'ABCDEFGHIJKL']],
  ['listed values', 'values="a,b,c,d,e,f,g,h,i,j"', [...'abcdefghij']],
  ['accounts', '', series(30, (index) => `DE8937040044053201${two(index)}`)],
])('the masks of %s depend on the key, and all differ', async (_, properties, values) => {
  const layout = csv(`<field code="V" ${properties}/>`);
  const masksUnder = async (key) => (await maskedText(layout, values.join('\n'), ['V'], key)).split('\n');
  const [first, second] = [await masksUnder('one'), await masksUnder('two')];
  const agreeing = (others) => first.filter((mask, index) => mask === others[index]).length;
  expect(new Set(first).size).toBe(values.length);
  expect(agreeing(values)).toBe(0);
  expect(agreeing(second)).toBeLessThan(values.length / 2);
  expect(agreeing(values.slice(1))).toBeLessThan(values.length / 2);
});

test('a value that invalid="blank" hides is masked as text, and the command says so', { timeout: 60_000 }, () => {
  const fields = `<field code="Ssn" type="Numeric" invalid="blank"/><field code="Born" type="Date" invalid="blank" default="2000-01-01"/>
    <field code="Sex" values="F,M"/>`;
  const { shell } = workplace({ 'l.xml': csv(fields), 'in.csv': '123-45-6789,1990-02-30,F\n987654321,,M\n' });
  const { stdout, stderr } = shell('FLATWRIGHT_MASK_KEY=0123456789abcdef flatwright mask l.xml in.csv -f Ssn,Born,Sex');
  expect(stdout).toMatch(/^(?!123-45)\d{3}-\d\d-\d{4},(?!1990-02)\d{4}-\d\d-\d\d,M\n(?!987654321)\d{9},,F\n$/);
  expect(stderr).toMatch(/Ssn: 1 value masked as text[^]*Born: 1 value masked as text[^]*Sex: 2 values swapped/);
});

test('packed bytes that invalid="blank" hides are counted as left', async () => {
  const layout = rows(
    'format="fixed" encoding="cp037" newline="none"',
    '<field code="A" type="Numeric" size="2" usage="packed" invalid="blank"/>',
  );
  const options = { ...surroundings(), fields: ['A'], digest: digestOf('one') };
  const { fields } = await writeMasked(
    planOf(layout),
    sourceOf(Buffer.from('123cc1c2', 'hex')),
    () => undefined,
    options,
  );
  expect(fields).toMatchObject([{ masked: 1, left: 1 }]);
});

test.each([
  [
    'an amount keeps its spelling whatever its format',
    '<field code="Amount" type="Numeric" format="#,##0.00"/><field code="Id"/>',
    '"1,234.50",a\n1234.5,b\n',
    /^"\d,\d{3}\.\d\d",a\n\d{4}\.\d,b\n$/,
  ],
  [
    'a date that holds the delimiter stays quoted',
    '<field code="Amount" type="Date" format="MMMM D, YYYY"/><field code="Id"/>',
    '"May 1, 2001",a\n',
    /^"\w+ \d+, 200\d",a\n$/,
  ],
  [
    'distinct values are counted by value',
    '<field code="Amount"/><field code="V" type="Numeric" repeat="3"/><field code="N" type="Numeric" control="RECORD(COUNTDISTINCT(V))"/>',
    'Alice,1.0,1,2,2\n',
    /^(?!Alice)\w{5},1\.0,1,2,2\n$/,
  ],
  [
    'a control reads a trimmed field as the engine does',
    '<field code="Amount" trim="true"/><field code="Copy" control="UPPER(Amount)"/>',
    ' ab ,AB\n',
    /^ (?!ab)[a-z]{2} ,[A-Z]{2}\n$/,
  ],
])('%s', async (_, fields, real, expected) => {
  expect(await maskedText(csv(fields), real, ['Amount'])).toMatch(expected);
});

test('what cannot be masked is refused, and so is a file that is not valid', async () => {
  const real = shipped('payroll.ach');
  await expect(masked('nacha', real, ['Nmae'])).rejects.toThrow(/no field "Nmae"[^]*Name/);
  await expect(masked('nacha', real, ['entry|CheckDigit'])).rejects.toThrow('it is a control');
  await expect(masked('bai2', real, ['FundsType'])).rejects.toThrow('it decides which');
  await expect(masked(LAYOUTS['a derived count'], real, ['Length'])).rejects.toThrow('it decides which');
  await expect(masked(LAYOUTS.json, real, ['Name'])).rejects.toThrow('only fixed and delimited');
  await expect(masked('nacha', real.subarray(0, 190), ['Name'])).rejects.toMatchObject({ name: 'DataError' });
});

test('the command takes its key from a file or the environment', { timeout: 60_000 }, () => {
  const key = 'a key that is long enough';
  const { shell } = workplace({ 'real.ach': shipped('payroll.ach'), 'mask.key': `${key}\n` });
  const { stderr, status } = shell(`flatwright mask nacha real.ach -f Name --key-file mask.key -o one.ach &&
    cat real.ach | FLATWRIGHT_MASK_KEY='${key}' flatwright mask nacha -f Name | cmp - one.ach && flatwright mask nacha real.ach -f Name`);
  expect(stderr).toMatch(/values masked in \d+ records\n[^]*no key is given/);
  expect(status).toBe(2);
});

test('a number has one mask, however many zeros end its decimals', async () => {
  const layout = csv('<field code="A" type="Numeric"/>');
  const masks = async (...texts) => (await maskedText(layout, `${texts.join('\n')}\n`, ['A'])).trim().split('\n');
  const [short, long, whole, padded] = await masks('1234.5', '1234.50', '1200', '1200.00');
  expect([long, padded]).toEqual([`${short}0`, `${whole}.00`]);
  const all = await masks(...Array.from({ length: 90 }, (_, index) => (1 + index / 10).toFixed(1)), '1', '2');
  expect(new Set(all.map(Number)).size).toBe(90);
});
