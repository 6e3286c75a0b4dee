import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeBinary, encodeBinary, toHex } from '../../../src/base/values/binary';
import { zeroPad } from '../../../src/base/values/codec';
import { findEncoding } from '../../../src/base/values/encoding';
import { exactFromText } from '../../../src/base/values/exact';
import { valueToText } from '../../../src/base/values/text';
import { bytesOf, codecOf, faultOf, read } from './support';

const pages = ['values', 'encodings'].map((name) => readFileSync(`docs/${name}.md`, 'utf8')).join('\n');
const tables = pages.match(/^(?:\|.*\n)+/gm)!.map((table) => table.trim().split('\n').map(cellsOf));

function cellsOf(line: string) {
  return line
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('`', ''));
}

function rowsUnder(...headings: string[]) {
  const rows = tables.filter(([first]) => first.join() === headings.join()).flatMap((table) => table.slice(2));
  if (rows.length === 0) throw new Error(`no table is headed ${headings}`);
  return rows;
}

function propertiesOf(cell: string) {
  const pairs = [...cell.matchAll(/(\w+)="([^"]*)"/g)];
  return Object.fromEntries(pairs.map(([, name, text]) => [name, /scale|size|pivot/.test(name) ? Number(text) : text]));
}

function expectCell(action: () => string, cell: string) {
  if (!cell.startsWith('error: ')) return expect(action()).toBe(cell === 'empty' ? '' : cell);
  const fault = faultOf(action);
  expect(`${fault.message}\n${fault.details.hint}`).toContain(cell.slice('error: '.length));
}

test.each(rowsUnder('Field', 'Text', 'Reads as'))('%s reads %s as %s', (field, text, expected) => {
  expectCell(() => read(text, propertiesOf(field)), expected);
});

test.each(rowsUnder('Field', 'Value', 'Written as'))('%s writes %s as %s', (field, text, expected) => {
  const properties = propertiesOf(field);
  const value = codecOf({ type: properties.type ?? 'Numeric' }).parse(text);
  expectCell(() => zeroPad(codecOf(properties).format(value), properties.size ?? 0, properties.sign), expected);
});

test.each(rowsUnder('Field', 'Bytes', 'Value'))('%s holds %s as %s', (field, hex, text) => {
  const properties = propertiesOf(field);
  const options = { ...properties, signed: properties.sign !== 'none' };
  expect(valueToText(decodeBinary(bytesOf(hex), options))).toBe(text);
  expect(toHex(encodeBinary(exactFromText(text), options))).toBe(hex);
});

test.each(rowsUnder('Encoding', 'Also'))('%s is also %s', (name, aliases) => {
  for (const alias of [name, ...aliases.split(', ')]) expect(findEncoding(alias).name).toBe(name);
});

test.each(rowsUnder('Family', 'Members'))('the %s encodings exist', (_, members) => {
  for (const name of members.split(/, | to /)) expect(findEncoding(name).name).toBe(name);
});

test.each(rowsUnder('Encoding', 'Text', 'Bytes'))('%s stores %s as %s', (name, text, hex) => {
  expectCell(() => toHex(findEncoding(name).encode(text)), hex);
  if (!hex.startsWith('error')) expect(findEncoding(name).decode(bytesOf(hex))).toBe(text);
});
