import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { convertFile } from '../../../src';
import { folderWith } from '../../node/run/fixtures';
import { reading, writing } from './support';

const schema = (content) =>
  `<?xml version="1.0" encoding="ISO-8859-1"?>\n<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n${content}</xs:schema>`;
const XML = 'format="xml" path="r" schema="r.xsd"';
const FILES = {
  'r.xsd': schema(`<xs:include schemaLocation="types.xsd"/><xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="v" type="Short" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>`),
  'types.xsd': schema(
    '<xs:simpleType name="Short"><xs:restriction base="xs:string"><xs:maxLength value="2"/></xs:restriction></xs:simpleType>',
  ),
  'write.xml': writing(`${XML} indent="1"`, '<section code="v" each="row"><field code="A" path="."/></section>'),
  'read.xml': reading(XML, '<section code="v" isdetail="true"><field code="A" path="."/></section>', 'v', 'A'),
};

async function run(template, input, changes = {}, options = {}) {
  const { path } = folderWith({ ...FILES, input, ...changes });
  const faults = await convertFile(path(template), path('input'), path('output'), options).then(
    () => undefined,
    (error) => error.diagnostics ?? error,
  );
  return faults ? { faults, isWritten: existsSync(path('output')) } : readFileSync(path('output'), 'utf8');
}

const refusal = (code, line, message) => ({
  faults: [{ code, ...(line && { place: { line } }), message: expect.stringMatching(message) }],
  isWritten: false,
});

it('an output is released only if it fits', async () => {
  expect(await run('write.xml', 'ab\n')).toContain('<v>ab</v>');
  expect(await run('write.xml', 'ab\nabc\n')).toMatchObject(refusal('schema-mismatch', 4, /r\/v\[2\].*maxLength/));
});

it('an input must fit, in what the layout passes over too', async () => {
  expect(await run('read.xml', '<r><v>ab</v></r>')).toBe('ab\n');
  expect(await run('read.xml', '<r><v>ab</v>\n<w/></r>')).toMatchObject(
    refusal('schema-mismatch', 2, /'w'.*not expected/),
  );
  expect(await run('read.xml', '<r><v>ab</v>')).toMatchObject(refusal('invalid-xml', 1, /ends before/));
});

it.each([
  [{ 'types.xsd': schema('') }, {}, refusal('invalid-schema', 4, /Short/)],
  [{ 'r.xsd': schema('<xs:include schemaLocation="gone.xsd"/>') }, {}, refusal('missing-file', 3, /gone.xsd/)],
  [{}, { limits: { validatedSize: 20 } }, refusal('limit-exceeded', undefined, /too large to be validated/)],
])('says what keeps it from validating', async (changes, options, expected) => {
  expect(await run('write.xml', 'a\n', changes, options)).toMatchObject(expected);
});

it('the command writes nothing to a pipe that does not fit', () => {
  const { path } = folderWith(FILES);
  const convert = (input) =>
    spawnSync(process.execPath, ['dist/cli.js', 'convert', path('write.xml')], { input, encoding: 'utf8' });
  expect(convert('ab\n')).toMatchObject({ status: 0, stdout: expect.stringContaining('<v>ab</v>') });
  expect(convert('ab\nabc\n')).toMatchObject({ status: 1, stdout: '' });
});
