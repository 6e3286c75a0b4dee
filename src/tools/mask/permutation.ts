// A keyed order on all the values of one shape, such as "three letters and four digits". A value is masked by the next
// valid one in that order, so two values never get the same mask and none keeps its own.

/** A keyed hash: HMAC-SHA-256. */
export type Digest = (message: string) => Uint8Array;

const ROUNDS = 10;

export class Permutation {
  readonly size: bigint;
  private readonly halves: [bigint, bigint];

  /** `radixes` has the number of choices at each position. */
  constructor(
    private readonly digest: Digest,
    private readonly radixes: number[],
  ) {
    const product = (some: number[]): bigint => some.reduce((total, radix) => total * BigInt(radix), 1n);
    const middle = radixes.length >> 1;
    this.halves = [product(radixes.slice(0, middle)), product(radixes.slice(middle))];
    this.size = this.halves[0] * this.halves[1];
  }

  /** The others, starting after `choices`. */
  *after(choices: number[]): Generator<number[]> {
    const number = choices.reduce((total, choice, index) => total * BigInt(this.radixes[index]!) + BigInt(choice), 0n);
    const place = this.feistel(number, 1n);
    for (let step = 1n; step < this.size; step++) {
      let rest = this.feistel((place + step) % this.size, -1n);
      const reversed = this.radixes.toReversed().map((radix) => {
        const choice = Number(rest % BigInt(radix));
        rest /= BigInt(radix);
        return choice;
      });
      yield reversed.reverse();
    }
  }

  /** A Feistel network over two halves of unequal size, forwards or backwards. */
  private feistel(number: bigint, direction: 1n | -1n): bigint {
    const { halves } = this;
    const parts = [number / halves[1], number % halves[1]];
    for (let count = 0; count < ROUNDS; count++) {
      const round = direction > 0n ? count : ROUNDS - 1 - count;
      const [side, size] = [round % 2, halves[round % 2]!];
      parts[side] = (parts[side]! + size + direction * this.noise(`${round} ${parts[1 - side]}`, size)) % size;
    }
    return parts[0]! * halves[1] + parts[1]!;
  }

  /** Below `size`, from enough bits more than that takes for the remainder to be even. */
  private noise(message: string, size: bigint): bigint {
    let noise = 0n;
    for (let [block, reach] = [0, 1n]; reach >> 64n < size; block++, reach <<= 256n) {
      const { buffer, byteOffset } = this.digest(`${this.halves.join()} ${block} ${message}`);
      const view = new DataView(buffer, byteOffset, 32);
      for (let at = 0; at < 32; at += 8) noise = (noise << 64n) | view.getBigUint64(at);
    }
    return noise % size;
  }
}
