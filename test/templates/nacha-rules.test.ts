// A rule of the receiver is a warning in reading and an error in writing.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert, loadLayout, loadTemplate } from '../../src/index';
import { overwrite, refusal, sample } from './support';

const [payroll, mixed] = [sample('payroll.ach'), sample('mixed.ach')];
const [reader, layout] = await Promise.all([loadTemplate('nacha-to-csv'), loadLayout('nacha')]);
const blank = (width) => ' '.repeat(width);
const ruleOf = ({ field, message }) => `${field} ${/\(rule (.+)\)$/.exec(message)?.[1]}`;
const edited = (file, edits) => edits.reduce((text, edit) => overwrite(text, ...edit), file);
const asClass = (name, ...more) => [payroll, [2, 51, name], ...more];
const withService = (code) => [
  [2, 2, code],
  [6, 2, code],
];

/** The rule, the file, and the [line, position, text] that break it. All totals still hold. */
const BROKEN = [
  ['fileHeader|Destination routing', payroll, [1, 13, '9']],
  ['fileHeader|Origin not-zeros', payroll, [1, 14, '0000000000']],
  ['fileHeader|CreationDate filled', payroll, [1, 24, blank(6)]],
  ['fileHeader|CreationTime time', payroll, [1, 30, '2560']],
  ['fileHeader|FileIdModifier character', payroll, [1, 34, 'a']],
  ['batchHeader|ServiceClass known', payroll, ...withService('210')],
  ['batchHeader|ServiceClass entry-class', ...asClass('TEL')],
  ['batchHeader|CompanyName filled', payroll, [2, 5, blank(16)]],
  ['batchHeader|CompanyData iat', mixed, [7, 21, 'XX']],
  ['batchHeader|CompanyId filled', payroll, [2, 41, blank(10)], [6, 45, blank(10)]],
  ['batchHeader|EntryClass known', ...asClass('XYZ')],
  ['batchHeader|Description filled', payroll, [2, 54, blank(10)]],
  ['batchHeader|Description prescribed', ...asClass('RCK', ...withService('200'))],
  ['batchHeader|DescriptiveDate iat', mixed, [7, 67, blank(3)]],
  ['batchHeader|OriginatorStatus known', payroll, [2, 79, '7']],
  ['batchHeader|OriginatorStatus agency', ...asClass('DNE')],
  ['batchHeader|OriginatingBank digits', payroll, [2, 80, 'X'], [6, 80, 'X']],
  ['batchHeader|BatchNumber ascending', payroll, [7, 94, '1'], [9, 94, '1']],
  ['entry|TransactionCode known', payroll, [3, 2, '62']],
  ['entry|TransactionCode service-class', payroll, ...withService('225')],
  ['entry|TransactionCode entry-class', ...asClass('TEL', ...withService('200'))],
  ['entry|Account filled', payroll, [3, 13, blank(17)]],
  ['entry|Amount not-zero', mixed, [2, 2, '225'], [22, 51, 'PPD'], [23, 2, '22']],
  ['entry|Amount prenote', payroll, [3, 2, '23']],
  ['entry|Amount entry-class', mixed, [2, 51, 'XCK']],
  ['entry|IdNumber entry-class', mixed, [2, 51, 'ARC'], [3, 40, blank(15)]],
  ['entry|Name filled', payroll, [3, 55, blank(22)]],
  ['entry|AddendaIndicator needed', payroll, [3, 2, '21']],
  ['entry|Trace own-bank', payroll, [3, 80, '1']],
  ['entry|Trace own-bank', payroll, [3, 90, blank(5)]],
  ['entry|Trace own-bank', payroll, [4, 92, 'ABC']],
  ['entry|Trace ascending', payroll, [3, 94, '2']],
  ['addenda|AddendaType entry-class', mixed, [2, 51, 'CCD']],
  ['addenda|Sequence ascending', payroll, [5, 87, '0']],
  ['addenda|EntrySequence own-entry', payroll, [5, 94, '7']],
  ['terminalAddenda|AddendaType entry-class', payroll, [5, 3, `2${'1'.repeat(76)}`]],
  ['terminalAddenda|TerminalId filled', ...asClass('MTE', [3, 40, 'A'], [5, 3, '2'])],
  ['iatPayment|AddendaType entry-class', mixed, [7, 5, 'A'], [7, 51, 'PPD'], [8, 55, 'A']],
  ['iatPayment|PaymentType known', mixed, [9, 4, 'XXX']],
  ['iatPayment|ReceiverName filled', mixed, [9, 47, blank(35)]],
  ['iatOriginator|Name filled', mixed, [10, 39, blank(35)]],
  ['iatReceiverPlace|CityAndState filled', mixed, [15, 4, blank(35)]],
  ['iatOriginatingBank|IdKind bank', mixed, [12, 39, '09']],
  ['iatReceiver|EntrySequence own-entry', mixed, [14, 94, '9']],
  ['changeAddenda|AddendaType entry-class', mixed, [22, 51, 'PPD']],
  ['changeAddenda|ChangeCode known', mixed, [24, 4, 'C55']],
  ['changeAddenda|CorrectedData filled', mixed, [24, 36, blank(35)]],
  ['returnAddenda|AddendaType transaction-code', mixed, [19, 2, '22']],
  ['returnAddenda|ReturnReason known', mixed, [20, 4, 'X03']],
  ['batchControl|CompanyId as-header', payroll, [6, 45, '2']],
];

