import { describe, expect, test } from 'vitest';
import { addJoin, enter, skipLinesLike, toggle } from '../../../src/apps/designer/actions/shortcuts';
import { fixIn, inPageWords } from '../../../src/apps/designer/hints';
import { nodesOf } from '../../../src/apps/designer/outline';
import { draftJoin } from '../../../src/apps/designer/worker/further-input';
import { importFor } from '../../../src/apps/designer/worker/specification';
import { planFor } from '../../../src/apps/designer/worker/examine';
import { outputIn } from '../../../src/apps/designer/worker/shipped-output';
import { after, analysisOf, modelOf, outputOf, shipped } from './support';

const TEMPLATE = `<setting ver="1.0">
  <input format="fixed">
    <section code="order" isdetail="true"><field code="Name" size="3"/><field code="Amount" size="4" type="Numeric" scale="2"/></section>
  </input>
  <output format="delimited">
    <section code="row" each="order" when="order|Amount > 1"><field code="Who" value=""/></section>
    <section code="end"><field value="END"/></section>
  </output>
</setting>`;
const DATA = 'Ann0150\nBob0050\n';

describe('as in a spreadsheet', () => {
  test.each([
    ['USD', 'USD'],
    ['order|name', 'Ann'],
    ['=order|Amount * 2', '3.00'],
    ["'order|Name", 'order|Name'],
  ])('%s typed in a row gives %s', async (text, value) => {
    const xml = await after(TEMPLATE, (edit, { field }) => enter(edit, field('row|Who'), text));
    expect(await outputOf(xml, DATA)).toBe(`${value}\nEND\n`);
  });

  test('a section is switched off, and on again with its own condition', async () => {
    const flip = (xml) => after(xml, (edit, { output }) => toggle(edit, output.sections[0]));
    const off = await flip(TEMPLATE);
    expect(await outputOf(off, DATA)).toBe('END\n');
    expect(await flip(off)).toBe(TEMPLATE);
  });

  test('a second file is joined, and its field is typed in a row', async () => {
    const text = 'Name,Town\nAnn,Leeds\nBob,Perth\n';
    const drafted = await draftJoin({ name: 'people.csv', bytes: Buffer.from(text), complete: true }, 'people', []);
    const joined = await after(TEMPLATE, (edit) =>
      addJoin(edit, drafted.xml, { code: drafted.code, key: drafted.fields[0], on: 'order|Name' }),
    );
    const xml = await after(joined, (edit, { field }) => enter(edit, field('row|Who'), 'people|Town'));
    expect(await outputOf(xml, DATA, { people: new File([text], 'people.csv') })).toBe('Leeds\nEND\n');
  });

  test('lines like a marked one are skipped', async () => {
    const xml = await after(TEMPLATE.replace('value=""', 'source="order|Name"'), (edit) =>
      skipLinesLike(edit, "Al's page 1 (a/b)"),
    );
    expect(await outputOf(xml, `Al's page 1 (a/b)\n${DATA}Al's page  12 (a/b)\nCyd0200\n`)).toBe('Ann\nCyd\nEND\n');
  });
});

describe('never green when wrong', () => {
  test('a total that lacks its decimals is put down to the template, with the fix', async () => {
    const total = (scale) =>
      `<section code="total"><field identifier="T" size="1"/><field code="Sum" size="5" type="Numeric" ${scale} control="SUM(order|Amount)"/></section></input>`;
    const problemsWith = async (scale) =>
      (await analysisOf(TEMPLATE.replace('</input>', total(scale)), `${DATA}T00200\n`)).problems;
    const [{ hint }] = await problemsWith('');
    expect(fixIn(hint)).toEqual({ on: 'field', name: 'scale', value: '2' });
    expect(inPageWords(hint)).toMatch(/^set Decimals to “2” on the field/);
    expect((await problemsWith('scale="2"')).filter(({ severity }) => severity === 'error')).toEqual([]);
  });

  test('a copybook with REDEFINES asks which field chooses', async () => {
    const items = [
      '01 PARTY.',
      '05 PARTY-KIND PIC X.',
      '05 COMPANY PIC X(6).',
      '05 CONTACT REDEFINES COMPANY PIC 9(6).',
    ];
    const file = new File([items.map((item) => `       ${item}\n`).join('')], 'party.cpy');
    expect((await importFor(file, undefined)).overlap.selectors).toContain('PARTY-KIND');
    const sections = [
      { item: 'COMPANY', values: ['C'] },
      { item: 'CONTACT', values: ['P'] },
    ];
    const { xml, overlap } = await importFor(file, undefined, { by: 'PARTY-KIND', sections });
    expect([overlap, xml.match(/<section /g).length]).toEqual([undefined, 2]);
  });

  test('a shipped layout as the target has one batch, an entry for each row, and no addenda', async () => {
    const output = outputIn(
      'nacha',
      planFor(modelOf('<layout layout="nacha"/>')),
      shipped('nacha-to-csv.xml').toString(),
    );
    const { outline, problems } = await analysisOf(TEMPLATE.replace(/<output.*<\/output>/s, output));
    const written = nodesOf(outline.outputs[0].children).filter(({ isOmitted }) => !isOmitted);
    expect(written.map(({ code, properties: { by } }) => code + (by ?? '')).join(' ')).toBe(
      "fileHeader batch'all' batchHeader payment entry batchControl fileControl",
    );
    expect(
      problems.filter(({ severity, message }) => severity === 'error' && !message.includes('nothing fills')),
    ).toEqual([]);
  });

  test('NUL bytes in a value are a problem', async () => {
    const { problems } = await analysisOf(TEMPLATE.replace('value=""', 'source="order|Name"'), 'A\0n0150\n');
    expect(problems).toContainEqual(
      expect.objectContaining({ field: 'row|Who', message: expect.stringContaining('NUL') }),
    );
  });
});
