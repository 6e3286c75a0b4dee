import { describe, expect, test } from 'vitest';
import { group, input, layoutFile, marked, output, row, section, setting } from '../../engine/mapping/build';
import { converted, reports } from '../../engine/mapping/run';
import { gives, parts, reading, SEGMENTS, writing } from './support';

const PARTY = ['Tag identifier="NAD"', parts(':', 'Name', 'Town'), 'Note'];
const COLUMNS = ['Name', 'Town', 'Note'];
const KEPT = SEGMENTS.replace(' trailing="omit"', '');
const BARE = SEGMENTS.replace(' release="?"', '');
const ROWS = 'format="delimited" delimiter=","';
const read = (attributes, fields = PARTY) => reading(attributes, fields, ...COLUMNS);
const write = (attributes, fields = PARTY) => writing(attributes, fields, ...COLUMNS);

describe('reading', () => {
  gives([
    ['released separators are data', read(SEGMENTS), "NAD+O?'Neil?+?::Cork+x??'NAD+Bo'", "O'Neil+:,Cork,x?\nBo,,\n"],
    [
      'line ends mean nothing, even after a release',
      read(SEGMENTS),
      "\r\n  NA\nD+a?\r\n'b:c'\n\n\tNAD+d'\n\x1a",
      "a'b,c,\nd,,\n",
    ],
    [
      'a released line end is data where lines are records',
      read(SEGMENTS.replace(`newline="'"`, '')),
      'NAD+a?\nb\r\nNAD+c',
      '"a\nb",,\nc,,\n',
    ],
    ['spare separators at the end are empty', read(SEGMENTS), "NAD+a:b::+c++'", 'a,b,c\n'],
    [
      'an element too many',
      read(SEGMENTS),
      "NAD+a'NAD+a+b+c'",
      /^input:1: in: segment 2 \(NAD\), element 3: the segment has 3 elements, but in has 2/,
    ],
    [
      'a component too many',
      read(SEGMENTS),
      "NAD+a:b:c'",
      /segment 1 \(NAD\), element 1, component 1: the value has 3 components/,
    ],
    ['too few components where none may be left off', read(KEPT), "NAD+a+b'", /has 1 component, but/],
    ['too few elements where none may be left off', read(KEPT), "NAD+a:b'", /has 1 element, but in has 2/],
    [
      'a bad component is named',
      read(SEGMENTS, PARTY.with(1, parts(':', 'Name', '#Town'))),
      "NAD+a:1'NAD+b?+:x'",
      /in\|Town: segment 2 \(NAD\), element 1, component 2: "x" is not a number/,
    ],
    [
      'a missing element is named',
      read(SEGMENTS, PARTY.with(2, 'Note required="true"')),
      "NAD+a'",
      /segment 1 \(NAD\), element 2: /,
    ],
    ['a release character at the very end', read(SEGMENTS), 'NAD+a?', /ends with a release character/],
    [
      'another delimiter is not a cut',
      read(SEGMENTS),
      'NAD*a~NAD*b~',
      /has other separators: "\*" stands where the delimiter "\+" belongs/,
    ],
    ['components of a quoted value', read(ROWS), 'NAD,"a,""b:c",d:e\n', '"a,""b",c,d:e\n'],
    ['rows that end early', reading(`${ROWS} trailing="omit"`, COLUMNS, ...COLUMNS), 'a\nb,c\n', 'a,,\nb,c,\n'],
    ['EBCDIC', read(`${SEGMENTS} encoding="cp037"`), Buffer.from('d5c1c44ec16f7d7ac2254ec37d25', 'hex'), "A',B,C\n"],
    [
      'repetitions within a value, with components of their own',
      setting(
        input(
          section(
            'in*',
            'Tag',
            parts(
              '^',
              `<fields code="Item" repeat="*" delimiter=":"><field code="A"/><field code="B" type="Numeric"/></fields>`,
            ),
            'After',
          ),
          SEGMENTS,
        ),
        output(row('out each="in|Item"', 'A', 'B', 'After', 'RECORD(SUM(B))')),
      ),
      "X+a:1^b?^^c:4+z'X++y'",
      'a,1,z,5\nb^,,z,5\nc,4,z,5\n',
    ],
    [
      'a component tells sections apart',
      setting(
        input(
          [
            marked('QTY*', parts(':', 'Kind identifier="47"', '#N')),
            section('other*', 'Tag identifier="QTY"', 'Rest greedy="true"'),
          ],
          SEGMENTS,
        ),
        output(row('out each="QTY, other"', 'COUNT(QTY)', 'FILE(SUM(N))', 'FIRST(Rest)')),
      ),
      "QTY+47:2'QTY+471:3+?+'",
      '1,2,471:3+?+\n1,2,471:3+?+\n',
    ],
  ]);

  test('a last segment with no terminator is read, with a warning', async () => {
    const { text, outcome } = await converted(read(SEGMENTS), "NAD+a'NAD+b");
    expect([text, outcome.warnings.map(({ code }) => code)]).toEqual(['a,,\nb,,\n', ['maybe-cut-off']]);
  });

  test('a rejected segment is set aside as it stands', async () => {
    const template = read(SEGMENTS, PARTY.with(2, '#Note'));
    const { text, rejected } = await converted(template, "NAD+a+1'NAD+?'+x'NAD+c+3'", { rejects: true });
    expect([text, rejected]).toEqual(['a,,1\nc,,3\n', "NAD+?'+x'"]);
  });
});

