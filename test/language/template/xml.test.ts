import { describe, expect, it } from 'vitest';
import { codes, fieldOf, layout, load, mistakes, modelOf } from './load';

describe('traps of the XML library', () => {
  it('keeps 007 as text, and a space as a pad', () => {
    expect(fieldOf('<field><code>007</code><pad> </pad><value>1e3</value></field>')).toEqual({
      kind: 'field',
      code: '007',
      pad: ' ',
      value: '1e3',
    });
  });

  it('decodes character references once, control characters too', () => {
    expect(fieldOf('<field value="&#9;&#x01;&amp;lt;&#x1F600;"><null>&#10;&#1;</null></field>')).toMatchObject({
      value: '\t\x01&lt;😀',
      null: '\n\x01',
    });
  });

  it('takes CDATA as it stands, and skips comments', () => {
    expect(fieldOf("<field><formula>A <!-- it's <b> --><![CDATA[< &amp;]]></formula></field>").formula).toBe(
      'A < &amp;',
    );
  });

  it.each(['<SUM>(1)', "a<b AND c <> 'x' & d", 'a > b', "'<field>'"])('takes the bare formula %s', (formula) => {
    const { members } = modelOf(layout(`<field><formula>${formula}</formula></field><field control="${formula}"/>`))
      .input.children[0];
    expect(members).toEqual([
      { kind: 'field', formula },
      { kind: 'field', control: formula },
    ]);
  });

  it('does not nest what follows an empty tag', () => {
    expect(
      modelOf(layout('<field/><field /><field value="/>"/><field value=\'"\'/>')).input.children[0].members,
    ).toHaveLength(4);
  });

  it('treats names of JavaScript as any others', () => {
    expect(codes(layout('<field constructor="1"><__proto__>1</__proto__><toString/></field>'))).toEqual(
      Array(3).fill('unknown-name'),
    );
    expect(fieldOf('<field code="__proto__" type="constructor"/>')).toMatchObject({
      code: '__proto__',
      type: 'constructor',
    });
  });

  it('gives true places after CRLF, a byte-order mark, a bare formula and a long character', () => {
    const { model } = load(
      '\ufeff<layout>\r\n<section>\r<field name="😀" formula="a<b" size="3"/>\r\n <field>\n<code> A</code></field></section></layout>',
    );
    const [first, second] = model.input.children[0].members;
    expect(first.places.size).toEqual({ file: 't.xml', line: 3, column: 37 });
    expect([second.place, second.places.code]).toMatchObject([
      { line: 4, column: 2 },
      { line: 5, column: 8 },
    ]);
  });

  it.each([
    ['<layout/>\n<layout/>', /^t.xml:2:1 .*after the root/],
    ['<layout/> x', /^t.xml:1:11 .*text after/],
    ['a,b\n1,2', /does not start as XML/],
    ['', /no XML element/],
    ['<layout name="&nbsp;"/>', /^t.xml:1:15 .*no entity &nbsp;/],
    ['<layout><name>A & B</name></layout>', /^t.xml:1:17 .*write &amp;/],
    ['<layout name="&#xD800;"/>', /is not a character/],
    [
      '<layout>\n<section>\n<field code="A">\n</section></layout>',
      /^t.xml:3:1 .*<field> is not closed before <\/section> in line 4/,
    ],
    ['<layout>\n<section>', /^t.xml:2:1 .*never closed/],
    ['<layout><section></header></layout>', /closes nothing.*<\/section>/],
    ['<layout format=“fixed”/>', /^t.xml:1:9 .*straight quotes/],
    ['<layout><!-- x </layout>', /comment is never closed/],
    ['<?xml version="1.0?><layout/>', /quote in this declaration/],
    [layout('<field><formula>a</field>'), /<formula> is not closed/],
    ['<layout><?><section/></layout><?a?>', /starts no element/],
    ['<!DOCTYPE layout [<!ENTITY a "b">]><layout/>', /doctype: .*DOCTYPE/],
    ['<layout><!DOCTYPE x></layout>', /doctype/],
  ])('refuses %j', (text, message) => {
    expect(mistakes(text)).toEqual([expect.stringMatching(message)]);
    expect(load(text).model).toBeUndefined();
  });
});

describe('encodings of a template', () => {
  const text = '<layout name="Zoë €"/>';
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', utf16(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${text}`)],
    ['UTF-16 big-endian with none', utf16(text).swap16()],
    ['UTF-8 that claims UTF-16', Buffer.from(`<?xml version="1.0" encoding="utf-16"?>${text}`)],
    [
      'a declared code page',
      Buffer.from('<?xml version="1.0" encoding="ISO-8859-15"?><layout name="Zoë ¤"/>', 'latin1'),
    ],
    ['a final Ctrl-Z', Buffer.from(`${text}\r\n\x1a`)],
  ])('reads %s', (_, bytes) => expect(modelOf(bytes).input.name).toBe('Zoë €'));

  it('says when it guesses windows-1252', () => {
    const { model, diagnostics } = load(Buffer.from('<layout name="Zoë \x80"/>', 'latin1'));
    expect(model.input.name).toBe('Zoë €');
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'guessed-encoding' }]);
  });

  it('refuses bytes that contradict the declaration', () => {
    const { model, diagnostics } = load(
      Buffer.from('<?xml version="1.0" encoding="utf-8"?><layout name="ë"/>', 'latin1'),
    );
    expect([model, diagnostics[0].message]).toEqual([undefined, expect.stringMatching(/utf-8/i)]);
  });
});
