import { describe, expect, it } from 'vitest';
import { allNodes } from '../../../src/language/template/tree';
import { codes, load, mistakes, modelOf } from './load';
import { FILES, TO_BANK } from './samples';

const both = (input, output) =>
  `<setting><input layout="bank.xml">${input}</input><output layout="bank.xml">${output}</output></setting>`;
const node = (layout, code) => allNodes(layout.children).find((found) => found.code === code);
const omitted = (layout) =>
  allNodes(layout.children)
    .filter((found) => found.omitted)
    .map(({ code }) => code);

describe('an output from a layout file', () => {
  const output = modelOf(TO_BANK, FILES).outputs[0];

  it('merges by code at any depth', () => {
    expect(output).toMatchObject({ format: 'fixed', block: 5, newline: 'crlf', layout: 'bank.xml' });
    expect(node(output, 'top').members).toEqual([
      { kind: 'field', code: 'Sender', start: 1, end: 6, size: 6, formula: 'param|Site' },
    ]);
    expect(node(output, 'entry')).toEqual({
      kind: 'section',
      code: 'entry',
      each: 'row',
      when: 'Net <> 0',
      verify: 'Amount > 0',
      members: [
        { kind: 'field', code: 'Amount', type: 'Numeric', size: 6, source: ['row|Net'] },
        { kind: 'field', size: 2 },
        { kind: 'field', code: 'Twice', derived: 'Amount * 2' },
        { kind: 'fields', code: 'Item', repeat: '2', members: [{ kind: 'field', code: 'Sku', size: 1, value: 'x' }] },
      ],
    });
  });

  it('keeps the place of each property', () => {
    const { places } = node(load(TO_BANK, FILES).model.outputs[0], 'entry');
    expect([places.when, places.verify]).toMatchObject([
      { file: 't.xml', line: 6 },
      { file: 'bank.xml', line: 9 },
    ]);
  });

  it('omits what may be absent and is not named', () => {
    expect(omitted(output)).toEqual(['refund', 'note', 'end']);
    expect(omitted(modelOf(both('', ''), FILES).outputs[0])).toEqual(['batch', 'payment', 'note', 'end']);
  });

  it("writes a layout's only section, which needs no code", () => {
    const files = {
      'bank.xml':
        '<layout><group isdetail="true"><section code="a" isdetail="true"><field code="A"/></section></group></layout>',
    };
    expect(omitted(modelOf(both('', ''), files).outputs[0])).toEqual([]);
    expect(node(modelOf(both('', '<section each="x"/>'), files).outputs[0], 'a').each).toBe('x');
  });

  it.each([
    ['<section code="close"><field code="Total" value="1"/></section>', /computed-field.*SUM\(entry\|Amount\)/],
    ['<section code="entry"><field code="Twice" formula="1"/></section>', /computed-field/],
    [
      '<section code="entry"><field code="Amout" formula="1"/></section>',
      /entry in bank.xml has no field "Amout" \(did you mean Amount/,
    ],
    ['<section code="extra"><field code="A" identifier="A"/></section>', /has no section "extra"/],
    ['<section code="batch"/>', /"batch" is a group/],
    ['<group code="batch"><section code="top"/></group>', /another part/],
    ['<section code="top"/><section code="top"/>', /given twice/],
    ['<section/>', /needs a code/],
  ])('refuses %s', (overlay, message) =>
    expect(mistakes(both('', overlay), FILES)).toEqual([expect.stringMatching(message)]),
  );

  it('takes another control, and another size', () => {
    const overlay =
      '<section code="close"><field code="Total" control="1"/></section><section code="top"><field code="Sender" size="9"/></section>';
    const { input, outputs } = modelOf(both('', overlay), FILES);
    expect(node(outputs[0], 'close').members[0].control).toBe('1');
    expect(node(outputs[0], 'top').members[0]).toEqual({
      kind: 'field',
      code: 'Sender',
      start: 1,
      size: 9,
      value: 'NONE',
    });
    expect(node(input, 'top').members[0].size).toBe(6);
  });
});

describe('an input from a layout file', () => {
  it('adds derived fields and sections', () => {
    const overlay = `<section code="top"><field code="Sender2" formula="1"/></section>
      <section code="top2"><field identifier="X" size="1"/></section>`;
    const { input, outputs } = modelOf(both(overlay, ''), FILES);
    expect(input.children.map(({ code }) => code)).toEqual(['top', 'top2', 'batch', 'end']);
    expect(node(input, 'top').members.map(({ code }) => code)).toEqual(['Sender', 'Sender2']);
    expect([node(input, 'entry').when, omitted(input), outputs[0].children.length]).toEqual(['Amount > 0', [], 3]);
  });

  it('puts a new detail before the trailer', () => {
    const { input } = modelOf(both('<section code="comment" isdetail="true"><field size="1"/></section>', ''), FILES);
    expect(input.children.map(({ code }) => code)).toEqual(['top', 'batch', 'comment', 'end']);
  });

  it.each([
    ['<section code="entyr"><field code="X" formula="1"/></section>', /did you mean entry/],
    ['<section code="entry"><field code="Amout" size="7"/></section>', /did you mean Amount/],
    ['<section code="entry"><field code="Other" required="true"/></section>', /no field "Other"/],
  ])('takes %s for a slip', (overlay, message) =>
    expect(mistakes(both(overlay, ''), FILES)).toEqual([expect.stringMatching(message)]),
  );
});

describe('layout files', () => {
  it('bring their parameters and lookups once, and the template wins', () => {
    const { parameters, lookups } = modelOf(
      both('', '').replace('</setting>', '<param code="site" default="south"/>$&'),
      FILES,
    );
    expect([parameters, lookups.map(({ code }) => code)]).toEqual([[{ code: 'site', default: 'south' }], ['kinds']]);
  });

  it('may not disagree about a parameter', () => {
    const template = '<setting><input layout="a"/><output layout="b"/></setting>';
    const file = (value) => `<layout><param code="p" default="${value}"/></layout>`;
    expect([1, 2].map((value) => codes(template, { a: file(1), b: file(value) }))).toEqual([[], ['duplicate-code']]);
  });

  it('may start from another', () => {
    const files = {
      ...FILES,
      more: '<layout layout="bank.xml" block="10"><section code="top" when="1 = 1"/></layout>',
    };
    const { outputs } = modelOf('<setting><input/><output layout="more"/></setting>', files);
    expect([outputs[0].block, outputs[0].filler, node(outputs[0], 'top').verify]).toEqual([10, '9', '1 = 1']);
  });

  it('have their mistakes reported once, at their own place', () => {
    expect(mistakes(both('', ''), { 'bank.xml': '<layout blok="1"/>' })).toEqual([
      expect.stringMatching(/^bank.xml:1:9/),
    ]);
  });

  it('are refused if missing, circular, too deep or a template', () => {
    const [a, b] = ['<layout layout="b"/>', '<layout layout="a"/>'];
    expect(mistakes(b)).toEqual(['t.xml:1:17 missing-file: there is no file a']);
    expect(mistakes(b, { a, b })).toEqual([expect.stringContaining('a takes b takes a')]);
    expect(codes(b, { a, b: '<layout/>' }, { nesting: 1 })).toEqual(['limit-exceeded']);
    expect(codes(b, { a: '<setting/>' })).toEqual(['wrong-root']);
  });

  it('go to the importer if they are not XML', () => {
    const importLayout = ({ text }) => ({ format: 'fixed', children: [{ kind: 'section', code: text, members: [] }] });
    const { input } = modelOf('<layout layout="a.cob" encoding="cp037"/>', { 'a.cob': 'RECORD' }, {}, { importLayout });
    expect(input).toMatchObject({ format: 'fixed', encoding: 'cp037', children: [{ code: 'RECORD' }] });
  });
});
