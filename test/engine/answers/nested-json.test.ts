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

answers([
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
