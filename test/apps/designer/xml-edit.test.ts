import { Text } from '@codemirror/state';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { treeOf, XmlEdit } from '../../../src/apps/designer/xml/edit';
import { decodeTemplate, encodeTemplate } from '../../../src/apps/designer/worker/template-bytes';
import { analysisOf } from './support';

const SHORT = `<layout format="fixed">
\t<section code='s' isdetail="true">
\t\t<!-- first -->
\t\t<field size = '2' code='A' /> <!-- after -->
\t\t<field code="B" size="3"/>
\t</section>
</layout>`;

const LONG = `<layout>
    <format>fixed</format>
    <header>
        <code>s</code>
        <field>
            <code>A</code>
            <size>
                2
            </size>
            <remarks/>
            <formula><SUM>(1) & 'x'</formula>
        </field>
    </header>
</layout>`;

function edited(text, work) {
  const edit = new XmlEdit(text);
  work(edit, edit.find(edit.root, ['field'], true), edit.find(edit.root, ['section'])[0]);
  // The editor is given only the changes.
  expect(edit.changes.apply(Text.of(text.split('\n'))).toString()).toBe(edit.text);
  return edit.text;
}

describe('a property', () => {
  test.each([
    ['changes in place', SHORT, 'size', '10', "'2'", "'10'"],
    ['escapes only the quote around it', SHORT, 'code', `"a'<&`, "'A'", `'"a&apos;&lt;&amp;'`],
    ['is added as an attribute', SHORT, 'type', 'Date', "'A' />", `'A' type="Date" />`],
    ['is taken away', SHORT, 'size', '', " size = '2'", ''],
    ['keeps its own line in the long form', LONG, 'size', '10', ' 2\n', ' 10\n'],
    ['fills an empty element', LONG, 'remarks', 'a<b', '<remarks/>', '<remarks>a&lt;b</remarks>'],
    [
      'is added as an element',
      LONG,
      'source',
      'r|B',
      '</formula>',
      '</formula>\n            <source><code>r|B</code></source>',
    ],
    ['takes its line with it', LONG, 'code', '', '\n            <code>A</code>', ''],
  ])('%s', (_, text, name, value, before, now) => {
    expect(edited(text, (edit, [field]) => edit.set(field, name, value))).toBe(text.replace(before, () => now));
  });

  test('that is set to what it is keeps its spelling', () => {
    expect(edited(LONG, (edit, [field]) => edit.set(field, 'formula', "<SUM>(1) & 'x'"))).toBe(LONG);
  });

  test('is loaded as it was typed, whatever it holds', async () => {
    const text = fc.string({ unit: fc.constantFrom(...`a <>&"'-]![;#\t\n😀`), minLength: 1 });
    await fc.assert(
      fc.asyncProperty(text, fc.constantFrom(SHORT, LONG), async (value, template) => {
        const xml = edited(template, (edit, [field]) => edit.set(field, 'remarks', value));
        expect((await analysisOf(xml)).outline.input.sections[0].fields[0].properties.remarks).toBe(value);
      }),
      { seed: 9, numRuns: 60 },
    );
  });
});

describe('an element', () => {
  const sketch = { name: 'field', properties: { code: 'N', size: 1 } };

  test('is inserted after the comment that ends a line', () => {
    expect(edited(SHORT, (edit, [first]) => edit.insert({ after: first }, sketch))).toBe(
      SHORT.replace('<!-- after -->', '<!-- after -->\n\t\t<field code="N" size="1"/>'),
    );
  });

  test('is spelled like its neighbours', () => {
    const section = { name: 'section', properties: { code: 't' }, children: [sketch] };
    expect(edited(LONG, (edit) => edit.insert({ inside: edit.root }, section))).toContain(`</header>
    <header>
        <code>t</code>
        <field>
            <code>N</code>
            <size>1</size>
        </field>
    </header>
</layout>`);
  });

  test('moves with its comments, and can be edited where it lands', () => {
    const xml = edited(SHORT, (edit, [first, second]) => {
      edit.move(first, { after: second });
      edit.set(first, 'size', 4);
    });
    expect(xml).toContain(
      `size="3"/>\n\t\t<!-- first -->\n\t\t<field size = '4' code='A' /> <!-- after -->\n\t</section>`,
    );
  });

  test('leaves its comments when it is removed', () => {
    expect(edited(SHORT, (edit, fields) => fields.forEach((field) => edit.remove(field)))).toContain(
      '<!-- first -->\n\t\t <!-- after -->\n\t</section>',
    );
  });
});

test('broken XML has no tree', () => {
  expect(treeOf('<setting><input></setting>')).toBeUndefined();
});

test.each([
  ['CRLF', Buffer.from('<layout name="é">\r\n</layout>\r\n')],
  ['a byte-order mark', Buffer.from('\ufeff<layout name="é">\n</layout>\n')],
  ['UTF-16', Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?>\r\n<layout name="é"/>', 'utf16le')],
  ['a declared encoding', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>\n<layout name="é"/>', 'latin1')],
])('a template with %s is saved as it came', (_, bytes) => {
  const { xml, spelling } = decodeTemplate('t.xml', bytes, undefined);
  expect(xml).toMatch(/^<[^\r]*"é"[^\r]*$/);
  expect(Buffer.from(encodeTemplate(xml, spelling))).toEqual(bytes);
});
