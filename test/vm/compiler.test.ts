// Generated code is fitted to the first records. Whatever follows them, it must give what the slow path gives.
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { findEncoding } from '../../src/base/values/encoding';
import { OutputBuffer } from '../../src/formats/write/buffer';
import { Assembler } from '../../src/vm/assembler';
import { Outcome } from '../../src/vm/kernel/shared/formula-descriptors';
import { Tag } from '../../src/vm/kernel/shared/memory-map';
import { kernelModule, Machine } from '../../src/vm/machine';
import { Op } from '../../src/vm/opcodes';
import { runs } from '../support/property';
import { agreed, CSV } from './both-paths';

// So that only generated modules are counted.
kernelModule();

afterEach(() => {
  Machine.warmUp = 0;
  vi.restoreAllMocks();
});

const textOf = (characters, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });
const numberOf = (signs, digits, places) =>
  fc
    .tuple(fc.constantFrom(...signs), textOf('0019', 1, digits), places)
    .map(([sign, whole, fraction]) => `${sign}${whole}${fraction && '.'}${fraction}`);
const places = (fewest, most) => textOf('059', fewest, most);
const NUMBERS = [
  numberOf([''], 4, places(0, 0)),
  numberOf([''], 5, places(2, 2)),
  numberOf(['', '-'], 6, places(0, 3)),
  numberOf([''], 12, places(2, 2)),
  numberOf(['', '-'], 17, places(0, 0)),
  numberOf(['', '-', '+', ' '], 9, places(0, 9)),
  fc.constantFrom(
    '',
    '0',
    '-0',
    '.5',
    '5.',
    '1.2.3',
    '-',
    '99999999',
    '100000000',
    '4503599627370496',
    '9007199254740992',
  ),
];
const TEXTS = [textOf('abZ', 1, 5), textOf('ab z', 0, 16), textOf('aaab', 14, 34), textOf("aaab ;='@{`\té", 0, 18)];

/** Rows of one kind for as long as the machine interprets, and then of any. */
function drifting(kinds, count) {
  const rows = (row, length) => fc.array(row, { minLength: length, maxLength: length });
  const usual = fc.array(fc.constantFrom(...kinds), { minLength: count, maxLength: count });
  const any = rows(fc.oneof(...kinds), count);
  return usual.chain((columns) => fc.tuple(rows(fc.tuple(...columns), 30), rows(any, 90))).map((parts) => parts.flat());
}

async function holdsEqual(input, output, rows, lineOf = (row) => row.join(',')) {
  const modules = vi.spyOn(WebAssembly, 'Module');
  let written = 0;
  await fc.assert(
    fc.asyncProperty(rows, async (values) => {
      Machine.warmUp = 300;
      written += (await agreed(input, output, Buffer.isBuffer(values) ? values : values.map(lineOf))).records.written;
    }),
    runs(5),
  );
  expect(modules).toHaveBeenCalled();
  expect(written).toBeGreaterThan(50);
}

const fields = (...rules) => rules.map((rule, index) => `<field code="F${index}" ${rule}/>`).join('');
const PAIR = (rules) => `<field code="A" ${rules}/><field code="B" ${rules}/>`;

test.each([
  [
    CSV,
    [
      'formula="A"',
      'formula="A * B"',
      'formula="A + B"',
      'formula="A - B" format="0.00"',
      'formula="IF(A &lt; B, 1, 0)"',
    ],
  ],
  [
    CSV,
    ['formula="A" format="#.##"', 'formula="B" format="000.0"', 'formula="A" scale="3"', 'formula="RUNNINGSUM(B)"'],
  ],
  [
    'format="fixed"',
    [
      'formula="A" size="20"',
      'formula="B" size="20" pad="0" format="0.00"',
      'formula="A" size="22" pad="0" scale="2" sign="overpunch"',
    ],
  ],
  ['format="fixed"', ['formula="A" size="7" pad="0"']],
  ['format="fixed"', ['formula="A" size="9" sign="none"']],
  [
    'format="fixed" encoding="cp037"',
    ['formula="A" size="12" pad="0" scale="2"', 'formula="B" size="14" sign="overpunch"'],
  ],
])('numbers in %s: %j', async (output, rules) => {
  await holdsEqual(
    [CSV, PAIR('type="Numeric"')],
    [`${output} rounding="half-even"`, fields(...rules)],
    drifting(NUMBERS, 2),
  );
});

test.each([5, 16, 18, 32].flatMap((size) => [' ', '0'].map((pad) => [size, pad])))(
  'fixed numbers of %i positions, padded with "%s"',
  async (size, pad) => {
    const input = ['format="fixed"', `<field code="A" type="Numeric" size="${size}"/><field code="B" size="3"/>`];
    await holdsEqual(
      input,
      [CSV, fields('formula="A"')],
      drifting(NUMBERS, 1),
      ([text]) => `${text.padStart(size, pad).slice(-size)}123`,
    );
  },
);

