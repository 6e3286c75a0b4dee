// Our tokenizers against saxes and JSON.parse, on documents that are sound and on damaged ones, cut anywhere.
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { JsonTokenizer } from '../../../src/formats/json/tokenizer';
import { XmlTokenizer } from '../../../src/formats/xml/tokenizer';
import { runs } from '../../support/property';
import { chunksOf } from '../read/converting';

const addText = (events, text) => {
  if (events.at(-1)?.[0] === 'text') events.at(-1)[1] += text;
  else if (text !== '') events.push(['text', text]);
};

function ours(tokenizer, document: string, size: number) {
  const [events, places] = [[], []];
  const decode = (bytes, start, end) => Buffer.from(bytes.subarray(start, end)).toString();
  tokenizer.handler = {
    listens: true,
    open(name) {
      events.push(['open', name, tokenizer.namespace]);
      places.push([tokenizer.line, tokenizer.column, tokenizer.offset]);
    },
    attribute: (name, ...value) => events.push(['attribute', name, decode(...value)]),
    text: (...value) => addText(events, decode(...value)),
    close: () => events.push(['close']),
  };
  try {
    for (const chunk of chunksOf(Buffer.from(document), size)) tokenizer.write(chunk);
    tokenizer.close();
  } catch (error) {
    if (error instanceof Fault) return 'refused';
    throw error;
  }
  for (const [line, column, offset] of places) {
    const lines = Buffer.from(document)
      .subarray(0, offset)
      .toString()
      .split(/\r\n|[\r\n]/);
    expect([line, column]).toEqual([lines.length, [...lines.at(-1)].length + 1]);
  }
  return events;
}

function saxes(document: string) {
  const [parser, events] = [new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true }), []];
  let depth = 0;
  parser.on('opentag', ({ local, uri, attributes }) => {
    depth++;
    events.push(['open', local, uri]);
    for (const { name, prefix, local, value } of Object.values(attributes))
      if (name !== 'xmlns') events.push(['attribute', prefix === 'xmlns' ? name : local, value]);
  });
  parser.on('closetag', () => depth-- && events.push(['close']));
  for (const kind of ['text', 'cdata']) parser.on(kind, (text) => depth > 0 && addText(events, text));
  try {
    parser.write(document).close();
    return events;
  } catch {
    return 'refused';
  }
}

const joined = (piece, maxLength = 4) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(''));
const text = joined(
  fc.constantFrom(
    'a',
    ' ',
    '\n',
    '\r\n',
    '\r',
    '\t',
    'é',
    '€',
    '😀',
    '&amp;',
    '&lt;',
    '&#233;',
    '&#x1F600;',
    '&#13;',
    ']',
    ']]',
    '>',
    '-',
  ),
);
const name = fc.constantFrom('a', 'b', 'ab', 'p:a', 'q:a', 'é', 'a-b.c');
const space = fc.constantFrom('', ' ', '\n', '\r\n');
const attribute = fc.oneof(
  fc
    .tuple(name, space, text, fc.constantFrom('"', "'"))
    .map(([key, gap, value, quote]) => ` ${key}${gap}=${gap}${quote}${value}${quote}`),
  fc.constantFrom(' xmlns="u"', ' xmlns=""', ' xmlns:p="v"', ' xmlns:q="u"', ' xml:lang="en"'),
);
const aside = fc.oneof(
  text.map((each) => `<!--${each} -->`),
  text.map((each) => `<?pi ${each}?>`),
  space,
);
const { content } = fc.letrec((tie) => ({
  element: fc
    .tuple(name, joined(attribute, 2), space, fc.option(tie('content')))
    .map(
      ([tag, attributes, gap, inner]) =>
        `<${tag}${attributes}${gap}${inner === null ? '/>' : `>${inner}</${tag}${gap}>`}`,
    ),
  content: joined(
    fc.oneof(
      { maxDepth: 3 },
      text,
      aside,
      text.map((each) => `<![CDATA[${each}]]>`),
      tie('element'),
    ),
  ),
}));
const xml = fc
  .tuple(
    fc.constantFrom('', '<?xml version="1.0"?>', `<?xml version='1.0' encoding="utf-8" standalone="no" ?>`),
    aside,
    content,
    aside,
  )
  .map(
    ([declaration, before, inner, after]) => `${declaration}${before}<r xmlns:p="u" xmlns:q="v">${inner}</r>${after}`,
  );

const damaged = (document, marks: string) =>
  fc
    .tuple(document, fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...marks)), { maxLength: 2 }))
    .map(([sound, edits]) => {
      const characters = [...sound];
      for (const [at, count, mark] of edits) characters.splice(at % (characters.length + 1), count, mark);
      return characters.join('');
    });

it('XML is taken, and refused, as saxes takes and refuses it', () => {
  const seen = { refused: 0, taken: 0 };
  const check = (document, size) => {
    // saxes lets these through, although XML and its namespaces do not: <?a?b, and a local name that starts badly.
    if (/<\?[^\s?]*\?[^>]|\w:[-.\d]/.test(document)) return;
    const found = ours(new XmlTokenizer(DEFAULT_LIMITS), document, size);
    seen[found === 'refused' ? 'refused' : 'taken']++;
    expect(found).toEqual(saxes(document));
  };
  fc.assert(
    fc.property(damaged(xml, '<>&;"\'/!?-]=: x1#\0\x01\uffff'), fc.constantFrom(1, 3, 1000), check),
    runs(3000),
  );
  expect(Math.min(seen.refused, seen.taken)).toBeGreaterThan(500);
});

it('JSON is refused just if JSON.parse refuses it, and is the same however it is cut', () => {
  const json = fc
    .tuple(fc.jsonValue({ maxDepth: 3, stringUnit: 'grapheme' }), fc.constantFrom('', ' ', '\r'))
    .map(([value, gap]) => JSON.stringify(value, null, gap));
  const check = (document, size) => {
    const found = ours(new JsonTokenizer(DEFAULT_LIMITS), document, size);
    if (found === 'refused') expect(() => JSON.parse(document)).toThrow();
    else expect(() => JSON.parse(document)).not.toThrow();
    expect(found).toEqual(ours(new JsonTokenizer(DEFAULT_LIMITS), document, 1e6));
  };
  fc.assert(fc.property(damaged(json, '{}[]",:\\ 0e-n\n\0'), fc.constantFrom(1, 3), check), runs(1500));
});
