import { describe, expect, test } from 'vitest';
import { addBreak, moveBreak, removeBreak } from '../../../src/apps/designer/actions/breaks';
import {
  acceptSuggestions,
  addField,
  addTotal,
  changeFormat,
  fill,
  groupBy,
} from '../../../src/apps/designer/actions/mapping';
import { rename } from '../../../src/apps/designer/actions/rename';
import { addSection, asElement, movePart, removePart, wrapInGroup } from '../../../src/apps/designer/actions/structure';
import { after, outputOf, shipped } from './support';

const template = (fields, written, settings = '') => `<setting>
  <input format="fixed"${settings}>
    <section code="sale" isdetail="true">
      ${fields}
    </section>
  </input>
  <output format="delimited">
    <section code="row" isdetail="true">
      ${written}
    </section>
  </output>
</setting>`;

const SALES = template(
  '<field code="Shop" size="2"/><field code="Item" size="3"/><field code="Amount" size="3" type="Numeric"/>',
  '<field code="Shop"/><field code="Item"/><field code="Amount"/>',
);
const DATA = 'NYpen010\nLAink005\nNYpad200\n';
const ROWS = 'NY,pen,10\nLA,ink,5\nNY,pad,200\n';

describe.each([
  ['sizes', 'size="4"', 'size="4"'],
  ['starts and sizes', 'start="1" size="4"', 'start="5" size="4"'],
  ['starts and ends', 'start="1" end="4"', 'start="5" end="8"'],
  ['all three', 'start="1" end="4" size="4"', 'start="5" end="8" size="4"'],
])('a break in fields written with %s', (_, first, second) => {
  const xml = template(`<field code="A" ${first}/><field code="B" ${second}/>`, '<field code="A"/><field code="B"/>');
  test.each([
    ['is added, and what it cuts off is still written', addBreak, [1], 'a,bcd,efgh\n'],
    ['moves', moveBreak, [4, 6], 'abcdef,gh\n'],
    ['stops short of the next', moveBreak, [4, 20], 'abcdefg,h\n'],
    ['is removed', removeBreak, [4], 'abcdefgh\n'],
  ])('%s', async (_, action, positions, expected) => {
    const changed = await after(xml, (edit, { input }) => action(edit, input.sections[0], ...positions));
    expect(await outputOf(changed, 'abcdefgh\n')).toBe(expected);
  });
});

describe('renaming', () => {
  test('follows a field into rules', async () => {
    const ruled = SALES.replace('type="Numeric"/>', 'type="Numeric"><rule code="r" assert="Shop &lt;> Item"/></field>');
    expect(await after(ruled, (edit, { field }) => rename(edit, field('sale|Item'), 'Article'))).toMatch(
      /assert="Shop &lt;\S+ Article"/,
    );
  });

  const xml = template(
    `<field code="Left" size="1" type="Numeric"/><field code="Twice" formula="Left * 2"/>`,
    `<field code="Left"/><field code="S" source="sale|Left"/>
     <field code="F" formula="LEFT('Left', 2) &amp; [left] &amp; sale | Left &amp; @Left &amp; Twice &amp; COUNT(sale)"/>`,
  );
  test.each([
    ['an input field', ({ field }) => field('sale|Left')],
    ['an input section', ({ input }) => input.sections[0]],
    ['an output field', ({ field }) => field('row|Left')],
  ])('%s leaves the output as it was', async (_, find) => {
    for (const code of ['Fresh', 'Due date']) {
      const changed = await after(xml, (edit, parts) => rename(edit, find(parts), code));
      expect(changed).toContain(`code="${code}"`);
      expect(await outputOf(changed, '4\n')).toBe('4,4,Le44481\n');
    }
  });

  test('a drafted name carries over to its heading, and a chosen one does not', async () => {
    const drafted = SALES.replaceAll('Shop', 'Text1').replace('"delimited"', '"delimited" headings="true"');
    const first = await after(drafted, (edit, { field }) => rename(edit, field('sale|Text1'), 'Branch'));
    const second = await after(first, (edit, { field }) => rename(edit, field('sale|Branch'), 'Store'));
    expect(await outputOf(second, DATA)).toBe(`Branch,Item,Amount\n${ROWS}`);
  });

  test('a field that is found by its heading is still found', async () => {
    const headed = SALES.replace('"fixed"', '"delimited" headings="true"');
    const data = 'Amount,Item,Shop\n10,pen,NY\n';
    const changed = await after(headed, (edit, { field }) => rename(edit, field('sale|Item'), 'Article'), data);
    expect(await outputOf(changed, data)).toBe('NY,pen,10\n');
  });
});

