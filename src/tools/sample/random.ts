/** Seeded numbers that are the same on every machine: a small fast counter generator (sfc32). Not for secrets. */
export class Random {
  private readonly state = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);

  constructor(seed: string) {
    for (let index = 0; index < seed.length + 12; index++) {
      this.state[index % 3]! ^= seed.charCodeAt(index) || 0;
      this.next();
    }
  }

  /** From 0, below 1. */
  next(): number {
    const { state } = this;
    const result = (state[0]! + state[1]! + state[3]!++) >>> 0;
    state[0] = state[1]! ^ (state[1]! >>> 9);
    state[1] = state[2]! + (state[2]! << 3);
    state[2] = ((state[2]! << 21) | (state[2]! >>> 11)) + result;
    return result / 2 ** 32;
  }

  /** Both ends included. */
  between(lowest: number, highest: number): number {
    return lowest + Math.floor(this.next() * (highest - lowest + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.between(0, items.length - 1)]!;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const keyed = items.map((item) => ({ item, key: this.next() }));
    return keyed.sort((left, right) => left.key - right.key).map(({ item }) => item);
  }

  /** With no zero first. */
  digits(count: number): string {
    let text = '';
    while (text.length < count) text += this.between(text === '' ? 1 : 0, 9);
    return text;
  }
}
