// A specification as plain data. Every string in it is text, which each renderer escapes in its own way.

export type DocumentPiece = string | { code: string } | { text: string; anchor: string };
/** One sentence or line. */
export type DocumentPhrase = DocumentPiece[];

export interface Box {
  /** From 0. */
  start: number;
  size: number;
  label: string;
  /** The field's row in the table. */
  number: number;
}

export interface Branch {
  phrase: DocumentPhrase;
  children: Branch[];
}

export type DocumentPart =
  | { kind: 'heading'; level: 2 | 3; text: string; anchor: string }
  | { kind: 'paragraph'; phrase: DocumentPhrase }
  | { kind: 'outline'; branches: Branch[] }
  /** A cell holds lines. */
  | { kind: 'table'; headings: string[]; rows: DocumentPhrase[][][] }
  /** Boxes that overlap stand in different lanes. */
  | { kind: 'ruler'; length: number; lanes: Box[][] };

export function code(text: string): DocumentPiece {
  return { code: text };
}

export function listOf(pieces: DocumentPiece[]): DocumentPhrase {
  return pieces.flatMap((piece, index) => (index === 0 ? [piece] : [', ', piece]));
}

/** The entries that apply, so that a list can be written as `condition && entry`. */
export function present<Entry extends object>(entries: (Entry | false | '' | 0 | undefined)[]): Entry[] {
  return entries.filter((entry): entry is Entry => Boolean(entry));
}

export function prose(text: string | undefined): DocumentPart[] {
  return text ? [{ kind: 'paragraph', phrase: [text] }] : [];
}

/** A table without the columns that say nothing. */
export function table(headings: string[], rows: DocumentPhrase[][][]): DocumentPart {
  const isFilled = (_: unknown, column: number): boolean => rows.some((row) => row[column]!.length > 0);
  return { kind: 'table', headings: headings.filter(isFilled), rows: rows.map((row) => row.filter(isFilled)) };
}

const ESCAPES: Record<string, string> = { '\t': '\\t', '\r': '\\r', '\n': '\\n' };

/** Characters that cannot be seen, or that reorder the text around them, as a template would write them. */
export function spelled(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Running text, in which a line end is only a space. */
export function flowing(text: string): string {
  return spelled(text.replace(/\s+/g, ' '));
}

export function formula(text: string): DocumentPiece {
  return code(text.replace(/\s*\n\s*/g, ' '));
}

/** Characters of a file; white space alone would not show. */
export function characters(text: string): DocumentPiece {
  if (text === '') return 'nothing';
  return /^ +$/.test(text) ? (text.length === 1 ? 'a space' : `${text.length} spaces`) : code(text);
}
