import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LOOKAHEAD } from '../../../src/tools/compare/align';
import { diffFiles } from '../../../src/tools/compare/diff-files';
import { DataError, TemplateError } from '../../../src/index';
import { openTemplate } from '../../../src/node/load/open-template';
import { overwrite, sample } from '../../templates/support';
import { folderWith, refusal } from '../../node/run/fixtures';
import { runs } from '../../support/property';

const csv = (properties = '') => `<layout ver="1.0" format="csv" ${properties}><section code="row" isdetail="true">
  <field code="Id" type="Numeric"/><field code="Name"/><field code="Amount" type="Numeric"/></section></layout>`;
const rows = (count, row) => Array.from({ length: count }, (_, index) => `${row(index)}\n`);

async function diff(layout, before, after, options = {}) {
  const folder = folderWith({ a: [before].flat().join(''), b: [after].flat().join('') });
  const [lines, diagnostics] = [[], []];
  const summary = await diffFiles(openTemplate(layout), [folder.path('a'), folder.path('b')], {
    ...options,
    onDiagnostics: (found) => diagnostics.push(...found),
    onMove: ({ record, lineAfter, group, from, to }) =>
      lines.push(`${record.line}/${lineAfter} ${group} ${from}>${to}`),
    onDifference([left, right], changes) {
      const fields = changes.map(({ before, after }) => ` ${after.name} ${before.value}>${after.value}`);
      lines.push(`${left?.line ?? '+'}/${right?.line ?? '-'}${fields.join('')}`);
    },
  });
  return { ...summary, lines, diagnostics };
}

test('values count, and not how a file spells them', async () => {
  const { lines, records } = await diff(
    csv('headings="true"'),
    'Id,Name,Amount\n1,Ada,10.50\n2,Eve,1\n',
    '\ufeffAmount;Id;Name\r\n10.5;01;"Ada"\r\n1;2;Eva\r\n',
  );
  expect(lines).toEqual(['3/3 Name Eve>Eva']);
  expect(records).toEqual({ same: 1, changed: 1, added: 0, removed: 0 });
});

test('equal bytes under other headings are other values', async () => {
  const { lines } = await diff(csv('headings="true"'), 'Id,Name,Amount\n1,Ada,2\n', 'Amount,Name,Id\n1,Ada,2\n');
  expect(lines).toEqual(['2/2 Id 1>2 Amount 2>1']);
});

test('money is added up exactly, and changes that cancel out still show', async () => {
  const { fields, sections } = await diff(
    csv(),
    '1,A,0.10\n2,B,90071992547409.93\n3,C,5.00\n',
    '1,A,0.30\n2,B,90071992547409.73\n',
  );
  expect(fields[0].difference).toEqual({
    net: '0.00',
    up: '+0.20',
    down: '-0.20',
    before: '90071992547410.03',
    after: '90071992547410.03',
  });
  expect(sections).toMatchObject([{ section: 'row', change: 'removed', records: 1, amounts: { Amount: '5.00' } }]);
});

test('an insertion is one difference even where it renumbers every later record', async () => {
  const before = rows(LOOKAHEAD + 500, (index) => `${index},N${index},${index}.50`);
  const after = rows(LOOKAHEAD + 503, (index) =>
    index < 10 ? before[index].trim() : index < 13 ? `${index},new,0.01` : `${index},N${index - 3},${index - 3}.50`,
  );
  const { records, fields } = await diff(csv(), before, after);
  expect(records).toEqual({ same: 10, changed: LOOKAHEAD + 490, added: 3, removed: 0 });
  expect(fields.map(({ field }) => field)).toEqual(['row|Id']);
  expect((await diff(csv(), before, after, { ignore: ['id'] })).records).toMatchObject({
    changed: 0,
    added: 3,
    removed: 0,
  });
});

test('a long insertion, and one among records that are all alike', async () => {
  const before = rows(40, (index) => (index % 2 ? '0,same,0' : `${index},N${index},${index}`));
  const inserted = rows(3000, (index) => (index % 2 ? '0,same,0' : `${index + 100},X${index},1`));
  expect((await diff(csv(), before, before.toSpliced(4, 0, ...inserted))).records).toEqual({
    same: 40,
    changed: 0,
    added: 3000,
    removed: 0,
  });
  expect((await diff(csv(), before, before.toSpliced(4, 2))).lines).toEqual(['5/-', '6/-']);
});

test('every record is accounted for, and the totals reconcile', async () => {
  const file = fc.array(fc.tuple(fc.nat(5), fc.constantFrom('a', 'b'), fc.nat(3)), { maxLength: 25 });
  const total = (list) => list.reduce((sum, [, , amount]) => sum + amount, 0);
  const text = (list) => list.map(([id, name, amount]) => `${id},${name},${amount}.00\n`);
  await fc.assert(
    fc.asyncProperty(file, file, fc.boolean(), async (before, after, keyed) => {
      const { records, fields, sections } = await diff(csv(), text(before), text(after), { keys: keyed ? ['Id'] : [] });
      expect(records.same + records.changed + records.removed).toBe(before.length);
      expect(records.same + records.changed + records.added).toBe(after.length);
      const lone = (change) => Number(sections.find((each) => each.change === change)?.amounts.Amount ?? 0);
      const changed = Number(fields.find(({ field }) => field === 'row|Amount')?.difference.net ?? 0);
      expect(changed + lone('added') - lone('removed')).toBe(total(after) - total(before));
    }),
    runs(40),
  );
});

