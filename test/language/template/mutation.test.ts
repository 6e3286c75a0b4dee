import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runs } from '../../support/property';
import { load } from './load';
import { FILES, LONG, SHORT, TO_BANK } from './samples';

const ORIGINALS = { long: LONG, short: SHORT, merged: TO_BANK, ...FILES };
const PIECES = [
  ...'<>/"\'&=\n\\ ,\0\uffff',
  '',
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '<?',
  '?>',
  '<?>',
  '<?a "?>',
  '<!',
  '__proto__',
  '&#0;',
  '<formula>',
  '<field/>',
  '<group/>',
  '<fields use="kind"/>',
  ' layout="bank.xml"',
  ' code="entry"',
  '-1',
  '9'.repeat(30),
];
const edit = fc.record({
  at: fc.nat(),
  remove: fc.constantFrom(0, 0, 1, 2),
  insert: fc.oneof(fc.constantFrom(...PIECES), fc.nat()),
});

/** Edits whole tokens, so that many results are still XML. A number inserts a copy of another token. */
function mutate(text, edits) {
  const tokens = text.match(/<[^<>]*\/>(?=\s*<f)| \w+="[^"]{0,5}"|\w+|\s+|./gs);
  for (const { at, remove, insert } of edits) {
    tokens.splice(at % tokens.length, remove, typeof insert === 'number' ? tokens[insert % tokens.length] : insert);
  }
  return tokens.join('');
}

it('answers a mutated template, layout or lookup file with a valid model or a placed error', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(ORIGINALS)),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (name, edits) => {
        const text = mutate(ORIGINALS[name], edits);
        const { model, diagnostics, texts } =
          name in FILES ? load(TO_BANK, { ...FILES, [name]: text }) : load(text, FILES);
        expect(model !== undefined || diagnostics.some(({ severity }) => severity === 'error')).toBe(true);
        for (const { code, place } of diagnostics) {
          expect(code).not.toBe('invalid-model');
          expect(place.line).toBeLessThanOrEqual((texts.get(place.file) ?? text).split('\n').length);
        }
      },
    ),
    runs(2000),
  );
});
