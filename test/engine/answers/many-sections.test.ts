// Where many sections may come next, their tests are shared.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { group, lines, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const twenty = (make) => Array.from({ length: 20 }, (_, index) => make(index));
const KINDS = twenty((index) => marked(`s${index}*${index === 3 ? ' max="1"' : ''}`, `A${index}`));
const WRITTEN = twenty((index) => row(`o${index} each="s${index}"`, `A${index}`));
const framed = mapping([marked('H'), ...KINDS, marked('T')], WRITTEN);

answers([
  ['in any order, between a header and a trailer', framed, 'H s19,a s0,b s19,c s3,d T', 'a b c d'],
  ['none of them', framed, 'H T', ''],
  [
    'one that takes the rest comes last',
    mapping([section('rest*', 'K', 'V'), ...KINDS], [...WRITTEN, row('other each="rest"', 'K')]),
    'x,a s7,b y,c',
    'x b y',
  ],
  [
    'groups with details of their own',
    mapping(
      twenty((index) => group(`g${index}*`, marked(`h${index}`), marked(`d${index}*`, `A${index}`))),
      twenty((index) => row(`o${index} each="d${index}"`, `A${index}`)),
    ),
    'h5 d5,a d5,b h19 h0 d0,c',
    'a b c',
  ],
]);

test.each([
  ['H s3,a s3,b T', 'too-many-records'],
  ['H s1,a x T', 'unknown-record'],
])('%s is refused', async (file, code) => {
  const error = await convert(framed, lines(file)).catch((thrown) => thrown);
  expect(error.diagnostics.map((each) => [each.code, each.place.line])).toEqual([[code, 3]]);
});

const optional = (mark) => twenty((index) => marked(`${mark}${index}?`));
const OPTIONAL = mapping(
  group('g*', marked('H'), ...optional('a'), marked('M', 'Id'), ...optional('b'), section('note?', 'Kind', 'Text')),
  group('o each="g"', row('t', 'Id', 'COUNT(a19)', 'COUNT(b0)', 'Text')),
);

answers([
  [
    'optional ones, of which any may be there',
    OPTIONAL,
    'H a0 a19 M,1 b0 b19 H M,2 H a7 M,3 b3',
    '1,1,1, 2,0,0, 3,0,0,',
  ],
  ['one with no mark is tried after the next group', OPTIONAL, 'H M,1 H M,2 x,y', '1,0,0, 2,0,0,y'],
]);

test.each([
  ['one that is required cannot be passed over', 'H a0 b0'],
  ['optional ones keep their order', 'H a1 a0 M,1'],
])('%s', async (_, file) => {
  const error = await convert(OPTIONAL, lines(file)).catch((thrown) => thrown);
  expect(error.diagnostics.map(({ place }) => place.line)).toEqual([3]);
});
