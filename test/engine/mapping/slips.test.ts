import { expect, test } from 'vitest';
import { convert } from '../../../src';
import { converted } from './run';

const CSV = 'format="delimited" delimiter=","';
const fields = (...codes) => codes.map((code) => `<field code="${code}"/>`).join('');
const formulas = (...texts) => texts.map((text, index) => `<field code="f${index}" formula="${text}"/>`).join('');
const number = (code, more = '') => `<field code="${code}" type="Numeric" ${more}/>`;
const rows = (inner, more = '') =>
  `<input ${CSV} ${more}><section code="row" isdetail="true">${inner}</section></input>`;
const csv = (body, more = '') => `<output ${CSV} ${more}>${body}</output>`;
const out = (inner, more = '') => `<section code="out" each="row" ${more}>${inner}</section>`;
const total = (formula, more = '') =>
  `<section code="total"><field code="Total" formula="${formula}" ${more}/></section>`;
const byKind = (body) => `<group code="kind" by="row|Kind">${body}</group>`;

const PAYMENTS = rows(`<field code="Kind" values="C,D"/>${number('Amount')}`);
const PAID = 'C,5.00\nD,1.10\nC,7.25\n';
const SORTED = 'C,5.00\nC,7.25\nD,1.10\n';
const HALVES = 'C,1.005\nC,1.005\nC,1.005\n';
const HEAD = `<section code="head" HEAD><field identifier="B"/>${fields('Account')}</section>`;
const ENTRY = `<section code="entry" isdetail="true"><field identifier="E"/>${fields('Kind')}${number('Amount')}</section>`;
const BATCHES = `<input ${CSV}><group code="batch" isdetail="true">${HEAD.replace('HEAD', '')}${ENTRY}</group></input>`;
const FLAT = `<input ${CSV}>${HEAD.replace('HEAD', 'isdetail="true"')}${ENTRY}</input>`;
const BATCHED = 'B,111\nE,C,1.00\nE,D,2.00\nB,222\nE,C,4.00\n';
const CREDITS = `when="row|Kind = 'C'"`;
const ROUNDED = out('<field code="Amount" format="0.00"/>');
const moment = (field) => rows('<field code="At" type="Date"/>') + csv(out(field));
const padded = (more) =>
  `${rows(fields('Id'))}<output format="fixed">${out(`<field code="Id" size="5" ${more}/>`)}</output>`;
const optional = (code) =>
  rows(fields('Name') + number(code, 'default="0"'), 'headings="true"') + csv(out(fields('Name', code)));

