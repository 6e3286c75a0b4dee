import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { workplace } from '../../apps/cli/command';
import { atAnyChunkSize, copying } from './converting';

const SIZED = `<field code="Id" size="3" type="Numeric" pad="0"/><field code="Name" size="6"/>
  <field code="Amount" size="6" type="Numeric" scale="2" pad="0"/><field code="Due" size="8" type="Date" format="YYYYMMDD"/>`;
const fixed = (properties = '') => copying(`format="fixed" ${properties}`, SIZED);
const withTrailer = (mark) =>
  fixed().replace(
    '</input>',
    `<section code="end"><field code="K" size="1" ${mark}/><field code="N" size="4" type="Numeric"/></section></input>`,
  );
const FIELDS = '<field code="Name"/><field code="Amount" type="Numeric"/><field code="Due" type="Date"/>';
const [CSV, HEADED] = ['', 'headings="true"'].map((more) => copying(`format="csv" ${more}`, FIELDS));
const [ADA, ZOE] = ['001Ada   00105020260307\n', '002Zoë   00022520251231\n'];
const [HEADINGS, ROW] = ['Name,Amount,Due\n', 'Ada,10.50,2026-03-07\n'];
const PAGE = '<!DOCTYPE html>\n<html><body>Not found</body></html>\n';

const messageOf = async (template, input) => (await atAnyChunkSize(template, input)).faults[0].message;

test.each([
  [/^the record's widths count bytes/, fixed(), ADA + ZOE.replace(' ', '')],
  [/^the record's widths count characters/, fixed('widths="bytes"'), ADA + ZOE],
  [/^the record is UTF-8, but it is read as windows-1252/, fixed('encoding="windows-1252"'), ZOE],
  [/^the record seems to be in .*1252, in which it reads "Zoë"/, fixed('encoding="utf-8"'), Buffer.from(ZOE, 'latin1')],
  [/^the record is shifted 2 positions to the right/, fixed(), ADA + ADA.replace('Ada', 'Adela')],
  [/^the record is shifted 1 position to the left/, fixed(), ADA + ADA.replace('Ada', 'Al')],
  [/^the record is shifted 1 column to the right/, HEADED, `${HEADINGS}Okafor, ${ROW}`],
  [/^tabs stand for spaces/, fixed(), ADA.replace('   ', '\t ')],
  [/^the file's records are 25 long, not 23/, fixed('newline="none"'), ADA.replace('\n', '  ').repeat(5)],
  [/^the file has a line end after each record/, fixed('newline="none"'), ADA.repeat(5)],
  [/^the file seems to be cut off: its last record stops after 18/, fixed(), ADA + ADA.slice(0, 18)],
  [/^the file seems to be cut off: its last record stops after 2 values/, CSV, `${ROW}Bo,1`],
  [/^the file seems to be cut off: its last record reads as row/, withTrailer(''), ADA.repeat(3)],
  [/^the file seems to be cut off after 3 records/, withTrailer('identifier="T"'), ADA.repeat(3)],
  [/another layout.*rows of 3 values/, fixed(), ROW.repeat(4)],
  [/another layout.*fixed-width records of 23/, CSV, ADA.repeat(4)],
  [/another layout.*JSON/, CSV, '[\n{"a":1},\n{"a":2}\n]\n'],
  [/another layout.*a web page/, fixed(), PAGE],
  [/^the file looks like a web page/, HEADED, PAGE],
  [/^the file starts with headings/, CSV, HEADINGS + ROW],
  [/^the first line seems to hold data/, HEADED, ROW],
  [/^the line holds headings, as if two files/, HEADED, (HEADINGS + ROW).repeat(2)],
  [/^the record starts with a byte-order mark/, fixed(), `\ufeff${ADA}`.repeat(2)],
  [/^the record's delimiter is ";"/, CSV, ROW + ROW + ROW.replaceAll(',', ';')],
  [/^the file's delimiter is "~"/, HEADED, (HEADINGS + ROW).replaceAll(',', '~')],
  [/^the line seems to hold totals/, CSV, `${ROW}Total,10.50,1 row\n`],
])('the cause is named: %s', async (cause, template, input) => {
  expect(await messageOf(template, input)).toMatch(cause);
});

test.each([
  ['fixed', fixed(), ADA, [0, 1, 2, 9, 11, 14, 15, 19, 22]],
  ['delimited', CSV, ROW, [4, 5, 6, 8, 10, 14, 19]],
])('one wrong character in a %s record is given no deeper cause', async (_format, template, record, places) => {
  for (const place of places) {
    const bad = `${record.slice(0, place)}x${record.slice(place + 1)}`;
    for (const input of [bad, bad.trim(), bad.repeat(4), record + bad.trim(), bad + record.repeat(3)])
      expect(await messageOf(template, input)).toMatch(/^"[^"]*x[^"]*" is not a/);
  }
});

test('a thousand faults of one kind are one message, in a check and among the rejects', async () => {
  const input = ROW + 'Bo,x,\n'.repeat(1000);
  const { report } = await convert(CSV, input, { rejects: true });
  expect(report.rejects).toMatchObject([{ code: 'invalid-number', count: 1000 }]);
  const { status, stderr } = workplace({ 'csv.xml': CSV, input }).run('check csv.xml input');
  expect([status, stderr.match(/is not a number/g).length, stderr]).toEqual([1, 1, expect.stringMatching(/1,?000/)]);
});
