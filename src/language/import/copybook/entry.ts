// The clauses of one entry.
import { Fault } from '../../../base/diagnostics/fault';
import { nearest, quoted } from '../../../base/diagnostics/suggest';
import type { CopybookItem, Literal, CopybookReference } from './item';
import type { Words } from './sentences';
import { isUsage } from './usage';

type Clause = (words: Words, item: CopybookItem) => void;

const FIGURATIVE = /^(ZERO(E?S)?|(SPACE|HIGH-VALUE|LOW-VALUE|QUOTE|NULL)S?)$/;
const UNSUPPORTED = 'ANY BASED CONSTANT DATE DYNAMIC LIKE OBJECT SAME TYPE TYPEDEF'.split(' ');

function expected(what: string, found: string): Fault {
  return new Fault(
    'invalid-copybook',
    `expected ${what}, but found ${found === '' ? 'the end of the entry' : quoted(found)}`,
  );
}

function startsClause(word: string): boolean {
  return CLAUSES.has(word) || isUsage(word);
}

function isName(word: string): boolean {
  return /^[\p{L}\d_:#@$()-]+$/u.test(word) && /\p{L}/u.test(word) && !startsClause(word.toUpperCase());
}

function takeName(words: Words): string {
  const word = words.take();
  if (!isName(word)) throw expected('a name', word);
  return word;
}

function takeReference(words: Words): CopybookReference {
  const names = [takeName(words)];
  while (words.accept('OF', 'IN')) names.push(takeName(words));
  return names;
}

function takeCount(words: Words): number {
  const word = words.take();
  if (!/^\d+$/.test(word)) throw expected('a count in digits', word);
  return Number(word);
}

function isLiteral(word: string): boolean {
  return /["']$|^[+-]?(\d+|\d*[.,]\d+)$|^ALL$/.test(word) || FIGURATIVE.test(word);
}

function takeLiteral(words: Words): Literal {
  if (words.accept('ALL')) return { written: `ALL ${words.take()}`, text: undefined };
  const word = words.next;
  const written = words.take();
  if (!isLiteral(word)) throw expected('a value', written);
  if (/^["']/.test(word)) return { written, text: written.slice(1, -1).replaceAll(word[0]!.repeat(2), word[0]!) };
  if (/^[^A-Z]/.test(word)) return { written, text: written.replace(',', '.').replace('+', '') };
  return { written, text: word.startsWith('ZERO') ? '0' : word.startsWith('SPACE') ? '' : undefined };
}

const values: Clause = (words, item) => {
  words.accept('IS', 'ARE');
  do {
    const from = takeLiteral(words);
    item.values.push(words.accept('THRU', 'THROUGH') ? { from, to: takeLiteral(words) } : { from });
  } while (item.level === 88 && isLiteral(words.next));
  if (item.level !== 88 || !(words.accept('WHEN') || words.next === 'FALSE')) return;
  while (words.accept('SET', 'TO', 'FALSE', 'IS'));
  takeLiteral(words);
};

const occurs: Clause = (words, item) => {
  const first = takeCount(words);
  const ranged = words.accept('TO');
  item.occurs = { max: ranged ? takeCount(words) : first };
  if (item.occurs.max < Math.max(first, 1))
    throw expected(`a count of at least ${Math.max(first, 1)}`, String(item.occurs.max));
  words.accept('TIMES');
  for (;;) {
    if (words.accept('DEPENDING')) {
      words.accept('ON');
      item.occurs.dependingOn = takeReference(words);
    } else if (words.accept('ASCENDING', 'DESCENDING', 'INDEXED')) {
      // Keys and indexes serve the program, and take no room in the record.
      while (words.accept('KEY', 'IS', 'BY'));
      do takeReference(words);
      while (isName(words.next) && !/^(ASCENDING|DESCENDING|INDEXED|DEPENDING)$/.test(words.next));
    } else break;
  }
  if (ranged && !item.occurs.dependingOn) throw expected('DEPENDING ON', words.take());
};

function sign(words: Words, item: CopybookItem, side: string): void {
  if (side !== 'LEADING' && side !== 'TRAILING') throw expected('LEADING or TRAILING', side);
  item.sign = { leading: side === 'LEADING', separate: words.accept('SEPARATE') };
  words.accept('CHARACTER');
}

function usage(words: Words, item: CopybookItem, word: string): void {
  if (!isUsage(word))
    throw new Fault('unsupported-clause', `USAGE ${word} is not supported`, {
      hint: 'to pass over the field, make it FILLER PIC X(n) of the same length',
    });
  if (item.usage !== undefined) throw new Fault('invalid-copybook', 'USAGE is given twice');
  item.usage = word.replace('COMPUTATIONAL', 'COMP');
  if (/^BINARY-/.test(word) && !words.accept('SIGNED') && words.accept('UNSIGNED')) item.usage += ' UNSIGNED';
}

function afterIs(words: Words): string {
  words.accept('IS');
  return words.take();
}

const picture: Clause = (words, item) => {
  if (item.picture !== undefined)
    throw new Fault('invalid-copybook', 'PICTURE is given twice', { hint: 'a full stop may be missing before it' });
  item.picture = afterIs(words);
  if (item.picture === '') throw expected('a picture', '');
  // Some compilers allow a space before the count: X (10).
  while (words.next.startsWith('(')) item.picture += words.take();
};

const justified: Clause = (words, item) => {
  words.accept('RIGHT');
  item.justified = true;
};

const synchronized: Clause = (words, item) => {
  words.accept('LEFT', 'RIGHT');
  item.synchronized = true;
};

const blankWhenZero: Clause = (words, item) => {
  words.accept('WHEN');
  if (!words.accept('ZERO', 'ZEROS', 'ZEROES')) throw expected('ZERO', words.take());
  item.blankWhenZero = true;
};

const renames: Clause = (words, item) => {
  item.renames = { from: takeReference(words), to: words.accept('THRU', 'THROUGH') ? takeReference(words) : undefined };
};

/** It says who may use the item, not how it is stored. */
const noEffect: Clause = () => undefined;

const CLAUSES = new Map<string, Clause>(
  Object.entries({
    PIC: picture,
    PICTURE: picture,
    USAGE: (words, item) => usage(words, item, afterIs(words).toUpperCase()),
    'GROUP-USAGE': (words, item) => usage(words, item, afterIs(words).toUpperCase()),
    SIGN: (words, item) => sign(words, item, afterIs(words).toUpperCase()),
    LEADING: (words, item) => sign(words, item, 'LEADING'),
    TRAILING: (words, item) => sign(words, item, 'TRAILING'),
    OCCURS: occurs,
    REDEFINES: (words, item) => void (item.redefines = takeName(words)),
    RENAMES: renames,
    VALUE: values,
    VALUES: values,
    JUST: justified,
    JUSTIFIED: justified,
    SYNC: synchronized,
    SYNCHRONIZED: synchronized,
    SYNCHRONISED: synchronized,
    BLANK: blankWhenZero,
    IS: noEffect,
    EXTERNAL: noEffect,
    GLOBAL: noEffect,
    VOLATILE: noEffect,
  } satisfies Record<string, Clause>),
);

function unknownClause(word: string): Fault {
  if (UNSUPPORTED.includes(word)) {
    return new Fault('unsupported-clause', `the clause ${word} is not supported`, {
      hint: 'write the item out with PIC and USAGE',
    });
  }
  const close = nearest(word, [...CLAUSES.keys(), 'COMP', 'COMP-3', 'BINARY', 'PACKED-DECIMAL']);
  const hint = /^\d\d?$/.test(word)
    ? 'a full stop is missing before it, or stands past column 72'
    : close && `did you mean ${close}?`;
  return new Fault('invalid-copybook', `${quoted(word)} is not a clause`, { hint });
}

/** Fills the item in from the words after its level. */
export function readClauses(words: Words, item: CopybookItem): void {
  if (!words.accept('FILLER') && words.next !== '' && !startsClause(words.next)) item.name = takeName(words);
  while (words.next !== '') {
    const word = words.take().toUpperCase();
    const clause = CLAUSES.get(word);
    if (clause) clause(words, item);
    else if (isUsage(word)) usage(words, item, word);
    else throw unknownClause(word);
  }
}