describe('writing', () => {
  gives([
    [
      'separators are released, and empty ends left off',
      write(SEGMENTS),
      "O'N+:,Cork,x?\nBo,,\n,,z\n,t,\n",
      "NAD+O?'N?+?::Cork+x??'NAD+Bo'NAD++z'NAD+:t'",
    ],
    ['a released separator at the end stays', write(SEGMENTS), 'a:,,+\n', "NAD+a?:+?+'"],
    ['empty ends are kept', write(KEPT), 'Bo,,\n', "NAD+Bo:+'"],
    ['a line end after each segment', write(SEGMENTS.replace(`"'"`, `"'\\r\\n"`)), 'a,,\n', "NAD+a'\r\n"],
    ['a separator that nothing releases', write(BARE), 'a,b,c:d\n', /element 2: "c:d" holds ":"/],
    ['a line end that reading would drop', write(SEGMENTS), '"a\nb",,\n', /holds a line end/],
    ['a composite value is quoted whole', write(ROWS), '"a,""b",c,d:e\n', 'NAD,"a,""b:c",d:e\n'],
    ['a component of a row with its own separator', write(ROWS), 'a:b,c,d\n', /"a:b" holds ":"/],
    ['rows that end early', writing(`${ROWS} trailing="omit"`, COLUMNS, ...COLUMNS), 'a,,\n,"b,",\n', 'a\n,"b,"\n'],
    ['a greedy value is written as it is', write(SEGMENTS, ['Name', 'Note greedy="true"']), "a,,b:c+?'\n", "a+b:c+?''"],
    [
      'but may not end the segment',
      write(SEGMENTS, ['Name', 'Note greedy="true"']),
      "a,,b'c\n",
      /holds "'", the end of a record/,
    ],
    [
      'repetitions within a value',
      setting(
        input(section('in*', 'Tag', 'V repeat="*"')),
        output(section('out* each="in"', 'Tag', parts(':', 'V repeat="*"'), 'End value="z"'), KEPT),
      ),
      'X,a,,c\nY\n',
      "X+a::c+z'Y++z'",
    ],
  ]);
});

const declaration = (head) =>
  marked(head, ...[':', '+', '.', '?', "'"].map((character, index) => `D${index} declares="${character}"`));
const interchange = (attributes) =>
  input(
    group(
      'all*',
      declaration('UNA?'),
      marked('MOA*', parts(':', 'Kind', '#Amount'), 'Notes repeat="*"'),
      marked('UNZ'),
    ),
    attributes,
  );

