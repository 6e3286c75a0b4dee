import { describe, expect, it } from 'vitest';
import { validateModel } from '../../../src/language/template/validate';
import { codes, fieldOf, layout, load, mistakes, modelOf } from './load';
import { LONG, SHORT } from './samples';

const layoutOf = (properties) => modelOf(`<layout ${properties}/>`).input;

describe('properties', () => {
  it('reads both spellings alike', () => {
    const total = {
      kind: 'field',
      code: 'Total',
      source: ['detail|1', 'detail|2'],
      formula: '<SUM>($1)',
      format: '#,#0.00',
      align: 'right',
    };
    expect(modelOf(LONG)).toEqual({
      ver: '1.0',
      parameters: [],
      lookups: [],
      input: {
        format: 'fixed',
        children: [
          {
            kind: 'section',
            code: 'detail',
            isdetail: true,
            members: [{ kind: 'field', code: '1', type: 'Numeric', size: 9 }],
          },
        ],
      },
      outputs: [
        { format: 'delimited', children: [{ kind: 'section', code: 'total', printremarks: false, members: [total] }] },
      ],
    });
    expect(modelOf(SHORT)).toEqual(modelOf(LONG));
    expect([load(LONG).kind, load('<layout/>').kind]).toEqual(['template', 'layout']);
  });

  it.each([
    [String.raw`delimiter="\t\x01\u00e9\\"`, { delimiter: '\t\x01é\\' }],
    ['delimiter=" " escape="\\" qualifier="NONE"', { delimiter: ' ', escape: '\\', qualifier: 'none' }],
    ['delimiter="Tab" newline="CRLF"', { delimiter: '\t', newline: 'crlf' }],
    [String.raw`newline="\r\n"`, { newline: 'crlf' }],
    [String.raw`newline="lf\n"`, { newline: 'lf\n' }],
    [
      'rdw="Little Endian, exclusive" rounding="Half_Even"',
      { rdw: ['little-endian', 'exclusive'], rounding: 'half-even' },
    ],
    ['trim="no" encoding="" sheet="2"', { trim: 'false', sheet: '2' }],
  ])('reads %s', (written, expected) => expect(layoutOf(written)).toEqual({ ...expected, children: [] }));

  it('knows aliases of types, and keeps other types as written', () => {
    const types = ['Number', 'TEXT', 'string', 'bool', 'IBAN'].map((type) => fieldOf(`<field type="${type}"/>`).type);
    expect(types).toEqual(['Numeric', 'Char', 'Char', 'Boolean', 'IBAN']);
  });

  it('keeps white space where it is data', () => {
    expect(
      fieldOf(
        '<field code=" A " identifier=" 1" default=""><value> x </value><null>\n  -\n</null><pad>\n</pad></field>',
      ),
    ).toEqual({
      kind: 'field',
      code: 'A',
      identifier: ' 1',
      default: '',
      value: ' x ',
      null: '-',
    });
  });

  it('reports every mistake at once, in order', () => {
    const text = `<layout format="fixd">
<section code="a" delimiter=",">loose
<field sise="3" start="0" pad="ab" required="maybe" scale="1.5"/>
<field size="1"><size>2</size><pad>\\q</pad><section/></field>
<feild/>
</section>
<field/>
</layout>`;
    expect(mistakes(text)).toEqual([
      't.xml:1:17 invalid-property: format must be one of fixed, delimited, json, jsonl, xlsx, xml, not "fixd" (did you mean fixed?)',
      't.xml:2:1 stray-text: <section> holds the loose text "loose" (put it in a property or a comment, or delete it)',
      't.xml:2:19 misplaced-property: delimiter is not a property of <section> (it belongs on <fields>, <input>, <output>, <layout>)',
      't.xml:3:8 unknown-name: <field> has no property "sise" (did you mean size?)',
      't.xml:3:24 invalid-property: start must be at least 1, not "0" (positions count from 1)',
      't.xml:3:32 invalid-property: pad must be one character, not "ab"',
      't.xml:3:46 invalid-property: required must be true or false, not "maybe"',
      't.xml:3:60 invalid-property: scale must be a whole number, not "1.5"',
      't.xml:4:17 duplicate-property: size is given twice on this <field>, first in line 4 (keep one of them)',
      expect.stringMatching(/^t.xml:4:36 invalid-escape: pad holds \\q/),
      expect.stringMatching(/^t.xml:4:44 misplaced-element: <section> cannot stand inside <field>/),
      't.xml:5:1 unknown-name: <section> has no element or property "feild" (did you mean field?)',
      't.xml:7:1 misplaced-element: <field> cannot stand inside <layout> (put it inside <section> or <fields>)',
    ]);
    expect(load(text).model.input.children[0].members[0].size).toBe(3);
  });

  it.each([
    [layout('<field size="1" size="2"/>'), ['duplicate-property']],
    [layout('<field derived="1" kind="x" place="y"/>'), ['unknown-name', 'unknown-name', 'unknown-name']],
    [layout('<field><size><code>1</code></size></field>'), ['unknown-name']],
    ['<layout newline="crfl"/>', ['unusual-newline']],
    ['<layout ver="2.0" novelty="1"/>', ['unsupported-version']],
    ['<setting><ver>1.1</ver></setting>', ['unsupported-version']],
    ['<layout ver="one"/>', ['invalid-property']],
    ['<template/>', ['wrong-root']],
    ['<setting/>', ['missing-element', 'missing-element']],
    ['<setting><input/><input/><output/></setting>', ['missing-property']],
    [
      '<setting><input/><output code="a"/><output/><output code="A"/></setting>',
      ['missing-property', 'duplicate-code'],
    ],
    ['<layout><param/><param code="a"/><param code="A"/></layout>', ['missing-property', 'duplicate-code']],
  ])('reports %s', (text, expected) => expect(codes(text)).toEqual(expected));

  it('bounds size and nesting', () => {
    const nested = (depth) => `<layout>${'<group>'.repeat(depth)}${'</group>'.repeat(depth)}</layout>`;
    expect([100, 101, 100_000].map((depth) => codes(nested(depth)))).toEqual([
      [],
      ['limit-exceeded'],
      ['limit-exceeded'],
    ]);
    expect(codes(nested(150), {}, { nesting: 150 })).toEqual([]);
    expect(mistakes('<layout/>', {}, { templateSize: 8 })).toEqual([expect.stringContaining('--limit templateSize=N')]);
  });
});

describe('validateModel', () => {
  it('checks a model built in code', () => {
    const members = [
      { kind: 'field', code: 'A', size: '3', sise: 1, align: 'middle' },
      { kind: 'field', start: 0 },
      { kind: 'section' },
    ];
    const model = {
      parameters: [{}],
      lookups: [],
      input: { children: [{ kind: 'section', code: 'row', members }] },
      outputs: [],
    };
    expect(validateModel(model).map(({ message }) => message)).toEqual([
      'template.parameters[0] has no code',
      'template.input.children[row].members[A] has the unknown property "sise"',
      'template.input.children[row].members[A].size must be of type integer',
      'template.input.children[row].members[A].align must be one of left, right, center',
      'template.input.children[row].members[1].start must be at least 1',
      'template.input.children[row].members[2] has a kind that cannot stand here',
    ]);
    expect(validateModel(null)).toHaveLength(1);
    expect(validateModel(load(LONG).model)).toEqual([]);
  });
});
