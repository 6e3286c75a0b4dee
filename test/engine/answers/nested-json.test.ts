// A block that does not repeat, in JSON.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { block, input, output, row, section, setting } from '../mapping/build';
import { answers } from './cases';

const from = (sections, to) => setting(input(sections, 'format="jsonl"'), output(to));
const PERSON = from(
  section('r*', 'id', block('address', 'city', block('geo', '#lat'), 'line repeat="*"')),
  row('o*', 'id', 'city', 'lat', 'line[2]'),
);
const FLAT = from(section('r*', 'id', block('address', 'city')), row('o*', 'id', 'city'));

const FEE = from(section('r*', '#Amount', block('fee', '#Fee heading="amount"')), row('o*', 'Amount', 'Fee'));
const CHARGES = from(
  section('r*', 'id', block('fee', '#Fee heading="amount"'), block('tax', '#Tax heading="amount"')),
  row('o*', 'Fee', 'Tax'),
);

answers([
  [
    'a key that a field outside has too',
    FEE,
    '{"amount":100,"fee":{"amount":2}} {"amount":100} {"amount":100,"fee":null} {"fee":{"amount":2}}',
    '100,2 100, 100, ,2',
  ],
  ['unless that field has a key of its own', FEE, '{"Amount":100,"amount":2}', '100,2'],
  [
    'the same in a block inside a block',
    from(section('r*', block('a', '#A heading="n"', block('b', '#B heading="n"'))), row('o*', 'A', 'B')),
    '{"a":{"n":1,"b":{"n":2}}} {"a":{"n":1}} {"n":1}',
    '1,2 1, 1,',
  ],
  ['two blocks with one key', CHARGES, '{"fee":{"amount":1},"tax":{"amount":2}} {"tax":{"amount":2}}', '1,2 ,2'],
  [
    'an object of its name',
    FLAT,
    '{"id":"a","address":{"city":"Erie"}} {"Address":{"City":"Troy"},"id":"b"}',
    'a,Erie b,Troy',
  ],
  ['or keys of the record itself', FLAT, '{"id":"a","city":"Erie"}', 'a,Erie'],
  ['null, empty or absent', FLAT, '{"id":"a","address":null} {"id":"b","address":{}} {"id":"c"}', 'a, b, c,'],
  ['its keys do not fill fields outside it', FLAT, '{"address":{"id":"x","city":"Erie"},"id":"a"}', 'a,Erie'],
  ['nor those outside its fields', FLAT, '{"id":"a","city":"Troy","address":{"zip":1}}', 'a,'],
  ['objects and arrays inside', PERSON, '{"id":"a","address":{"geo":{"lat":42.1},"line":["x","y"]}}', 'a,,42.1,y'],
  [
    'inside a repetition',
    from(section('r*', block('items repeat="*"', 'sku', block('price', '#net'))), row('o each="items"', 'sku', 'net')),
    '{"items":[{"sku":"a","price":{"net":1.50}},{"sku":"b","price":{"net":2}}]}',
    'a,1.50 b,2',
  ],
  [
    'an identifier inside',
    from(
      ['a', 'b'].map((code) => section(`${code}*`, block('meta', `kind identifier="${code}"`), `${code}1`)),
      row('o each="b"', 'b1'),
    ),
    '{"meta":{"kind":"a"},"a1":"x"} {"meta":{"kind":"b"},"b1":"y"}',
    'y',
  ],
]);

test('an array in its place is an error, not an empty block', async () => {
  await expect(convert(FLAT, '{"id":"a","address":[{"city":"Erie"}]}\n')).rejects.toThrow(/must be an object/);
});

test('a key of the record that two blocks could take is an error', async () => {
  await expect(convert(CHARGES, '{"id":"a","amount":1}\n')).rejects.toThrow(/may stand for r\|Tax or for r\|Fee/);
});

const SLIPS = from(
  section('r*', 'id', block('p', '#Fee default="0"'), block('tax', '#amount'), block('items repeat="*"', '#price')),
  row('o*', 'id'),
);

test.each([
  ['{"id":1,"p":{"fees":5}}', ['column-unmatched']],
  ['{"id":1,"tax":{"amont":7}}', ['key-unmatched']],
  ['{"id":1,"taxs":{"amount":7}}', ['key-unmatched']],
  ['{"id":1,"tax":7}', ['key-unmatched']],
  ['{"id":1,"items":[{"prize":7}]}', ['key-unmatched']],
  ['{"id":1,"tax":null,"p":{"other":1},"items":[{"price":1,"prices":2}]}', []],
  ['{"id":1,"tax":"due","amount":7}', []],
])('%s warns of %j', async (record, codes) => {
  const { report } = await convert(SLIPS, `${record}\n`);
  expect(report.warnings.map(({ code }) => code)).toEqual(codes);
});
