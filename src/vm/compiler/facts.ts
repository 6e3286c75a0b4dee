// What the compiler knows of memory at a point of the code, so that a value is checked once and not by each of its users.
import type { Memory } from '../memory';

/** Words of memory by their addresses, with the values that they are known to have. */
export type Facts = Map<number, number>;

/** Code that is entered from a slow path first verifies its facts, so many would make unusual values dear. */
const MOST_FACTS = 64;

export function learn(facts: Facts, address: number, value: number): void {
  facts.delete(address);
  facts.set(address, value | 0);
  if (facts.size > MOST_FACTS) facts.delete(facts.keys().next().value!);
}

export function forget(facts: Facts, start: number, length: number): void {
  for (let address = start & ~3; address < start + length; address += 4) facts.delete(address);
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

export function brokenFacts({ words }: Memory, facts: Facts): number[] {
  const broken: number[] = [];
  facts.forEach((value, address) => words[address >> 2] === value || broken.push(address));
  return broken;
}
