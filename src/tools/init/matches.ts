// Which input field an output field is likely to be filled from, by their names alone.
import { nearest } from '../../base/diagnostics/suggest';

export interface Named {
  code?: string | undefined;
  name?: string | undefined;
  heading?: string | undefined;
}

export interface Match<Input, Output> {
  input: Input;
  output: Output;
  /** 1 for the same name; no less than 0.5. */
  score: number;
}

const LEAST_SCORE = 0.5;
/** Each word stands for the first of its line. */
const SYNONYMS = `id identifier number no nr num
amount amt
account acct acc
quantity qty
description desc descr
date dt
customer cust client
employee emp
address addr
zip postcode zipcode
phone telephone tel
reference ref
currency ccy
total sum
count cnt
last surname family
first given forename`;

export function wordsOf(name: string): string[] {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
  return plain.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+/gu)?.map((word) => word.toLowerCase()) ?? [];
}

function meaningsOf(name: string): string[] {
  const lines = SYNONYMS.split('\n').map((line) => line.split(' '));
  return wordsOf(name).map((word) => lines.find((line) => line.includes(word))?.[0] ?? word);
}

function isSameWord(one: string, other: string): boolean {
  if (one === other) return true;
  const shortest = Math.min(one.length, other.length);
  if (shortest >= 4 && (one.startsWith(other) || other.startsWith(one))) return true;
  return shortest >= 7 && one.slice(0, 2) === other.slice(0, 2) && nearest(one, [other]) !== undefined;
}

function compareNames(one: string, other: string): number {
  const [left, right] = [meaningsOf(one), meaningsOf(other)];
  if (left.length === 0 || right.length === 0) return 0;
  if (wordsOf(one).join('') === wordsOf(other).join('')) return 1;
  const shared = left.filter((word) => right.some((candidate) => isSameWord(word, candidate))).length;
  return (0.9 * 2 * Math.min(shared, right.length)) / (left.length + right.length);
}

/** From 0, for nothing in common, to 1. */
export function nameSimilarity(one: Named, other: Named): number {
  const namesOf = ({ code, name, heading }: Named): string[] =>
    [code, name, heading].filter((text) => text !== undefined);
  return Math.max(0, ...namesOf(one).flatMap((left) => namesOf(other).map((right) => compareNames(left, right))));
}

/** At most one match for each field of either side, in the order of the outputs. A tie is no match. */
export function suggestMatches<Input extends Named, Output extends Named>(
  inputFields: readonly Input[],
  outputFields: readonly Output[],
): Match<Input, Output>[] {
  let open = outputFields
    .flatMap((output) => inputFields.map((input) => ({ input, output, score: nameSimilarity(input, output) })))
    .filter(({ score }) => score >= LEAST_SCORE)
    .sort((left, right) => right.score - left.score);
  const matches: Match<Input, Output>[] = [];
  for (let [best] = open; best; [best] = open) {
    const { input, output, score } = best;
    const tied =
      score < 1 && open.some((other) => other.output === output && other.input !== input && other.score === score);
    if (!tied) matches.push(best);
    open = open.filter((other) => other.output !== output && (tied || other.input !== input));
  }
  return matches.sort((left, right) => outputFields.indexOf(left.output) - outputFields.indexOf(right.output));
}
