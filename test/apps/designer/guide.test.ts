import { describe, expect, test } from 'vitest';
import { unsettled } from '../../../src/apps/designer/guide';
import { planFor } from '../../../src/apps/designer/worker/examine';
import { GuideServices } from '../../../src/apps/designer/worker/guide';
import { InspectedFile } from '../../../src/apps/designer/worker/inspect';
import { payrollWorkbook } from './samples';
import { modelOf, shipped } from './support';

class Services extends GuideServices {
  planOf = async ({ xml }) => planFor(modelOf(xml));
}

const TEMPLATE = `<setting ver="1.0">
  <param code="Sender"/>
  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true">
      <field code="Name" required="true"/>
      <field code="Branch" required="true" pattern="[0-9]{3}-[0-9]{3}"/>
      <field code="Amount" type="Numeric" required="true"/>
      <field code="Due" type="Date" default="2027-01-01"/>
      <field code="Note"/>
    </section>
  </input>
  <output format="fixed">
    <section code="head"><field code="From" size="4" formula="param|Sender"/></section>
    <section code="line" isdetail="true"><field code="Name" size="6"/><field code="Amount" size="8" scale="2" pad="0"/><field code="Due" size="10"/></section>
  </output>
</setting>`;
const NOW = '2026-12-01T09:00:00Z';

async function open(content, xml = TEMPLATE, name = 'pay.csv') {
  const [services, project] = [new Services(), { file: 't.xml', xml, token: undefined, companions: [] }];
  const target = await services.target(project);
  const { sheet, assignments } = await services.readSheet(project, new File([content], name));
  const review = (parameters: Record<string, string> = { Sender: 'ACME' }) =>
    services.review(project, sheet, assignments, { parameters, now: NOW });
  const faults = async () =>
    (await review()).findings.map(({ row, column }) => `${sheet.rows[row].line} ${sheet.headings[column] ?? 'row'}`);
  const written = async () => (await review()).result.files[0].content.text();
  return { sheet, assignments, review, faults, written, open: unsettled(target, assignments).map(({ code }) => code) };
}