test('by key the order does not matter, and duplicates are paired by order', async () => {
  const { lines } = await diff(csv(), '1,A,1\n2,B,2\n2,C,3\n4,D,4\n', '5,E,5\n2.0,B,2\n2,C,9\n1,A,1\n', {
    keys: ['row|Id'],
  });
  expect(lines).toEqual(['3/3 Amount 3>9', '4/-', '+/1']);
});

test('an entry lends its key to its addenda', async () => {
  const layout = `<layout ver="1.0" format="csv"><group code="payment" isdetail="true">
    <section code="entry"><field identifier="E"/><field code="Id"/></section>
    <section code="note" isdetail="true"><field identifier="N"/><field code="Text"/></section></group></layout>`;
  const { lines } = await diff(layout, 'E,1\nN,x\nE,2\nN,y\n', 'E,2\nN,x\nE,1\nN,x\n', { keys: ['Id'] });
  expect(lines).toEqual(['4/2 Text y>x']);
});

test('a broken control is reported beside the differences; any other fault is an error', async () => {
  const payroll = sample('payroll.ach');
  const { lines, isValid, diagnostics } = await diff('nacha', payroll, overwrite(payroll, 3, 39, '1'));
  expect([lines, isValid, diagnostics[0].code]).toEqual([['3/3 Amount 1842.50>1842.51'], false, 'control-mismatch']);
  const error = await refusal(diff('nacha', payroll, overwrite(payroll, 3, 39, 'x')), DataError, 'invalid-number');
  expect(error.diagnostics[0]).toMatchObject({ field: 'entry|Amount', place: { line: 3, column: 30 } });
});

test('an unknown field is refused with the nearest', async () => {
  const error = await refusal(diff(csv(), '', '', { ignore: ['Amuont'] }), TemplateError, 'unknown-field');
  expect(error.diagnostics[0].hint).toBe('did you mean Amount?');
});

test('repetitions and variable records are compared by field', async () => {
  const station = sample('station.dly');
  expect((await diff('ghcn-daily', station, overwrite(station, 1, 30, '  -12'))).lines).toEqual([
    '1/1 Value[2] -11>-12',
  ]);
  const statement = sample('statement.bai');
  expect((await diff('bai2', statement, statement.replace('LOCKBOX', 'LOCK BOX'))).lines).toEqual([
    expect.stringMatching(/^6\/6 Text LOCKBOX.?>LOCK BOX/),
  ]);
});

const section = (code, field, more = '') =>
  `<section code="${code}" ${more}><field code="Kind" identifier="${code}"/><field code="${field}"/></section>`;
const batches = (...parts) =>
  `<layout ver="1.0" format="csv" delimiter=","><group code="batch" isdetail="true">${parts.join('')}</group></layout>`;
const [HEAD, ENTRY, END] = [section('B', 'Account'), section('E', 'Id', 'isdetail="true"'), section('T', 'Account')];
const NESTED = `<group code="payment" isdetail="true">${section('E', 'Id')}${section('N', 'Note', 'min="0"')}</group>`;

test.each([
  ['an entry in another batch', batches(HEAD, ENTRY), 'Id', 'B1 E1 E2 B2 E3', 'B1 E1 B2 E2 E3', ['3/4 batch 1>2']],
  ['batches with equal headers', batches(HEAD, ENTRY), 'Id', 'B1 E1 E2 B1 E3', 'B1 E1 B1 E2 E3', ['3/4 batch 1>2']],
  ['batches with only a trailer', batches(ENTRY, END), 'Id', 'E1 E2 T1 E3 T2', 'E1 T1 E2 E3 T2', ['2/3 batch 1>2']],
  ['an entry with its note', batches(HEAD, NESTED), 'Id', 'B1 E1 E2 Nx B2', 'B1 E1 B2 E2 Nx', ['3/4 batch 1>2']],
  ['a note of another entry', batches(HEAD, NESTED), 'Note', 'B1 E1 Nx E2', 'B1 E1 E2 Nx', ['3/4 payment 1>2']],
  ['entries in another order', batches(HEAD, ENTRY), 'Id', 'B1 E1 E2 B2 E3', 'B1 E2 E1 B2 E3', []],
  ['batches in another order', batches(HEAD, ENTRY), 'Account,Id', 'B1 E1 B2 E3', 'B2 E3 B1 E1', []],
  ['a new batch in front', batches(HEAD, ENTRY, END), 'Id', 'B1 E1 T0', 'B2 T0 B1 E1 T0', ['+/1', '+/5']],
  ['a changed header', batches(HEAD, ENTRY), 'Id', 'B1 E1 E2', 'B7 E1 E2', ['1/1 Account 1>7']],
])('by key, what has moved: %s', async (_, layout, keys, before, after, expected) => {
  const file = (text) => text.replace(/(\w)(\w) ?/g, '$1,$2\n');
  const { lines, records } = await diff(layout, file(before), file(after), { keys: keys.split(',') });
  expect(lines).toEqual(expected);
  expect(records.changed + records.added).toBe(expected.length);
});
