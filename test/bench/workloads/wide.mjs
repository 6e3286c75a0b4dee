import { money, seeded, zeros } from './invoices.mjs';

const FIELDS = 200;
const WORDS = ['open', 'closed', 'pending', 'n/a', 'archived'];
const KINDS = [
  { field: 'size="10"', make: (below) => [WORDS[below(WORDS.length)]].flatMap((word) => [word.padEnd(10), word]) },
  {
    field: 'size="9" type="Numeric" scale="2"',
    make: (below) => [below(1e7)].flatMap((cents) => [zeros(cents, 9), money(cents)]),
  },
  { field: 'size="4" type="Numeric"', make: (below) => [below(1e4)].flatMap((count) => [zeros(count, 4), count]) },
  {
    field: 'size="8" type="Date" format="YYYYMMDD"',
    make: (below) =>
      [[2000 + below(27), zeros(1 + below(12), 2), zeros(1 + below(28), 2)]].flatMap((parts) => [
        parts.join(''),
        parts.join('-'),
      ]),
  },
];
const kinds = Array.from({ length: FIELDS }, (_, index) => KINDS[index % KINDS.length]);

export const wide = {
  name: '200-fields',
  template: `<setting ver="1.0"><input format="fixed"><section code="line" isdetail="true">
    ${kinds.map(({ field }, index) => `<field code="F${index}" ${field}/>`).join('')}</section></input>
    <output format="delimited"><section code="row" isdetail="true">
    ${kinds.map((_, index) => `<field code="F${index}"/>`).join('')}</section></output></setting>`,
  // Its records are about sixteen times as long as the others'.
  *pairs(count) {
    const below = seeded();
    for (let made = 0; made < count; made += 16) {
      const values = kinds.map(({ make }) => make(below));
      yield [`${values.map(([stored]) => stored).join('')}\n`, `${values.map(([, written]) => written).join(',')}\n`];
    }
  },
  peers: {
    mawk: [
      `{ for (at = 1; at < ${(FIELDS / 4) * 31}; at += 31) {
        word = substr($0, at, 10); sub(/ +$/, "", word)
        printf "%s%s,%d.%s,%d,%s-%s-%s", (at > 1 ? "," : ""), word, substr($0, at + 10, 7), substr($0, at + 17, 2),
          substr($0, at + 19, 4), substr($0, at + 23, 4), substr($0, at + 27, 2), substr($0, at + 29, 2)
      } print "" }`,
    ],
  },
};
