import { expect } from 'vitest';
import { csv, field, latin1, numeric, section } from '../reading';
import { matching, reads, refuses, type Case } from './case';

const two = [field('A'), field('B')];
const people = (more = {}) =>
  csv([field('Name'), numeric('Amount'), field('PayDate', { type: 'Date', format: 'MM/DD/YYYY' })], {
    headings: true,
    ...more,
  });
const clean = 'Name,Amount,PayDate\nZoë,1234.5,03/07/2026\nBo,-2,12/31/2025\n';

const SAVED = [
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
];

const UNREADABLE = [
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
  [`${clean}"a,1,\n"b",2,\n`, {}, 'text-after-qualifier', /^value 1 has no closing qualifier \(quote\) on its line/, 4],
  ['Name;Amount;PayDate\nBo;1,234;\n', {}, expect.any(String), /1,234/, 2],
];

const DIALECTS = [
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
];

const terminated = {
  format: 'delimited',
  terminator: '|',
  newline: 'none',
  children: [section('h', [field('K', { identifier: 'H' })]), section('d', [field('K', { identifier: 'D' }), ...two])],
};
const continued = {
  format: 'delimited',
  delimiter: ',',
  qualifier: 'none',
  endmark: '/',
  continuation: '88',
  children: [
    section('sum', [field('K', { identifier: '03' }), numeric('N', { repeat: '*' })]),
    section('item', [field('K', { identifier: '16' }), field('Text', { greedy: true })], { missing: 'blank' }),
  ],
};
const plainStart = 'a,b\n'.repeat(20_000);

export const DELIMITED: Case[] = [
  ...SAVED.map(([name, input]) =>
    reads(`saved ${name}`, people(), input, ['Zoë|1234.5|2026-03-07', 'Bo|-2|2025-12-31']),
  ),
  ...UNREADABLE.map(([input, more, code, message, line]) =>
    refuses(`${message}`, people(more), input, { code, message: matching(message), line }),
  ),
  ...DIALECTS.map(([more, input, rows]) => reads(JSON.stringify([more, input]), csv(two, more), input, rows)),
  {
    name: 'what is skipped is counted, and what is guessed is said',
    layout: people({ comment: '#' }),
    input: latin1(`Title\n${clean.replace('Bo,', '\n,,\n#"x\nBo,')}`),
    expected: {
      skipped: 3,
      warnings: [
        { code: 'encoding-guessed', line: 3 },
        { code: 'title-skipped', line: 1 },
      ],
    },
    inside: { lines: [3, 7], preamble: 'Title\nName,Amount,PayDate\n' },
  },
  {
    name: 'bytes far into the file decide the encoding',
    layout: csv(two),
    input: latin1(`${plainStart}é,x\n`),
    expected: { rows: [...Array(20_000).fill('a|b'), 'é|x'], warnings: [{ code: 'encoding-guessed', line: 20_001 }] },
  },
  {
    name: 'later bytes are held to the encoding',
    layout: csv(two),
    input: Buffer.concat([Buffer.from(`${plainStart}é,x\n`), latin1('é,y\n')]),
    options: { rejects: true },
    expected: { fault: { code: 'invalid-encoding', line: 20_002 }, rejects: 'é,y\n' },
  },
  {
    name: 'it goes on after a bad record, and gives its bytes',
    layout: csv([field('A'), numeric('N')]),
    input: 'é,x\r\nb,2\r\n',
    options: { rejects: true },
    expected: { rows: ['b|2'], fault: { span: { start: 2, length: 1 } }, rejects: 'Ã©,x\r\n' },
  },
  refuses(
    'too many values for the limit',
    csv(two),
    `a,b\n${'x,'.repeat(9)}\n`,
    { code: 'limit-exceeded', line: 2 },
    { options: { limits: { fieldsPerRecord: 9 } } },
  ),
  reads('values left off, and more', csv(two, {}, { missing: 'blank', rest: 'ignore' }), 'a\nb,c,d\n', ['a|', 'b|c']),
  reads('free text at the end', csv([field('A'), field('B', { greedy: true })]), 'a,"b" c,d\ne,"f,g"\n', [
    'a|"b" c,d',
    'e|f,g',
  ]),
  reads(
    'a default for a column that the file lacks',
    csv([field('A'), numeric('N', { default: '7' })], { headings: true }),
    'A\nx\n',
    ['x|7'],
  ),
  reads('terminated values, counted by section', terminated, 'H|D|a|"b|"|H|\n', ['h|H', 'd|D|a|b|', 'h|H']),
  refuses('too few terminated values', terminated, 'H|D|a|', { code: 'record-cut-short', line: 2 }),
  refuses('no last terminator', csv(two, { terminator: '|' }), 'a|b\n', { code: 'missing-terminator' }),
  reads(
    'continuation records and end marks',
    continued,
    '03,1,2/\n88,3,/  16,A/C 5, x/16/\n16,y\n88,z\n16,broken\nin two /\n03,4/',
    ['sum|03|1|2|3', 'item|16|A/C 5, x/16', 'item|16|yz', 'item|16|broken in two ', 'sum|03|4'],
    { inside: { lines: [1, 2, 3, 5, 7], physical: 7 } },
  ),
];
