// Values of a document that could move, change or go unseen.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { convert } from '../../../src';
import { importFile } from '../../../src/tools/import';
import { draftTemplate } from '../../../src/tools/init/draft';
import { outcomeOf } from '../../support/outcome';
import { errorOf, reading, textOf, writing } from './support';

const detail = (fields: string) => `<section code="v" path="v" isdetail="true">${fields}</section>`;
const XML = 'format="xml" path="r"';

describe('an empty item keeps its place in an array', () => {
  const pair = '<field code="A"/><field code="B"/>';
  it.each([
    ['<field code="A" repeat="*"/>', { A: ['a', null, 'c'] }],
    ['<field code="A" path="p/A" repeat="4"/>', { p: { A: ['a', null, 'c', null] } }],
    [`<fields code="P" path="P" repeat="*">${pair}</fields>`, { P: [{ A: 'a' }, {}, { A: 'c' }] }],
  ])('of %s', async (members, expected) => {
    const nodes = `<group code="g" path="g" by="1"><section code="s" path=".">${members}</section></group>`;
    for (const indent of [0, 2]) {
      const text = await textOf(writing(`format="json" indent="${indent}"`, nodes), 'a,,,1\n,,,2\nc,,,3\n');
      expect(JSON.parse(text)).toEqual({ g: [expected] });
    }
  });

  it.each([
    ['', '[null,2,3,null]'],
    ['when="1 = 2"', '[null,null,null,null]'],
  ])('of records that are plain values %s', async (when, items) => {
    const nodes = `<section code="v" path="v" each="row"><field code="N" path="." ${when}/></section>`;
    expect(await textOf(writing('format="json"', nodes), 'a\nb,,,2\nc,,,3\nd\n')).toBe(`{"v":${items}}\n`);
  });
});

describe('a warning', () => {
  const mixed = `<r>${'<v><N>a</N></v>'.repeat(50)}\n<v><N>a <b>bold</b> c</N></v></r>`;

  it('tells of elements among a text, unless they have fields', async () => {
    const { warnings } = await outcomeOf(reading(XML, detail('<field code="N"/>'), 'v', 'N'), mixed);
    expect(warnings).toMatchObject([{ code: 'mixed-content', place: { line: 2 } }]);
    const named = reading(XML, detail('<field code="N"/><field code="B" path="N/b"/>'), 'v', 'N', 'B');
    expect((await outcomeOf(named, mixed)).warnings).toEqual([]);
  });

  it.each([
    ['{"v":{"a":{"N":1},"b":{"N":2}}}', ['key-unmatched']],
    ['{"v":{"a":1,"N":2}}', []],
    ['{"v":[{"a":1}]}', []],
  ])('tells of records under keys of their own: %s', async (input, codes) => {
    const { warnings } = await outcomeOf(reading('format="json"', detail('<field code="N"/>'), 'v', 'N'), input);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });
});

describe('a day with an offset', () => {
  const template = reading(XML, detail('<field code="D" type="Date"/>'), 'v', 'D');
  const documentOf = (...days: string[]) => `<r>${days.map((day) => `<v><D>${day}</D></v>`).join('')}</r>`;

  it('is the day as written', async () => {
    const days = ['2026-01-31Z', '2026-01-31+14:00', ' 2026-01-31-05:00 '];
    expect(await textOf(template, documentOf(...days))).toBe('2026-01-31\n'.repeat(3));
  });

  it.each(['2026-02-30Z', '2026-01-31-18:30'])('is not %s', async (day) =>
    expect(await errorOf(template, documentOf(day))).toMatch(/invalid-date/),
  );

  it('is refused outside XML, where it could be a time', async () => {
    const rows = reading(
      'format="csv"',
      '<section code="v" isdetail="true"><field code="D" type="Date"/></section>',
      'v',
      'D',
    );
    expect(await errorOf(rows, '2026-01-31-05:00\n')).toMatch(/invalid-date/);
  });
});