test.each([
  ['format="delimited" delimiter=";"', ''],
  ['format="delimited" delimiter=";" quote="always" spreadsheet="true"', ''],
  ['format="fixed"', 'size="70"'],
  ['format="fixed" encoding="cp1140"', 'size="70" align="right"'],
  ['format="jsonl"', ''],
])('text in %s %s', async (output, rule) => {
  const formulas = [
    'A',
    'UPPER(A)',
    'LOWER(B)',
    'A &amp; B',
    'LEFT(A, 3)',
    'RIGHT(B, 17)',
    "IF(A = B, 'x', 'y')",
    "IF(A = 'a', A, B)",
    'COALESCE(A, B)',
  ];
  const rules = formulas.map((formula) => `formula="${formula}" ${rule}`);
  await holdsEqual([CSV, PAIR('')], [output, fields(...rules)], drifting(TEXTS, 2));
});

test('a short input is not compiled, and a long one is compiled again for a section that comes late', async () => {
  const input = ['format="fixed"', '<field code="A" size="1"/>'];
  const output = [CSV, fields(`formula="IF(A = 'a', A, UPPER(A) &amp; UPPER(A) &amp; UPPER(A) &amp; UPPER(A))"`)];
  const modulesFor = async (lines) => {
    Machine.warmUp = 8000;
    const modules = vi.spyOn(WebAssembly, 'Module');
    await agreed(input, output, lines);
    const { length } = modules.mock.calls;
    modules.mockRestore();
    return length;
  };
  expect(await modulesFor(Array(10).fill('a'))).toBe(0);
  const once = await modulesFor(Array(2000).fill('a'));
  expect(once).toBeGreaterThan(0);
  expect(await modulesFor([...Array(2000).fill('a'), ...Array(90_000).fill('b')])).toBeGreaterThan(once);
});

test('the functions of payment files', async () => {
  const digits = [textOf('0123456789', 8, 8), textOf('0123456789', 1, 8), textOf('0129 -./:', 0, 10)];
  const formulas = ['NUMBER(A)', 'MOD(NUMBER(A), 10)', "TEXT(NUMBER(A), '0000000')", "TEXT(NUMBER(A) / 10, '00')"];
  for (const formula of [...formulas, 'ABACHECK(A)'])
    await holdsEqual([CSV, PAIR('')], [CSV, fields(`formula="${formula}"`)], drifting(digits, 2));
});

test.each([
  ['delimiter=","', ',', '\n'],
  ['delimiter="," comment="#" escape="\\"', ',', '\r\n'],
  ['delimiter="tab"', '\t', '\n'],
  ['delimiter=" "', ' ', '\r'],
])('rows with %s', async (rules, delimiter, ending) => {
  const unusual = fc.oneof(textOf('ab #é\u0001', 0, 5), fc.constantFrom('"a\nb"', `a${delimiter}b`, 'a\\b'));
  const cell = fc.oneof({ arbitrary: fc.oneof(textOf('ab', 0, 2), textOf('abc', 3, 30)), weight: 15 }, unusual);
  const columns = Array.from({ length: 9 }, (_, index) => `<field code="C${index}"/>`).join('');
  const input = [`format="delimited" ${rules}`, columns];
  const rows = fc
    .array(fc.array(cell, { minLength: 9, maxLength: 9 }), { minLength: 80, maxLength: 80 })
    .map((all) => Buffer.from(all.map((row) => row.join(delimiter) + ending).join('')));
  await holdsEqual(input, ['format="jsonl"', columns + fields('formula="LINE()"')], rows);
});

test.each(
  [
    ['type="Numeric" sign="overpunch" scale="2"', textOf('000123456789{}AIJRS -', 4, 4)],
    ['type="Numeric" null="-999"', fc.constantFrom('-999', ' 999', '0999', '-998', '  12', '9.99')],
    ['type="Numeric" null="0"', fc.constantFrom('0000', '   0', '0   ', '  -0', '  12', ' 0.0')],
    ['type="Date" format="HHmm" null="2359"', fc.constantFrom('2359', '2358', '0000', '2400')],
    ['null="n/a" required="true"', fc.constantFrom('n/a ', ' n/a', 'n/ab', 'n/  ')],
  ].flatMap((row) => ['utf-8', 'cp037'].map((encoding) => [encoding, ...row])),
)('%s fields with %s', async (encoding, rules, text) => {
  const input = [`format="fixed" encoding="${encoding}" newline="none"`, `<field code="A" size="4" ${rules}/>`];
  const rows = fc
    .array(text, { minLength: 100, maxLength: 100 })
    .map((all) => Buffer.from(findEncoding(encoding).encode(all.join(''))));
  await holdsEqual(input, [CSV, fields('formula="A"', 'value="x"')], rows);
});

