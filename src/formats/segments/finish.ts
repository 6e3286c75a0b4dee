// A record is written with marks in place of its separators. Finishing it puts the separators in, releases what looks
// like one, and leaves off what is empty at the end.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { forFiles, phrase } from '../../base/diagnostics/phrase';
import { Mark, Role, ROLES } from '../../vm/kernel/shared/segment-descriptors';
import { LINE_END, roleName } from './separators';

export const mark = (kind: Mark, role: number = 0): string => String.fromCharCode(kind + role);

/** No value may hold one of these. */
export const MARKS = [Mark.Separator, Mark.Close]
  .flatMap((kind) => Array.from({ length: ROLES }, (_, role) => mark(kind, role)))
  .concat([Mark.Number, Mark.Verbatim, Mark.Declared].map((kind) => mark(kind)))
  .join('');

export interface Finishing {
  /** Those in force, by role. */
  separators: string[];
  /** The decimal mark that numbers were written with. */
  point: string;
  omits: boolean;
  /** Where values have qualifiers, plain ones are quoted already, and this quotes a composite one. */
  quote?(value: string): string;
}

export interface Finished {
  text: string;
  /** For each position of the marked text, and for its end: the same in `text`. */
  positions: number[];
}

function unwritable(marked: string, at: number, what: string): Fault {
  const isMark = (index: number): boolean => MARKS.includes(marked[index] ?? MARKS[0]!);
  let [start, end] = [at, at];
  while (!isMark(start - 1)) start--;
  while (!isMark(end)) end++;
  const value = marked.slice(start, end);
  const element = marked.slice(0, at).split(mark(Mark.Separator)).length - 1;
  return new Fault('unquotable-value', `element ${element}: ${quoted(value)} holds ${what}`, {
    value,
    hint: phrase`take it out${forFiles(' with REPLACE in a formula')}, or write the file with other separators`,
  });
}

export function finish(marked: string, { separators, point, omits, quote }: Finishing): Finished {
  const [release, terminator] = [separators[Role.Release]!, separators[Role.Terminator]];
  const positions: number[] = [];
  let [text, solid, valueStart, isComposite, isReleased] = ['', 0, 0, false, false];
  let kind: Mark | undefined;
  /** The roles of the composites that each position stands in, as far as the marks after it tell. */
  const composites =
    quote && [...marked.matchAll(/[^\0]*\0/g)].flatMap(([value]) => Array<string>(value.length).fill(value));

  const close = (separator: string): void => {
    const { length } = text;
    while (separator && text.length > solid && text.endsWith(separator) && (omits || text.length === length))
      text = text.slice(0, -separator.length);
    for (let at = positions.length - 1; positions[at]! > text.length; at--) positions[at] = text.length;
  };
  const separate = (at: number, role: number): void => {
    if (role === Role.Delimiter && isComposite && quote && text.length > valueStart) {
      text = text.slice(0, valueStart) + quote(text.slice(valueStart));
      solid = text.length;
    }
    // A file that has no such separator can still hold the first component.
    const follows = marked.slice(at + 1).split(mark(Mark.Close, role))[0]!;
    if (!separators[role] && [...follows].some((character) => !MARKS.includes(character))) {
      const hint = 'declare a character for it, or write only the first';
      throw new Fault('invalid-separators', 'a value has several parts, but no separator is declared for them', {
        hint,
      });
    }
    text += separators[role];
    if (role === Role.Delimiter) [valueStart, isComposite] = [text.length, false];
  };
  const escape = (at: number, character: string): string => {
    const isLineEnd = character === '\n' || character === '\r';
    const role = separators.indexOf(isLineEnd ? LINE_END : character);
    if (quote && (role < Role.Component || !composites![at]!.includes(mark(Mark.Close, role)))) return character;
    if (isLineEnd && (terminator !== LINE_END || !release)) throw unwritable(marked, at, 'a line end');
    if (kind === Mark.Verbatim) {
      const endsEarly = role === Role.Terminator || (role === Role.Release && MARKS.includes(marked[at + 1]!));
      if (endsEarly && !isReleased) throw unwritable(marked, at, `${quoted(character)}, ${roleName(role)}`);
      isReleased = role === Role.Release && !isReleased;
      return character;
    }
    if (role < 0 || role === Role.Decimal) return character;
    if (release) return release + character;
    throw unwritable(marked, at, `${quoted(character)}, ${roleName(role)}`);
  };

  for (let at = 0; at < marked.length; at++) {
    positions.push(text.length);
    const [character, code] = [marked[at]!, marked.charCodeAt(at)];
    if (kind === Mark.Declared || !MARKS.includes(character)) {
      if (kind === Mark.Declared) [text, kind] = [text + character, undefined];
      else text += escape(at, kind === Mark.Number && character === point ? separators[Role.Decimal]! : character);
      solid = text.length;
      continue;
    }
    kind = code;
    if (code < ROLES) separate(at, code);
    else if (code >= Mark.Close && code < Mark.Declared) {
      close(separators[code - Mark.Close]!);
      isComposite = true;
    }
  }
  positions.push(text.length);
  close(separators[Role.Delimiter]!);
  return { text, positions };
}
