// Files as banks, reports and spreadsheets have them. Each case runs on both paths, in small chunks and on threads.
import { describe, expect, test } from 'vitest';
import { renderDiagnostics } from '../../../src/base/diagnostics/render';
import { compile, run } from '../../engine/mapping/run';

const HEADED = 'format="delimited" headings="true"';
const CSV = 'format="delimited" delimiter=","';
const FIXED = 'format="fixed"';
const field = (code, more = '') => `<field code="${code}" ${more}/>`;
const fields = (codes) =>
  codes
    .split(' ')
    .map((code) => field(code))
    .join('');
const sized = (codes, size) =>
  codes
    .split(' ')
    .map((code) => field(code, `size="${size}"`))
    .join('');
const rows = (body, more = '') => `<section code="row" isdetail="true" ${more}>${body}</section>`;
const once = (code, body, more = '') => `<section code="${code}" ${more}>${body}</section>`;
const ENTRY = field('Day', 'type="Date"') + field('Text') + field('Sum', 'type="Numeric"');

/** The output has these formulas for each `row`, between bars. */
function mapping(properties, body, formulas, { each = 'row', output = '' } = {}) {
  const written = formulas
    .split(' ')
    .map((formula) => `<field formula="${formula}"/>`)
    .join('');
  return `<setting><input ${properties}>${body}</input>
    <output format="delimited" delimiter="|" quote="never" ${output}><section each="${each}">${written}</section></output></setting>`;
}
const statement = (more = '', body = rows(ENTRY)) => mapping(`${HEADED} ${more}`, body, 'Text Sum');
const value = (properties, layout = 'delimiter="|"') =>
  mapping(`format="delimited" ${layout}`, rows(field('V', properties)), 'V');
const towns = (more = '') =>
  mapping(`${FIXED} ${more}`, rows(sized('Name Town', 8) + field('N', 'size="2" type="Numeric"')), 'Name Town N');

/** Cases of `[name, template, input, output, codes of the warnings]`. */
function reads(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', async (_, [template, input, output, warnings = []]) => {
    const { faults, text, outcome } = await run(template, input);
    expect(faults && renderDiagnostics(faults)).toBeUndefined();
    expect(text).toBe(output);
    expect(outcome.warnings.map(({ code }) => code)).toEqual([warnings].flat());
  });
}

/** Cases of `[name, template, input, code, what it says, what it must not say]`. */
function refuses(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', async (_, [template, input, code, says, omits]) => {
    const { faults = [] } = await run(template, input);
    expect(faults.map((fault) => fault.code)).toEqual([code]);
    expect(renderDiagnostics(faults)).toMatch(says);
    if (omits) expect(renderDiagnostics(faults)).not.toMatch(omits);
  });
}

// prettier-ignore
describe('fixed lines', () => {
  const control = mapping(FIXED, rows(field('Control', 'size="1"') + field('Id', 'size="4"')), 'Id');
  const signed = (more) => mapping(FIXED, rows(field('V', `size="8" type="Numeric" ${more}`)), 'V');
  reads([
    ['a tab gets a warning', mapping(FIXED, rows(sized('A B', 4)), 'A'), 'ab  cd\né\tx\nz\n', 'ab\né\tx\nz\n', 'control-character'],
    ['tabs after the last value shift nothing', towns(), 'Al      Rome    \t\n', 'Al|Rome|\n'],
    ['tab stops count characters', towns('tabs="8"'), 'Zoë\tOslo\t02\nAl      Rome    01\n\tBern\t03\n', 'Zoë|Oslo|2\nAl|Rome|1\n|Bern|3\n'],
    ['form feeds take no position', towns(), '\fAl      Rome    01\n\f\n\f\fBo      Oslo    02\n\f', 'Al|Rome|1\nBo|Oslo|2\n'],
    ['a form feed in a column of its own', control, ' 1001\n\f1002\n', '1001\n1002\n', 'control-character'],
    ['a form feed before that column', control, '\f 1001\n', '1001\n'],
    ['headings and their rule', towns('headings="true"'), 'Name    Town    N\n------- ------- --\nAl      Rome    01\n', 'Al|Rome|1\n'],
    ['headings in other words', towns('headings="true"'), 'Wer     Wo      Nr\nAl      Rome    01\n', 'Al|Rome|1\n'],
    ['a record is never taken for headings', towns('headings="true"'), 'Al      Town    01\n', 'Al|Town|1\n', 'headings-doubted'],
    ['a stripped CR', signed('format="0.00;0.00CR"'), ' 12.50CR\n 13.50\n', '-12.50\n13.50\n'],
    ['a stripped trailing sign', signed('sign="trailing" scale="2"'), '0001250-\n0001350\n', '-12.50\n13.50\n'],
  ]);
  refuses([
    ['decimals that were cut off', signed('format="0.00;0.00CR"'), '   13.\n', 'value-cut-short', /cut short/],
    ['a tab is named as the cause', towns(), 'Bo\tOslo         x1\n', 'invalid-number', /tabs="8"/],
  ]);
});