test.each([
  ['size="9" pattern="[0-9]{3}[A-C]{6}"', [fc.constant('019ABCABC'), textOf('09/:@ACD é', 0, 9)]],
  ['size="9"', [textOf('ab', 9, 9), textOf('ab é\0', 0, 9)]],
  ['size="9" required="true"', [textOf('ab', 9, 9), textOf('ab é', 0, 9)]],
  ['size="2" type="Numeric"', [textOf('129', 2, 2), textOf('09 -/:.p', 0, 2)]],
  ['size="1"', [textOf('ab', 1, 1), textOf('a é\0', 0, 1)]],
])('lines whose length and letters change, with %s', async (rules, texts) => {
  const input = ['format="fixed"', `<field code="K" size="8"/><field code="A" ${rules}/><field code="B" ${rules}/>`];
  const size = Number(/\d+/.exec(rules));
  const output = [
    CSV,
    fields(
      'formula="A &amp; B"',
      'formula="IF(A = B, K, TEXT(B))"',
      'formula="IF(A &lt;= B, LEN(TEXT(A)), 0)"',
      'value="x"',
      'value=""',
    ),
  ];
  await holdsEqual(input, output, drifting(texts, 2), ([first, second]) => `12345678${first.padEnd(size)}${second}`);
});

test.each(['D', 'D desc', 'A, B desc'])('rows that are sorted by %s', async (key) => {
  const input = [CSV, '<field code="D" type="Date"/><field code="A"/><field code="B"/>'];
  const rows = drifting([textOf('ab', 0, 3), textOf('abc', 25, 27), textOf('ab é', 0, 70), fc.constant('"a,b"')], 2);
  const dateOf = ({ length }) => (length === 2 ? '' : `20${10 + (length % 5)}-0${1 + (length % 9)}-28`);
  const output = [`${CSV} sort="${key}"`, fields('formula="D"', 'formula="A"', 'formula="B"')];
  await holdsEqual(input, output, rows, (row) => [dateOf(row[0]), ...row].join(','));
});

const linesOf = (line, length = 120) => fc.array(line, { minLength: length, maxLength: length });
const mostly = (usual, unusual, weight = 12) => fc.oneof({ arbitrary: usual, weight }, unusual);

test.each([
  ['delimiter=","', ',', '"', ''],
  ['delimiter=","', ',', '"', 'sort="C1"'],
  [`delimiter="tab" qualifier="'" escape="\\"`, '\t', "'", ''],
])('quoted rows %#, with %s', async (rules, delimiter, quote, sort) => {
  const quoted = (text) => text.map((value) => `${quote}${value}${quote}`);
  const usual = fc.oneof(
    textOf('ab', 0, 3),
    quoted(textOf(`ab é${delimiter}`, 0, 3)),
    quoted(textOf(`a${delimiter}`, 20, 70)),
  );
  const unusual = fc.oneof(
    quoted(fc.constantFrom(quote + quote, `a${quote}${quote}b`, '\n', '\\a')),
    fc.constant(`a${quote}b${quote}`),
  );
  const columns = Array.from({ length: 5 }, (_, index) => `<field code="C${index}"/>`).join('');
  const row = fc.array(mostly(usual, unusual, 40), { minLength: 5, maxLength: 5 });
  const output = [`format="jsonl" ${sort}`, columns];
  await holdsEqual([`format="delimited" ${rules}`, columns], output, linesOf(row), (cells) => cells.join(delimiter));
});

test.each(['"a"b,c', '"a" ,c', ' "a",c', 'a,"b', 'a,"b"c', '"a"",b', '","', '"",""', 'a,""', '"a,b"', '="1",b'])(
  'the row %s among quoted ones, wherever a block ends in it',
  async (row) => {
    const columns = '<field code="Pad"/><field code="A"/><field code="B"/>';
    for (let length = 58; length < 64; length++) {
      const lines = [...Array(3).fill('"x","y","z"'), `${'p'.repeat(length)},${row}`, '"x","y","z"'];
      await agreed([CSV, columns], ['format="jsonl"', columns], lines);
    }
  },
);

