// The rejects of a tree are the document itself, without the repeating elements that hold no rejected record.
import type { Rejects } from '../format';
import type { Chunks } from '../read/open/head';
import { Copier, copyDocument, type Reopened } from './copier';
import { ENTRY_SIZE, entryLength, HEADER_SIZE, Kind, wordAt } from './record';
import { hasElement, repeats, type PathStep } from './steps';
import type { Tokenizer, TreeHandler } from './tokenizer';

const COMMA = 0x2c;

/** Copies what the tokenizer goes through, but for the elements that are not `kept`. */
class Pruner extends Copier implements TreeHandler {
  readonly listens = false;
  private readonly steps: (PathStep | undefined)[];
  /** The depth of the element that is being left out, or 0. */
  private dropped = 0;
  /** The last byte copied that is not white space. */
  private latest = 0;

  constructor(
    document: PathStep,
    private readonly kept: Set<number>,
    tokenizer: Tokenizer,
  ) {
    super(tokenizer);
    this.steps = [document];
  }

  open(name: string): void {
    const { offset } = this.tokenizer;
    const step = this.steps.at(-1)?.children.get(name);
    this.steps.push(step);
    if (this.dropped > 0) return;
    const before = this.take(offset);
    const isRepeated = step?.nodes.some((node) => hasElement(node) && repeats(node));
    if (isRepeated && !this.kept.has(offset)) this.dropped = this.steps.length;
    if (!isRepeated || !before.every((byte) => byte <= 0x20 || byte === COMMA)) return this.copy(before);
    // What parts two items goes with the second, and the first that is kept has no comma before it.
    if (this.dropped === 0) this.copy(this.latest === 0x5b ? before.filter((byte) => byte !== COMMA) : before);
  }

  close(): void {
    const bytes = this.take(this.tokenizer.endOffset);
    if (this.dropped === 0) this.copy(bytes);
    if (this.dropped === this.steps.length) this.dropped = 0;
    this.steps.pop();
  }

  attribute(): void {}

  text(): void {}

  protected override copy(bytes: Uint8Array): void {
    super.copy(bytes);
    this.latest = bytes.findLast((byte) => byte > 0x20) ?? this.latest;
  }
}

export function createTreeRejects(document: PathStep, reopen: (file: Chunks) => Promise<Reopened>): Rejects {
  const kept = new Set<number>();
  return {
    add(records) {
      const view = new DataView(records.buffer, records.byteOffset, records.length);
      for (let start = 0, end = 0; start < records.length; start = end) {
        end += wordAt(records, start);
        for (let at = start + HEADER_SIZE; at < end && records[at] === Kind.Origin; at += entryLength(records, at))
          kept.add(view.getFloat64(at + ENTRY_SIZE, true));
      }
    },
    async *write(file) {
      const reopened = await reopen(file);
      yield* copyDocument(reopened, new Pruner(document, kept, reopened.tokenizer));
    },
  };
}