// prettier-ignore
describe('records of several lines', () => {
  const lines = (size) => ['a', 'b', 'c'].map((code) => once(code, field('V', size))).join('');
  const people = (format, size = '') => mapping(format, `<group code="one" isdetail="true">${lines(size)}</group>`, 'a|V b|V c|V', { each: 'one' });
  const fixed = people(FIXED, 'size="4"');
  const [many, manyRead] = ['Bo\n2\nOslo\n'.repeat(700), 'Bo|2|Oslo\n'.repeat(700)];
  reads([
    ['a line of spaces keeps its place', fixed, 'Al\n    \nRome\n\nBo\n2\n    \n', 'Al||Rome\nBo|2|\n'],
    ['an empty line keeps its place', fixed, 'Al\n\nRome\nBo\n\nOslo\nCy\n\nBern\n', 'Al||Rome\nBo||Oslo\nCy||Bern\n', 'empty-line-in-record'],
    ['so it does in a delimited file', people(CSV), 'Al\n\nRome\n', 'Al||Rome\n', 'empty-line-in-record'],
    ['a stray empty line is skipped', fixed, 'Al\n1\n\nRome\nBo\n2\nOslo\n', 'Al|1|Rome\nBo|2|Oslo\n', 'empty-line-in-record'],
    ['a stray line of spaces is skipped', fixed, 'Al\n1\n    \nRome\nBo\n2\nOslo\n', 'Al|1|Rome\nBo|2|Oslo\n', 'empty-line-in-record'],
    ['as many strays as make a record', fixed, 'Al\n \n1\nRome\nBo\n2\n \nOslo\nCy\n \n3\nBern\n', 'Al|1|Rome\nBo|2|Oslo\nCy|3|Bern\n', 'empty-line-in-record'],
    ['an early stray in a large file', fixed, `Al\n\n1\nRome\n${many}`, `Al|1|Rome\n${manyRead}`, 'empty-line-in-record'],
    ['a late stray of spaces in a large file', fixed, `${many}Al\n    \n1\nRome\n`, `${manyRead}Al|1|Rome\n`, 'empty-line-in-record'],
    ['a stray among lines that are all alike', fixed, `Al\n \nAl\nAl\n${'Al\n'.repeat(2100)}`, 'Al|Al|Al\n'.repeat(701), 'empty-line-in-record'],
    ['one late blank line that is no stray', fixed, `${many}Al\n    \nRome\nBo\n2\nOslo\n`, `${manyRead}Al||Rome\nBo|2|Oslo\n`],
    ['a stray and a blank line in one file', fixed, `Al\n \n1\nRome\n${many}Al\n \nRome\n`, `Al|1|Rome\n${manyRead}Al||Rome\n`, 'empty-line-in-record'],
    ['a file spaced with lines of spaces', fixed, 'Al\n \n1\n \nRome\n \nBo\n \n2\n \nOslo\n \n', 'Al|1|Rome\nBo|2|Oslo\n'],
    ['a file with double spacing', fixed, 'Al\n\n1\n\nRome\n\nBo\n\n2\n\nOslo\n\n', 'Al|1|Rome\nBo|2|Oslo\n'],
  ]);
});

