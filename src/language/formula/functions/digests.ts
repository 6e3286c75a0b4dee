import { Op } from '../../../vm/opcodes';
import { hexDigits } from '../../../base/values/hex';
import { whole, type Exact } from '../../../base/values/value';
import { oneCharacter, wholeNumber } from './arguments';
import { optional, required, type FunctionDescriptor } from './descriptor';
import { noLonger, textUpTo } from '../range';

const TEXT = required('text', 'Char');
const CRC_POLYNOMIAL = 0xedb88320;

let hashes: typeof import('@noble/hashes/sha2') | undefined;

function sha256(text: string): string {
  hashes ??= require('@noble/hashes/sha2') as typeof import('@noble/hashes/sha2');
  return hexDigits(hashes.sha256(new TextEncoder().encode(text)));
}

function crc32(text: string): string {
  let remainder = -1;
  for (const byte of new TextEncoder().encode(text)) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (CRC_POLYNOMIAL & -(remainder & 1));
  }
  return (~remainder >>> 0).toString(16).padStart(8, '0');
}

function mask(text: string, keep: Exact, cover: string): string {
  const characters = [...text];
  const hidden = Math.max(0, characters.length - wholeNumber(keep, 'the count that MASK keeps', 0));
  return oneCharacter(cover, 'the cover of MASK').repeat(hidden) + characters.slice(hidden).join('');
}

export const DIGEST_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'CRC32',
    group: 'integrity',
    parameters: [TEXT],
    returns: 'Char',
    summary: 'The CRC-32 of the text in UTF-8, as in zip, in 8 hexadecimal digits. Empty stays empty.',
    example: ["CRC32('123456789')", 'cbf43926'],
    range: () => textUpTo(8),
    paths: { evaluate: (text: string) => text && crc32(text) },
  },
  {
    name: 'SHA256',
    group: 'integrity',
    parameters: [TEXT],
    returns: 'Char',
    summary: 'The SHA-256 of the text in UTF-8, in 64 hexadecimal digits. Empty stays empty.',
    example: ["LEFT(SHA256('abc'), 16)", 'ba7816bf8f01cfea'],
    range: () => textUpTo(64),
    paths: { evaluate: (text: string) => text && sha256(text) },
  },
  {
    name: 'MASK',
    group: 'integrity',
    parameters: [TEXT, optional('keep', 'Numeric', whole(4)), optional('cover', 'Char', '*')],
    returns: 'Char',
    summary: 'The text with all but its last `keep` characters (default 4) replaced by `cover` (default `*`).',
    example: ["MASK('123456789')", '*****6789'],
    range: noLonger,
    paths: { evaluate: mask, fast: Op.Mask },
  },
];
