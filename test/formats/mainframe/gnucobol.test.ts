// A COBOL program and Flatwright share one copybook, and each reads what the other writes.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { imported, read, write } from '../../language/import/support';
import { runs } from '../../support/property';

/** Clauses, whole digits, decimals, and whether it may be negative. */
const FIELDS = [
  ['9(5)', 5, 0],
  ['S9(5)V99', 5, 2, true],
  ['S9(3) SIGN LEADING', 3, 0, true],
  ['S9(3)V9 SIGN LEADING SEPARATE', 3, 1, true],
  ['S9(3) SIGN TRAILING SEPARATE', 3, 0, true],
  ['9(4) COMP-3', 4, 0],
  ['S9(7)V99 COMP-3', 7, 2, true],
  ['S9(25)V9(6) PACKED-DECIMAL', 25, 6, true],
  ['SV9(5) COMP-3', 0, 5, true],
  ['S9(2) COMP', 2, 0, true],
  ['9(4) BINARY', 4, 0],
  ['S9(7)V99 COMP SYNC', 7, 2, true],
  ['S9(18) COMP', 18, 0, true],
  ['9(6) COMP-X', 6, 0],
  ['ZZ,ZZ9.99', 5, 2],
  ['ZZZ.ZZ', 3, 2],
  ['ZZ9.99-', 3, 2, true],
  ['+999.9', 3, 1, true],
  ['-9(4)', 4, 0, true],
  ['---,--9.99', 5, 2, true],
  ['++++9', 4, 0, true],
  ['$$,$$9.99CR', 4, 2, true],
  ['**,**9.99', 5, 2],
  ['99/99/99', 6, 0],
  ['999B999', 6, 0],
  ['9(4) BLANK WHEN ZERO', 4, 0],
];
const ENTRIES = FIELDS.map(([clauses], index) => `  05 F${index} PIC ${clauses}.`);
const COPYBOOK = `01 REC.\n  05 TAG PIC X(3).\n${ENTRIES.join('\n')}\n  05 N PIC 9 COMP-3.\n  05 T PIC S9(3) COMP-3 OCCURS 1 TO 3 DEPENDING ON N.\n`;
const NUMBERS = [...FIELDS.map((_, index) => `F${index}`), 'N'];

/** `write` fills records from the numbers on standard input, and `read` shows the numbers in the records. */
const PROGRAM = `
IDENTIFICATION DIVISION. PROGRAM-ID. EXCHANGE.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
  SELECT RECORD-FILE ASSIGN TO "records.dat" ORGANIZATION SEQUENTIAL.
DATA DIVISION. FILE SECTION.
FD RECORD-FILE RECORDING MODE V.
COPY "rec.cpy".
WORKING-STORAGE SECTION.
01 DIRECTION PIC X(5). 01 I PIC 9.
01 NUM PIC S9(25)V9(6) SIGN LEADING SEPARATE.
01 SHOWN REDEFINES NUM PIC X(32).
PROCEDURE DIVISION.
  ACCEPT DIRECTION FROM COMMAND-LINE
  IF DIRECTION = "write" PERFORM WRITE-ALL ELSE PERFORM READ-ALL END-IF
  CLOSE RECORD-FILE STOP RUN.
WRITE-ALL.
  OPEN OUTPUT RECORD-FILE
  PERFORM FOREVER
    MOVE 3 TO N MOVE SPACES TO REC
    ACCEPT TAG IF TAG = "END" EXIT PERFORM END-IF
    ${NUMBERS.map((name) => `ACCEPT SHOWN MOVE NUM TO ${name}`).join('\n')}
    PERFORM VARYING I FROM 1 BY 1 UNTIL I > N ACCEPT SHOWN MOVE NUM TO T(I) END-PERFORM
    WRITE REC
  END-PERFORM.
READ-ALL.
  OPEN INPUT RECORD-FILE
  PERFORM FOREVER
    READ RECORD-FILE AT END EXIT PERFORM END-READ
    DISPLAY TAG
    ${NUMBERS.map((name) => `MOVE ${name} TO NUM DISPLAY SHOWN`).join('\n')}
    PERFORM VARYING I FROM 1 BY 1 UNTIL I > N MOVE T(I) TO NUM DISPLAY SHOWN END-PERFORM
  END-PERFORM.
`;

function number([, whole, decimals, signed]) {
  const most = 10n ** BigInt(whole + decimals) - 1n;
  return fc
    .oneof(fc.constantFrom(0n, 1n, most, signed ? -most : most), fc.bigInt(signed ? -most : 0n, most))
    .map((units) => {
      const digits = String(units < 0n ? -units : units).padStart(decimals + 1, '0');
      return (units < 0n ? '-' : '') + (decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits);
    });
}

const records = fc
  .sample(
    fc.tuple(fc.tuple(...FIELDS.map(number)), fc.array(number(['', 3, 0, true]), { minLength: 1, maxLength: 3 })),
    runs(200),
  )
  .map(([values, T]) => ({
    section: 'REC',
    fields: {
      TAG: 'Ada',
      ...Object.fromEntries(values.map((value, index) => [`F${index}`, value])),
      N: String(T.length),
      T,
    },
  }));

function shown(value) {
  const [whole, fraction = ''] = value.replace('-', '').split('.');
  return (value.startsWith('-') ? '-' : '+') + whole.padStart(25, '0') + fraction.padEnd(6, '0');
}

const listing = (all) =>
  all.flatMap(({ fields }) => [fields.TAG, ...[...NUMBERS.map((name) => fields[name]), ...fields.T].map(shown)]);

describe.skipIf(spawnSync('cobc', ['--version']).error)('with GnuCOBOL, which must be installed', () => {
  let cwd, xml;
  const exchange = (direction, input) =>
    execFileSync(join(cwd, 'exchange'), [direction], {
      cwd,
      input,
      encoding: 'latin1',
      env: { ...process.env, COB_VARSEQ_FORMAT: '0' },
    });

  beforeAll(async () => {
    cwd = mkdtempSync(join(tmpdir(), 'flatwright-cobol-'));
    writeFileSync(join(cwd, 'rec.cpy'), COPYBOOK);
    writeFileSync(join(cwd, 'exchange.cob'), PROGRAM);
    // The signs and sizes of IBM's compilers.
    execFileSync('cobc', ['-x', '-free', '-fsign=EBCDIC', '-fbinary-size=2-4-8', 'exchange.cob'], {
      cwd,
      stdio: 'pipe',
    });
    ({ xml } = await imported(COPYBOOK, { encoding: 'iso-8859-1', rdw: ['exclusive'] }));
  });
  afterAll(() => rmSync(cwd, { recursive: true }));

  it('reads what COBOL writes, and writes the same bytes', async () => {
    exchange('write', [...listing(records), 'END\n'].join('\n'));
    const bytes = readFileSync(join(cwd, 'records.dat'));
    expect(listing(await read(xml, bytes))).toEqual(listing(records));
    expect((await write(xml, records)).toString('latin1')).toBe(bytes.toString('latin1'));
  });

  it('writes what COBOL reads', async () => {
    writeFileSync(join(cwd, 'records.dat'), await write(xml, records));
    expect(exchange('read').trimEnd().split('\n')).toEqual(listing(records));
  });
});
