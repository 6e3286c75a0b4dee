import { expect, it } from 'vitest';
import { faultOf, readAllWays, rowsOf } from './check';
import { field, fixed, hex, numeric } from './harness';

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

it.each(['cp037', 'cp273'])('reads text, packed, zoned and binary fields in %s', async (encoding) => {
  expect(await rowsOf(account({ encoding }), hex(accounts))).toEqual(['Ada|-123.45|12|-2', 'Bo|0.00|-120|256']);
});

it.each([
  [{}, 'C1F115 C2F20D25'],
  [{ newline: 'rdw' }, '00060000 C1F1 00060000 C2F2'],
  [{ newline: 'rdw', rdw: ['exclusive', 'little-endian'] }, '00000200 C1F1 00000200 C2F2'],
  [{ newline: 'bdw' }, '00100000 00060000 C1F1 00060000 C2F2'],
  [{ newline: 'bdw' }, '000A0000 00060000 C1F1 8000000A 00060000 C2F2'],
  [{ newline: 'none', skipstart: 3, skipend: 2 }, '010101 C1F1 C2F2 0202'],
])('cuts records with %j', async (more, bytes) => {
  expect(await rowsOf(pair(more), hex(bytes))).toEqual(['A|1', 'B|2']);
});

it.each([
  [account(), accounts.replace('12345D', '1A345D'), /1A 34 5D/],
  [account(), accounts.replace('F0F1C2', 'F0C1C2'), /C1 at offset 1/],
  [account(), accounts.slice(0, -2), /10 of its 11 bytes/],
  [pair({ newline: 'rdw' }), 'C1F1C2F2', /C1 F1 C2 F2 are not/],
  [pair({ newline: 'bdw' }), '00090000 00060000 C1F1', /block 1 has 5 bytes left/],
  [pair({ newline: 'bdw' }), '00100000 00060000 C1F1', /cut short/],
  [pair({ encoding: undefined }), 'C1C3D4C540404040F0F1F2F3', /EBCDIC/],
  [pair({}), '41310A 42320A', /ASCII/],
])('names what is wrong, %#', async (model, bytes, message) => {
  expect((await faultOf(model, hex(bytes))).message).toMatch(message);
});

it('gives a rejected record a block of its own', async () => {
  const { faults } = await readAllWays(pair({ newline: 'bdw' }), hex('00100000 00060000 C1F1 00060000 C2E7'));
  expect(faults).toMatchObject([{ source: hex('000A0000 00060000 C2E7').toString('latin1') }]);
});
