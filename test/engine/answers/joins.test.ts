import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { convert, loadTemplate, TemplateError } from '../../../src/index';
import { KeyIndex } from '../../../src/vm/entries/key-index';
import { group, input, lines, marked, output, row, section, setting } from '../mapping/build';

const ORDERS = input(section('order*', 'Customer', '#Amount'));
const CUSTOMER = section('customer*', 'Id', 'Name', 'Region', '#Credit');
const FILES = { orders: 'c2,5 c9,1 c1,7 c2,2', customers: 'c1,Alder,N,10 c2,Birch,S,20 c3,Cedar,N,40' };
const JOINED = 'code="customers" key="customer|Id" on="order|Customer"';
const customers = (attributes = 'unmatched="blank"', children = CUSTOMER) => input(children, `${JOINED} ${attributes}`);
const each = (head, ...formulas) => row(`o each=${head}`, ...formulas);
const named = each('"order"', 'Name', 'Amount');
const idle = row('idle each="customer" when="NOT MATCHED(customer)"', 'Name');

function run(template, { orders, ...further } = FILES, options = {}) {
  const inputs = Object.fromEntries(Object.entries(further).map(([code, records]) => [code, lines(records)]));
  return convert(template, lines(orders), { inputs, ...options });
}

const failureOf = (template, files) => run(template, files).catch((error) => error);

test.each([
  ['fields by code alone', named, '', 'Birch,5 ,1 Alder,7 Birch,2'],
  ['fields filled by their codes', section('o*', 'Name', 'Amount'), '', 'Birch,5 ,1 Alder,7 Birch,2'],
  [
    'fields by the code of the input',
    each('"order"', 'customers|Region', 'MATCHED(customer)'),
    '',
    'S,true ,false N,true S,true',
  ],
  ['both sides in one file', [row('o each="order" when="NOT MATCHED(customer)"', 'Customer'), idle], '', 'c9 Cedar'],
  ['the further input first', [group('a', idle), group('b', named)], '', 'Cedar Birch,5 ,1 Alder,7 Birch,2'],
  ['sorted by a joined field', named, 'sort="Name desc"', 'Birch,5 Birch,2 Alder,7 ,1'],
  [
    'the further input sorted',
    each('"customer"', 'Name', 'MATCHED(customer)', 'RECORDNO()'),
    'sort="Credit desc"',
    'Cedar,false,3 Birch,true,2 Alder,true,1',
  ],
  ['the further input after sorted records', [named, idle], 'sort="Amount"', ',1 Birch,2 Birch,5 Alder,7 Cedar'],
  [
    'grouped by a joined field',
    group('g by="Region"', row('t', 'Region', 'SUM(Amount)', 'SUM(Credit)')),
    'sort="Region"',
    ',1,0 N,7,10 S,7,40',
  ],
  [
    'the further input grouped',
    group('g by="Region"', each('"customer"', 'Name'), row('t', 'SUM(Credit)')),
    'sort="Region"',
    'Alder Cedar 50 Birch 20',
  ],
  [
    'totals of the file, ahead',
    [
      row(
        'h',
        'COUNT(customer)',
        'SUM(Credit)',
        'COUNT(customer, NOT MATCHED(customer))',
        'SUM(Amount, MATCHED(customer))',
        'SUM(Amount * Credit)',
      ),
      named,
    ],
    '',
    '3,70,1,14,210 Birch,5 ,1 Alder,7 Birch,2',
  ],
])('%s', async (_, children, attributes, expected) => {
  const template = setting(ORDERS, customers(), output(children, attributes));
  for (const fastPath of [true, false]) expect((await run(template, FILES, { fastPath })).text).toBe(lines(expected));
});

test('a key may be a list, and goes by value', async () => {
  const rates = input(section('rate*', 'Id', '#Size', 'Text'), 'code="rates" key="Id, Size" on="Customer, Amount"');
  const { text } = await run(setting(ORDERS, rates, output(each('"order"', 'Text'))), {
    orders: 'a,1 a,2.0',
    rates: 'a,2,two a,1.00,one',
  });
  expect(text).toBe(lines('one two'));
});

