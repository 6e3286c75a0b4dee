import { describe, expect, it } from 'vitest';
import { outcomeOf } from '../../support/outcome';
import { errorOf, textOf, writing } from './support';

const XML = 'format="xml" path="r"';
const each = (fields: string, path = 'v') => `<section code="out" path="${path}" each="row">${fields}</section>`;
const GROUPED = `<group code="g" by="A"><section code="head" path="."><field code="Total" formula="SUM(N)"/><field code="A" path="@id"/></section>
  ${each('<field code="N"/><field code="B" path="x/B"/><field code="C" path="N/@c"/>', 'list/v')}
  <section code="end" path="list"><field code="Count" formula="COUNT(row)"/></section></group>`;

describe('XML', () => {
  it.each([
    [
      'totals ahead and attributes first',
      GROUPED,
      '7,b,c,1\n7,,,2\n',
      '<r><g id="7"><Total>3</Total><list><v><N c="c">1</N><x><B>b</B></x></v><v><N>2</N></v><Count>2</Count></list></g></r>',
    ],
    ['no records', GROUPED, '', '<r></r>'],
    [
      'escapes',
      each('<field code="A"/><field code="B" path="@b"/>'),
      '"<&>é\r","""\t\n"\n',
      '<r><v b="&quot;&#9;&#10;"><A>&lt;&amp;&gt;é&#13;</A></v></r>',
    ],
    ['a detail that is empty', each('<field code="B"/>'), 'a\n', '<r><v></v></r>'],
    [
      'a header that is empty',
      `<section code="h"><field code="H" formula="''"/></section>${each('<field code="A" path="."/>')}`,
      'a\n',
      '<r><v>a</v></r>',
    ],
    [
      'one element for fields that stand apart',
      each('<field code="A" path="p/A"/><field code="B"/><field code="C" path="p/C"/>'),
      'a,b,c\n',
      '<r><v><p><A>a</A><C>c</C></p><B>b</B></v></r>',
    ],
    [
      'two elements for two fields',
      each('<field code="A" path="p/L"/><field code="B" path="p/L"/>'),
      'a,b\n',
      '<r><v><p><L>a</L><L>b</L></p></v></r>',
    ],
    [
      'an element that is only an attribute',
      each('<field code="A" path="p/q/@a"/>'),
      'a\n',
      '<r><v><p><q a="a"></q></p></v></r>',
    ],
    [
      'a block with a condition',
      each('<field code="A"/><fields path="p" when="@A = \'a\'"><field code="B"/></fields>'),
      'a,b\nz,b\n',
      '<r><v><A>a</A><p><B>b</B></p></v><v><A>z</A></v></r>',
    ],
    [
      'one list after another',
      `${each('<field code="A" path="."/>', 'a')}<section code="b" each="row"><field code="B" path="."/></section>`,
      '1,2\n3,4\n',
      '<r><a>1</a><a>3</a><b>2</b><b>4</b></r>',
    ],
    [
      'repetitions',
      '<group code="g" by="A"><section code="s" path="."><field code="B" path="all/B" repeat="*"/><field code="A"/></section></group>',
      'a,1\na,2\n',
      '<r><g><all><B>1</B><B>2</B></all><A>a</A></g></r>',
    ],
  ])('is written with %s', async (_, nodes, input, expected) => {
    expect(await textOf(writing(XML, nodes), input)).toBe(`<?xml version="1.0" encoding="UTF-8"?>\n${expected}\n`);
  });

  it('is indented, under its namespace', async () => {
    const text = await textOf(
      writing(
        'format="xml" path="d/r" namespace="urn:x" indent="2"',
        each('<field code="A"/><field code="B" path="A/@b"/>'),
      ),
      'a,b\n',
    );
    expect(text.split('\n').slice(1)).toEqual([
      '<d xmlns="urn:x">',
      '  <r>',
      '    <v>',
      '      <A b="b">a</A>',
      '    </v>',
      '  </r>',
      '</d>',
      '',
    ]);
  });

  it('has references for what its encoding lacks', async () => {
    const { bytes } = await outcomeOf(
      writing(`${XML} encoding="iso-8859-1"`, each('<field code="A" path="."/>')),
      'é€\n',
    );
    expect(bytes.toString('latin1')).toBe('<?xml version="1.0" encoding="ISO-8859-1"?>\n<r><v>é&#8364;</v></r>\n');
  });

  it('refuses a character that it cannot hold, or rejects its record', async () => {
    const template = writing(XML, each('<field code="A" path="p/."/>', 'all/v'));
    for (const character of ['\x01', '\uffff'])
      expect(await errorOf(template, `a\nb${character}\n`)).toMatch(/^2:1 invalid-character/);
    expect(await textOf(template, 'b\x01\na\n', { rejects: true })).toContain('<r><all><v><p>a</p></v></all></r>');
  });

  it.each([
    ['format="xml"', each('<field code="A"/>'), /has no path/],
    [XML, each('<field code="A" path="a b"/>'), /"a b" cannot be a name/],
    [XML, each('<field code="A" path="/a"/>'), /is not a path/],
    [XML, each('<field code="A" path="@a/b"/>'), /attribute where an element/],
    [XML, each('<field code="A" path="p:a"/>'), /prefix of p:a is not declared/],
    [XML, each('<field code="A"/>', '.'), /no element of its own/],
    [XML, each('<field code="A" path="@a"/><field code="B" path="@a"/>'), /attribute a cannot be written after out\|A/],
    [
      XML,
      `${each('<field code="A"/>')}<section code="t" path="."><field path="@n" formula="1"/></section>`,
      /attribute n cannot be written after out/,
    ],
    ['format="json"', each('<field code="A" path="k"/><field code="B" path="k/b"/>'), /would both write "k"/],
    [
      'format="jsonl"',
      '<section each="row"><field code="A" path="k"/><field code="B" path="k"/></section>',
      /would both write "k"/,
    ],
  ])('refuses the layout %s %s', async (layout, nodes, error) =>
    expect(await errorOf(writing(layout, nodes))).toMatch(error),
  );
});