/** The warning, the slip, its input, what the hint says to write, and the output of the template that does so. */
const SLIPS = {
  'a forgotten isdetail': [
    'first-record-only',
    PAYMENTS + csv(`<section code="out">${fields('Kind', 'Amount')}</section>`),
    PAID,
    'each="row"',
    (xml) => xml.replace('code="out"', '$& each="row"'),
    PAID,
  ],
  'a trailer with no SUM': [
    'first-record-only',
    PAYMENTS + csv(total('row|Amount')),
    PAID,
    'FIRST(row|Amount)',
    (xml) => xml.replace('row|Amount', 'FIRST($&)'),
    '5.00\n',
  ],
  'a header with a field of its entries': [
    'first-record-only',
    BATCHES + csv(`<section code="out" each="head">${formulas('entry|Amount')}</section>`),
    BATCHED,
    'each="entry"',
    (xml) => xml.replace('each="head"', 'each="entry"'),
    '1.00\n2.00\n4.00\n',
  ],
  'a by group that shows one amount of several': [
    'first-record-only',
    PAYMENTS + csv(byKind(total('row|Amount'))),
    SORTED,
    'SUM',
    (xml) => xml.replace('row|Amount', 'SUM($&)'),
    '12.25\n1.10\n',
  ],
  'a total over filtered rows': [
    'total-includes-filtered',
    PAYMENTS + csv(out(fields('Amount'), CREDITS) + total('SUM(row|Amount)')),
    PAID,
    "row|Kind = 'C'",
    (xml) => xml.replace('Amount)', "Amount, row|Kind = 'C')"),
    '5.00\n7.25\n12.25\n',
  ],
  'the same, with each on a group': [
    'total-includes-filtered',
    PAYMENTS +
      csv(
        `<group each="row"><section code="out" ${CREDITS}>${fields('Amount')}</section></group>${total('SUM(row|Amount)')}`,
      ),
    PAID,
    'control',
    (xml) => xml.replace('formula="SUM(row', 'control="SUM(out'),
    '5.00\n7.25\n12.25\n',
  ],
  'a file total beside each batch header': [
    'total-covers-more',
    BATCHES + csv(`<section code="out" each="head">${formulas('SUM(entry|Amount)')}</section>`),
    BATCHED,
    'each="batch"',
    (xml) =>
      xml.replace(
        /<section code="out" each="head">(.*<\/section>)/,
        '<group each="batch"><section code="out">$1</group>',
      ),
    '3.00\n4.00\n',
  ],
  'the same, with no input group': [
    'total-covers-more',
    FLAT + csv(`<section code="out" each="head">${formulas('SUM(entry|Amount)')}</section>`),
    BATCHED,
    'FILE(',
    (xml) => xml.replace('SUM(entry|Amount)', 'FILE($&)'),
    '7.00\n7.00\n',
  ],
  'a trailer under rounded details': [
    'total-differs-from-details',
    PAYMENTS + csv(ROUNDED + total('SUM(row|Amount)', 'format="0.00"')),
    HALVES,
    'control="SUM(out|Amount)"',
    (xml) => xml.replace('formula="SUM(row', 'control="SUM(out'),
    '1.01\n1.01\n1.01\n3.03\n',
  ],
  'a header over rounded products': [
    'total-differs-from-details',
    PAYMENTS + csv(total('ROUND(SUM(Amount * 0.5), 1)') + out(formulas('ROUND(Amount * 0.5, 1)'))),
    'C,0.1\nC,0.1\n',
    'control="SUM(out|f0)"',
    (xml) => xml.replace(/formula="ROUND\(SUM[^"]*"/, 'control="SUM(out|f0)"'),
    '0.2\n0.1\n0.1\n',
  ],
  'a by value that comes back': [
    'by-value-returns',
    PAYMENTS + csv(byKind(total('SUM(row|Amount)'))),
    PAID,
    'sort="row|Kind"',
    (xml) => xml.replace('<output', '$& sort="row|Kind"'),
    '12.25\n1.10\n',
  ],
  'a decimal comma in a pattern': [
    'comma-in-pattern',
    PAYMENTS + csv(out('<field code="Amount" format="0,00" decimal=","/>')),
    'C,12.6\n',
    '"0.00"',
    (xml) => xml.replace('0,00', '0.00'),
    '"12,60"\n',
  ],
  'the same, in a formula': [
    'comma-in-pattern',
    PAYMENTS + csv(out(formulas("TEXT(Amount, '#0,0')"))),
    'C,12.6\n',
    '"#0.0"',
    (xml) => xml.replace('0,0', '0.0'),
    '12.6\n',
  ],
  'hh with no A': [
    'twelve-hour-clock',
    moment('<field code="At" format="hhmm"/>'),
    '15:04\n',
    'HH',
    (xml) => xml.replace('hh', 'HH'),
    '1504\n',
  ],
  'a year that was never read': [
    'year-invented',
    rows('<field code="Day" type="Date" format="DD/MM"/>') + csv(out('<field code="Day" format="YYYYMMDD"/>')),
    '31/01\n',
    'leave the year out',
    (xml) => xml.replace('YYYY', ''),
    '0131\n',
  ],
  'hh in a formula': [
    'twelve-hour-clock',
    moment(formulas("TEXT(At, 'h:mm')")),
    '15:04\n',
    'add A',
    (xml) => xml.replace(':mm', ':mm A'),
    '3:04 PM\n',
  ],
  'zeros after digits': [
    'zeros-on-the-right',
    padded('pad="0"'),
    '125\n',
    'align="right"',
    (xml) => xml.replace('pad=', 'align="right" pad='),
    '00125\n',
  ],
  'a heading close to an optional one': [
    'column-unmatched',
    optional('Fee'),
    'Name,Fees\nAda,5.00\n',
    'heading="Fees"',
    (xml) => xml.replace('default=', 'heading="Fees" default='),
    'Ada,5.00\n',
  ],
  'a key close to an optional one': [
    'column-unmatched',
    optional('Fee').replace(/<input[^>]*>/, '<input format="jsonl">'),
    '{"Name":"Ada","Fees":5.00}\n',
    'heading="Fees"',
    (xml) => xml.replace('default=', 'heading="Fees" default='),
    'Ada,5.00\n',
  ],
};

const run = (xml, input, options = {}, allow = '') =>
  convert(`<setting allow="${allow}">${xml}</setting>`, input, options);
const codes = ({ report }) => report.warnings.map(({ code }) => code);

test.each(Object.entries(SLIPS))('%s gets a warning, whose hint leads to the right result', async (_, slip) => {
  const [code, xml, input, advice, follow, right] = slip;
  const slipped = await run(xml, input);
  expect(codes(slipped)).toEqual([code]);
  expect(slipped.report.warnings[0].hint).toContain(advice);
  expect(slipped.report.warnings[0].hint).toContain(`allow="${code}"`);
  expect((await run(xml, input, { rejects: true })).report.warnings).toEqual(slipped.report.warnings);
  expect((await run(follow(xml), input, { strict: true })).text).toBe(right);
  expect((await run(xml, input, { strict: true }, code)).text).toBe(slipped.text);
});