describe('a table that is fitted to a template', () => {
  test.each([
    ['other names and order', 'Pay,Where,Payee name\n1200.50,062-000,Ann\n', 'Ann   001200502027-01-01'],
    [
      'a French export',
      'Name;Branch;Montant;Due\nAnn;062-000;1 200,50 €;31/01/2027\nBo;062-000;3,10 €;01/02/2027\n',
      'Ann   001200502027-01-31',
    ],
    [
      'a title, and a repeated heading',
      'Pay run,,,\n\nName,x,x,Amount\nAnn,062-000,a,5.00\nBo,062-001,b,6.00\n',
      'Ann   000005002027-01-01',
    ],
  ])('%s', async (_name, text, line) => {
    expect((await (await open(text)).written()).split('\n')[1]).toBe(line);
  });

  test.each([
    ['two columns of money', 'Name,Branch,Gross,Net\nAnn,062-000,12.50,10.25\n', ['Amount']],
    [
      'money under a like name, beside other money',
      'Name,Branch,Gross amount,Net pay\nAnn,062-000,12.50,10.25\n',
      ['Amount'],
    ],
    ['numbers that are no money', 'Name,Branch,Staff\nAnn,062-000,1001\nBo,062-000,1002\n', ['Amount']],
    ['days that may be months', 'Name,Branch,Amount,Due\nAnn,062-000,1.50,1/2/2027\n', ['Due']],
    ['two names', 'First name,Last name,Branch,Amount\nAnn,Lee,062-000,1.50\n', ['Name']],
  ])('it asks about %s', async (_name, text, fields) => expect((await open(text)).open).toEqual(fields));

  const payroll = (heading, day) =>
    open(
      `IdNumber,Name,Routing,Account,AccountType,Amount,${heading}\n1,Ann,021000021,12345,checking,1.50,${day}\n`,
      shipped('csv-to-nacha.xml').toString(),
    );

  test.each([
    ...['Pay Date', 'Date', 'Date of payment', 'Check date', 'Payday'].map((heading) => [heading, []]),
    ...['Hire Date', 'DOB', 'Pay period end date'].map((heading) => [heading, ['EffectiveDate']]),
  ])('a lone date under %s leaves %j to be asked', async (heading, fields) =>
    expect((await payroll(heading, '1/15/2027')).open).toEqual(fields),
  );

  test.each([
    ['1/2/2027', ['1/2/2027 is 2 January 2027', '1/2/2027 is 1 February 2027']],
    ['1/15/2027', undefined],
    ['2027-01-02', undefined],
  ])("%s is read in the template's way, and any other way is offered", async (day, examples) => {
    const { readings, reading } = (await payroll('Pay Date', day)).assignments.EffectiveDate;
    expect(readings?.map(({ example }) => example)).toEqual(examples);
    expect(reading.accept).toMatch(/^M\/D/);
  });

  test('a file with no headings is refused, so that its first row is not lost', async () => {
    await expect(open('Ann,062-000,1.50\nBo,062-000,2.50\n')).rejects.toThrow('row of headings');
  });

  test('every bad row is named, however many are alike, and those set aside are not in the total', async () => {
    const rows = [
      ...Array(15).fill('Ann,62,1.00'),
      '"B\no",062-000,x',
      'Bartholomew,062-000,3.00',
      'Cy,062-000,1,200.00',
      'Di,062-000,2.25',
    ];
    const { sheet, faults, review } = await open(`Name,Branch,Amount\n${rows.join('\n')}\n`);
    const expected = [
      ...Array.from({ length: 15 }, (_, index) => `${index + 2} Branch`),
      '17 Amount',
      '19 Name',
      '20 row',
    ];
    expect(await faults()).toEqual(expect.arrayContaining(expected));
    expect((await review()).result).toBeUndefined();
    for (const row of sheet.rows.slice(0, -1)) row.isSetAside = true;
    expect((await review()).result).toMatchObject({ count: 1, totals: [{ code: 'Amount', total: '2.25' }] });
  });

  test("a workbook's error cell is a fault, and not a name", async () => {
    const rows = [
      ['Name', 'Branch', 'Amount'],
      ['Ann', '062-000', 1.5],
      [{ error: '#N/A' }, '062-000', 2.5],
    ];
    expect(await (await open(await payrollWorkbook(rows), TEMPLATE, 'pay.xlsx')).faults()).toEqual(['3 Name']);
  });

  test.each([
    ['set aside', (rows) => (rows[0].isSetAside = true), ['3 Note', '4 Note']],
    [
      'corrected, with one of the others',
      (rows) => {
        Object.assign(rows[0], { cells: ['Ann', '062000', '1.50', '1234'], originals: { 1: '62000' } });
        Object.assign(rows[1], { cells: ['Bo', '162000', '2.50', '0123'], originals: { 3: '123' } });
      },
      ['4 Note'],
    ],
  ])('short numbers stay in doubt when the row that lost a zero is %s', async (_name, change, expected) => {
    const text = 'Name,Branch,Amount,Note\nAnn,62000,1.50,1234\nBo,162000,2.50,123\nCy,162000,3.50,456\n';
    const { sheet, faults } = await open(text, TEMPLATE.replace('[0-9]{3}-[0-9]{3}', '[0-9]{6}'));
    change(sheet.rows);
    expect(await faults()).toEqual(expected);
  });

  test('equal rows, and debits in a column that is not used, are warned of', async () => {
    const text = 'Name,Branch,Amount,D/C\nAnn,062-000,1.50,CR\nBo,062-000,1.50,DR\nAnn,062-000,1.50,CR\n';
    const { sheet, faults, review } = await open(text);
    expect([await faults(), (await review()).general]).toMatchObject([['4 row'], [{ code: 'unused-side' }]]);
    sheet.rows[0].isSetAside = sheet.rows[1].isSetAside = true;
    expect(await review()).toMatchObject({ findings: [], general: [] });
  });

  test('a wrong parameter is blamed, and no row', async () => {
    const { findings, parameters } = await (
      await open('Name,Branch,Amount\nAnn,062-000,1.50\n')
    ).review({ Sender: 'Too long' });
    expect([findings, Object.keys(parameters)]).toEqual([[], ['Sender']]);
  });

  test.each([
    ['csv-to-aba', 'payments.csv'],
    ['csv-to-x12-810', 'invoice-lines.csv'],
    ['csv-to-pain001', 'transfers.csv'],
  ])('%s takes its sample', async (name, sample) => {
    const { open: fields, review } = await open(shipped(`samples/${sample}`), shipped(`${name}.xml`).toString());
    expect([fields, (await review({})).findings.filter(({ diagnostic }) => diagnostic.severity === 'error')]).toEqual([
      [],
      [],
    ]);
  });
});

