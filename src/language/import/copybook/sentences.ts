// A copybook's words, in the sentences that its full stops make.
import type { Place } from '../../../base/diagnostics/diagnostic';
import type { ImportContext } from '../context';
import type { SourceLine } from './source-lines';

export interface Token {
  text: string;
  place: Place;
}

export interface Sentence {
  tokens: Token[];
  comments: string[];
}

/** A comment; a literal; a quote that is never closed; or a word, which ends at a space or at punctuation before one. */
const TOKEN =
  /\*>(.*)|[A-Z]{0,2}(?:"(?:[^"]|"")*"|'(?:[^']|'')*')|(["'].*)|[.,;](?=\s|$|["']|\*>)|(?:(?![.,;](?:\s|$|\*>)|\*>)[^\s"'])+/gi;

export function sentencesOf(context: ImportContext, lines: SourceLine[]): Sentence[] {
  const sentences: Sentence[] = [];
  let open: Sentence | undefined;
  for (const { file = context.file, line, text, above } of lines) {
    for (const match of text.matchAll(TOKEN)) {
      const [word, comment, unclosed] = match;
      const place = { file, line, column: match.index + 1 };
      if (comment !== undefined) {
        sentences.at(-1)?.comments.push(comment);
      } else if (unclosed !== undefined) {
        context.error(
          'invalid-copybook',
          'a quote opens here and is never closed',
          place,
          'close it, or continue the line with - in column 7',
        );
        open = undefined;
      } else if (word === '.') {
        open = undefined;
      } else if (word !== ',' && word !== ';') {
        if (!open) sentences.push((open = { tokens: [], comments: above.splice(0) }));
        open.tokens.push({ text: word, place });
      }
    }
  }
  if (open) {
    const hint = 'check that the copybook is complete, and end it with a full stop';
    context.warn('missing-full-stop', 'the last entry has no full stop', open.tokens.at(-1)!.place, hint);
  }
  return sentences;
}

/** Takes the words of one sentence in turn. */
export class Words {
  private index = 0;

  constructor(private readonly tokens: Token[]) {}

  /** In upper case; empty at the end. */
  get next(): string {
    return this.tokens[this.index]?.text.toUpperCase() ?? '';
  }

  /** Of the word that was taken last. */
  get place(): Place {
    return this.tokens[Math.min(Math.max(this.index, 1), this.tokens.length) - 1]!.place;
  }

  take(): string {
    return this.tokens[this.index++]?.text ?? '';
  }

  /** Takes the next word if it is one of these. */
  accept(...words: string[]): boolean {
    const found = words.includes(this.next);
    if (found) this.index++;
    return found;
  }
}
