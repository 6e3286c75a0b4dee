import { expect, test } from 'vitest';
import { bytesOf, hex, outcomeOf } from '../../support/outcome';
import { read, write } from './fields';
import { rowsUnder } from './tables';

function propertiesOf(cell: string) {
  const pairs = [...cell.matchAll(/(\w+)="([^"]*)"/g)];
  return Object.fromEntries(pairs.map(([, name, text]) => [name, /scale|size|pivot/.test(name) ? Number(text) : text]));
}

function expectCell(result, cell: string) {
  if (!cell.startsWith('error: ')) expect(result).toBe(cell === 'empty' ? '' : cell);
  else expect(`${result.message}\n${result.hint}`).toContain(cell.slice('error: '.length));
}

function recode(from: string, to: string, data: Uint8Array) {
  const side = (name, encoding) =>
    `<${name} format="csv" delimiter="," encoding="${encoding}"><section code="row" isdetail="true"><field code="A"/></section></${name}>`;
  return outcomeOf(`<setting>${side('input', from)}${side('output', to)}</setting>`, data);
}

test.each(rowsUnder('Field', 'Text', 'Reads as'))('%s reads %s as %s', async (field, text, expected) => {
  expectCell(await read(text, propertiesOf(field)), expected);
});

test.each(rowsUnder('Field', 'Value', 'Written as'))('%s writes %s as %s', async (field, text, expected) => {
  expectCell(await write(text, propertiesOf(field)), expected);
});

test.each(rowsUnder('Field', 'Bytes', 'Value'))('%s holds %s as %s', async (field, digits, text) => {
  expect(await read(bytesOf(digits), propertiesOf(field))).toBe(text);
  expect(await write(text, propertiesOf(field))).toBe(digits);
});

test.each(rowsUnder('Encoding', 'Text', 'Bytes'))('%s stores %s as %s', async (name, text, digits) => {
  const { bytes, errors } = await recode('utf-8', name, Buffer.from(text));
  if (digits.startsWith('error')) return expectCell(errors[0], digits);
  const lineEnd = name.startsWith('utf-16') ? 2 : 1;
  expect(hex(bytes.subarray(0, -lineEnd))).toBe(digits.replaceAll(' ', ''));
  expect((await recode(name, 'utf-8', bytesOf(digits))).bytes.toString()).toBe(`${text}\n`);
});