test('a BAI2 value is shown under its own name, whatever optional fields stand before it', async () => {
  const plan = planFor(modelOf('<layout layout="bai2"/>'));
  const text =
    '01,A,B,270115,0800,1,,,2/\n02,B,A,1,270114,,USD,2/\n03,77,USD,010,500,,,015,700,,/\n16,195,200,0,REF,,Wire\n49,1400,3/\n98,1400,1,5/\n99,1400,1,7/\n';
  const file = await InspectedFile.open(
    plan,
    { name: 'in.bai', bytes: Buffer.from(text), complete: true },
    'bai2',
    NOW,
  );
  const shown = (index) =>
    Object.fromEntries(file.contentOf(index).fields.map(({ name, value, meaning }) => [name, meaning ?? value]));
  expect(shown(2)).toMatchObject({
    'Type code[2]': 'closing ledger balance',
    'Amount[2]': 'in cents or other minor units',
  });
  expect(file.contentOf(2).fields.find(({ name }) => name === 'Amount[2]').value).toBe('700');
  expect(shown(3)).toMatchObject({ 'Type code': 'incoming money transfer', 'Bank reference': 'REF' });
  expect(file.inspection.records.map(({ level }) => level)).toEqual([0, 0, 1, 2, 2, 1, 0]);
});

const BAI2 = [
  '01,A,B,270115,0800,1,,,2/\n02,B,A,1,270114,,CAD,2/',
  '03,77,,010,500,,/\n16,195,200,0,,,\n16,475,30,0,,,\n16,142,1,0,,,\n16,720,4,0,,,\n49,735,6/',
  '03,78,JPY/\n16,495,9,0,,,\n49,9,3/\n98,744,2,11/\n99,744,1,13/\n',
].join('\n');
const MT940 =
  ':20:A\n:25:1\n:28C:1\n:60F:C270114EUR10,\n:61:270114C5,50NTRFX\n:61:270114D2,NTRFX\n:61:270114RC1,25NTRFX\n:62F:C270114EUR12,25\n-\n';

test.each([
  ['bai2', BAI2, ['Credits in CAD 201', 'Debits in CAD 30', 'Debits in JPY 9', 'Other amounts in CAD 4']],
  ['mt940', MT940, ['Credits in EUR 5.50', 'Debits in EUR 3.25']],
  ['camt053', shipped('samples/statement.xml'), ['Credits in USD 3250.00', 'Debits in USD 450.50']],
  ['nacha', shipped('samples/mixed.ach'), []],
])('in %s, credits and debits are never added together', async (layout, text, sums) => {
  const sample = { name: 'in', bytes: Buffer.from(text), complete: true };
  const { inspection } = await InspectedFile.open(
    planFor(modelOf(`<layout layout="${layout}"/>`)),
    sample,
    layout,
    NOW,
  );
  const added = inspection.totals.filter(({ holds }) => holds === undefined);
  expect(added.map(({ name, value }) => `${name.split(',')[0]} ${value}`)).toEqual(sums);
});
