// Conditions and totals that may not mean what they say. A hint that is followed must give the right result.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { field, group, input, lines, mapping, marked, output, row, section, setting } from '../mapping/build';
import { converted } from '../mapping/run';

const from = (to, attributes) => mapping(section('r*', 'K', '#A'), to, attributes);
const details = (when) => row(`o each="r"${when ? ` when="${when}"` : ''}`, 'A');
const filtered = (when, total) => from([details(when), row('z', total)]);
const cents = (head, formula) => section(head, field(`T formula="${formula}" format="0.00"`));
const byKey = (...children) => group('g by="K"', ...children);
const BATCHES = group('batch*', marked('B', 'Account'), marked('E*', 'Cur', '#A'), marked('C'));
const BATCHED = 'B,1 E,EUR,1 E,USD,2 C B,2 E,USD,4 C';
const [FIRST, FILTERED, ROUNDED] = ['first-record-only', 'total-includes-filtered', 'total-differs-from-details'];
const [MIXED, THREE, HALVES] = ['a,0 a,500 b,7', 'a,1 b,2 a,5', 'a,1.005 b,1.005 c,1.005'];

/** The template, its input, its output, and the code of its warning. */
const CASES = {
  'when on a by group': [from(group('g by="K" when="A > 0"', details())), MIXED, '7', FIRST],
  'which keeps a record in': [from(group('g by="K" when="A > 0"', details())), 'a,1 a,0', '1 0', FIRST],
  'when in a by group': [from(byKey(row('s when="A > 0"', 'SUM(A)'))), MIXED, '7', FIRST],
  'beside a total': [from(byKey(row('s when="A > 0 AND SUM(A) > 1"', 'SUM(A)'))), MIXED, '7', FIRST],
  'records that differ, and answer alike': [from(byKey(row('s when="A > 0"', 'SUM(A)'))), 'a,1 a,2 b,0', '3'],
  'when of the key': [from(group(`g by="K" when="K = 'b'"`, details())), MIXED, '7'],
  'when of FIRST': [from(group('g by="K" when="FIRST(A) > 0"', details())), MIXED, '7'],
  'by around whole batches': [
    setting(input(BATCHES), output(group('g by="Cur"', group('b each="batch"', row('s', 'SUM(A)'))))),
    BATCHED,
    '3 4',
    FIRST,
  ],
  'by and each on one group': [
    setting(input(BATCHES), output(group('g by="Cur" each="batch"', row('s', 'SUM(A)')))),
    BATCHED,
    '3 4',
    FIRST,
  ],

  'a total with another condition': [filtered("K = 'a'", 'SUM(A, A > 0)'), THREE, '1 5 8', FILTERED],
  'or with an IF': [filtered("K = 'a'", 'SUM(IF(A > 0, A, 0))'), THREE, '1 5 8', FILTERED],
  'or with a part of the when': [filtered("K = 'a' AND A > 1", "SUM(A, K = 'a')"), THREE, '5 6', FILTERED],
  'or with a SEQ of its own': [filtered('SEQ() < 3', 'SUM(A, SEQ() < 3)'), THREE, '1 2 8', FILTERED],
  'the condition added': [filtered("K = 'a'", "SUM(A, A > 0 AND (K = 'a'))"), THREE, '1 5 6'],
  'the same records in other words': [filtered("K = 'a'", "SUM(A, K <> 'b')"), THREE, '1 5 6'],
  'or in an IF': [filtered("K = 'a'", "SUM(IF(K = 'b', 0, A))"), THREE, '1 5 6'],
  'a total of what is left out': [filtered("K = 'a'", "SUM(A, K = 'b')"), THREE, '1 5 2'],
  'a when with a total of the same scope': [filtered('A > AVG(A)', 'SUM(A, A > AVG(A))'), THREE, '5 5'],
  'the when of a by group': [
    from([group(`g by="K" when="K = 'b'"`, details()), row('z', "SUM(A, K = 'b')")]),
    MIXED,
    '7 7',
  ],
  'repetitions that are kept out': [
    mapping(section('r*', '#V repeat="2"'), [row('o each="V" when="V > 1"', 'V'), row('z', 'SUM(V, V > 0)')]),
    '1,2',
    '2 3',
    FILTERED,
  ],

  'rounded subtotals': [
    from([byKey(cents('s', 'SUM(A)')), cents('z', 'SUM(A)')]),
    HALVES,
    '1.01 1.01 1.01 3.02',
    ROUNDED,
  ],
  'under their total': [
    from([cents('z', 'SUM(A)'), byKey(cents('s', 'SUM(A)'))]),
    HALVES,
    '3.02 1.01 1.01 1.01',
    ROUNDED,
  ],
  'with control': [
    from([byKey(cents('s', 'SUM(A)')), section('z', '#T control="SUM(s|T)"')]),
    HALVES,
    '1.01 1.01 1.01 3.03',
  ],
  'subtotals that add up': [from([byKey(cents('s', 'SUM(A)')), cents('z', 'SUM(A)')]), MIXED, '500.00 7.00 507.00'],
  'a multiple of a sum': [
    from([cents('o each="r"', '3 * A'), cents('z', 'SUM(A) * 3')]),
    HALVES,
    '3.02 3.02 3.02 9.05',
    ROUNDED,
  ],
  'a share of subtotals': [
    from([byKey(cents('s', 'SUM(A) / 3')), cents('z', 'SUM(A) / 3')]),
    'a,1 b,1 c,1',
    '0.33 0.33 0.33 1.00',
    ROUNDED,
  ],
};

