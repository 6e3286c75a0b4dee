import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TemplateError } from '../../../src/base/diagnostics/errors';
import { findEncoding } from '../../../src/base/values/encoding';
import { runs } from '../../support/property';
import { fieldsOf, hex, imported, placesOf, read, refusal, write } from './support';

const PLAIN = ['01 REC.', '    05 NAME PIC X(4).', '    05 PAID PIC S9(3)V99 COMP-3.'];
const cards = (lines, left = () => '       ', right = '') =>
  lines.map((line, index) => (left(index) + line).padEnd(right ? 72 : 0) + right).join('\n');

describe('source forms', () => {
  it.each([
    ['free', PLAIN.join('\n')],
    ['on one line, in lower case', '01 REC. 05 NAME pic x(4). 05 PAID picture is s9(3)v99, usage is computational-3.'],
    ['fixed', cards(PLAIN)],
    ['numbered and labelled', cards(PLAIN, (index) => `00${index}100 `, 'CUST0010')],
    ['with change marks', cards(PLAIN, () => 'CHG001 ')],
    [
      'with comments',
      cards(
        [
          '* 05 OLD PIC X.',
          '/',
          ' 01 REC. *> one',
          ' EJECT',
          ' 05 NAME PIC X(4).',
          'D05 X PIC X.',
          ' 05 PAID PIC S9(3)V99 COMP-3.',
        ],
        () => '000100',
      ),
    ],
    [
      'with a word continued',
      cards([' 01 REC.', ' 05 NA', '-   ME PIC X(4).', ' 05 PAID PIC S9(3)V99', '   COMP-3.'], () => '      '),
    ],
    ['running past column 72', cards(PLAIN).replace(' COMP-3', `${' '.repeat(35)}COMP-3`)],
    ['with a directive', `       >>SOURCE FORMAT IS FREE\n${PLAIN.join('\n')}`],
    ['with tabs, CRLF and Ctrl-Z', `${cards(PLAIN, () => '\t').replaceAll('\n', '\r\n')}\r\n\x1a`],
    ['in UTF-16', Buffer.from(`\ufeff${cards(PLAIN)}`, 'utf16le')],
    ['as EBCDIC cards', findEncoding('cp037').encode(cards(PLAIN, undefined, '00000010').replaceAll('\n', ''))],
  ])('reads a copybook %s', async (_, text) => {
    const result = await imported(text);
    expect(placesOf(result)).toEqual(['NAME 1+4', 'PAID 5+3']);
    expect(await read(result.xml, hex('C1848140 12345D'))).toEqual([
      { section: 'REC', fields: { NAME: 'Ada', PAID: '-123.45' } },
    ]);
  });

  it('continues a literal to column 72', async () => {
    const first = "       01 R. 05 FILLER PIC X(60) VALUE 'A. B";
    const result = await imported(`${first}\n      -    'C''D'.`);
    expect(fieldsOf(result)[0].default).toBe(`A. B${' '.repeat(72 - first.length)}C'D`);
  });

  it('names the record after its file if there is no level 01', async () => {
    const { layout } = await imported('05 A PIC X. 05 B PIC X.', {}, 'books/order line.cpy');
    expect(layout.children[0].code).toBe('ORDER-LINE');
  });

  it('keeps comments, initial values and level 88s for people to read', async () => {
    const { xml } = await imported(
      "01 R.\n* The kind -- of account\n05 K PIC X VALUE 'A'.\n88 OPEN VALUES 'A' 'C' THRU 'F'.\n88 GONE VALUE LOW-VALUES.",
    );
    expect(xml).toContain('<!-- The kind - - of account -->');
    expect(xml).toContain(`remarks="initially 'A'; OPEN: 'A', 'C' to 'F'; GONE: LOW-VALUES"`);
  });
});