test.each([
  ['fixed', SALES, DATA],
  ['delimited', SALES.replace('"fixed"', '"delimited"'), ROWS],
])('removing a field of a %s input moves no other', async (_, xml, data) => {
  const changed = await after(xml, (edit, { field }) => removePart(edit, field('sale|Item')));
  expect(await outputOf(changed, data)).toBe('NY,10\nLA,5\nNY,200\n');
});

test('groups, subtotals and totals', async () => {
  let xml = await after(SALES, (edit, { output, field }) =>
    groupBy(edit, output.sections[0], field('sale|Shop'), true),
  );
  xml = await after(xml, (edit, { output, field }) =>
    addTotal(edit, { name: 'SUM', of: field('sale|Amount'), scope: output.children[0] }),
  );
  xml = await after(xml, (edit, { output, field }) =>
    addTotal(edit, { name: 'SUM', of: field('sale|Amount'), scope: output }),
  );
  xml = await after(xml, (edit, { output, input }) =>
    addTotal(edit, { name: 'COUNT', of: input.sections[0], scope: output }),
  );
  expect(await outputOf(xml, DATA)).toBe('LA,ink,5\nSUBTOTAL,5\nNY,pen,10\nNY,pad,200\nSUBTOTAL,210\nTOTAL,215,3\n');
});

test('a header is added, and steps into a group', async () => {
  let xml = await after(SALES, (edit, { input }) => addSection(edit, input, 'header', { text: 'MARCH' }));
  xml = await after(xml, (edit, { input }) => wrapInGroup(edit, input.sections[1]));
  xml = await after(xml, (edit, { input }) => movePart(edit, input.sections[0], 1));
  expect(xml).toMatch(
    /\n {4}<group code="group" isdetail="true">\n {6}<section code="header">\n {8}<field code="Field1" size="5"\/>/,
  );
});

test('a field is filled in one way at a time', async () => {
  let xml = await after(SALES, (edit, { field }) => fill(edit, field('row|Shop'), 'source', 'sale|Item, sale|Shop'));
  expect(await outputOf(xml, 'NYpen010\n')).toBe('penNY,pen,10\n');
  xml = await after(xml, (edit, { field }) => fill(edit, field('row|Shop'), 'value', 'X'));
  expect(xml).not.toContain('source');
  expect(await outputOf(xml, 'NYpen010\n')).toBe('X,pen,10\n');
});

test('like names are suggested, and a fixed output gets sizes', async () => {
  let xml = await after(SALES.replace('<field code="Amount"/>', '<field code="Amt"/>'), (edit, { output }) =>
    acceptSuggestions(edit, output),
  );
  xml = await after(xml, (edit, { output }) => changeFormat(edit, output, 'fixed', new Map()));
  xml = await after(xml, (edit, { output, field }) => addField(edit, output.sections[0], field('sale|Shop')));
  expect(await outputOf(xml, 'NYpen010\n')).toBe('NYpen 10NY\n');
});

test('a field of a layout file is named in the template once, however often it is changed', async () => {
  let xml = SALES.replace(/<output[^]*<\/output>/, '<output layout="nacha"/>');
  for (const source of ['sale|Item', 'sale|Amount'])
    xml = await after(xml, (edit, { field }) => fill(edit, field('entry|Amount'), 'source', source));
  expect(xml).toContain(`<output layout="nacha">
    <section code="entry">
      <field code="Amount" source="sale|Amount"/>
    </section>
  </output>`);
});

test('a layout file serves as the input element', async () => {
  const mapping = shipped('aba-to-csv.xml').toString();
  const inlined = mapping.replace('<input layout="aba"/>', () =>
    asElement(shipped('aba.xml').toString(), 'layout', 'input'),
  );
  expect(inlined).not.toContain('layout="aba"');
  expect(await outputOf(inlined, shipped('samples/payments.aba'))).toBe(
    await outputOf(mapping, shipped('samples/payments.aba')),
  );
});