// prettier-ignore
describe('trailers that only their place tells', () => {
  const names = (more = '') => mapping(CSV, rows(fields('Name Sum')) + once('foot', field('Name') + field('Sum', more)), 'row|Name');
  reads([
    ['a typed detail', statement('', rows(ENTRY) + once('note', field('Words', 'greedy="true"'))), 'Day,Text,Sum\n2026-01-05,a,1\n2026-01-06,b,2\n', 'a|1\n', 'looks-like-detail'],
    ['a real note', statement('', rows(ENTRY) + once('note', field('Words', 'greedy="true"'))), 'Day,Text,Sum\n2026-01-05,a,1\nThank you\n', 'a|1\n'],
    ['a detail of text', names(), 'Al,1\nTotal Plumbing,2\n', 'Al\n', 'looks-like-detail'],
    ['a line of totals', names(), 'Al,1\nTotal,1\n', 'Al\n'],
    ['one that a control verifies', names('control="COUNT(row)"'), 'Al,1\nBo,1\n', 'Al\n'],
  ]);
});

// prettier-ignore
describe('qualifiers', () => {
  const pair = (more = '') => mapping(`format="delimited" ${more}`, rows(fields('A B')), 'A B');
  const lengths = mapping(CSV, rows(fields('A B C')), 'A LEN(B) C');
  reads([
    ['stray quotes in a line that is skipped', mapping(`${CSV} skipwhen="LEFT(LINE(), 4) = 'Note'"`, rows(fields('A B')), 'A'), 'a,1\nNote,"see\nb,2\nNote,end"\nd,4\n', 'a\nd\n', 'rows-in-value'],
    ['two stray quotes', lengths, '1,"Tyre 20"",3\n2,Wages,9\n3,Pipe 2",4\n5,x,6\n', '1|29|4\n5|1|6\n', 'rows-in-value'],
    ['an address of two lines', lengths, '1,"4 Main St, Flat 2\nErie, PA",5\n6,x,7\n', '1|26|5\n6|1|7\n'],
    ['after a space, with trim', pair('delimiter="," trim="true"'), 'a, "Holt, Mira" \n "b""",c\n', 'a|Holt, Mira\nb"|c\n'],
    ['after a space and a long delimiter', pair('delimiter="::" trim="true"'), 'a:: "x::y"\nb::c\n', 'a|x::y\nb|c\n'],
    ['that do not hold the whole value', pair('delimiter="," trim="true"'), 'a, "Big" Al\nb, "5\n', 'a|"Big" Al\nb|"5\n'],
    ['after a space, without trim', pair('delimiter=","'), 'a, "x"\nb,say "y"\n', 'a| "x"\nb|say "y"\n', 'qualifier-kept'],
    ['the guard of a spreadsheet', pair('delimiter=","'), '="007",="1,2"\n"=""008""",=""\n="a"&b,=1\n', '007|1,2\n008|\n="a"&b|=1\n'],
    ['runs of white space', pair('delimiter="whitespace"'), '  1 \t é  \n\n\t2\t"a b"\n3 ""\r\n4 x', '1|é\n2|a b\n3|\n4|x\n'],
    ['headings between them', mapping(`${HEADED} delimiter="whitespace"`, rows(fields('A B')), 'A B'), ' B    A\n 1,5  2\n', '2|1,5\n'],
  ]);
});