test.each([
  ['', CSV, ''],
  ['', `${CSV} sort="B"`, ''],
  ['', 'format="fixed"', 'size="54"'],
  ['', 'format="fixed" widths="bytes"', 'size="130"'],
  ['', 'format="fixed" encoding="latin1"', 'size="54"'],
  ['widths="characters"', `${CSV} quote="always"`, ''],
])('fixed lines of UTF-8 %s to %s', async (rules, output, rule) => {
  const texts = (size) =>
    mostly(fc.oneof(textOf('aé ñ', 0, size), textOf('é', size, size)), textOf('a€\u0085\t', 0, size), 60);
  const sizes = [6, 20, 52];
  const parts = fc.tuple(...sizes.map((size) => texts(size).map((text) => text.padEnd(size))), textOf('019', 3, 3));
  const line = fc
    .tuple(parts, mostly(fc.constant(Infinity), fc.nat(80)))
    .map(([[a, b, c, n], cut]) => `K${a}${n}${b}${c}${n}`.slice(0, cut));
  const reads = `<field code="K" size="1"/><field code="A" size="6"/><field code="N" size="3" type="Numeric"/>
    <field code="B" size="20"/><field code="C" size="52"/><field code="M" size="3" type="Numeric"/>`;
  const writes = fields(...['A', 'N', 'B', 'C', 'M'].map((name) => `formula="${name}" ${rule}`));
  await holdsEqual([`format="fixed" ${rules}`, reads], [output, writes], linesOf(line), String);
});

test.each(['c3', 'a9', 'c3c3a9', 'c0af', 'c1bf', 'e282ac', 'e282', 'c3a9a9', 'ff', 'f09f9880'])(
  'the bytes %s in UTF-8, wherever a block or the line ends',
  async (hex) => {
    const formats = [
      [CSV, '<field code="A"/>'],
      ['format="fixed"', '<field code="A" size="70"/>'],
    ];
    for (const input of formats)
      for (const [before, after] of [
        [1, 0],
        [61, 2],
        [62, 0],
        [62, 2],
        [63, 0],
        [63, 2],
        [64, 2],
      ]) {
        const odd = Buffer.concat([Buffer.alloc(before, 'a'), Buffer.from(hex, 'hex'), Buffer.alloc(after, 'b')]);
        await agreed(
          input,
          [CSV, fields('formula="A"')],
          Buffer.concat([Buffer.from('aé\naé\n'), odd, Buffer.from('\naé\n')]),
        );
      }
  },
);

test('texts that were always of one length', async () => {
  const formulas = [
    'LEFT(A, 2) &amp; RIGHT(B, 2)',
    "LEFT(A, 2) = 'ab'",
    'LEFT(A, 2) = RIGHT(B, 2)',
    'LEN(RIGHT(A, 3))',
  ];
  const texts = [textOf('ab', 2, 2), textOf('ab', 3, 5), textOf('abé', 0, 3)];
  for (const formula of formulas)
    await holdsEqual([CSV, PAIR('')], [CSV, fields(`formula="${formula}"`)], drifting(texts, 2));
});

test.each([
  ["IF(A = 'a', 1, 2.5)", '1 2.5'],
  ["IF(A = 'a', 1, 2)", '1 2'],
  ["IF(A = 'a', 'x', 'yy')", 'x yy'],
  ["IF(A = 'a', 'x', '') &amp; '.'", 'x. .'],
  ["A = 'a'", 'true false'],
])('%s, compiled when both ways have been taken', async (formula, pair) => {
  Machine.warmUp = 300;
  const { text } = await agreed(
    [CSV, '<field code="A"/>'],
    [CSV, fields(`formula="${formula}"`)],
    [...'ab'.repeat(100)],
  );
  expect(text).toBe(`${pair} `.replaceAll(' ', '\n').repeat(100));
});

test('the room in a buffer is checked anew after a routine has written to it', () => {
  const machine = new Machine();
  const [code, buffer] = [new Assembler(machine), new OutputBuffer(machine.memory)];
  const room = () => machine.memory.words[(buffer.address >> 2) + 1] - machine.memory.words[buffer.address >> 2];
  for (const length of [1, room() - 1000, 400, 400, 400, 400]) buffer.emitConstant(code, new Uint8Array(length));
  machine.start(code.finish());
  expect(room()).toBeGreaterThanOrEqual(0);
});

test('the length of a text is forgotten with the text', () => {
  const machine = new Machine();
  const { slots } = machine;
  const [code, given, text, differs] = [new Assembler(machine), slots.state(), slots.temporary(), slots.temporary()];
  code.copy(text, slots.constant('ab'));
  code.copy(text, given);
  code.block((done) => {
    code.jumpUnlessTag(done, text, Tag.Text);
    code.emit(Op.JumpOnOutcome, [done, text, slots.constant('abc'), Outcome.Equal], () => expect.unreachable());
    code.setCount(differs, 1);
  });
  const entry = code.finish();
  slots.set(given, 'abc');
  Machine.warmUp = 1;
  for (let turn = 0; turn < 5; turn++) machine.start(entry);
  expect(machine.instructions.every(({ compiled, runs }) => compiled || runs === 0)).toBe(true);
  expect(slots.get(differs)).toBe(null);
});
