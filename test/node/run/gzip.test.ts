import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { gunzip } from '../../../src/node/gzip';

const [ONE, TWO] = ['one\n', 'two\n'].map((text) => gzipSync(text));
const LONG = 'x'.repeat(3_000_000);
const zeros = (count) => Buffer.alloc(count);

async function unpacked(parts, size) {
  const bytes = Buffer.concat(parts);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  let text = '';
  for await (const chunk of gunzip('in.gz', chunks(), DEFAULT_LIMITS)) text += chunk;
  return text;
}

const SIZES = [1, 7, ONE.length, ONE.length + 1, 1e6];

test.each([
  ['members that follow each other', [ONE, TWO], 'one\ntwo\n'],
  ['zeros to the end', [ONE, TWO, zeros(100)], 'one\ntwo\n'],
  ['zeros after a long member', [gzipSync(LONG), zeros(1)], LONG],
])('a gzip file may have %s, however it arrives', async (_, parts, text) => {
  for (const size of SIZES) expect((await unpacked(parts, size)) === text).toBe(true);
});

test.each([
  ['a member after one zero', [ONE, zeros(1), TWO], 'more data after a zero byte'],
  ['a member after many zeros', [gzipSync(LONG), zeros(512), TWO], 'more data after a zero byte'],
  ['text after zeros', [ONE, zeros(3), Buffer.from('x')], 'more data after a zero byte'],
  ['text after a member', [ONE, Buffer.from('text')], 'damaged'],
  ['half a member', [ONE, TWO.subarray(0, 15)], 'cut off'],
])('a gzip file with %s is refused, however it arrives', async (_, parts, message) => {
  for (const size of SIZES) await expect(unpacked(parts, size)).rejects.toThrow(message);
});
