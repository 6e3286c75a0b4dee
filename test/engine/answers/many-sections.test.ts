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