it.each([
  ['pain001', 'transfers', /(<InstdAmt[^>]*>)[^<]*/, '$11,500', /"1,500" is not a number/],
  ['camt053', 'statement', /(<Amt[^>]*>)[^<]*/, '$11,500', /"1,500" is not a number/],
  ['pain001', 'transfers', / Ccy="\w+"/, '', /no currency/],
])('%s refuses a damaged amount', async (layout, sample, sound, broken, message) => {
  const input = readFileSync(`templates/samples/${sample}.xml`, 'utf8').replace(sound, broken);
  await expect(convert(`templates/${layout}-to-csv.xml`, input)).rejects.toThrow(message);
});

describe('import', () => {
  async function imported(elements: string, attributes = '') {
    const text = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
      <element name="v" maxOccurs="unbounded"><complexType><sequence>${elements}</sequence>${attributes}</complexType></element>
    </sequence></complexType></element></schema>`;
    return importFile({ name: 'r.xsd', bytes: Buffer.from(text) });
  }
  const BOLD = '<sequence><element name="b" type="string"/></sequence>';

  it('keeps defaults, mixed text and the rules for white space', async () => {
    const { xml, notes } = await imported(
      `<element name="A" type="token"/><element name="S" type="string"/><element name="N" type="decimal" default="1"/>
      <element name="T"><complexType mixed="true">${BOLD}</complexType></element>`,
      '<attribute name="C" type="string" default="EUR"/>',
    );
    const [, properties, nodes] = /<layout ver="1.0"([^>]*)>([^]*)<\/layout>/.exec(xml);
    const template = reading(properties, nodes, 'v', 'A', 'LEN(S)', 'N', 'T', 'b', 'C');
    const input = '<r><v><A> a </A><S> s </S><N/><T>x<b>y</b>z</T></v></r>';
    expect([await textOf(template, input), notes]).toEqual(['a,3,1,xz,y,EUR\n', []]);
    expect(await errorOf(template, input.replace('<N/>', '<N>1,500</N>'))).toMatch(/invalid-number/);
  });

  it.each([
    ['<any/>', 'any element'],
    ['<element name="Urgent" minOccurs="0"><complexType/></element>', 'Urgent holds nothing'],
    ['<element name="N" type="int" default="1" minOccurs="0"/>', 'the default of N'],
  ])('says that it leaves out %s', async (element, message) => {
    const { xml, notes } = await imported(`<element name="A" type="string"/>${element}`);
    expect(notes).toMatchObject([{ code: 'schema-left-out', message: expect.stringContaining(message) }]);
    expect(xml).not.toContain('default=');
  });
});

it.each([
  ['{"u":[{"km/h":2},{"km/h":3}]}', '\n2\n3\n', undefined],
  ['{"km/h":2,"to":{"c":"x"}}\n{"km/h":3}\n', '\n2,x\n3,\n', undefined],
  ['{"u":[{"id":"a","to":{"km/h":2}},{"id":"b"}]}', 'id\na\nb\n', 'left out: "km/h"'],
  ['{"u":[{"id":"a","geo":[[1,2],[3,4]]},{"id":"b"}]}', 'id\na\nb\n', 'left out: "geo"'],
  ['{"u":[{"to":"x"},{"to":{"c":"y"}}]}', 'to,c\nx,\n,y\n', undefined],
  ['<r><v><N>x<b>y</b>z</N></v><v><N>w</N></v></r>', 'N,b\nxz,y\nw,\n', 'never repeats'],
])('init drafts %s whole, or says what it leaves out', async (document, rows, note) => {
  const { xml, notes } = await draftTemplate({ name: 'sample', bytes: Buffer.from(document), complete: true });
  expect(await textOf(xml, document)).toContain(rows);
  expect(notes).toEqual(note ? [expect.stringContaining(note)] : []);
});

it('init says when its draft does not read the sample', async () => {
  const bytes = Buffer.from('{"to":"x"}\n{"to":{"c":"y"}}\n');
  const { notes } = await draftTemplate({ name: 'sample', bytes, complete: true });
  expect(notes).toEqual([expect.stringContaining('does not read all of the sample')]);
});