test('one join leads to another, and a derived field may use both', async () => {
  const orders = input(section('order*', 'Customer', '#Amount', 'Tax formula="Amount * Rate"'));
  const regions = input(
    section('region*', 'Code', '#Rate'),
    'code="regions" key="Code" on="customer|Region" unmatched="blank"',
  );
  const { text } = await run(setting(orders, customers(), regions, output(each('"order"', 'Tax'))), {
    ...FILES,
    regions: 'N,0.1 S,0.2',
  });
  expect(text).toBe('1.0\n""\n0.7\n0.4\n');
});

test('the headers, trailers and derived fields of a further input are at hand, and its controls are verified', async () => {
  const layout = [
    marked('H', 'Day'),
    group('area*', marked('A', 'Region'), marked('customer*', 'Id', 'Loud formula="UPPER(Id)"')),
    marked('T', '#Count control="COUNT(area)"'),
  ];
  const template = setting(
    ORDERS,
    customers(undefined, layout),
    output([row('h', 'Day', 'T|Count'), each('"order"', 'Region', 'Loud', 'Day')]),
  );
  const files = (count) => ({ orders: 'c9,1 c2,1', customers: `H,mon A,N customer,c1 A,S customer,c2 T,${count}` });
  expect((await run(template, files(2))).text).toBe(lines('mon,2 ,,mon S,C2,mon'));
  await expect(run(template, files(3))).rejects.toThrow(/customers:6/);
});

test('two files of one layout are told apart by the code of the input', async () => {
  const before = input(CUSTOMER, 'code="old" key="Id" on="Id" unmatched="blank"');
  const changes = [
    each('"customer" when="Credit <> old|Credit"', 'Id', 'old|Credit', 'Credit'),
    row('gone each="old" when="NOT MATCHED(old)"', 'Id'),
  ];
  const { text } = await run(setting(input(CUSTOMER), before, output(changes)), {
    orders: 'c1,A,N,10 c2,B,S,25 c4,D,S,1',
    old: FILES.customers,
  });
  expect(text).toBe(lines('c2,20,25 c4,,1 c3'));
});

test('an unmatched record is a reject, and a rejected one matches nothing', async () => {
  const template = setting(ORDERS, customers(''), output([named, idle]));
  const { text, rejects, report } = await run(
    template,
    { ...FILES, orders: 'c2,5 c9,1 c1,x' },
    { rejects: true, receipt: true },
  );
  expect(text).toBe(lines('Birch,5 Alder Cedar'));
  expect(Buffer.from(rejects).toString()).toBe(lines('c9,1 c1,x'));
  expect(report.inputs).toEqual([
    {
      code: 'customers',
      records: { read: 3, skipped: 0, matched: 1, unmatched: 2 },
      sections: [{ code: 'customer', read: 3 }],
      amounts: [{ field: 'customer|Credit', read: '70' }],
      controls: [],
    },
  ]);
  const sha256 = createHash('sha256').update(lines(FILES.customers)).digest('hex');
  expect(report.files.inputs).toEqual([{ code: 'customers', name: 'customers', size: 42, sha256 }]);
});

test.each([
  ['no partner', customers(''), named, FILES.customers, 'unmatched-record', 'input', 2],
  ['a key twice', customers(), named, 'c1,a,N,1 c2,b,N,1 c1,c,N,1', 'duplicate-key', 'customers', 3],
  ['a bad value', customers(), named, 'c1,a,N,1 c2,b,N,x', 'invalid-number', 'customers', 2],
  [
    'a fault in what is listed',
    customers(),
    each('"customer"', '1 / Credit'),
    'c1,a,N,1 c2,b,N,0',
    'division-by-zero',
    'customers',
    2,
  ],
])('%s is shown at its line', async (_, further, written, records, code, file, line) => {
  const { diagnostics } = await failureOf(setting(ORDERS, further, output(written)), { ...FILES, customers: records });
  expect(diagnostics).toMatchObject([{ code, place: { file, line } }]);
});

