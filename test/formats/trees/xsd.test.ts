// Importing schemas: choices, and schemas in several files.
import { expect, test } from 'vitest';
import { convert, DataError } from '../../../src';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { DiskFiles } from '../../../src/node/load/disk-files';
import { importFile } from '../../../src/tools/import';
import { folderWith } from '../../node/run/fixtures';
import { planOf, recordsOf, sampleOf } from '../../tools/sample/support';

const schema = (content: string, properties = '') =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:o="urn:o" xmlns:p="urn:p" elementFormDefault="qualified" ${properties}>${content}</schema>`;
const root = (content: string) => `<element name="r"><complexType>${content}</complexType></element>`;
const numbers = (names: string, properties = '') =>
  [...names].map((name) => `<element name="${name}" type="int" ${properties}/>`).join('');
const documentOf = (names: string) => `<r>${[...names].map((name) => `<${name}>1</${name}>`).join('')}</r>`;

function imported(main: string, others = {}) {
  const name = folderWith({ 'main.xsd': main, ...others }).path('main.xsd');
  return importFile({ name, bytes: Buffer.from(main) }, { files: new DiskFiles(name, [], DEFAULT_LIMITS) });
}

const isTaken = (xml: string, document: string) =>
  recordsOf(xml, Buffer.from(document)).then(
    () => true,
    (error) => (error instanceof DataError ? false : Promise.reject(error)),
  );

test.each([
  ['two', `<choice>${numbers('ab')}</choice>`, ['a', 'b'], ['', 'ab']],
  ['optional', `<choice minOccurs="0">${numbers('abc')}</choice>`, ['', 'c'], ['ab', 'bc', 'ac']],
  ['many', `<choice>${numbers('abcde')}</choice>`, ['a', 'e'], ['', 'be']],
  ['a branch may be empty', `<choice>${numbers('a')}${numbers('b', 'minOccurs="0"')}</choice>`, ['', 'b'], ['ab']],
  ['sequences', `<choice><sequence>${numbers('ab')}</sequence>${numbers('c')}</choice>`, ['ab', 'c'], ['', 'bc']],
  ['nested', `<choice><choice>${numbers('ab')}</choice>${numbers('c')}</choice>`, ['a', 'c'], ['ab', 'ac']],
  ['repeated', `<choice maxOccurs="unbounded">${numbers('ab')}</choice>`, ['aba'], []],
  ['a name in two branches', `<choice>${numbers('a')}<sequence>${numbers('ba')}</sequence></choice>`, ['a', 'ba'], []],
  ['a name that follows', `<sequence><choice>${numbers('ab')}</choice>${numbers('a')}</sequence>`, ['ba', 'aa'], []],
  ['substitutes', '<sequence><element ref="o:head"/></sequence>', ['x', 'y'], ['', 'xy']],
])('a choice: %s', async (_, content, sound, broken) => {
  const group = `<element name="head" abstract="true"/>${numbers('xy', 'substitutionGroup="o:head"')}`;
  const { xml } = await imported(schema(root(content) + group, 'targetNamespace="urn:o"'));
  const taken = await Promise.all([...sound, ...broken].map((names) => isTaken(xml, documentOf(names))));
  expect(taken).toEqual([...sound.map(() => true), ...broken.map(() => false)]);
});

test('a layout with a choice serves an output and a sample', async () => {
  const { xml } = await imported(schema(root(`<choice>${numbers('abc')}</choice>`)));
  expect((await sampleOf(planOf(xml))).toString()).toMatch(/<r><(\w)>[^<]+<\/\1><\/r>/);
  const template = '<setting><input layout="r"/><output layout="r"/></setting>';
  const templates = [folderWith({ 'r.xml': xml }).path('.')];
  const { bytes } = await convert(template, Buffer.from(documentOf('b')), { templates });
  expect(Buffer.from(bytes).toString()).toContain(documentOf('b'));
});

test('includes and imports are read, each name in its namespace', async () => {
  const code = (length: number) =>
    `<simpleType name="Code"><restriction base="string"><length value="${length}"/></restriction></simpleType>`;
  const fields =
    '<sequence><element name="a" type="o:Code"/><element name="b" type="p:Code"/><element ref="p:c"/></sequence>';
  const links = '<include schemaLocation="own.xsd"/><import namespace="urn:p" schemaLocation="other.xsd"/>';
  const { xml, notes } = await imported(schema(links + root(fields), 'targetNamespace="urn:o"'), {
    'own.xsd': schema(`<include schemaLocation="own.xsd"/>${code(2)}`),
    'other.xsd': schema(`<import schemaLocation="main.xsd"/>${code(3)}${numbers('c')}`, 'targetNamespace="urn:p"'),
  });
  expect(notes).toMatchObject([{ code: 'schema-namespace', place: { file: expect.stringContaining('other.xsd') } }]);
  const documents = ['ab</a><b>abc', 'abc</a><b>abc', 'ab</a><b>ab'].map((part) => `<r><a>${part}</b><c>1</c></r>`);
  expect(await Promise.all(documents.map((each) => isTaken(xml, each)))).toEqual([true, false, false]);
});

test.each([
  ['https://example.invalid/a.xsd', 'is not fetched'],
  ['absent.xsd', 'neither beside the schema'],
  ['../above.xsd', "outside the schema's folder"],
])('%s is left out with a warning', async (location, message) => {
  const { notes } = await imported(
    schema(`<include schemaLocation="${location}"/>${root(`<all>${numbers('a')}</all>`)}`),
  );
  expect(notes).toMatchObject([{ code: 'schema-left-out', message: expect.stringContaining(message) }]);
});

test('a fault in an included file has its place there', async () => {
  const failure = imported(schema(`<include schemaLocation="own.xsd"/>${root('')}`), {
    'own.xsd': '\n<schema><a></schema>',
  });
  await expect(failure).rejects.toMatchObject({
    diagnostics: [{ place: { file: expect.stringContaining('own.xsd'), line: 2 } }],
  });
});
