import { bytesOf } from '../../../support/outcome';
import { field, fixed, numeric } from '../reading';
import { matching, reads, refuses, type Case } from './case';

const account = (more = {}) =>
  fixed(
    [
      field('Name', { size: 3 }),
      numeric('Packed', { usage: 'packed', size: 3, scale: 2 }),
      numeric('Zoned', { sign: 'overpunch', size: 3 }),
      numeric('Binary', { usage: 'binary', size: 2 }),
    ],
    { encoding: 'cp037', newline: 'none', ...more },
  );
const accounts = 'C18481 12345D F0F1C2 FFFE  C29640 00000C F1F2D0 0100';
const pair = (more) => fixed([field('K', { size: 1 }), numeric('N', { size: 1 })], { encoding: 'cp037', ...more });

const FRAMINGS = [
  [{}, 'C1F115 C2F20D25'],
  [{ newline: 'rdw' }, '00060000 C1F1 00060000 C2F2'],
  [{ newline: 'rdw', rdw: ['exclusive', 'little-endian'] }, '00000200 C1F1 00000200 C2F2'],
  [{ newline: 'bdw' }, '00100000 00060000 C1F1 00060000 C2F2'],
  [{ newline: 'bdw' }, '000A0000 00060000 C1F1 8000000A 00060000 C2F2'],
  [{ newline: 'none', skipstart: 3, skipend: 2 }, '010101 C1F1 C2F2 0202'],
];

const REFUSED = [
  [account(), accounts.replace('12345D', '1A345D'), /1A 34 5D/],
  [account(), accounts.replace('F0F1C2', 'F0C1C2'), /C1 at offset 1/],
  [account(), accounts.slice(0, -2), /10 of its 11 bytes/],
  [pair({ newline: 'rdw' }), 'C1F1C2F2', /C1 F1 C2 F2 are not/],
  [pair({ newline: 'bdw' }), '00090000 00060000 C1F1', /block 1 has 5 bytes left/],
  [pair({ newline: 'bdw' }), '00100000 00060000 C1F1', /cut short/],
  [pair({ encoding: undefined }), 'C1C3D4C540404040F0F1F2F3', /EBCDIC/],
  [pair({}), '41310A 42320A', /ASCII/],
];

export const MAINFRAME: Case[] = [
  ...['cp037', 'cp273'].map((encoding) =>
    reads(`text, packed, zoned and binary fields in ${encoding}`, account({ encoding }), bytesOf(accounts), [
      'Ada|-123.45|12|-2',
      'Bo|0.00|-120|256',
    ]),
  ),
  ...FRAMINGS.map(([more, bytes]) =>
    reads(`${JSON.stringify(more)} ${bytes}`, pair(more), bytesOf(bytes), ['A|1', 'B|2']),
  ),
  ...REFUSED.map(([layout, bytes, message]) =>
    refuses(`${message}`, layout, bytesOf(bytes), { message: matching(message) }),
  ),
  {
    name: 'a rejected record gets a block of its own',
    layout: pair({ newline: 'bdw' }),
    input: bytesOf('00100000 00060000 C1F1 00060000 C2E7'),
    options: { rejects: true },
    expected: { fault: { code: 'invalid-number' }, rejects: bytesOf('000A0000 00060000 C2E7').toString('latin1') },
  },
];