test.each([
  [input(CUSTOMER, 'code="customers" key="Id"'), named, 'missing-property'],
  [input(CUSTOMER, 'code="customers" key="Credit" on="Customer"'), named, 'type-mismatch'],
  [input(CUSTOMER, 'code="customers" key="Id, Name" on="Customer"'), named, 'invalid-join'],
  [input(CUSTOMER, 'code="customers" key="Id" on="1"'), named, 'invalid-join'],
  [input(CUSTOMER, 'code="customers" key="Id" on="Costumer"'), named, 'unknown-field'],
  [customers('', section('customer*', 'Id', 'Name repeat="2"')), named, 'invalid-join'],
  [customers(), each('"customer"', 'Amount'), 'outside-scope'],
  [customers(), each('"order"', 'MATCHED(order)'), 'unknown-section'],
  [customers(), each('"order"', 'customer|Nome'), 'unknown-field'],
])('mistake %# is refused', async (further, written, code) => {
  const error = await failureOf(setting(ORDERS, further, output(written)), FILES);
  expect(error).toBeInstanceOf(TemplateError);
  expect(error.diagnostics.map((each) => each.code)).toEqual([code]);
});

test('each further input needs its file', async () => {
  const { diagnostics } = await failureOf(setting(ORDERS, customers(), output(named)), { orders: '', customer: '' });
  expect(diagnostics.map(({ code }) => code)).toEqual(['unknown-input', 'missing-input']);
});

test('a template that is used again remembers no partner', async () => {
  const template = await loadTemplate(setting(ORDERS, customers(), output([named, idle])));
  await run(template);
  expect((await run(template, { orders: 'c1,1', customers: 'c2,Beech,S,1' })).text).toBe(lines(',1 Beech'));
});

test('fetching partners ahead changes no result, warning or fault', async () => {
  const numbers = Array.from({ length: 9000 }, (_, index) => index);
  const template = await loadTemplate(setting(ORDERS, customers(''), output([named, row('end', 'SUM(Amount)')])));
  const orders = numbers.map((number) => `c${(number * 7919) % 3000},${number}`).join(' ');
  const files = { orders, customers: numbers.map((number) => `c${number},n${number},N,1`).join(' ') };
  const now = '2026-01-31';
  const shown = ({ text, report }) => ({ text, report });
  const results = async () => [
    shown(await run(template, files, { now })),
    (await failureOf(template, { ...files, orders: `${orders} c1,x c2,1,1,"` })).diagnostics,
    shown(await run(template, { ...files, orders: `c-1,1 ${orders} c1,x c2,5` }, { now, rejects: true })),
  ];
  const [expected, usual] = [await results(), KeyIndex.cached];
  KeyIndex.cached = 0;
  try {
    expect(await results()).toEqual(expected);
  } finally {
    KeyIndex.cached = usual;
  }
  expect([expected[1][0].place.line, expected[2].report.records.rejected]).toEqual([9001, 2]);
});

test.each([KeyIndex.budget, 60_000])('many partners in %i bytes', async (budget) => {
  const numbers = Array.from({ length: 4000 }, (_, index) => index);
  const nameOf = (number) => 'n'.repeat(number % 97 === 0 ? 400 : 1) + number;
  const wanted = numbers.map((number) => (number * 7919) % 5003);
  const files = {
    orders: wanted.map((number) => `c${number},1`).join(' '),
    customers: numbers.map((number) => `c${number},${nameOf(number)},N,1`).join(' '),
  };
  const template = setting(ORDERS, customers(), output([named, idle]));
  const usual = KeyIndex.budget;
  KeyIndex.budget = budget;
  try {
    const matched = new Set(wanted);
    const rows = wanted.map((number) => `${number < 4000 ? nameOf(number) : ''},1`);
    expect((await run(template, files)).text).toBe(
      lines([...rows, ...numbers.filter((each) => !matched.has(each)).map(nameOf)].join(' ')),
    );
    await expect(run(template, { ...files, customers: `${files.customers} c3,x,N,1` })).rejects.toThrow(/"c3".*line 4/);
  } finally {
    KeyIndex.budget = usual;
  }
});
