// What the compiler knows of memory at a point of the code, so that a value is checked once and not by each of its users.
import type { Memory } from '../memory';
import { i32, ValueType, type I32 } from '../wasm/expressions';
import type { FunctionBuilder } from '../wasm/function-builder';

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

/** What holds where two paths meet. */
export function meet(first: Facts | undefined, second: Facts): Facts {
  return new Map(first ? [...first].filter(([address, value]) => second.get(address) === value) : second);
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
    const isNeeded = (word: number): boolean => used.has(word) || successors.some((next) => all.get(next)!.has(word));
    all.set(address, new Map([...known].filter(([word]) => isNeeded(word))));
  }
  return all;
}

/** Keeps facts for generated code to verify: pairs of an address and a value, and then 0. */
export function storeFacts(memory: Memory, facts: Facts): number {
  return memory.storeWords([...[...facts].flat(), 0]);
}

/** Code that tells whether the fact at `pair` is broken. */
export function isBroken(code: FunctionBuilder, pair: I32): I32 {
  const subject = code.let(ValueType.I32, i32.load(pair));
  const [word, value] = [i32.and(subject, ~3), i32.load(pair, 4)];
  const found = code.let(
    ValueType.I32,
    i32.select(i32.and(subject, 3), i32.sub(i32.load(word, 4), i32.load(word)), i32.load(word)),
  );
  return i32.select(i32.and(subject, Span.Room), i32.ltS(found, value), i32.ne(found, value));
}

export function brokenFacts(memory: Memory, facts: Facts): number[] {
  const broken: number[] = [];
  facts.forEach((value, subject) => {
    const found = measure(memory, subject);
    if (subject & Span.Room ? found < value : found !== value) broken.push(subject);
  });
  return broken;
}
