// Changes values of a document, and leaves every other byte. A record says at which line and column each of its values
// stands, so the document is gone through once more, and each value that is met there is replaced.
import { Fault } from '../../base/diagnostics/fault';
import { SpillFile } from '../../base/storage/spill-file';
import type { Storage } from '../../base/storage/spool';
import type { Encoding } from '../../base/values/encoding';
import type { Rewriter } from '../format';
import type { Chunks } from '../read/open/head';
import type { Edit } from '../read/raw-record';
import { Copier, copyDocument, type Reopened } from './copier';
import {
  ENTRY_COLUMN,
  ENTRY_LENGTH,
  ENTRY_LINE,
  ENTRY_SIZE,
  entryLength,
  HEADER_SIZE,
  RECORD_LENGTH,
  RECORD_SECTION,
  RecordWords,
  wordAt,
} from './record';
import type { Tokenizer, TreeHandler } from './tokenizer';

/** A text as it is written in place of `old`, which has its quotes if it is in any. */
export type Respell = (text: string, old: { text: string; isAttribute: boolean; encoding: Encoding }) => string;

const [decoder, encoder] = [new TextDecoder('utf-8', { ignoreBOM: true }), new TextEncoder()];

/** The changed entries of one section, which are in the order of the document. */
interface Changes {
  spill: SpillFile;
  next: Uint8Array | undefined;
}

class Replacer extends Copier implements TreeHandler {
  readonly listens = true;
  /** For each open element, whether its text has been replaced, so that any further pieces of it must go. */
  private readonly replaced: boolean[] = [];

  constructor(
    tokenizer: Tokenizer,
    private readonly changes: Changes[],
    private readonly spell: (text: string, old: string, isAttribute: boolean) => string,
  ) {
    super(tokenizer);
  }

  open(): void {
    this.replaced.push(false);
  }

  attribute(): void {
    const text = this.changedText();
    if (text !== undefined) this.replace(text, true);
  }

  text(): void {
    const { replaced } = this;
    const text = replaced.at(-1) ? '' : this.changedText();
    if (text === undefined) return;
    replaced[replaced.length - 1] = true;
    this.replace(text, false);
  }

  close(): void {
    this.replaced.pop();
  }

  protected override settle(): void {
    this.copy(this.take(this.tokenizer.endOffset));
  }

  private changedText(): string | undefined {
    const { line, column } = this.tokenizer;
    let text: string | undefined;
    for (const changes of this.changes) {
      const { next, spill } = changes;
      if (!next || wordAt(next, ENTRY_COLUMN) !== column >>> 0 || wordAt(next, ENTRY_LINE) !== line >>> 0) continue;
      text ??= decoder.decode(next.subarray(ENTRY_SIZE, ENTRY_SIZE + wordAt(next, ENTRY_LENGTH)));
      changes.next = spill.next();
    }
    return text;
  }

  private replace(text: string, isAttribute: boolean): void {
    const { offset, endOffset } = this.tokenizer;
    this.copy(this.take(offset));
    this.copy(encoder.encode(this.spell(text, decoder.decode(this.take(endOffset)), isAttribute)));
  }
}

/** Each entry of the record, with the edit of its text if there is one. */
function* entriesOf(record: Uint8Array, edits: Edit[]): Generator<[entry: Uint8Array, isEdited: boolean]> {
  const texts = new Map(edits.map(({ start, bytes }) => [start - ENTRY_SIZE, bytes]));
  for (let at = HEADER_SIZE; at < record.length; at += entryLength(record, at)) {
    const text = texts.get(at);
    // An empty element has no text whose place a value could take.
    if (!text || wordAt(record, at + ENTRY_LENGTH) === 0)
      yield [record.subarray(at, at + entryLength(record, at)), false];
    else {
      const entry = new RecordWords();
      const [line, column] = [wordAt(record, at + ENTRY_LINE), wordAt(record, at + ENTRY_COLUMN)];
      entry.addEntry(wordAt(record, at), line, column, text, 0, text.length);
      yield [entry.bytes.subarray(0, entry.length), true];
    }
  }
}

function byPlace(one: Uint8Array, other: Uint8Array): number {
  const difference = (at: number): number => wordAt(one, at) - wordAt(other, at);
  return difference(ENTRY_LINE) || difference(ENTRY_COLUMN);
}

export function createTreeRewriter(
  respell: Respell,
  storage: Storage,
  reopen: (file: Chunks) => Promise<Reopened>,
): Rewriter {
  const spills = new Map<number, SpillFile>();
  return {
    edited(record, edits) {
      const words = new RecordWords();
      words.append(record, 0, HEADER_SIZE);
      for (const [entry] of entriesOf(record, edits)) words.append(entry, 0, entry.length);
      words.words[RECORD_LENGTH >> 2] = words.length;
      return words.bytes.subarray(0, words.length);
    },
    add(record, edits) {
      if (edits.length === 0) return;
      const section = wordAt(record, RECORD_SECTION);
      if (!spills.has(section)) spills.set(section, new SpillFile(storage));
      const changed = [...entriesOf(record, edits)].flatMap(([entry, isEdited]) => (isEdited ? [entry] : []));
      // Two fields may read one element.
      changed.sort(byPlace).forEach((entry, index) => {
        if (index === 0 || byPlace(entry, changed[index - 1]!) !== 0) spills.get(section)!.append(entry);
      });
    },
    clear() {
      for (const spill of spills.values()) spill.clear();
    },
    async *write(file) {
      const document = await reopen(file);
      const { tokenizer, encoding } = document;
      const changes = [...spills.values()].map((spill) => (spill.rewind(), { spill, next: spill.next() }));
      const spell = (text: string, old: string, isAttribute: boolean): string =>
        respell(text, { text: old, isAttribute, encoding });
      yield* copyDocument(document, new Replacer(tokenizer, changes, spell));
      const missed = changes.find(({ next }) => next)?.next;
      if (missed)
        throw new Fault('not-maskable', `a value on line ${wordAt(missed, ENTRY_LINE)} could not be replaced`);
    },
  };
}