describe('pictures and usages', () => {
  it.each([
    ['PIC X(3) JUSTIFIED RIGHT', '40 40 C1', 'A'],
    ['PIC XXBXX', 'C1 C2 40 C3 C4', 'AB CD'],
    ['PIC 9(3)', 'F0 F0 F7', '7'],
    ['PIC S99V9', 'F0 F1 D2', '-1.2'],
    ['PIC S99 SIGN LEADING', 'D0 F7', '-7'],
    ['PIC S99 LEADING SEPARATE', '4E F0 F7', '7'],
    ['PIC S99 SIGN IS TRAILING SEPARATE CHARACTER', 'F0 F7 60', '-7'],
    ['PIC 99PPP', 'F1 F2', '12000'],
    ['PIC VPP99', 'F1 F2', '0.0012'],
    ['PIC 9(4) PACKED-DECIMAL', '01 23 4F', '1234'],
    ['PIC S9(4) COMP', 'FF FE', '-2'],
    ['PIC 9(5) BINARY', '00 00 01 00', '256'],
    ['PIC S9(10)V99 COMP-4', '00 00 00 00 00 00 01 00', '2.56'],
    ['PIC 9(19) COMP', '00 8A C7 23 04 89 E7 FF FF', '9999999999999999999'],
    ['PIC 9(4) COMP-5', 'FF FF', '65535'],
    ['PIC 9(6) COMP-X', '01 00 00', '65536'],
    ['PIC X(3) COMP-X', 'FF FF FF', '16777215'],
    ['BINARY-SHORT UNSIGNED', 'FF FE', '65534'],
    ['USAGE INDEX', '00 00 00 08', '8'],
    ['COMP-1', 'C2 76 A0 00', '-118.625'],
    ['COMP-2', '40 19 99 99 99 99 99 9A', '0.1'],
    ['FLOAT-SHORT', '3D CC CC CD', '0.1'],
    ['PIC ZZ9,99', '40 40 F1 6B F5 F0', '1.50'],
    ['PIC Z.ZZ9,9', 'F1 4B F2 F3 F4 6B F5', '1234.5'],
    ['PIC +9V99', '60 F0 F0 F5', '-0.05'],
    ['PIC 9.9DB', 'F0 4B F5 C4 C2', '-0.5'],
  ])('%s holds %s', async (clauses, bytes, value) => {
    const { xml } = await imported(`01 R. 05 F ${clauses}.`, { encoding: 'cp037' });
    const records = [{ section: 'R', fields: { F: value } }];
    expect(await read(xml, hex(bytes))).toEqual(records);
    expect(await write(xml, records)).toEqual(hex(bytes));
  });

  it.each(['9(4) COMP', '9(4) COMP-3', '9(4)'])('writes no more digits than %s has', async (picture) => {
    const { xml } = await imported(`01 R. 05 F PIC ${picture}.`);
    await expect(write(xml, [{ section: 'R', fields: { F: 10000 } }])).rejects.toThrow(/10000/);
  });

  it("gives a group's usage and sign to the items in it", async () => {
    const result = await imported(
      '01 R. 05 G COMP-3. 10 A PIC 9(5). 05 H SIGN LEADING SEPARATE. 10 B PIC S9. 10 C PIC 9.',
    );
    expect(placesOf(result)).toEqual(['A 1+3', 'B 4+2', 'C 6+1']);
  });

  it('takes floats for IEEE when asked, or outside EBCDIC', async () => {
    for (const options of [{ float: 'ieee' }, { encoding: 'latin1' }]) {
      expect(fieldsOf(await imported('01 R. 05 F COMP-1.', options))[0].usage).toBe('float');
    }
  });

  it.each(['+9.99E+99', 'ZZ,ZZ,ZZ9', '$**9.99'])('warns that %s stays text', async (picture) => {
    const result = await imported(`01 R. 05 F PIC ${picture}.`);
    expect(fieldsOf(result)[0]).toMatchObject({ size: picture.length });
    expect(fieldsOf(result)[0].type).toBeUndefined();
    expect(result.notes).toMatchObject([{ severity: 'warning', code: 'edited-picture' }]);
  });
});