describe('declared separators', () => {
  const amounts = (attributes = '') =>
    setting(interchange(SEGMENTS), output(row('out each="MOA"', 'Kind', 'Amount', 'Notes[1]'), attributes));
  const mixed = "UNA=*,\\~MOA*a\\*=2,5*+'~UNZ~MOA+b:1.5+*~'UNZ'UNA:|. \nMOA|c?:0.5|x\nUNZ\n";
  gives([
    ['hold until their group ends', amounts(), mixed, "a*,2.5,+'\nb,1.5,*~\nc?,0.5,x\n"],
    ['stay with a record that is sorted', amounts('sort="Amount"'), mixed, "c?,0.5,x\nb,1.5,*~\na*,2.5,+'\n"],
    ['may be broken over lines', amounts(), 'UN\nA=*,\\\n~MOA*a=1~UNZ~', 'a,1,\n'],
    [
      'a point under a declared comma may mark thousands',
      amounts(),
      "UNA:+,?'MOA+a:1.500'UNZ'",
      /the decimal mark here is ","/,
    ],
    ['must differ', amounts(), "UNA++.?'MOA'", /gives "\+" two meanings/],
    ['must be there', amounts(), 'UNA:+', /the file ends inside it/],
    [
      'are followed in writing',
      setting(
        input(section('in*', 'Kind', '#Amount')),
        output(
          [
            marked(
              'UNA',
              'A declares=":" value="="',
              'B declares="+"',
              'C declares="." value=","',
              `D declares="'" value="~"`,
            ),
            marked('MOA* each="in"', parts(':', 'Kind', '#Amount')),
          ],
          SEGMENTS,
        ),
      ),
      "a=:'.,1.5\n",
      "UNA=+,~MOA+a?=:'.=1,5~",
    ],
  ]);
});

describe('segments that the template does not name', () => {
  const envelope = layoutFile(
    group(
      'set* unknown="skip"',
      marked('ST'),
      section('any* placeholder="true"', 'Tag', 'Rest greedy="true"'),
      marked('SE', '#Count control="RECORDS()"'),
    ),
    SEGMENTS,
  );
  const own = [
    group('heading?', group('party*', marked('N1', 'Name'))),
    group('line*', marked('IT1', 'Item'), marked('REF?', 'Code')),
    marked('TDS'),
  ];
  const template = setting(
    input(own, 'layout="envelope.xml"'),
    output(row('out each="line"', 'Item', 'Code', 'FILE(COUNT(N1))')),
  );
  const options = { files: { 'envelope.xml': envelope } };
  const set = (...segments) => ['ST', ...segments, `SE+${segments.length + 2}`].map((text) => `${text}'`).join('');
  gives([
    [
      'are counted',
      template,
      set('X', 'IT1+a', 'Y+1', 'REF+r', 'TDS', 'Z') + set('IT1+b', 'TDS'),
      'a,r,0\nb,,0\n',
      options,
    ],
    [
      'may have the tag of another place',
      template,
      set('REF+h', 'N1+x', 'IT1+a', 'N1+y', 'TDS', 'REF+s'),
      'a,,1\n',
      options,
    ],
    ['are missed when lost', template, set('X', 'TDS').replace("X'", ''), /says 4, but its records give 3/, options],
    [
      'do not include a loop that comes too late',
      template,
      set('TDS', 'IT1+a'),
      /segment 3 \(IT1\): .*out of place/,
      options,
    ],
    ['nor a second of what stands once', template, set('IT1+a', 'REF+1', 'REF+2', 'TDS'), /one REF too many/, options],
    [
      'nor what follows a trailer',
      template,
      `${set('TDS')}X'`,
      /segment 4 \(X\): this record fits no section/,
      options,
    ],
  ]);
});

describe('mistakes', () => {
  const conflict = 'error conflicting-properties';
  reports([
    [
      'a release character with qualifiers',
      read(`${SEGMENTS} qualifier="|"`),
      conflict,
      /qualifier cannot be used with release/,
    ],
    [
      'one character for two things',
      read(SEGMENTS, PARTY.with(1, parts('+', 'Name', 'Town'))),
      conflict,
      /already parts/,
    ],
    [
      'a field after an open repeat',
      read(SEGMENTS, PARTY.with(1, parts(':', 'Name', 'Any repeat="*"', 'Town'))),
      'error invalid-repeat',
      /end of its value/,
    ],
    [
      'a condition within a value',
      read(SEGMENTS, PARTY.with(1, parts(':', 'Name', `Town when="Name = 'a'"`))),
      'error invalid-repeat',
      /within a value/,
    ],
    ['a declaration with no tag', read(SEGMENTS, ['D declares="+"', ...COLUMNS]), conflict, /starts with its tag/],
    ['components under headings', read(`${ROWS} headings="true"`), conflict, /skip="1"/],
  ]);
});
