import { describe, expect, it } from 'vitest';
import { convert } from '../../../src';
import { outcomeOf } from '../../support/outcome';
import { atAnyChunkSize } from '../read/converting';
import { errorOf, ORDER, reading, textOf } from './support';

const XML = 'format="xml" path="Orders"';
const ORDERS = reading(XML, ORDER, 'line', 'head|Id', 'head|Buyer', 'line|Price', 'line|Currency');
const line = (price: unknown) => `<Line><Price ccy="EUR">${price}</Price></Line>`;
const order = (id: unknown, ...prices: unknown[]) =>
  `<Order id="${id}"><Lines>${prices.map(line).join('')}</Lines></Order>`;
const row = (fields: string, ...formulas: string[]) =>
  reading('format="xml" path="r"', `<section code="v" isdetail="true">${fields}</section>`, 'v', ...formulas);
const ONE = row('<field code="A" path="."/>', 'A');

describe('XML', () => {
  it('is read by local name, at any chunk size', async () => {
    const input = `\ufeff<?xml version="1.0"?>\r\n<!-- é --><o:Orders xmlns:o="urn:x"><o:Order o:id="7"><Seller><Name>no</Name></Seller>
      <Lines>${line(' 1.50\n')}<Line><Price ccy='U&#x53;D'>2</Price></Line></Lines><?pi x?>
      <Buyer><Name>Zoë &amp; <![CDATA[<C>]]> 😀<!-- c -->!</Name></Buyer></o:Order>${order(8, 3)}</o:Orders>\n`;
    expect((await atAnyChunkSize(ORDERS, input)).text).toBe(
      '7,Zoë & <C> 😀!,1.50,EUR\n7,Zoë & <C> 😀!,2,USD\n8,,3,EUR\n',
    );
  });

  it.each([
    ['a declared page', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r><v>é</v></r>', 'latin1')],
    ['UTF-16', Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><r><v>é</v></r>', 'utf16le')],
    ['UTF-16 that was turned into UTF-8', '<?xml version="1.0" encoding="UTF-16"?><r><v>é</v></r>'],
  ])('is read in %s', async (_, input) => expect(await textOf(ONE, input)).toBe('é\n'));

  it('knows where a group starts that has no header', async () => {
    const nodes =
      '<group code="g" isdetail="true"><section code="v" isdetail="true"><field code="A" path="."/></section></group>';
    const template = reading('format="xml" path="r"', nodes, 'g', 'COUNT(v)');
    expect(await textOf(template, '<r><g><v>1</v><v>2</v></g><g><v>3</v></g></r>')).toBe('2\n1\n');
  });

  it('gives records in the order of the layout', async () => {
    const nodes = `<section code="h"><field code="H" path="."/></section><section code="v" isdetail="true"><field code="A" path="."/></section>
      <section code="t"><field code="T" path="." type="Numeric" control="COUNT(v)"/></section>`;
    const template = reading('format="xml" path="r"', nodes, 'v', 'H', 'A');
    expect(await textOf(template, '<r><t>2</t><v>a</v><h>x</h><v>b</v></r>')).toBe('x,a\nx,b\n');
    expect(await errorOf(template, '<r><h/>\n  <t>2</t><v>a</v></r>')).toMatch(/^2:6 control-mismatch/);
    expect(await errorOf(template, '<r><t>0</t></r>')).toBe('1:1 missing-section: the document has no h');
    expect(await errorOf(template, '<r><h/><h/></r>')).toMatch(/^1:8 too-many-records/);
  });

  it('holds many records back for a header that comes last', async () => {
    const many = `<Order><Lines>${line(1).repeat(40_000)}</Lines><Buyer><Name>B</Name></Buyer></Order>`;
    const template = reading(XML, ORDER, 'order', 'head|Buyer', 'SUM(line|Price)');
    expect((await convert(template, `<Orders>${many}${order(1, 5)}${many}</Orders>`)).text).toBe(
      'B,40000\n,5\nB,40000\n',
    );
  });

  it('tells sections with one path apart by their identifiers', async () => {
    const section = (code) =>
      `<section code="${code}" path="Bal"><field path="Tp" identifier="${code}"/><field code="Amt"/></section>`;
    const template = reading(
      'format="xml" path="r"',
      `<group code="s" isdetail="true">${section('OP')}${section('CL')}</group>`,
      's',
      'OP|Amt',
      'CL|Amt',
    );
    expect(
      await textOf(template, '<r><s><Bal><Tp>OP</Tp><Amt>1</Amt></Bal><Bal><Amt>2</Amt><Tp>CL</Tp></Bal></s></r>'),
    ).toBe('1,2\n');
  });

  it('reads repetitions, with what stands in each', async () => {
    const fields = `<field code="T" path="Info/T" repeat="*"/><fields path="Own"><field code="Z"/></fields>
      <fields code="amounts" path="Amt" repeat="*"><field code="N" path="." type="Numeric"/><field code="C" path="@c"/></fields>`;
    const input =
      '<r><v><Amt c="x">1</Amt><Info><T>a</T></Info><Amt>2</Amt><Info><T>b</T></Info><Own><Z>z</Z></Own></v><v/></r>';
    expect(await textOf(row(fields, 'T[2]', 'SUM(N)', 'C[1]', 'C[2]', 'Z'), input)).toBe('b,3,x,,z\n,0,,,\n');
  });

  it('gives the namespace as @xmlns', async () => {
    expect(await textOf(row('<field code="A" path="@xmlns"/>', 'A'), '<p:r xmlns:p="urn:p"><p:v/></p:r>')).toBe(
      'urn:p\n',
    );
  });

  it.each([
    [`<Orders>\n<Order>\n  <Lines>${line('x')}</Lines></Order></Orders>`, /^3:33 invalid-number/],
    [
      '<Orders><Order><Buyer><Name>é</Name><Name>b</Name></Buyer></Order></Orders>',
      /^1:43 repeated-value: Orders\/Order\/Buyer\/Name stands/,
    ],
    ['<Orders><Order><Buyer><Name><First>a</First></Name></Buyer></Order></Orders>', /not-a-value/],
    ['<Orders><Order>', /^1:16 invalid-xml: the file ends before <\/Order>, in Orders\/Order/],
    ['<Orders>\n <Order></order></Orders>', /^2:9 invalid-xml: expected <\/Order>, but found <\/order>/],
    ['<Orders>a & b</Orders>', /^1:11 invalid-xml: a bare &/],
    ['<Orders>&nbsp;</Orders>', /no entity "&nbsp;"/],
    ['<Orders>&#1;</Orders>', /U\+0001/],
    ['<Orders><p:a/></Orders>', /prefix of p:a is not declared/],
    ['<Orders/><Orders/>', /after the root/],
    ['<!DOCTYPE Orders SYSTEM "a.dtd"><Orders/>', /^1:1 doctype/],
    ['<Invoices/>', /wrong-root: the root element is <Invoices>, not <Orders>/],
    ['Id,Price\n', /does not start as XML/],
    ['', /empty-file/],
    [Buffer.from('<Orders>é</Orders>', 'latin1'), /^1:9 invalid-encoding: byte E9/],
    [`<Orders>${'<a>'.repeat(100)}`, /limit-exceeded.*nesting/],
  ])('refuses %s', async (input, error) => expect(await errorOf(ORDERS, input)).toMatch(error));

  it('bounds a comment and a value, but not text that is passed over', async () => {
    const [limits, long] = [{ recordLength: 1000 }, 'x'.repeat(200_000)];
    expect(await errorOf(ONE, `<r><!--${long}`, { limits })).toMatch(/limit-exceeded/);
    expect(await errorOf(ONE, `<r><v>${long}</v></r>`, { limits })).toMatch(/limit-exceeded/);
    expect(await textOf(ONE, `<r><w>${long}&amp;${long}</w><v>a</v></r>`, { limits })).toBe('a\n');
  });

  it.each([
    ['<Orders><Order><buyer/></Order></Orders>', /no Orders\/Order\/Buyer.*it has Orders\/Order\/buyer/],
    ['<Orders><List><Order/></List></Orders>', /no Orders\/Order,.*it has Orders\/List\/Order/],
  ])('doubts a path that nearly fits %s', async (input, message) => {
    expect((await outcomeOf(ORDERS, input)).warnings).toMatchObject([
      { code: 'key-unmatched', message: expect.stringMatching(message) },
    ]);
  });

  it('sets aside a document that holds only the rejected records', async () => {
    const input = `<?xml version="1.0"?>\n<Orders><Note>é</Note>\n ${order(1, 1)}\n ${order(2, 2, 'x')}\n ${order(3, 3)}\n</Orders>\n`;
    const { bytes, rejects } = await outcomeOf(ORDERS, input, { rejects: true });
    expect(bytes.toString()).toBe('1,,1,EUR\n3,,3,EUR\n');
    expect(Buffer.from(rejects).toString()).toBe(
      `<?xml version="1.0"?>\n<Orders><Note>é</Note>\n ${order(2, 2, 'x')}\n</Orders>\n`,
    );
  });
});

describe('nested JSON', () => {
  const nodes = `<group code="order" path="orders" isdetail="true">
    <section code="head" path="."><field code="Id" path="id"/><field code="City" path="to/city"/><field code="Tags" path="tags" repeat="*"/></section>
    <section code="line" path="lines" isdetail="true"><field code="N" type="Numeric"/></section></group>`;
  const template = reading('format="json"', nodes, 'line', 'Id', 'City', 'Tags[2]', 'N');

  it('is read whatever the order of its keys', async () => {
    const input = `{"x": [[1], {"orders": 2}], "orders": [
      {"lines": [{"N": 1.5e1}, {"N": "2"}], "id": 7, "to": {"city": "Z\\u00fc\\"é"}, "tags": ["a", "b"]},
      {"id": "8", "to": null, "lines": {"N": 12345678901234567890.10}}]}`;
    expect((await atAnyChunkSize(template, input)).text).toBe(
      '7,"Zü""é",b,15\n7,"Zü""é",b,2\n8,,,12345678901234567890.10\n',
    );
  });

  it('may be an array of groups', async () => {
    expect(await textOf(template.replace('"orders"', '"."'), '[{"id":1,"lines":[{"N":2}]}]')).toBe('1,,,2\n');
  });

  it.each([
    ['{"orders": [\n{"lines": [{"N": "x"}]}]}', /^2:18 invalid-number/],
    ['{"orders": [{"id": {"a": 1}}]}', /not-a-value/],
    ['{"orders": [{"id": [1, 2]}]}', /repeated-value/],
    ['{"orders": [3]}', /unexpected-json: orders must be an object/],
    ['[{"id": 1}]', /the document must be an object, not an array/],
    ['{"orders": [{"id": 1},]}', /^1:23 invalid-json: expected a value/],
    ['{"orders": [{"id": 1}', /ends before the document does/],
    ['{} {}', /nothing after the document/],
  ])('refuses %s', async (input, error) => expect(await errorOf(template, input)).toMatch(error));

  it.each([
    ['x', 2, 3],
    [1, 'x', 3],
    [1, 'x', 'y'],
  ])('sets aside valid JSON for the lines %s, %s, %s', async (...values) => {
    const orders = values.map((N) => ({ lines: [{ N }] }));
    const { rejects } = await outcomeOf(template, JSON.stringify({ a: 1, orders }, null, 1), { rejects: true });
    expect(JSON.parse(Buffer.from(rejects).toString())).toEqual({
      a: 1,
      orders: orders.filter(({ lines }) => typeof lines[0].N === 'string'),
    });
  });

  it('has paths in JSON Lines too', async () => {
    const fields =
      '<field code="A"/><fields path="to"><field code="City" path="address/city"/></fields><field code="T" path="to/tags" repeat="*"/>';
    const lines = reading(
      'format="jsonl"',
      `<section code="v" isdetail="true">${fields}</section>`,
      'v',
      'A',
      'City',
      'T[2]',
    );
    expect(await textOf(lines, '{"to":{"address":{"city":"Erie"},"tags":[1,2]},"a":1}\n{"to":null}\n')).toBe(
      '1,Erie,2\n,,\n',
    );
    expect(await errorOf(lines, '{"to":5}\n')).toMatch(/unexpected-json/);
  });
});
