import { describe, expect, it } from 'vitest';
import { convert, loadTemplate } from '../../../src/index';
import { withPlan } from '../../../src/node/load/template';
import { findEncoding } from '../../../src/base/values/encoding';
import { hex, imported, read, write } from '../../language/import/support';

const ACCOUNT = '01 A. 05 NAME PIC X(8). 05 QTY PIC S9(3). 05 BAL PIC S9(5)V99 COMP-3. 05 N PIC S9(4) COMP.';
const LENGTH = 17;
const accounts = Array.from({ length: 40 }, (_, index) => ({
  section: 'A',
  fields: { NAME: `Ada ${index}`, QTY: String(index - 5), BAL: (index * 37.25).toFixed(2), N: String(index) },
}));
const layout = async (options = {}, copybook = ACCOUNT) => (await imported(copybook, options)).xml;
const file = async (options) => write(await layout(options), accounts);

describe('reading and writing', () => {
  const pages = [
    37, 273, 277, 278, 280, 284, 285, 297, 500, 1047, 1140, 1141, 1142, 1143, 1144, 1145, 1146, 1147, 1148,
  ];

  it.each(pages)('keeps every character of page %i, and the same zoned signs', async (page) => {
    const xml = await layout({ encoding: `cp${page}` }, '01 R. 05 T PIC X(190). 05 P PIC S99. 05 M PIC S99.');
    const letters = Buffer.from(Array.from({ length: 190 }, (_, index) => 0x41 + index));
    const bytes = Buffer.concat([letters, hex('F1C0 F2D0')]);
    const records = await read(xml, bytes);
    expect(records[0].fields).toEqual({ T: findEncoding(`cp${page}`).decode(letters), P: '10', M: '-20' });
    expect(await write(xml, records)).toEqual(bytes);
  });

  it.each([
    [{ newline: 'none' }, 'C1 1C C2 2D'],
    [{ newline: 'rdw' }, '00060000 C11C 00060000 C22D'],
    [{ rdw: ['exclusive'] }, '00020000 C11C 00020000 C22D'],
    [{ rdw: ['little-endian'] }, '00000600 C11C 00000600 C22D'],
    [{ rdw: ['exclusive', 'little-endian'] }, '00000200 C11C 00000200 C22D'],
    [{ newline: 'bdw' }, '00100000 00060000 C11C 00060000 C22D'],
    [{ recordLength: 3 }, 'C11C40 C22D40'],
  ])('frames records with %j', async (options, bytes) => {
    const xml = await layout(options, '01 R. 05 K PIC X. 05 N PIC S9 COMP-3.');
    const records = await read(xml, hex(bytes));
    expect(records.map(({ fields }) => fields)).toEqual([
      { K: 'A', N: '1' },
      { K: 'B', N: '-2' },
    ]);
    expect(await write(xml, records)).toEqual(hex(bytes));
  });

  it.each(['none', 'rdw', 'bdw'])('keeps an imported layout on the fast path, with newline %s', async (newline) => {
    const xml = await layout({ newline }, `${ACCOUNT} 05 C PIC 99. 05 T PIC 9(4) COMP-3 OCCURS 3 DEPENDING ON C.`);
    const side = (name) =>
      xml
        .replace(/<\?xml.*/, '')
        .replace(' ver="1.0"', '')
        .replace(/(?<=<\/?)layout/g, name);
    const many = accounts.map(({ section, fields }) => ({ section, fields: { ...fields, T: [1, 2] } }));
    const bytes = await write(xml, Array(25).fill(many).flat());
    const template = await loadTemplate(`<setting>${side('input')}${side('output')}</setting>`);
    let machine;
    const observer = { attach: (instance) => (machine = instance.machine) };
    const observed = withPlan(template, { ...template.contents.plan, observer });
    expect(Buffer.from((await convert(observed, bytes)).bytes)).toEqual(bytes);
    expect(machine.slowRuns.reduce((sum, runs) => sum + runs)).toBeLessThan(100);
  });

  it('starts a new block before 32,760 bytes', async () => {
    const xml = await layout({ newline: 'bdw' });
    const many = Array(50).fill(accounts).flat();
    const bytes = await write(xml, many);
    expect(bytes.readUInt16BE(0)).toBeLessThanOrEqual(32_760);
    expect(bytes.length).toBe(many.length * (LENGTH + 4) + 8);
    expect(await read(xml, bytes)).toEqual(many);
  });

  it('skips bytes at both ends, and says that it does not write them', async () => {
    const bytes = Buffer.concat([hex('010101'), await file(), hex('0202')]);
    expect(await read(await layout({ skipstart: 3, skipend: 2 }), bytes)).toEqual(accounts);
    const side = '<section isdetail="true"><field code="A" size="1"/></section>';
    const { report } = await convert(
      `<setting><input format="fixed">${side}</input><output format="fixed" skipstart="3">${side}</output></setting>`,
      'a\n',
    );
    expect(report.warnings).toMatchObject([{ code: 'unwritten-bytes' }]);
  });

  const NESTED = `01 R. 05 N PIC 9 COMP-3. 05 G OCCURS 0 TO 2 DEPENDING ON N. 10 M PIC 9.
    10 V PIC S9 COMP-3 OCCURS 0 TO 2 DEPENDING ON M. 05 Z PIC X.`;

  it.each([
    [{}, '2F F1 1C F2 2C3D E9  0F E9'],
    [{ newline: 'rdw' }, '000B0000 2F F1 1C F2 2C3D E9  00060000 0F E9'],
    [{ recordLength: 8 }, '2F F1 1C F2 2C3D E9 40  0F E9 404040404040'],
    [{ stored: 'all' }, '2F F1 1C40 F2 2C3D E9  0F 404040 404040 E9'],
  ])('nests tables that depend on a field, with %j', async (options, bytes) => {
    const xml = await layout(options, NESTED);
    const records = await read(xml, hex(bytes));
    expect(records.map(({ fields }) => fields)).toEqual([
      {
        N: '2',
        G: [
          { M: '1', V: ['1'] },
          { M: '2', V: ['2', '-3'] },
        ],
        Z: 'Z',
      },
      { N: '0', G: [], Z: 'Z' },
    ]);
    expect(await write(xml, records)).toEqual(hex(bytes));
  });

  it('refuses more repetitions than a table has', async () => {
    const xml = await layout({}, NESTED);
    await expect(read(xml, hex('3F F0 F0 F0 E9'))).rejects.toThrow(/3.*2/);
    await expect(write(xml, [{ section: 'R', fields: { G: [{ V: [1, 2, 3] }] } }])).rejects.toThrow(/2/);
  });
});

