// Text that is copied, changed in case, cut, joined or translated.
import { groupBy, isUniform } from '../lists';
import type { AlignedSource } from './align';
import { literal, UNTYPED, type Filling, type Question } from './filling';

const MOST_PARTS = 5;
const MOST_CHOICES = 8;

type Term = Pick<AlignedSource, 'texts'> & { expression: string };

const CHANGES: [wrap: (reference: string) => string, change: (text: string) => string][] = [
  [(reference) => reference, (text) => text],
  [(reference) => `UPPER(${reference})`, (text) => text.toUpperCase()],
  [(reference) => `LOWER(${reference})`, (text) => text.toLowerCase()],
  [
    (reference) => `PROPER(${reference})`,
    (text) => text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()),
  ],
  [(reference) => `ASCII(${reference})`, (text) => text.normalize('NFD').replace(/\p{M}/gu, '')],
  [(reference) => `UPPER(ASCII(${reference}))`, (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase()],
];

function termsOf({ sources }: Question): Term[] {
  const plain = sources.filter(({ field, texts }) => field.type !== 'Date' && !field.scale && texts.some(Boolean));
  return CHANGES.flatMap(([wrap, change]) =>
    plain.flatMap(({ field, reference, texts }, index) => {
      const changed = texts.map(change);
      const isText = (field.type ?? 'Char') === 'Char';
      const isNew = wrap('') === '' || (isText && changed.some((text, row) => text !== plain[index]!.texts[row]));
      return isNew ? [{ expression: wrap(reference), texts: changed }] : [];
    }),
  );
}

function asText({ field, fixed }: Question, expression: string, more?: Filling['properties']): Filling {
  const right = fixed && field.type === 'Numeric' && field.align === undefined;
  return { expression, properties: { ...UNTYPED, ...(right && { align: 'right' }), ...more } };
}

/** With `typed`, a number's text counts too. */
export function copyFilling(question: Question, typed: boolean): Filling | undefined {
  const sources = question.sources.filter(({ field }) => typed || field.type === undefined || field.type === 'Char');
  const term = termsOf({ ...question, sources }).find(({ texts }) =>
    texts.every((text, index) => text === question.texts[index]),
  );
  return term && asText(question, term.expression);
}

export function partFilling(question: Question): Filling | undefined {
  const { texts: wanted } = question;
  const size = Math.max(...wanted.map(({ length }) => length));
  if (isUniform(wanted)) return undefined;
  const gives = ({ texts }: Term, cut: (text: string) => string | undefined): boolean =>
    texts.every((text, index) => (cut(text) ?? '').trim() === wanted[index]);
  for (const term of termsOf(question)) {
    const { expression } = term;
    if (gives(term, (text) => text.slice(0, size))) return asText(question, `LEFT(${expression}, ${size})`);
    for (const mark of [' ', ', ', '-', '/', '@']) {
      const part = [0, 1, 2].find((index) => gives(term, (text) => text.split(mark)[index]));
      if (part !== undefined) return asText(question, `SPLIT(${expression}, ${literal(mark)}, ${part + 1})`);
      if (gives(term, (text) => text.replaceAll(mark, '')))
        return asText(question, `REPLACE(${expression}, ${literal(mark)}, '')`);
    }
    if (size > 1 && gives(term, (text) => text.slice(-size))) return asText(question, `RIGHT(${expression}, ${size})`);
    const start = term.texts[0]!.indexOf(wanted[0]!);
    if (size > 1 && start > 0 && gives(term, (text) => text.slice(start, start + size)))
      return asText(question, `MID(${expression}, ${start + 1}, ${size})`);
  }
  return undefined;
}

/** The terms and literals that spell out what is left of each text. */
function spell(rests: string[], terms: Term[], room: number): (Term | string)[] | undefined {
  if (rests.every((rest) => rest.trim() === '')) return [];
  for (const term of room > 0 ? terms : []) {
    if (!rests.every((rest, index) => rest.startsWith(term.texts[index]!))) continue;
    const after = spell(
      rests.map((rest, index) => rest.slice(term.texts[index]!.length)),
      terms,
      room - 1,
    );
    if (after) return [term, ...after];
  }
  const character = rests.find(Boolean)![0]!;
  if (!rests.every((rest) => rest.startsWith(character) || (rest === '' && character === ' '))) return undefined;
  const after = spell(
    rests.map((rest) => rest.slice(1)),
    terms,
    room,
  );
  return after && (typeof after[0] === 'string' ? [character + after[0], ...after.slice(1)] : [character, ...after]);
}

export function joinFilling(question: Question): Filling | undefined {
  const isTelling = ({ texts }: Term): boolean => (texts.length > 1 ? !isUniform(texts) : texts[0]!.length > 2);
  const parts = spell(question.texts, termsOf(question).filter(isTelling), MOST_PARTS);
  if (!parts?.some((part) => typeof part !== 'string')) return undefined;
  const expression = parts.map((part) => (typeof part === 'string' ? literal(part) : part.expression)).join(' & ');
  const constant = parts.find((part): part is string => typeof part === 'string' && /\d/.test(part));
  const doubt = constant && `${literal(constant)} is taken for a constant, since every record of the sample has it`;
  return { ...asText(question, expression), doubt };
}

/** A code that becomes another: each more than once on average, or, where the codes are words, at least one twice. */
export function translationFilling(question: Question): Filling | undefined {
  const { sources, texts: wanted } = question;
  const isWords = ({ texts }: AlignedSource): boolean => texts.every((text) => /^\p{L}+$/u.test(text));
  for (const source of sources.toSorted((one, other) => Number(isWords(other)) - Number(isWords(one)))) {
    const { reference, texts, field } = source;
    const groups = [...groupBy([...texts.keys()], (index) => texts[index]!)];
    const most = Math.min(MOST_CHOICES, isWords(source) ? wanted.length - 1 : wanted.length / 2);
    if (field.type !== undefined || groups.length > most || new Set(wanted).size !== groups.length) continue;
    if (groups.length < 2 || !groups.every(([, indexes]) => isUniform(indexes.map((index) => wanted[index])))) continue;
    const pairs = groups.map(([text, [index]]) => `${literal(text)}, ${literal(wanted[index!]!)}`);
    return {
      ...asText(question, `SWITCH(${reference}, ${pairs.join(', ')})`),
      doubt: `the samples suggest that it follows ${reference}: check that, and add the codes that they lack`,
    };
  }
  return undefined;
}
