import fc from 'fast-check';
import { expect, it } from 'vitest';
import { layoutToXml, templateToXml } from '../../../src/language/template/to-xml';
import { vocabularyOf } from '../../../src/language/template/vocabulary';
import { runs } from '../../support/property';
import { bare, load, modelOf } from './load';
import { FILES, LONG, TO_BANK } from './samples';

const character = fc.constantFrom(...'ab1 \t\r\n\\<>&"\';-]\x00\x01\u00a0é😀');
const text = fc.oneof(
  fc.string({ unit: character, minLength: 1, maxLength: 6 }),
  fc.constantFrom('tab', '&amp;', '\\t'),
);
const word = text.map((value) => `x${value}x`);

function valuesOf(name, property) {
  if (property.enum) return fc.constantFrom(...property.enum);
  if (property.type === 'boolean') return fc.boolean();
  if (property.type === 'integer') return fc.integer({ min: property.minimum ?? -5, max: property.maximum ?? 99 });
  if (property.type === 'array') return fc.uniqueArray(valuesOf(name, property.items), { minLength: 1, maxLength: 2 });
  if (property.pattern) return character;
  if (property['x-keywords']) return fc.oneof(fc.constantFrom(...property['x-keywords']), fc.constant('~'));
  return ['verbatim', 'characters', 'pattern'].includes(property['x-text']) ? text : word;
}

function part(kind, required) {
  const properties = [...vocabularyOf(kind).properties].filter(
    ([name]) => !['layout', 'use', 'schema', 'key', 'on', 'unmatched'].includes(name),
  );
  const optional = Object.fromEntries(properties.map(([name, property]) => [name, valuesOf(name, property)]));
  return fc.record({ ...optional, ...required }, { requiredKeys: Object.keys(required) });
}

const some = (...kinds) => fc.array(fc.oneof(...kinds), { maxLength: 2 });
const kindOf = (kind, inner = {}) => part(kind, { kind: fc.constant(kind), ...inner });
const field = kindOf('field');
const section = kindOf('section', { members: some(field, kindOf('fields', { members: some(field) })) });
// One with headings and no section is given a section for its rows.
const layout = part('layout', { children: some(section, kindOf('group', { children: some(section) })) }).filter(
  ({ headings, children }) => !headings || children.length > 0,
);

it('writes any layout so that it loads back the same', () => {
  const entries = fc.uniqueArray(fc.record({ key: text, value: text }), { selector: ({ key }) => key, maxLength: 2 });
  fc.assert(
    fc.property(layout, part('param', { code: word }), entries, text, (input, parameter, entries, comment) => {
      const extras = { parameters: [parameter], lookups: [{ code: 't', entries }] };
      const xml = layoutToXml(input, { ...extras, comments: () => comment });
      expect(modelOf(xml)).toEqual(bare({ ver: '1.0', ...extras, input, outputs: [] }));
      const template = { ver: '1.0', ...extras, input, outputs: [input] };
      expect(modelOf(templateToXml(template))).toEqual(bare(template));
    }),
    runs(150),
  );
});

it('writes the short form, with comments', () => {
  const { model } = load(LONG);
  expect(templateToXml(model, new Map([[model.input.children[0], 'a -- guess']])))
    .toBe(`<?xml version="1.0" encoding="UTF-8"?>
<setting ver="1.0">
  <input format="fixed">
    <!-- a - - guess -->
    <section code="detail" isdetail="true">
      <field code="1" type="Numeric" size="9"/>
    </section>
  </input>
  <output format="delimited">
    <section code="total" printremarks="false">
      <field code="Total" format="#,#0.00" formula="&lt;SUM>($1)" align="right">
        <source>detail|1</source>
        <source>detail|2</source>
      </field>
    </section>
  </output>
</setting>
`);
});

it('writes a merged output as an addition to its layout file', () => {
  const { model } = load(TO_BANK, FILES);
  const xml = templateToXml(model);
  expect(xml).not.toContain('size=');
  expect(modelOf(xml, FILES).outputs).toEqual(bare(model.outputs));
  expect(() => layoutToXml(model.outputs[0])).toThrow(/only merging/);
});
