import { describe, expect, it } from 'vitest';
import { faultOf, readAllWays, rowsOf } from './check';
import { csv, field, latin1, numeric, read, section } from './harness';

const two = [field('A'), field('B')];
const people = (more = {}) =>
  csv([field('Name'), numeric('Amount'), field('PayDate', { type: 'Date', format: 'MM/DD/YYYY' })], {
    headings: true,
    ...more,
  });
const clean = 'Name,Amount,PayDate\nZoë,1234.5,03/07/2026\nBo,-2,12/31/2025\n';

describe('a file as people save it reads as a clean one', () => {
  it.each([
    ['as it is', clean],
    ['with a byte-order mark', `\ufeff${clean.replace('Name', '"Name"')}`],
    ['as UTF-16 with tabs', Buffer.from(`\ufeff${clean.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['as big-endian UTF-16 with no mark', Buffer.from(clean, 'utf16le').swap16()],
    ['as windows-1252', latin1(clean)],
    ['with carriage returns', clean.trimEnd().replaceAll('\n', '\r')],
    ['with blank rows and Ctrl-Z', `${clean.replace('Bo,', '\n,,\r\nBo,')}\r\n\x1a`],
    ['with Ctrl-Z on its last line', `${clean.trimEnd()}\x1a`],
    ['with a title', `Payroll, March\n\n${clean}`],
    ['with a sep= line', `sep=;\n${clean.replaceAll(',', ';')}`],
    ['with other columns', 'x, PAY_DATE ,amount,Name\n1,3/7/2026," $1,234.5",Zoë\n2,2025-12-31,(2),Bo\n'],
  ])('%s', async (_, input) => {
    expect(await rowsOf(people(), input)).toEqual(['Zoë|1234.5|2026-03-07', 'Bo|-2|2025-12-31']);
  });

  it('counts what it skips, and says what it guessed', async () => {
    const result = await readAllWays(
      people({ comment: '#' }),
      latin1(`Title\n${clean.replace('Bo,', '\n,,\n#"x\nBo,')}`),
    );
    expect(result).toMatchObject({ skipped: 3, lines: [3, 7], preamble: 'Title\nName,Amount,PayDate\n' });
    expect(result.warnings).toMatchObject([
      { code: 'encoding-guessed', line: 3 },
      { code: 'title-skipped', line: 1 },
    ]);
  });

  it('lets bytes far into the file decide the encoding, and holds later ones to it', async () => {
    const start = 'a,b\n'.repeat(20_000);
    const guessed = await read(csv(two), latin1(`${start}é,x\n`), { chunk: 5000, handOver: true });
    expect(guessed.rows.at(-1)).toEqual(['é', 'x']);
    expect(guessed.warnings).toMatchObject([{ code: 'encoding-guessed', line: 20_001 }]);
    const mixed = await read(csv(two), Buffer.concat([Buffer.from(`${start}é,x\n`), latin1('é,y\n')]));
    expect(mixed.faults).toMatchObject([{ code: 'invalid-encoding', line: 20_002, source: 'é,y\n' }]);
  });
});

describe('a file that cannot be read is refused with its cause', () => {
  it.each([
    ['', {}, 'empty-file', /empty/, 1],
    [latin1('PK\x03\x04\x14\0'), {}, 'not-text', /xlsx/, 1],
    [clean.replaceAll(',', ';'), { delimiter: ',' }, 'wrong-delimiter', /semicolon/, 1],
    [latin1(clean), { encoding: 'utf-8' }, 'invalid-encoding', /EB at offset 2/, 2],
    [Buffer.from(clean.replace('B', '\ud800'), 'utf16le'), {}, 'invalid-encoding', /utf-16le/, 3],
    [clean.replace('Amount', 'Amout'), {}, 'missing-column', /"Amount"/, 1],
    ['Name,Amount,PayDate,amount\n', {}, 'duplicate-column', /2 and 4/, 1],
    [`${clean}a,1,,7\n`, {}, 'too-many-values', /4 values, but there are 3 headings/, 4],
    [`${clean}a,1\n`, {}, 'too-few-values', /2 values/, 4],
    [`${clean}"a\nb",1,"x\nc,2,\n`, {}, 'unclosed-qualifier', /never closed/, 5],
    [`${clean}"a"b,1,\n`, {}, 'text-after-qualifier', /value 1/, 4],
    ['Name;Amount;PayDate\nBo;1,234;\n', {}, expect.any(String), /1,234/, 2],
  ])('%#', async (input, more, code, message, line) => {
    expect(await faultOf(people(more), input)).toMatchObject({ code, message: expect.stringMatching(message), line });
  });

  it('goes on after a bad record, and gives its bytes', async () => {
    const { rows, faults } = await readAllWays(csv([field('A'), numeric('N')]), 'é,x\r\nb,2\r\n');
    expect(rows).toEqual([['b', '2']]);
    expect(faults).toMatchObject([{ source: 'Ã©,x\r\n', span: { start: 2, length: 1 } }]);
  });

  it.each([
    ['no line end', 'a,', /too long/],
    ['an unclosed qualifier', 'a,"', /qualifier/],
  ])('stops early in an endless file with %s', async (_, start, message) => {
    function* endless() {
      yield Buffer.from(`a,b\n${start}`);
      for (;;) yield Buffer.alloc(1000, 'x');
    }
    const { fatal } = await read(csv(two), endless, { limits: { recordLength: 100_000 } });
    expect(fatal).toMatchObject({ code: 'limit-exceeded', line: 2, message: expect.stringMatching(message) });
  });

  it('bounds the values in a record', async () => {
    const fault = await faultOf(csv(two), `a,b\n${'x,'.repeat(9)}\n`, { limits: { fieldsPerRecord: 9 } });
    expect(fault).toMatchObject({ code: 'limit-exceeded', line: 2 });
  });
});

describe('the shape of a row', () => {
  it.each([
    [{}, '"a ""b""","c,\r\nd"\n3/4" valve,""\n', ['a "b"|c,\r\nd', '3/4" valve|']],
    [{}, 'a\t1,5\nb\t2,5\n', ['a|1,5', 'b|2,5']],
    [{ delimiter: '~|' }, 'up~~|5\n"~|"~|6\n', ['up~|5', '~||6']],
    [{ qualifier: 'none' }, '"a,b"\n', ['"a|b"']],
    [{ escape: '\\' }, '"a\\"b\\\\",c\\,d\\e\n', ['a"b\\|c,d\\e']],
    [{ newline: '~~' }, 'a,b\nc~~d,e~~\n', ['a|b\nc', 'd|e']],
    [{ terminator: ';' }, 'a;b;\nc;; \n', ['a|b', 'c|']],
    [{ terminator: '\x01', newline: 'none', ignore: '\x02\n' }, 'a\x01b\x01\x02\nc\x01\x01\x02\n', ['a|b', 'c|']],
    [{ skip: 2 }, 'a "title\n\na,b\n', ['a|b']],
    [{ encoding: 'shift_jis' }, latin1('\x8e\x52\x83\x7c,x\n'), ['山ポ|x']],
  ])('%j', async (more, input, rows) => {
    expect(await rowsOf(csv(two, more), input)).toEqual(rows);
  });

  it('may leave values off, have more, or end in free text', async () => {
    expect(await rowsOf(csv(two, {}, { missing: 'blank', rest: 'ignore' }), 'a\nb,c,d\n')).toEqual(['a|', 'b|c']);
    const greedy = csv([field('A'), field('B', { greedy: true })]);
    expect(await rowsOf(greedy, 'a,"b" c,d\ne,"f,g"\n')).toEqual(['a|"b" c,d', 'e|f,g']);
  });

  it('takes a default for a column that the file lacks', async () => {
    expect(await rowsOf(csv([field('A'), numeric('N', { default: '7' })], { headings: true }), 'A\nx\n')).toEqual([
      'x|7',
    ]);
  });

  it('counts terminated values by section where there are no line ends', async () => {
    const children = [
      section('h', [field('K', { identifier: 'H' })]),
      section('d', [field('K', { identifier: 'D' }), ...two]),
    ];
    const model = { format: 'delimited', terminator: '|', newline: 'none', children };
    expect(await rowsOf(model, 'H|D|a|"b|"|H|\n')).toEqual(['h|H', 'd|D|a|b|', 'h|H']);
    expect(await faultOf(model, 'H|D|a|')).toMatchObject({ code: 'record-cut-short', line: 2 });
    expect(await faultOf(csv(two, { terminator: '|' }), 'a|b\n')).toMatchObject({ code: 'missing-terminator' });
  });

  it('joins continuation records, and closes records at an end mark', async () => {
    const children = [
      section('sum', [field('K', { identifier: '03' }), numeric('N', { repeat: '*' })]),
      section('item', [field('K', { identifier: '16' }), field('Text', { greedy: true })], { missing: 'blank' }),
    ];
    const model = {
      format: 'delimited',
      delimiter: ',',
      qualifier: 'none',
      endmark: '/',
      continuation: '88',
      children,
    };
    const result = await readAllWays(model, '03,1,2/\n88,3,/  16,A/C 5, x/16/\n16,y\n88,z\n16,broken\nin two /\n03,4/');
    expect(result.rows.map((row) => row.join('|'))).toEqual([
      'sum|03|1|2|3',
      'item|16|A/C 5, x/16',
      'item|16|y,z',
      'item|16|broken in two ',
      'sum|03|4',
    ]);
    expect(result).toMatchObject({ lines: [1, 2, 3, 5, 7], physical: 7 });
  });
});
