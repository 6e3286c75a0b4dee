// Pairs the records of two files by order, so that one inserted record does not make every later one differ.
//
// Equal records pair off at once. At a difference it looks ahead for the nearest place where the files agree again,
// and pairs what lies before that by likeness. It holds no more than `LOOKAHEAD` records of each file.
import { sameBytes } from '../../base/storage/bytes';
import type { ComparedRecord, Pair, Rules } from './record';

export const LOOKAHEAD = 5000;
/** One equal record proves little, where many records are alike. */
const ANCHOR_LENGTH = 3;
/** A longer span with no equal records is paired a block at a time. */
const MOST_CELLS = 100_000;
const BLOCK = 64;
/** Pairing costs this, plus twice the share of fields that differ; leaving a record alone costs 1. */
const CHANGE_COST = 0.2;

class Window {
  private records: ComparedRecord[] = [];
  private first = 0;

  private readonly source: Iterator<ComparedRecord, undefined>;

  constructor(records: Iterable<ComparedRecord>) {
    this.source = records[Symbol.iterator]();
  }

  at(index: number): ComparedRecord | undefined {
    while (this.records.length <= this.first + index) {
      const record = this.source.next().value;
      if (!record) return undefined;
      this.records.push(record);
    }
    return this.records[this.first + index];
  }

  peek(count: number): ComparedRecord[] {
    this.at(count - 1);
    return this.records.slice(this.first, this.first + count);
  }

  take(): ComparedRecord {
    const record = this.records[this.first++]!;
    if (this.first * 2 >= this.records.length) [this.records, this.first] = [this.records.slice(this.first), 0];
    return record;
  }
}

function signatureOf(record: ComparedRecord, { exact }: Rules): string {
  return exact ? record.text : JSON.stringify([record.kind, ...record.fields.map(({ value }) => value)]);
}

function isSame(before: ComparedRecord, after: ComparedRecord, rules: Rules): boolean {
  if (before.kind !== after.kind) return false;
  return (
    (rules.bytesAgree && sameBytes(before.bytes, after.bytes)) ||
    signatureOf(before, rules) === signatureOf(after, rules)
  );
}

/** The share of fields whose values differ. */
export function distance(before: ComparedRecord, after: ComparedRecord): number {
  const [left, right] = [before.fields, after.fields];
  let same = 0;
  for (let index = Math.min(left.length, right.length); index-- > 0;)
    if (left[index]!.value === right[index]!.value) same++;
  const count = Math.max(left.length, right.length);
  // A record of one field that differs has still only changed.
  return count === 0 ? 0 : (count - same) / Math.max(count, 2);
}

/** How many records of each side come before the files agree again, or end. */
function findAnchor(sides: [Window, Window], rules: Rules): [number, number] | undefined {
  const seen = [new Map<string, number>(), new Map<string, number>()] as const;
  const recent: [string[], string[]] = [[], []];
  for (let depth = 0; depth < LOOKAHEAD; depth++) {
    for (const side of [0, 1] as const) {
      const record = sides[side].at(depth);
      const signatures = recent[side];
      signatures.push(record ? `r${signatureOf(record, rules)}` : '');
      if (signatures.length < ANCHOR_LENGTH) continue;
      const [key, start] = [signatures.join('\n'), depth - ANCHOR_LENGTH + 1];
      signatures.shift();
      const other = seen[1 - side]!.get(key);
      if (other !== undefined) return side === 0 ? [start, other] : [other, start];
      if (!seen[side].has(key)) seen[side].set(key, start);
    }
  }
  return undefined;
}

/** The cheapest way through two lists: for each step, whether it takes a record of the first, and of the second. */
function cheapestSteps(left: ComparedRecord[], right: ComparedRecord[]): [boolean, boolean][] {
  const width = right.length + 1;
  const costs = new Float64Array((left.length + 1) * width);
  const paired = (row: number, column: number): number => {
    const [before, after] = [left[row], right[column]];
    if (!before || !after || before.kind !== after.kind) return Infinity;
    const share = distance(before, after);
    return (share > 0 ? CHANGE_COST + 2 * share : 0) + costs[(row + 1) * width + column + 1]!;
  };
  const removed = (row: number, column: number): number =>
    row < left.length ? 1 + costs[(row + 1) * width + column]! : Infinity;
  for (let row = left.length; row >= 0; row--) {
    for (let column = right.length - Number(row === left.length); column >= 0; column--) {
      const added = column < right.length ? 1 + costs[row * width + column + 1]! : Infinity;
      costs[row * width + column] = Math.min(paired(row, column), removed(row, column), added);
    }
  }
  const steps: [boolean, boolean][] = [];
  for (let row = 0, column = 0; row < left.length || column < right.length;) {
    const cost = costs[row * width + column];
    const isPair = cost === paired(row, column);
    const takesLeft = isPair || cost === removed(row, column);
    steps.push([takesLeft, isPair || !takesLeft]);
    row += Number(takesLeft);
    column += Number(isPair || !takesLeft);
  }
  return steps;
}

function* pairSpan(left: Window, right: Window, anchor: [number, number] | undefined): Generator<Pair> {
  let [rows, columns] = anchor ?? [left.peek(LOOKAHEAD).length, right.peek(LOOKAHEAD).length];
  // With no anchor the far end of the window means nothing, so it is left for the next look.
  const spared = anchor ? 0 : (rows + columns) / 2;
  while (rows + columns > spared) {
    const isWhole = rows * columns <= MOST_CELLS && (anchor !== undefined || rows === 0 || columns === 0);
    const most = isWhole ? Infinity : BLOCK;
    const steps = cheapestSteps(left.peek(Math.min(rows, most)), right.peek(Math.min(columns, most)));
    for (const [takesLeft, takesRight] of steps.slice(0, most / 2)) {
      rows -= Number(takesLeft);
      columns -= Number(takesRight);
      yield [takesLeft ? left.take() : undefined, takesRight ? right.take() : undefined];
    }
  }
}

/** Gives every record of both sides, once. */
export function* align(old: Iterable<ComparedRecord>, fresh: Iterable<ComparedRecord>, rules: Rules): Generator<Pair> {
  const [left, right] = [new Window(old), new Window(fresh)];
  for (;;) {
    const [before, after] = [left.at(0), right.at(0)];
    if (!before && !after) return;
    if (!before || !after || isSame(before, after, rules)) yield [before && left.take(), after && right.take()];
    else {
      const anchor = findAnchor([left, right], rules);
      // Equal text can still be of different kinds.
      yield* pairSpan(left, right, anchor?.[0] === 0 && anchor[1] === 0 ? [1, 1] : anchor);
    }
  }
}