describe('messages', () => {
  const toAscii = (bytes) => Buffer.from(findEncoding('cp037').decode(bytes), 'latin1');
  const toEbcdic = (bytes) => findEncoding('cp037').encode(bytes.toString('latin1'));
  const lined = (bytes, end) =>
    Buffer.concat(accounts.flatMap((_, index) => [bytes.subarray(index * LENGTH, (index + 1) * LENGTH), hex(end)]));
  const withReturns = (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');
  const poke = (offset, byte) => (bytes) => bytes.fill(byte, 3 * LENGTH + offset, 3 * LENGTH + offset + 1);
  const same = (bytes) => bytes;
  const [ASCII, RDW] = [{ encoding: 'latin1' }, { newline: 'rdw' }];

  it.each([
    ['a bad packed byte', {}, poke(12, 0xab), {}, /^00 AB 17 5C is not packed decimal: the byte AB at offset 1/],
    ['a bad zoned byte', {}, poke(9, 0x5b), {}, /F0 5B D2: 5B at offset 1/],
    ['translation to ASCII', {}, toAscii, {}, /damaged by a transfer in text mode: its text is ASCII/],
    [
      'translation with line ends',
      {},
      (bytes) => lined(toAscii(bytes), '0D0A'),
      {},
      /damaged by a transfer in text mode/,
    ],
    [
      'translation, with the layout changed to suit',
      {},
      toAscii,
      ASCII,
      /text mode: its packed and binary fields were translated to ASCII/,
    ],
    ['translation to EBCDIC', ASCII, toEbcdic, {}, /text mode: its packed and binary fields were translated to EBCDIC/],
    [
      'line ends in place of length words',
      {},
      (bytes) => lined(toAscii(bytes), '0A'),
      RDW,
      /text mode: it is ASCII, with line ends/,
    ],
    ['added line ends', {}, (bytes) => lined(bytes, '15'), {}, /line end 15 follows each record/],
    ['added carriage returns', {}, withReturns, {}, /text mode: a byte 0D was put before each 0A/],
    ['added carriage returns between length words', RDW, withReturns, RDW, /text mode: a byte 0D/],
    ['sound ASCII', ASCII, same, {}, /text is ASCII, not EBCDIC \(cp037\); hint: set encoding/],
    ['sound EBCDIC', {}, same, ASCII, /text is EBCDIC.*encoding="cp037"/],
    ['length words', RDW, same, {}, /each record has a length word.*newline="rdw"/],
    ['no length words', {}, same, RDW, /no length words.*newline="none"/],
    ['other length words', { rdw: ['exclusive', 'little-endian'] }, same, RDW, /rdw="exclusive little-endian"/],
    ['blocks', { newline: 'bdw' }, same, RDW, /in blocks.*newline="bdw"/],
    ['no blocks', RDW, same, { newline: 'bdw' }, /newline="rdw"/],
  ])('name %s', async (_, written, change, declared, message) => {
    await expect(read(await layout(declared), change(await file(written)))).rejects.toThrow(message);
  });

  it('name EBCDIC that is read as text', async () => {
    await expect(read(await layout({}, '01 R. 05 T PIC X(8).'), toEbcdic(Buffer.from('ADA  123')))).rejects.toThrow(
      /EBCDIC/,
    );
  });

  it('name ASCII beside binary fields, although every field could be read', async () => {
    const copybook = '01 R. 05 T PIC X(12). 05 N PIC 9(4) COMP.';
    await expect(read(await layout({}, copybook), 'Ada Okafor  \0\x01')).rejects.toThrow(/ASCII, not EBCDIC/);
    expect(await read(await layout({}, copybook), hex(`${'40'.repeat(11)}30 0001`))).toHaveLength(1);
  });

  it('name tables that are stored in full', async () => {
    const copybook = '01 R. 05 N PIC 9 COMP-3. 05 V PIC 9 OCCURS 4 DEPENDING ON N.';
    await expect(read(await layout({}, copybook), hex('1F F1F0F0F0 2F F1F2F0F0 1F F3F0F0F0'))).rejects.toThrow(
      /all seem to be 5 long.*stored="all"/,
    );
  });
});
