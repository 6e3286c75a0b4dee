import { execFileSync, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { decodeDocument, findEncoding } from '../../../src/base/values/encoding';
import { encodingNames } from '../../../src/base/values/encodings/names';
import { bytesOf, faultOf } from './support';
import { rowsUnder } from './tables';

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const EBCDIC = encodingNames().filter((name) => findEncoding(name).ebcdic);
const systemPages = String(spawnSync('iconv', ['-l']).stdout);

test.skipIf(!systemPages.includes('IBM1148'))('the EBCDIC tables are those of iconv', () => {
  expect(EBCDIC).toHaveLength(19);
  for (const name of EBCDIC) {
    const expected = execFileSync('iconv', ['-f', name.replace('cp', 'IBM'), '-t', 'UTF-8'], { input: EVERY_BYTE });
    expect(findEncoding(name).decode(EVERY_BYTE), name).toBe(expected.toString());
  }
});

test.each([...EBCDIC, 'windows-1252', 'iso-8859-1'])('%s keeps every byte', (name) => {
  const encoding = findEncoding(name);
  expect(encoding.encode(encoding.decode(EVERY_BYTE))).toEqual(EVERY_BYTE);
});

test('windows-1252 has its own characters from 0x80 to 0x9F', () => {
  const upper = EVERY_BYTE.subarray(0x80);
  // Only a streaming TextDecoder is right about these on Node 20.
  expect(findEncoding('cp1252').decode(upper)).toBe(new TextDecoder('windows-1252').decode(upper, { stream: true }));
});

test('every encoding writes plain text, and none writes ? for what it lacks', () => {
  for (const name of encodingNames()) {
    const encoding = findEncoding(name);
    expect(encoding.decode(encoding.encode('Ab 1?')), name).toBe('Ab 1?');
    expect(encoding.table?.length).toBe(encoding.kind === 'single-byte' ? 256 : undefined);
    const [lacking, code] = /^utf|gb18030/.test(name) ? ['\ud800', 'U+D800'] : ['😀', 'U+1F600'];
    expect(faultOf(() => encoding.encode(`a${lacking}b`)).message, name).toContain(code);
  }
});

test.each([
  ['utf-8', 'C3 AB EF BF BD E9 20', 5],
  ['utf-8', '41 E2 82', 1],
  ['utf-16le', '41 00 00 D8 41 00', 2],
  ['ascii', '41 80', 1],
  ['windows-1253', '41 42 AA', 2],
  ['shift_jis', '8E 52 93', 2],
])('%s refuses %s at offset %i', (name, hex, start) => {
  expect(faultOf(() => findEncoding(name).decode(bytesOf(hex)))).toMatchObject({
    code: 'invalid-encoding',
    details: { span: { start } },
  });
});

test.each(['utf-8', 'utf-16le', 'utf-16be', 'shift_jis', 'euc-jp', 'gb18030', 'big5'])(
  '%s streams at every chunk size',
  (name) => {
    const bytes = findEncoding(name).encode('a山田b山');
    for (let size = 1; size <= bytes.length; size++) {
      const decoder = findEncoding(name).createDecoder();
      let text = '';
      for (let start = 0; start < bytes.length; start += size) text += decoder.push(bytes.slice(start, start + size));
      expect(text + decoder.end()).toBe('a山田b山');
    }
    const cut = findEncoding(name).createDecoder();
    expect(cut.push(bytes.slice(0, -1)) + cut.end()).toBe('a山田b\ufffd');
  },
);

test('an unknown encoding gets a suggestion', () => {
  expect(faultOf(() => findEncoding('windos-1252')).details.hint).toBe('did you mean windows-1252?');
  for (const name of ['base64', '__proto__', ''])
    expect(faultOf(() => findEncoding(name)).code).toBe('unknown-encoding');
});

test.each(['utf-8', 'utf-16le', 'utf-16be'])('a document in %s is read with or without its mark', (name) => {
  for (const mark of ['', '\ufeff']) {
    expect(decodeDocument(findEncoding(name).encode(`${mark}<a>Zoë</a>`))).toEqual({ text: '<a>Zoë</a>' });
  }
});

test('a document is guessed only from its first bytes outside ASCII', () => {
  expect(decodeDocument(bytesOf('5A 6F EB'))).toEqual({ text: 'Zoë', guessed: 'windows-1252' });
  expect(faultOf(() => decodeDocument(bytesOf('C3 AB 20 EB'))).code).toBe('invalid-encoding');
  expect(decodeDocument(new Uint8Array())).toEqual({ text: '' });
});

test('a declared encoding holds unless the bytes disprove it', () => {
  expect(decodeDocument(bytesOf('A3'), 'windows-1250')).toEqual({ text: 'Ł' });
  expect(decodeDocument(bytesOf('FF FE 41 00'), 'utf-8')).toEqual({ text: 'A' });
  expect(decodeDocument(bytesOf('41 42'), 'utf-16')).toEqual({ text: 'AB' });
  expect(faultOf(() => decodeDocument(bytesOf('EB'), 'utf-8')).code).toBe('invalid-encoding');
});

test.each(rowsUnder('Encoding', 'Also'))('%s is also %s', (name, aliases) => {
  for (const alias of [name, ...aliases.split(', ')]) expect(findEncoding(alias).name).toBe(name);
});

test.each(rowsUnder('Family', 'Members'))('the %s encodings exist', (_, members) => {
  for (const name of members.split(/, | to /)) expect(findEncoding(name).name).toBe(name);
});
