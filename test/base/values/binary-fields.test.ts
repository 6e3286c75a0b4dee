import { expect, test } from 'vitest';
import { bytesOf } from '../../support/outcome';
import { read, write } from './fields';

const packed = (digits: string, more = {}) => read(bytesOf(digits), { usage: 'packed', ...more });

test.each([
  ['1A', {}, '1'],
  ['1B', {}, '-1'],
  ['1C', {}, '1'],
  ['1D', {}, '-1'],
  ['1E', {}, '1'],
  ['1F', {}, '1'],
  ['0D', {}, '0'],
  ['40 40', {}, ''],
  ['20 20', {}, ''],
  ['00 00', {}, ''],
  ['01 2C', { scale: -2 }, '1200'],
  ['1D', { sign: 'none' }, expect.objectContaining({ code: 'negative-unsigned' })],
])('packed %s with %j', async (digits, properties, expected) => {
  expect(await packed(digits, properties)).toEqual(expected);
});

test('what rounds to zero has no minus', async () => {
  expect(await write('-0.001', { usage: 'packed', size: 2, scale: 2 })).toBe('00 0C');
});

test.each([
  ['1A 34 5D', 0],
  ['12 F4 5D', 1],
  ['12 34 AD', 2],
  ['12 34 56', 2],
])('the bad byte of %s is at %i', async (digits, start) => {
  const { message } = await packed(digits);
  expect(message).toContain(`${digits} is not packed decimal: the byte ${digits.split(' ')[start]} at offset ${start}`);
});

const error = (code: string) => expect.objectContaining({ code });

test.each([
  ['32767', 'binary', 2, {}, '7F FF'],
  ['-32768', 'binary', 2, {}, '80 00'],
  ['32768', 'binary', 2, {}, error('overflow')],
  ['-32769', 'binary', 2, {}, error('overflow')],
  ['65536', 'binary', 2, { sign: 'none' }, error('overflow')],
  ['-1', 'binary', 2, { sign: 'none' }, error('negative-unsigned')],
  ['10000', 'binary', 2, { digits: 4 }, error('overflow')],
  ['999.5', 'packed', 2, {}, error('overflow')],
  ['100', 'packed', 2, { digits: 2 }, error('overflow')],
  [`1${'0'.repeat(39)}`, 'float', 4, {}, error('overflow')],
  [`1${'0'.repeat(76)}`, 'ibm-float', 8, {}, error('overflow')],
  [`0.${'0'.repeat(60)}1`, 'float', 4, {}, error('overflow')],
  ['16777217', 'float', 4, {}, error('overflow')],
  ['16777217', 'float', 4, { rounding: 'half-even' }, '4B 80 00 00'],
  ['0', 'ibm-float', 4, {}, '00 00 00 00'],
  ['0.99999999', 'ibm-float', 4, { rounding: 'half-up' }, '41 10 00 00'],
])('%s as %s of %i bytes with %j is never cut to fit', async (value, usage, size, more, expected) => {
  expect(await write(value, { usage, size, ...more })).toEqual(expected);
});

test.each([
  ['80 00 00 00', 'float', '0'],
  ['00 00 00 00', 'ibm-float', '0'],
  ['42 01 00 00', 'ibm-float', '1'],
  ['7F 80 00 00', 'float', error('invalid-float')],
  ['FF F8 00 00 00 00 00 00', 'float', error('invalid-float')],
  ['00 00', 'float', expect.objectContaining({ message: expect.stringMatching(/4 or 8/) })],
])('%s as %s, at the edge', async (digits, usage, expected) => {
  expect(await read(bytesOf(digits), { usage })).toEqual(expected);
});