test('{SUM}(1) is said to count even where its source is misspelt', async () => {
  const xml = PAYMENTS + csv(total('{SUM}(1)', 'source="row|Amont"'));
  const { report } = await run(xml, PAID);
  expect(report.warnings.map(({ code }) => code).sort()).toEqual(['sum-counts', 'unknown-field']);
  expect(report.warnings.find(({ code }) => code === 'sum-counts').hint).toContain('SUM(row|Amount)');
});

test.each([
  ['details that need no rounding', PAYMENTS + csv(ROUNDED + total('SUM(row|Amount)', 'format="0.00"')), PAID],
  ['roundings that cancel', PAYMENTS + csv(ROUNDED + total('SUM(row|Amount)', 'format="0.00"')), 'C,1.004\nC,1.006\n'],
  ['a total of rounded values', PAYMENTS + csv(ROUNDED + total('SUM(ROUND(row|Amount, 2))')), HALVES],
  ['a rounded total with no details', PAYMENTS + csv(total('SUM(row|Amount)', 'format="0.00"')), HALVES],
  ['sorted input', PAYMENTS + csv(byKind(total('SUM(row|Amount)'))), SORTED],
  [
    'a by value that each batch has',
    BATCHES + csv(`<group each="batch"><group by="entry|Kind">${total('SUM(entry|Amount)')}</group></group>`),
    BATCHED,
  ],
  ['a by group whose records agree', PAYMENTS + csv(byKind(total('row|Amount'))), 'C,1.0\nC,1.00\nD,2\n'],
  [
    'a by group that shows what its key is made of',
    PAYMENTS + csv(`<group by="row|Amount > 2">${total('row|Amount > 2')}</group>`),
    SORTED,
  ],
  ['a header in each entry', BATCHES + csv(`<section each="entry">${formulas('head|Account')}</section>`), BATCHED],
  ['a share of the total', PAYMENTS + csv(out(formulas('Amount / SUM(Amount)'))), PAID],
  [
    'opposite conditions',
    PAYMENTS +
      csv(
        `${out(fields('Amount'), CREDITS)}<section each="row" when="row|Kind &lt;> 'C'">${fields('Amount')}</section>${total('SUM(row|Amount)')}`,
      ),
    PAID,
  ],
  [
    'a condition for each value',
    PAYMENTS +
      csv(
        `${out(fields('Amount'), CREDITS)}<section each="row" when="row|Kind = 'D'">${fields('Amount')}</section>${total('SUM(row|Amount)')}`,
      ),
    PAID,
  ],
  [
    'a choice',
    PAYMENTS +
      csv(
        `<group each="row" choice="true"><section ${CREDITS}>${fields('Amount')}</section><section when="Amount > 0">${fields('Amount')}</section></group>${total('SUM(row|Amount)')}`,
      ),
    PAID,
  ],
  [
    'a trailer with a condition',
    PAYMENTS + csv(total('SUM(row|Amount)').replace('>', ' when="COUNT(row) > 0">')),
    PAID,
  ],
  ...['#,#0', '#,##0.00', '0,000', '#,##0,', "0 'a,0'", '#,##,##0'].map((format) => [
    format,
    PAYMENTS + csv(out(`<field code="Amount" format="${format}"/>`)),
    PAID,
  ]),
  [
    'AM or PM in a field of its own',
    moment('<field code="At" format="hh"/><field source="At" format="A"/>'),
    '15:04\n',
  ],
  ['text that fills its field', padded('pad="0" pattern="[0-9]{5}"'), '12345\n'],
  ['an unlike heading', optional('Fee'), 'Name,Due\nAda,5\n'],
  ['a heading with another number', optional('Line2'), 'Name,Line1\nAda,5\n'],
])('%s: no warning', async (_, xml, input) => {
  expect(codes(await run(xml, input))).toEqual([]);
});

test.each([
  [
    'by-value-returns',
    PAYMENTS + csv(byKind(total('SUM(row|Amount)'))),
    `${'C,1\n'.repeat(20)}${'D,1\n'.repeat(20)}${'C,1\n'.repeat(20)}`,
  ],
  ['first-record-only', PAYMENTS + csv(byKind(total('row|Amount'))), 'C,1\nC,2\n'.repeat(20)],
  ['total-differs-from-details', PAYMENTS + csv(byKind(ROUNDED + total('SUM(row|Amount)'))), HALVES.repeat(20)],
])('%s is the same on both paths, in any chunks and on threads', async (code, xml, input) => {
  const { outcome } = await converted(`<setting>${xml}</setting>`, input);
  expect(outcome.warnings.map((warning) => warning.code)).toEqual([code]);
});

test('a misspelt code in allow is not passed over', async () => {
  const { report } = await run(PAYMENTS + csv(out(fields('Amount'))), PAID, {}, 'truncate');
  expect(report.warnings).toMatchObject([{ code: 'unknown-warning', hint: expect.stringContaining('truncated?') }]);
});