// prettier-ignore
describe('tables', () => {
  const [HEAD, ROW] = ['Day,Text,Sum\n', '2026-01-05,a,1'];
  const account = (mark, more) => mapping(HEADED, once('head', field('Label', mark) + field('No'), more) + rows(ENTRY), 'head|No Text');
  const notes = rows(ENTRY, `when="MATCHES(LINE(), '^[0-9]')"`) + once('note', field('Words', 'greedy="true"'), 'isdetail="true"');
  const fee = (more) => mapping(HEADED, rows(field('Fee', more)), 'Fee');
  reads([
    ['rows that end in a delimiter', statement(), `${HEAD}${ROW},\n${ROW},\n`, 'a|1\na|1\n'],
    ['the same with no headings', mapping(CSV, rows(fields('A B')), 'A B'), 'a,b,\nc,,\n', 'a|b\nc|\n'],
    ['one such row alone', statement(), `${HEAD}${ROW},\n`, 'a|1\n', 'spare-delimiter'],
    ['headings that end in a delimiter', statement(), `Day,Text,Sum,\n${ROW}\n`, 'a|1\n'],
    ['a marked section above the headings', account('identifier="Account"'), `Account,778,\n\n${HEAD}${ROW}\n${ROW}\n`, '778|a\n778|a\n'],
    ['one that goes by order', account(), `Account,778\n${HEAD}${ROW}\n`, '778|a\n'],
    ['titles around it', account('identifier="Account"'), `Bank\nAccount,778\nJanuary\n${HEAD}${ROW}\n`, '778|a\n', 'title-skipped'],
    ['a section below the headings', account('identifier="Account"'), `Bank\n${HEAD}Account,778\n${ROW}\n`, '778|a\n', 'title-skipped'],
    ['an absent section', account('identifier="Account"', 'min="0"'), `Bank\n${HEAD}${ROW}\n`, '|a\n', 'title-skipped'],
    ['notes below', statement('', notes), `${HEAD}${ROW}\n\n"No advice, this."\nFriday\n`, 'a|1\n'],
    ['an alias', fee('aliases="Charge, Fees"'), 'Id,fees\n1,2\n', '2\n'],
    ['a column by number', fee('column="3"'), 'Fee,Fee,\n1,2,3\n', '3\n'],
    ['columns by number with no headings', mapping(CSV, rows(field('A', 'column="3"') + field('B') + field('C', 'column="1"')), 'A B C'), '1,2,3,4\n', '3|4|1\n'],
  ]);
  refuses([
    ['a shifted row that ends in an empty value', mapping(HEADED, rows(fields('Name Sum Note')), 'Sum'), 'Name,Sum,Note\nAl,1,\nHolt, Mira,5,\n', 'too-many-values', /qualifiers/, /rest=/],
    ['a value past the spare delimiter', statement(), `${HEAD}${ROW},\n${ROW},\n${ROW},x\n`, 'too-many-values', /4 values/, /rest=/],
    ['rows that all have a further column', mapping(CSV, rows(fields('A B')), 'A'), '1,2,3\n4,5,6\n', 'too-many-values', /rest="ignore"/],
    ['a row that is broken in two', statement(), `${HEAD}${ROW}\n2026-01-05,a\nb,1\n`, 'too-few-values', /line break/, /missing=/],
    ['a note', statement(), `${HEAD}${ROW}\nThank you\n`, 'too-few-values', /skipwhen/, /missing=/],
    ['two aliases at once', fee('aliases="Charge"'), 'Fee,Charge\n1,2\n', 'duplicate-column', /"Fee" and "Charge"/],
    ['a column past the headings', fee('column="3"'), 'A,B\n1,2\n', 'missing-column', /column 3/],
  ]);
});

// prettier-ignore
describe('skipped lines', () => {
  const D = field('K', 'identifier="D"') + field('V');
  const batch = (more = '') => `<group code="batch" isdetail="true" ${more}>${once('head', field('K', 'identifier="H"'))}${rows(D)}</group>`;
  reads([
    ['page titles', mapping(`${FIXED} skipwhen="MATCHES(LINE(), '^PAGE|^-+$')"`, rows(sized('Id', 2)), 'Id'), 'PAGE\t1\n--\nA1\n\fPAGE 2\nA2\n', 'A1\nA2\n'],
    ['headings on each page, and totals', statement(`skipwhen="MATCHES(LINE(), '^(Day|Total),')"`), 'Day,Text,Sum\n2026-01-05,a,1\nDay,Text,Sum\nTotal,,1\n', 'a|1\n'],
    ['do not count as records', mapping(`${CSV} skipwhen="LINE() = 'x'"`, rows(field('N', 'control="RECORDNO()"')), 'N'), 'x\n1\nx\n2\n', '1\n2\n'],
    ['unknown records', mapping(`${CSV} unknown="skip"`, rows(D), 'V'), 'X\nD,1\nX,a,b\nD,2\nY\n', '1\n2\n'],
    ['unknown records in a group', mapping(CSV, batch('unknown="skip"'), 'V'), 'H\nX\nD,1\n', '1\n'],
  ]);
  refuses([
    ['one outside that group', mapping(CSV, batch('unknown="skip"'), 'V'), 'X\nH\nD,1\n', 'unknown-record', /unknown="skip"/],
    ['a known record out of place', mapping(`${CSV} unknown="skip"`, batch(), 'V'), 'D,1\nH\n', 'unexpected-record', /out of place/],
  ]);
  test('are counted', async () => {
    const { outcome } = await run(mapping(`${CSV} unknown="skip" skipwhen="LINE() = 'D,0'"`, rows(D), 'V'), 'X\nD,0\nD,1\n');
    expect(outcome.records).toMatchObject({ read: 1, written: 1, skipped: 2 });
  });
});

