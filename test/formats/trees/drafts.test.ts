import { expect, test } from 'vitest';
import { convert } from '../../../src';
import { importFile } from '../../../src/tools/import';
import { draftTemplate } from '../../../src/tools/init/draft';

const XSD = `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" xmlns="urn:o" targetNamespace="urn:o" elementFormDefault="qualified">
  <s:element name="Orders"><s:complexType><s:sequence>
    <s:element name="Order" type="Order" maxOccurs="unbounded"/>
  </s:sequence></s:complexType></s:element>
  <s:complexType name="Order"><s:sequence>
    <s:choice><s:element name="Day" type="s:date"/><s:element name="Week" type="s:int"/></s:choice>
    <s:element name="Price" maxOccurs="2"><s:complexType><s:simpleContent><s:extension base="s:decimal">
      <s:attribute name="ccy" type="Currency" use="required"/>
    </s:extension></s:simpleContent></s:complexType></s:element>
    <s:element name="State"><s:simpleType><s:restriction base="s:string">
      <s:enumeration value="new"/><s:enumeration value="paid"/>
    </s:restriction></s:simpleType></s:element>
    <s:element name="Earlier" type="Order" minOccurs="0"/>
  </s:sequence></s:complexType>
  <s:simpleType name="Currency"><s:restriction base="s:string">
    <s:pattern value="[A-Z]+"/><s:maxLength value="3"/>
  </s:restriction></s:simpleType>
</s:schema>`;
const PRICE = '<Price ccy="EUR">1.50</Price>';
const ORDER = `<Order><Day>2026-01-31</Day>${PRICE}<State>new</State></Order>`;
const ORDERS = `<Orders xmlns="urn:o">${ORDER}${ORDER}</Orders>`;

const imported = (options?: object) => importFile({ name: 'o.xsd', bytes: Buffer.from(XSD) }, options);

async function copied(document: string): Promise<string> {
  const { xml } = await imported();
  const side = (name: string) =>
    xml
      .replace(/<\?.*\?>/, '')
      .replace(' ver="1.0"', '')
      .replace(/(<\/?)layout/g, `$1${name}`);
  const { bytes } = await convert(`<setting>${side('input')}${side('output')}</setting>`, Buffer.from(document));
  return Buffer.from(bytes).toString();
}

test('a layout from an XSD copies a document in its order', async () => {
  expect(await copied(ORDERS)).toContain(ORDERS);
  expect((await imported()).notes).toMatchObject([{ message: expect.stringContaining('holds itself') }]);
});

test.each([
  ['EUR', 'eur'],
  ['EUR', 'EURO'],
  ['1.50', 'x'],
  ['new', 'old'],
  ['<State>new</State>', ''],
  [PRICE, PRICE.repeat(3)],
])('it refuses %s as %s', (sound, broken) =>
  expect(copied(ORDERS.replace(sound, broken))).rejects.toMatchObject({ name: 'DataError' }),
);

test('keep chooses paths, and refuses one that is not there', async () => {
  expect((await imported({ keep: ['Orders/Order/State'] })).xml.match(/<field /g)).toHaveLength(1);
  await expect(imported({ keep: ['Orders/Odrer'] })).rejects.toThrow('the schema has no Orders/Odrer');
});

test.each([
  [ORDERS, 'Day,Price,ccy,State\n2026-01-31,1.50,EUR,new\n'],
  ['{"orders":[{"id":"a","buyer":{"name":"Alder"}},{"id":"b"}]}', 'id,name\na,Alder\nb,\n'],
  ['{"batch":"B","orders":[{"id":"a"}]}', 'batch,id\nB,a\n'],
  ['[{"id":"a","to":{"city":"Erie"}},\n{"id":"b"}]', 'id,city\na,Erie\nb,\n'],
  ['{\n"id":"a","to":{"city":"Erie"}}', '"city":"Erie"'],
  ['{"id":"a","tags":["x"],"lines":[{"p":1.50}]}\n{"id":"b"}\n', '"tags":["x"],"lines":[{"p":1.50}]'],
  [
    Buffer.from('<?xml version="1.0" encoding="iso-8859-1"?><r><a><n>é</n></a><a><n>b</n></a></r>', 'latin1'),
    'n\né\nb\n',
  ],
  [Buffer.from('\ufeff<r><a><n>é</n></a><a><n>b</n></a></r>', 'utf16le'), 'n\né\nb\n'],
])('init drafts %s', async (document, start) => {
  const sample = Buffer.from(document);
  const { xml } = await draftTemplate({ name: 'sample', bytes: sample, complete: true });
  expect(Buffer.from((await convert(xml, sample)).bytes).toString()).toContain(start);
});

test('init finds types in the start of a document', async () => {
  const bytes = Buffer.from(ORDERS.replace('</Orders>', '<Order><Da'));
  expect((await draftTemplate({ name: 'sample', bytes, complete: false })).xml).toContain(
    'code="Price" type="Numeric"',
  );
});