describe('structure', () => {
  it('aligns SYNCHRONIZED items, in every occurrence', async () => {
    const result = await imported(
      '01 R. 05 A PIC X. 05 T OCCURS 2. 10 B PIC X. 10 N PIC S9(9) COMP SYNC. 10 C PIC X. 05 Z PIC X.',
    );
    expect(placesOf(result)).toEqual(['A 1+1', 'B 2+1', '- 3+2', 'N 5+4', 'C 9+1', 'Z 18+1']);
  });

  it('puts slack bytes before a table that starts with a SYNCHRONIZED item', async () => {
    const result = await imported('01 R. 05 A PIC X. 05 T OCCURS 2. 10 N PIC S9(9) COMP SYNC. 05 Z PIC X.');
    expect(placesOf(result)).toEqual(['A 1+1', '- 2+3', 'N 5+4', 'Z 13+1']);
  });

  it('passes over fillers, and writes their values', async () => {
    const { xml } = await imported(
      "01 R. 05 A PIC X. 05 FILLER PIC X VALUE '-'. 05 PIC X(2). 05 FILLER OCCURS 2. 10 B PIC 9. 10 FILLER PIC X.",
    );
    const records = await read(xml, 'a???1?2?\n');
    expect(records[0].fields).toEqual({ A: 'a', FILLER: [{ B: '1' }, { B: '2' }] });
    expect((await write(xml, records)).toString()).toBe('a-  1 2 \n');
  });

  it('qualifies a name that a record has twice', async () => {
    const result = await imported('01 R. 05 HOME. 10 G. 15 CITY PIC X. 05 WORK. 10 G. 15 CITY PIC X. 05 N PIC X.');
    expect(placesOf(result)).toEqual(['CITY-OF-HOME 1+1', 'CITY-OF-WORK 2+1', 'N 3+1']);
  });

  it('makes overlapping fields of REDEFINES and RENAMES', async () => {
    const text = '01 R. 05 D PIC 9(4). 05 P REDEFINES D. 10 Y PIC 99. 05 Z PIC X. 66 BOTH RENAMES D THRU Z.';
    expect((await read((await imported(text)).xml, '2612z\n'))[0].fields).toEqual({
      D: '2612',
      Y: '26',
      Z: 'z',
      BOTH: '2612z',
    });
    expect(placesOf(await imported(text, { redefines: false }))).toEqual(['D 1+4', 'Z 5+1']);
    expect(placesOf(await imported(text, { redefines: false, keep: ['y'] }))).toEqual(['Y 1+2', '- 3+2', 'Z 5+1']);
  });
});

const BODY = `01 REC. 05 KIND PIC X. 88 IS-FIRM VALUE 'F' 'G'. 88 IS-PERSON VALUE 'P'. 05 BODY PIC X(4).
  05 FIRM-DATA REDEFINES BODY. 10 STAFF PIC 9(4). 05 PERSON-DATA REDEFINES BODY. 10 NAME PIC X(3).`;

