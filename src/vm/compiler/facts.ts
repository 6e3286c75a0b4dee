// What the compiler knows of memory at a point of the code, so that a value is checked once and not by each of its users.
import type { Memory } from '../memory';
import { i32, type I32 } from '../wasm/expressions';

/** Words of memory by their addresses, with the values that they are known to have; or what a `Span` says of two. */
export type Facts = Map<number, number>;

/** Added to the address of a word, for a fact about how far the address in the next word lies past its own. */
export enum Span {
  /** Just so far, as the end of a text does. */
  Length = 1,
  /** At least so far, as the end of a buffer does. */
  Room = 2,
}

/** Code that is entered from a slow path first verifies its facts, so many would make unusual values dear. */
const MOST_FACTS = 80;

export function learn(facts: Facts, address: number, value: number): void {
  facts.delete(address);
  facts.set(address, value | 0);
  if (facts.size > MOST_FACTS) facts.delete(facts.keys().next().value!);
}

export function forget(facts: Facts, start: number, length: number): void {
  for (let address = start & ~3; address < start + length; address += 4) {
    facts.delete(address);
    facts.delete((address & ~7) + Span.Length);
    facts.delete((address & ~7) + Span.Room);
  }
}

/** What a fact is about, as it is now. */
export function measure({ words }: Memory, subject: number): number {
  return subject & 3 ? words[(subject >> 2) + 1]! - words[subject >> 2]! : words[subject >> 2]!;
}

/** What holds where two paths meet. It changes `first`. */
export function meet(first: Facts | undefined, second: Facts): Facts {
  first?.forEach((value, subject) => second.get(subject) === value || first.delete(subject));
  return first ?? new Map(second);
}

/** The facts at the start of an instruction, and the instructions that it goes on to with no check. */
export interface FlowNode {
  known: Facts;
  used: Set<number>;
  successors: number[];
}

/** For each instruction, the facts that it or a later one relies on. Successors lie ahead, so one sweep back finds all. */
export function preconditionsOf(flow: ReadonlyMap<number, FlowNode>): Map<number, Facts> {
  const all = new Map<number, Facts>();
  for (const [address, { known, used, successors }] of [...flow].reverse()) {
    const needed: Facts = new Map();
    const need = (_: number, subject: number): void =>
      void (known.has(subject) && needed.set(subject, known.get(subject)!));
    used.forEach(need);
    for (const next of successors) all.get(next)!.forEach(need);
    all.set(address, needed);
  }
  return all;
}

/**
 * Keeps facts for generated code to verify, and then a 0. Each is four words: two addresses, the least by which the first
 * one's word exceeds the second one's, and by how much more it may.
 */
export function storeFacts(memory: Memory, facts: Facts): number {
  const zero = memory.intern(new Uint8Array(4));
  const words: number[] = [];
  facts.forEach((value, subject) => {
    if (subject & 3) words.push((subject & ~3) + 4, subject & ~3, value, subject & Span.Room ? 2 ** 31 - 1 - value : 0);
    else words.push(subject, zero, value, 0);
  });
  return memory.storeWords([...words, 0]);
}

export const FACT_SIZE = 16;

/** Code that tells whether a stored fact is broken. */
export function isBroken(fact: I32): I32 {
  const found = i32.sub(i32.load(i32.load(fact)), i32.load(i32.load(fact, 4)));
  return i32.gtU(i32.sub(found, i32.load(fact, 8)), i32.load(fact, 12));
}

export function brokenFacts(memory: Memory, facts: Facts): number[] {
  const broken: number[] = [];
  facts.forEach((value, subject) => {
    const found = measure(memory, subject);
    if (subject & Span.Room ? found < value : found !== value) broken.push(subject);
  });
  return broken;
}
