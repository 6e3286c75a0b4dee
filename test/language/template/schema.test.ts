import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { withTables } from '../../../schemas/tables.mjs';
import { xsdText } from '../../../schemas/xsd.mjs';
import { ELEMENT_KINDS, vocabularyOf } from '../../../src/language/template/vocabulary';
import { layout, mistakes } from './load';
import { BANK, LONG, SHORT, TO_BANK } from './samples';

const read = (path) => readFileSync(path, 'utf8');
const page = read('docs/templates.md');

describe('what `node schemas/build.mjs` writes', () => {
  it('is up to date', () => {
    expect(read('schemas/template.xsd')).toBe(xsdText());
    expect(page).toBe(withTables(page));
    expect(read('src/language/template/validator.generated.js')).not.toMatch(/require\(|import /);
  });

  it('documents every property', () => {
    const properties = ELEMENT_KINDS.flatMap((kind) => [...vocabularyOf(kind).properties]);
    const missing = properties.filter(([, { description }]) => !page.includes(description.replaceAll('|', '\\|')));
    expect(missing.map(([name]) => name)).toEqual(['ver', 'zone']);
    expect(page).toContain('`zone`');
    expect(page).toContain('`ver="1.0"`');
  });
});

it('loads the whole templates in the reference', () => {
  const examples = [...page.matchAll(/```xml\n(<(setting|layout) ver[\s\S]*?)```/g)].map((match) => match[1]);
  const bank = examples.find((text) => text.includes('code="close"'));
  expect(examples.map((text) => mistakes(text, { 'bank.xml': bank }))).toEqual([[], [], [], []]);
});

const xmllint = (input) =>
  spawnSync('xmllint', ['--noout', '--schema', 'schemas/template.xsd', '-'], { input, encoding: 'utf8' });
const absent = xmllint('').error !== undefined;
if (absent) console.warn('xmllint is not installed, so the XSD is not tested');

describe.skipIf(absent)('the XSD', () => {
  const shipped = ['templates', 'examples']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith('.xml') && /<(setting|layout)\b/.test(read(path)));
  const samples = {
    LONG,
    SHORT,
    BANK,
    TO_BANK,
    words: '<layout rdw="Exclusive, little-endian" newline="~" trim="Both"/>',
  };

  it.each([...Object.entries(samples), ...shipped.map((path) => [path, readFileSync(path)])])(
    'accepts %s',
    (_, text) => {
      expect(xmllint(text).stderr).toBe('- validates\n');
    },
  );

  it.each(['<field sise="1"/>', '<field size="0"/>', '<field><align>middle</align></field>', '<group/>'])(
    'refuses %s',
    (field) => {
      expect(xmllint(layout(field)).stderr).toContain('fails to validate');
    },
  );
});