describe('nested JSON', () => {
  const grouped = GROUPED.replace('@id', 'id').replace('N/@c', 'c');

  it.each([
    [
      grouped,
      '7,b,c,1\n7,,,2.50\n',
      { g: [{ Total: 3.5, id: '7', list: { v: [{ N: 1, x: { B: 'b' }, c: 'c' }, { N: 2.5 }], Count: 2 } }] },
    ],
    [grouped, '', { g: [] }],
    [each('<field code="B"/>'), 'a\n', { v: [{}] }],
    [each('<field code="A" path="."/>'), '"a""\n"\nb\n', { v: ['a"\n', 'b'] }],
    [each('<field code="A"/>', '.'), 'a\nb\n', [{ A: 'a' }, { A: 'b' }]],
    [each('<field code="A"/>', '.'), '', []],
    [
      `${each('<field code="A"/>', 'a')}<section code="b" each="row" when="B = 'x'"><field code="B"/></section>`,
      '1\n3\n',
      { a: [{ A: '1' }, { A: '3' }], b: [] },
    ],
  ])('is written for %s', async (nodes, input, expected) => {
    for (const indent of [0, 2])
      expect(JSON.parse(await textOf(writing(`format="json" indent="${indent}"`, nodes), input))).toEqual(expected);
  });

  it('is indented as is usual', async () => {
    const text = await textOf(writing('format="json" path="data" indent="2"', grouped), '7,b,c,1\n8,,,2\n');
    expect(text).toBe(`${JSON.stringify(JSON.parse(text), null, 2)}\n`);
  });

  it.each([
    ['jsonl', '{"to":{"A":"a","C":"c"},"B":"b"}\n{"B":"b"}\n'],
    ['json', '[\n{"to":{"A":"a","C":"c"},"B":"b"},\n{"B":"b"}\n]\n'],
  ])('has paths within the records of %s', async (format, expected) => {
    const fields = '<field code="A" path="to/A"/><field code="B"/><field code="C" path="to/C"/>';
    expect(await textOf(writing(`format="${format}"`, `<section each="row">${fields}</section>`), 'a,b,c\n,b\n')).toBe(
      expected,
    );
  });
});