test.each(Object.entries(CASES))('%s', async (_, [template, records, expected, code]) => {
  const { text, report } = await convert(template, lines(records));
  expect([text, report.warnings.map((warning) => warning.code)]).toEqual([lines(expected), code ? [code] : []]);
  if (!code) return;
  const { outcome } = await converted(template, lines(records).repeat(5));
  expect(outcome.records.rejected).toBe(0);
  await convert(template.replace('<setting', `$& allow="${code}"`), lines(records), { strict: true });
});

test.each([
  ['SEQ', filtered('SEQ() < 3', 'SUM(A)'), /^to total what is written, use control; if/],
  [
    'the total of an inner group',
    from([group('g by="K" when="SUM(A) > 2"', details()), row('z', 'SUM(A)')], 'sort="K"'),
    /^to total what is written, use control; if/,
  ],
  ['a field', filtered("K = 'a'", 'SUM(A, A > 0)'), /add AND \(K = 'a'\) to the aggregate's condition/],
  [
    'two conditions',
    from([group(`g each="r" when="K = 'a'"`, row('o when="A > 1"', 'A')), row('z', 'SUM(A)')]),
    /add the condition \(K = 'a'\) AND \(A > 1\) as/,
  ],
])('the hint for a when with %s offers only what works', async (_, template, hint) => {
  expect((await convert(template, lines(THREE))).report.warnings).toMatchObject([
    { hint: expect.stringMatching(hint) },
  ]);
});

test('the records of a by group of which nothing is written are filtered', async () => {
  const template = from(byKey(row(`s when="K = 'b'"`, 'SUM(A)')));
  const { report } = await convert(template, lines(MIXED), { receipt: true });
  expect(report.records).toMatchObject({ converted: 1, filtered: 2 });
  expect(report.amounts).toMatchObject([{ converted: '7', filtered: '500' }]);
});

test.each([
  ['Cur', { EUR: '1,1 1', USD: '1,2 2,4 6' }],
  ['Account', { 1: '1,3 3', 2: '2,4 4' }],
])('by="SEQ(batch)" alone sums up each batch under split="%s"', async (split, files) => {
  const summaries = [group('g by="SEQ(batch)"', row('s', 'SEQ(batch)', 'SUM(A)')), row('z', 'SUM(A)')];
  const { outputs } = await convert(setting(input(BATCHES), output(summaries, `split="${split}"`)), lines(BATCHED), {
    strict: true,
  });
  expect(outputs.map(({ part, bytes }) => [part, Buffer.from(bytes).toString()])).toEqual(
    Object.entries(files).map(([part, records]) => [part, lines(records)]),
  );
});

test('a group whose records are unclear gets one message under split', async () => {
  const template = setting(input(BATCHES), output(group('g by="1"', row('s', 'SUM(A)')), 'split="Cur"'));
  const { diagnostics } = await convert(template, '').catch((error) => error);
  expect(diagnostics.map(({ code }) => code)).toEqual(['ambiguous-each']);
});

test('a heading that a spreadsheet would run is guarded', async () => {
  const template = from(section('o each="r"', 'A heading="=h"'), 'headings="true" spreadsheet="true"');
  expect((await convert(template, 'a,1\n')).text).toBe("'=h\n1\n");
});

test('strict must be true or false', async () => {
  await expect(convert(from(details()), '', { strict: 'false' })).rejects.toThrow('strict must be true or false');
});