test.each(BROKEN)('%s', async (rule, file, ...edits) => {
  const input = edited(file, edits);
  const { warnings } = (await convert(reader, input)).report;
  expect(warnings.map(ruleOf)).toContain(rule);
  const error = await layout.generate(await layout.parse(input)).catch((thrown) => thrown);
  expect(error.diagnostics[0].code).toBe('assertion-failed');
  expect(warnings.map(ruleOf)).toContain(ruleOf(error.diagnostics[0]));
});

test.each([payroll, mixed])('a sound file breaks no rule, and is written back', async (file) => {
  expect((await convert(reader, file, { strict: true })).report.warnings).toEqual([]);
  expect(await layout.generate(await layout.parse(file))).toBe(file);
});

const withoutBatches = await layout.generate({ ...(await layout.parse(payroll)), batch: [] });
const amount = payroll.split('\n')[2].slice(29, 39);

test.each([
  ['fileHeader|PriorityCode', edited(payroll, [[1, 2, 'xx']])],
  [
    'batchHeader|CompanyId',
    edited(payroll, [
      [2, 41, '0000000000'],
      [6, 45, '0000000000'],
    ]),
  ],
  ['fileControl|BatchCount', withoutBatches],
  ['entry|Amount', edited(payroll, [[3, 30, `${amount.slice(1, 7)},${amount.slice(7)}`]])],
  ['entry|Amount', edited(payroll, [[3, 30, '$']])],
  [
    'batchHeader|BatchNumber',
    edited(payroll, [
      [7, 88, '001,002'],
      [9, 88, '0001002'],
    ]),
  ],
])('a doubtful %s gets a warning, and is still read and written', async (field, input) => {
  expect((await convert(reader, input)).report.warnings.map((warning) => warning.field)).toEqual([field]);
  await expect(convert(reader, input, { strict: true })).rejects.toThrow();
  await layout.generate(await layout.parse(input));
});

test('a batch with no entries is not written', async () => {
  const data = await layout.parse(payroll);
  data.batch[1].payment = [];
  await expect(layout.generate(data)).rejects.toThrow('the batch has no entries');
});

test('an advice is named, and has a layout of its own', async () => {
  const advice = sample('advice.ach');
  expect(await refusal(reader, advice)).toMatchObject({ message: /ADV file/, hint: 'use the layout nacha-adv' });
  const advices = await loadLayout('nacha-adv');
  const data = await advices.parse(advice);
  expect(data.fileControl).toMatchObject({ TotalDebit: '4903.35', TotalCredit: '125000000.00' });
  expect(await advices.generate(data)).toBe(advice);
});

test('a mapping may fill the numbers that are text with numbers', async () => {
  const template = readFileSync(new URL('../../templates/csv-to-nacha.xml', import.meta.url), 'utf8').replace(
    /(code="(?:Trace|EntrySequence)") formula="([^"]*)"/g,
    '$1 pad="0" formula="NUMBER($2)"',
  );
  const params = { CompanyName: 'A', CompanyId: '1', BankRouting: '021000021' };
  const [numbers, texts] = await Promise.all(
    [template, 'csv-to-nacha'].map((each) => convert(each, sample('payroll.csv'), { params, now: '2026-01-28' })),
  );
  expect(numbers.text).toBe(texts.text);
});

test('a template may ask for a single batch', async () => {
  const template = `<setting><input layout="nacha"><group code="batch" isdetail="false" max="1"/></input>
    <output format="delimited"><section code="row" each="entry"><field code="Trace" source="entry|Trace"/></section></output></setting>`;
  const data = await layout.parse(payroll);
  const { text } = await convert(template, await layout.generate({ ...data, batch: data.batch.slice(0, 1) }), {
    strict: true,
  });
  expect(text).toBe('990000010000001\n990000010000002\n');
});
