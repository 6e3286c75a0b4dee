import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { afterAll, describe, expect, it } from 'vitest';
import { convert } from '../../../src/index';
import { hex, imported, placesOf, read, refusal, write } from './support';

describe('COPY', () => {
  const BOOKS = {
    'place.cpy': "05 :P:-TOWN PIC X(4).\n05 OLD-ZIP PIC\n  9(5).\n05 OLD PIC X VALUE 'OLD COPY X.'.",
    'OUTER.CPY': '05 A PIC X.\nCOPY INNER.',
    'lib/INNER': '05 C PIC XXX.',
    INNER: '05 B PIC XX.',
    'LOOP.cbl': 'COPY LOOP.',
    'BAD.cpy': '\n05 B PIC Q.',
  };
  const findCopybook = (name) => BOOKS[name] && { file: name, bytes: Buffer.from(BOOKS[name]) };

  // prettier-ignore
  it.each([
    ['01 R. COPY OUTER. 05 Z PIC X.', 'A 1+1,B 2+2,Z 4+1'],
    ['COPY "INNER" OF lib SUPPRESS.', 'C 1+3'],
    ['COPY OUTER REPLACING A BY B B BY A.', 'B 1+1,A 2+2'],
    ['COPY PLACE REPLACING ==:P:== BY ==HOME==\n OLD BY NEW.', 'HOME-TOWN 1+4,OLD-ZIP 5+5,NEW 10+1'],
    ['COPY PLACE REPLACING LEADING ==:P:-== BY ====, LEADING ==OLD-== BY ==N-== ==PIC 9(5).== BY ==PIC 9.==.', 'TOWN 1+4,N-ZIP 5+1,OLD 6+1'],
    ['COPY PLACE REPLACING TRAILING ==TOWN== BY ==CITY==.', ':P:-CITY 1+4,OLD-ZIP 5+5,OLD 10+1'],
    ['01 R. 05 NO-COPY PIC X. *> COPY NONE.', 'NO-COPY 1+1'],
  ])('%s', async (text, places) => {
    expect(placesOf(await imported(text, { findCopybook })).join()).toBe(places);
  });

  it.each([
    ['COPY LOOP.', /copies itself/, 'LOOP.cbl:1'],
    ['01 R.\nCOPY BAD.', /cannot be read/, 'BAD.cpy:2'],
    ['01 R.\nCOPY INNER REPLACING B.', /COPY statement cannot be read/, 'paper.txt:2'],
  ])('%j is refused', async (text, cause, where) => {
    const { message, place } = await refusal(text, { findCopybook });
    expect([message, `${place.file}:${place.line}`]).toEqual([expect.stringMatching(cause), where]);
  });

  const folder = mkdtempSync(`${tmpdir()}/copy-`);
  afterAll(() => rmSync(folder, { recursive: true }));
  it('finds its copybook on the search path, when a template names the outer one', async () => {
    mkdirSync(`${folder}/more`);
    writeFileSync(`${folder}/order.cpy`, '01 R. COPY PART.');
    writeFileSync(`${folder}/more/part.cpy`, '05 B PIC XX.');
    const output = '<output format="csv"><section code="o" each="R"><field code="B"/></section></output>';
    const template = `<setting ver="1.0"><input layout="order.cpy"/>${output}</setting>`;
    expect((await convert(template, Buffer.from('ab\n'), { templates: [folder, `${folder}/more`] })).text).toBe('ab\n');
  });
});

describe('storage', () => {
  // prettier-ignore
  it.each([
    ['PIC 9(3)V9 COMP-6', {}, '1234', '123.4'],
    ['PIC 9(3) COMP-6', {}, '0042', '42'],
    ['PIC S9(3) COMP-6', {}, '042d', '-42'],
    ['PIC N(3)', {}, '65e5 0041 0020', '日A'],
    ['PIC N(2) NATIONAL JUSTIFIED', { encoding: 'utf-8' }, '0020 010a', 'Ċ'],
    ['PIC S99 USAGE NATIONAL SIGN LEADING SEPARATE', {}, '002d 0030 0037', '-7'],
    ['PIC G(2) DISPLAY-1', { encoding: 'shift_jis', newline: 'none' }, '93fa 8140', '日'],
  ])('%s', async (clauses, options, bytes, value) => {
    const { xml } = await imported(`01 R. 05 V ${clauses}.`, options);
    const records = Array(3).fill({ section: 'R', fields: { V: value } });
    expect(await read(xml, hex(bytes.repeat(3)))).toEqual(records);
    expect(await write(xml, records)).toEqual(hex(bytes.repeat(3)));
  });

  it.each([
    ['PIC 9(3) COMP-6', '1000', /does not fit in 3 digits/],
    ['PIC 99 COMP-6', '-1', /negative/],
    ['PIC N(2)', 'abc', /"abc"/],
  ])('%s cannot hold %s', async (clauses, value, cause) => {
    const { xml } = await imported(`01 R. 05 V ${clauses}.`);
    await expect(write(xml, [{ section: 'R', fields: { V: value } }])).rejects.toThrow(cause);
  });

  it('passes over double-byte EBCDIC, with a warning', async () => {
    const result = await imported('01 R. 05 K PIC G(2) DISPLAY-1. 05 N PIC 9 COMP-3.');
    expect([placesOf(result), result.notes.map(({ code }) => code)]).toEqual([
      ['- 1+4', 'N 5+1'],
      expect.arrayContaining(['graphic-text']),
    ]);
  });
});

describe('REDEFINES after a table whose length varies', () => {
  const copybook = `01 R. 05 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING ON N.
    05 DAY. 10 MM PIC XX. 10 DD PIC XX. 05 WHOLE REDEFINES DAY PIC X(4).
    05 FILLER REDEFINES DAY. 10 FILLER PIC X. 10 M PIC 9. 05 LAST-ONE PIC X.`;

  it('moves with what it redefines', async () => {
    const { xml } = await imported(copybook);
    expect(await read(xml, '2ab0331z\n00331z\n')).toMatchObject(
      Array(2).fill({ fields: { MM: '03', DD: '31', WHOLE: '0331', M: '3', 'LAST-ONE': 'z' } }),
    );
    await expect(read(xml, '0ab31z\n')).rejects.toThrow(/overlaps another/);
  });
});