describe('sections', () => {
  it.each([
    [
      'given',
      [
        { item: 'firm-data', values: ['F', 'G'] },
        { item: 'PERSON-DATA', values: ['P'] },
      ],
    ],
    [
      'with one for all others',
      [
        { item: 'FIRM-DATA', values: ['*'] },
        { item: 'PERSON-DATA', values: ['P'] },
      ],
    ],
    ['taken from level 88s', undefined],
  ])('come from redefinitions, by values %s', async (_, sections) => {
    const { xml } = await imported(BODY, { by: 'KIND', sections });
    const data = 'G0012\nPAda \nF0001\n';
    const records = await read(xml, data);
    expect(records.slice(0, 2)).toEqual([
      { section: 'FIRM-DATA', fields: { KIND: 'G', STAFF: '12' } },
      { section: 'PERSON-DATA', fields: { KIND: 'P', NAME: 'Ada' } },
    ]);
    expect((await write(xml, records)).toString()).toBe(data);
  });

  it('are only as long as their fields behind a length word', async () => {
    const { xml } = await imported(BODY, { by: 'KIND', encoding: 'cp037', rdw: ['exclusive'] });
    expect(await write(xml, [{ section: 'PERSON-DATA', fields: { NAME: 'Ada' } }])).toEqual(hex('00040000 D7C18481'));
  });

  it.each([
    [`01 H. 05 T PIC X VALUE 'H'. 05 A PIC X. 01 D. 05 U PIC X. 88 OK VALUE 'D'. 05 B PIC 99.`, {}],
    [
      '01 H. 05 T PIC X. 05 A PIC X. 01 D. 05 FILLER PIC X. 05 B PIC 99.',
      {
        by: 'T',
        sections: [
          { item: 'H', values: ['H'] },
          { item: 'D', values: ['D'] },
        ],
      },
    ],
  ])('come from several level 01s, %#', async (text, options) => {
    const { xml } = await imported(text, options);
    expect(await read(xml, 'Hx\nD07\n')).toMatchObject([{ section: 'H' }, { section: 'D', fields: { B: '7' } }]);
  });

  it('can be chosen by a packed field', async () => {
    const sections = [
      { item: 'A', values: ['1'] },
      { item: 'B', values: ['2'] },
    ];
    const { xml } = await imported('01 R. 05 K PIC S9 COMP-3. 05 A PIC X. 05 B REDEFINES A PIC 9.', {
      by: 'K',
      sections,
    });
    expect((await read(xml, hex('2CF7 1CC1'))).map(({ section }) => section)).toEqual(['B', 'A']);
  });

  it('come with a warning if nothing tells them apart', async () => {
    expect((await imported('01 H. 05 A PIC X. 01 D. 05 B PIC X.')).notes).toMatchObject([
      { code: 'records-alike', severity: 'warning' },
    ]);
  });

  it.each([
    [{ by: 'KINT' }, /not in the copybook/],
    [{ by: 'REC' }, /needs a field/],
    [{ by: 'STAFF' }, /does not say which value/],
    [{ sections: [{ item: 'BODY', values: ['A'] }] }, /needs --by/],
    [{ by: 'KIND', sections: [{ item: 'NAME', values: ['A'] }] }, /neither a level 01/],
    [{ by: 'KIND', sections: [{ item: 'BODY', values: ['AB'] }] }, /cannot hold "AB"/],
    [{ by: 'KIND', sections: ['BODY', 'FIRM-DATA'].map((item) => ({ item, values: ['A'] })) }, /two kinds/],
    [{ base: 0 }, /does not apply/],
    [{ encoding: 'cp9999' }, /not a known encoding/],
    [{ recordLength: 3 }, /past the section's size/],
  ])('refuse %j', async (options, message) => {
    expect((await refusal(BODY, options)).message).toMatch(message);
  });
});

describe('mistakes', () => {
  it.each([
    ['05 B PIC X DYNAMIC LENGTH.', /DYNAMIC is not supported/],
    ['05 B PIC 9(6) DATE FORMAT YYXXXX.', /DATE is not supported/],
    ['05 B PIC U(4).', /not supported/],
    ['05 B PIC N(4) COMP-6.', /does not go with/],
    ['05 B USAGE OBJECT REFERENCE.', /not supported/],
    ['COPY OTHER.', /COPY names "OTHER"/],
    ['77 B PIC X.', /level 77/],
    ['05 B PIC 9 COMP3.', /"COMP3" is not a clause/],
    ['05 B PIC X 05 C PIC X.', /"05" is not a clause/],
    ['05 B PIC X(Q).', /cannot be read/],
    ['05 B PIC 9V9V9.', /out of place/],
    ['05 B PIC X COMP-3.', /needs a picture of/],
    ['05 B.', /neither a picture/],
    ['10 B PIC X.', /inside A/],
    ['05 B REDEFINES C PIC X.', /not the item before it/],
    ['05 B PIC X OCCURS 1 TO 3.', /DEPENDING ON/],
    ['05 B PIC X OCCURS 3 DEPENDING ON ELSEWHERE.', /ELSEWHERE is not a number/],
    ['05 B PIC X OCCURS 3 DEPENDING ON A. 05 C PIC 9 COMP SYNC.', /whose length varies/],
    ["05 B PIC X VALUE 'A.", /never closed/],
    ['05 B PIC X(999999999).', /limit/],
  ])('%s is an error at its line', async (entry, message) => {
    const error = await refusal(`01 R.\n05 A PIC 9.\n${entry}`);
    expect(error.message).toMatch(message);
    expect(error.place.line).toBe(entry.includes('999') ? 1 : 3);
  });

  it('are all that a mangled copybook gives, if not a layout', async () => {
    const words =
      `${BODY} 05 N PIC 9 COMP SYNC. 05 T OCCURS 0 TO 2 DEPENDING ON N INDEXED BY I. 10 E PIC $$,$$9.99CR. 66 X RENAMES N.`.split(
        /\s+/,
      );
    const position = fc.nat(words.length - 1);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(position, fc.option(position)), { minLength: 1, maxLength: 3 }),
        fc.boolean(),
        async (edits, by) => {
          const mangled = [...words];
          for (const [at, from] of edits) mangled[at] = from === null ? '' : words[from];
          const outcome = await imported(mangled.join(' '), { stored: 'all', ...(by && { by: 'KIND' }) }).catch(
            (error) => error,
          );
          if (outcome instanceof Error) expect(outcome).toBeInstanceOf(TemplateError);
          else expect(await read(outcome.xml, '')).toEqual([]);
        },
      ),
      runs(200),
    );
  });
});