// prettier-ignore
describe('fill', () => {
  const shop = (more = '') => field('Shop', `fill="down" ${more}`) + field('N', 'type="Numeric"');
  const batches = `<group code="batch" isdetail="true">${once('head', field('K', 'identifier="H"'))}${rows(field('K', 'identifier="D"') + shop('default="none"'))}</group>`;
  reads([
    ['takes the value above', mapping(CSV, rows(shop('null="-"')), 'Shop N'), ',0\na,1\n,2\n  ,3\nb,4\n-,5\n', '|0\na|1\na|2\na|3\nb|4\nb|5\n'],
    ['starts anew in each group', mapping(CSV, batches, 'Shop N'), 'H\nD,a,1\nD,,2\nH\nD,,3\n', 'a|1\na|2\nnone|3\n'],
    ['gives nothing to a value that is blanked', mapping(CSV, rows(field('A', 'type="Numeric" fill="down" invalid="blank"') + field('N')), 'A N'), '7,1\nx,2\n,3\n8,4\n,5\n', '7|1\n|2\n|3\n8|4\n8|5\n', 'invalid-number'],
    ['leaves a value that is blanked to the default', mapping(CSV, rows(field('A', 'type="Numeric" fill="down" invalid="blank" default="0"') + field('N')), 'A N'), '7,1\nx,2\n', '7|1\n0|2\n', 'invalid-number'],
    ['makes no record of a note beside the table', mapping(HEADED, rows(shop()), 'Shop N'), 'Shop,N,\na,1,\n,,a note\n,2,another\n', 'a|1\na|2\n', 'row-beside-table'],
    ['keeps a row whose only value is read by its column', mapping(HEADED, rows(shop() + field('Note', 'column="3"')), 'Shop Note'), 'Shop,N,\na,1,\n,,x\n', 'a|\na|x\n'],
    ['comes before sorting', mapping(CSV, rows(shop('required="true"')), 'Shop N', { output: 'sort="N"' }), 'a,3\n,1\nb,4\n,2\n', 'a|1\nb|2\na|3\nb|4\n'],
  ]);
  refuses([['a required value with none above', mapping(CSV, rows(shop('required="true"')), 'N'), ',1\n', 'required-value', /Shop/]]);
  test('a rejected record still gives its value to those below', async () => {
    const { text, rejected } = await run(mapping(CSV, rows(shop()), 'Shop N'), 'a,1\nb,x\n,2\n', { rejects: true });
    expect([text, rejected]).toEqual(['a|1\nb|2\n', 'b,x\n']);
  });
});

// prettier-ignore
describe('values', () => {
  const date = (more) => value(`type="Date" ${more}`);
  const json = (more, formula = 'V') => mapping('format="jsonl"', rows(field('V', more)), formula);
  reads([
    ['a point in a file with semicolons', value('type="Numeric"', 'delimiter=";"'), '1.50\n0.125\n1.000\n', '1.50\n0.125\n1.000\n', 'point-guessed'],
    ['a comma in XML', value('type="Numeric"').replace(/format=.*?>/, 'format="xml" path="r">'), '<r><row><V>1,500</V></row></r>', '1500\n', 'number-guessed'],
    ['a comma in JSON', json('type="Numeric"'), '{"V":"-1,500"}', '-1500\n', 'number-guessed'],
    ['one that a formula reads', json('', 'NUMBER(V)'), '{"V":"1,500"}', '1500\n', 'number-guessed'],
    ['commas that can only group', json('type="Numeric"'), '{"V":"1,500.25"}\n{"V":"1,500,000"}\n{"V":"1.500"}', '1500.25\n1500000\n1.500\n'],
    ['the same in a formula', json('', 'NUMBER(V)'), '{"V":"1,500.25"}\n{"V":"1,500,000"}\n{"V":"1.500"}', '1500.25\n1500000\n1.500\n'],
    ['a comma that is said to group', json('type="Numeric" decimal="."'), '{"V":"1,500"}', '1500\n'],
    ['a comma that the pattern has', json('type="Numeric" format="#,##0"'), '{"V":"1,500"}', '1500\n'],
    ['a comma that is said to mark decimals', json('type="Numeric" decimal=","'), '{"V":"1,500"}', '1.500\n'],
    ['a point that the layout settles', value('type="Numeric"', 'delimiter=";" decimal="."'), '1.000\n', '1.000\n'],
    ['several spellings', date('format="DD.MM.YYYY" accept="D MMM YYYY|MM/DD/YYYY"'), '31.01.2026\n2 Feb 2026\n03/04/2026\n2026-05-06\n', '2026-01-31\n2026-02-02\n2026-03-04\n2026-05-06\n'],
    ['spellings that agree', date('format="DD/MM/YYYY" accept="MM/DD/YYYY"'), '13/01/2026\n01/14/2026\n02/02/2026\n', '2026-01-13\n2026-01-14\n2026-02-02\n'],
    ['other words for yes', value('type="Boolean" format="J/N" accept="oui/non"'), 'J\nnon\n', 'true\nfalse\n'],
    ['a locale that is inherited', mapping(`${CSV} locale="fr"`, rows(field('V', 'type="Date" format="dddd D MMM YYYY"')), 'V'), 'lundi 2 févr. 2026\nSamedi 1 AOUT 2026\n', '2026-02-02\n2026-08-01\n'],
    ['low-values are not UTF-16', mapping(`${FIXED} encoding="cp037" newline="none"`, rows(sized('A B', 2)), 'A B'), Buffer.from('D500C100E200C200', 'hex'), 'N|A\nS|B\n'],
    ['real UTF-16 still is', mapping(`${CSV} encoding="windows-1252"`, rows(fields('A B')), 'A B'), Buffer.from('a,b\nc,d\n', 'utf16le'), 'a|b\nc|d\n', 'encoding-overruled'],
  ]);
  refuses([
    ['spellings that disagree', date('format="DD/MM/YYYY" accept="MM/DD/YYYY"'), '03/04/2026\n13/04/2026\n', 'ambiguous-value', /2026-04-03 by DD\/MM\/YYYY, but 2026-03-04/],
    ['a wrong weekday', date('format="ddd D MMM YYYY"'), 'Tue 2 Feb 2026\n', 'invalid-date', /contradict/],
    ['the start of two months', date('format="D MMM YYYY" locale="fr"'), '1 jui 2026\n', 'invalid-date', /locale fr/],
  ]);
});

// prettier-ignore
describe('fixed output', () => {
  const into = (more, size = 4) => `<setting><input ${CSV}>${rows(field('A'))}</input><output ${FIXED} ${more}>${rows(field('A', `size="${size}"`))}</output></setting>`;
  reads([
    ['a control character gets a warning', into(''), 'ab\na\tb\n', 'ab  \na\tb \n', 'control-character'],
    ['a separate accent is composed before it is measured', into('encoding="windows-1252"', 3), Buffer.from('Zoe\u0308\n'), 'Zoë\n'],
    ['it stays where the encoding has it', into(''), 'Zoe\u0308\n', 'Zoe\u0308\n'],
  ]);
});

// prettier-ignore
test.each([
  ['skipwhen on a field', mapping(`${CSV} skipwhen="A = 'x'"`, rows(field('A')), 'A'), 'not-available'],
  ['skipwhen before an optional trailer', mapping(`${CSV} skipwhen="LINE() = 'x'"`, rows(field('A')) + once('foot', field('B'), 'min="0"'), 'A'), 'ambiguous-sections'],
  ['fill on a repeat', mapping(CSV, rows(field('A') + field('B', 'repeat="2" fill="down"')), 'A'), 'conflicting-properties'],
  ['whitespace in a fixed layout', towns('delimiter="whitespace"'), 'conflicting-properties'],
  ['an unknown locale', value('type="Date" format="MMM YYYY" locale="german!"'), 'invalid-format'],
  ['a bad further pattern', value('type="Date" accept="QQ"'), 'invalid-format'],
])('a template is refused for %s', (_, template, code) => {
  expect(compile(template).diagnostics.filter(({ severity }) => severity === 'error').map((each) => each.code)).toEqual([code]);
});
