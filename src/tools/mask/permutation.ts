// A secret cyclic order of all the values of one shape, such as "three letters and four digits". A value is masked by
// the next valid one in that order, so two values never get the same mask and none keeps its own.
import { entryOf } from '../../engine/collections';

/** A keyed hash: HMAC-SHA-256. */
export type KeyedHash = (message: string) => Uint8Array;

/** FF1 is not held to be safe for fewer values (NIST SP 800-38G, revision 1), so those are shuffled in a table. */
const SMALLEST_FOR_FF1 = 1_000_000n;
/** The library takes no radix of 100 or more. */
const LARGEST_RADIX = 99;
const MOST_TABLE_ENTRIES = 8_000_000;
const MOST_ORDERS = 10_000;

/** Gives the numbers that follow one in the cycle, one for each call. */
type Cycle = (start: bigint) => () => bigint;

function toDigits(number: bigint, radixes: number[]): number[] {
  const digits = radixes.toReversed().map((radix) => {
    const digit = Number(number % BigInt(radix));
    number /= BigInt(radix);
    return digit;
  });
  return digits.reverse();
}

function fromDigits(digits: number[], radixes: number[]): bigint {
  return digits.reduce((total, digit, index) => total * BigInt(radixes[index]!) + BigInt(digit), 0n);
}

/** Sattolo's shuffle, which makes every single cycle equally likely, driven by a ChaCha20 key stream. */
function shuffledCycle(key: Uint8Array, size: number): Cycle {
  const { chacha20 } = require('@noble/ciphers/chacha') as typeof import('@noble/ciphers/chacha');
  const zeros = new Uint8Array(4096);
  let stream: DataView;
  let [at, block] = [zeros.length, 0];
  const below = (bound: number): number => {
    for (;;) {
      if (at === zeros.length) {
        stream = new DataView(chacha20(key, new Uint8Array(12), zeros, undefined, block).buffer);
        [at, block] = [0, block + zeros.length / 64];
      }
      const word = stream.getUint32((at += 4) - 4);
      // The last, partial run of remainders would favour the low ones.
      if (word < 2 ** 32 - (2 ** 32 % bound)) return word % bound;
    }
  };
  const next = new Uint32Array(size).map((_, index) => index);
  for (let index = size - 1; index > 0; index--) {
    const other = below(index);
    [next[index], next[other]] = [next[other]!, next[index]!];
  }
  return (number) => () => (number = BigInt(next[Number(number)]!));
}

/** The order of the ciphertexts. FF1 runs on the least power that holds `size`, and again until its result is below it. */
function encryptedCycle(key: Uint8Array, size: bigint): Cycle {
  const { FF1 } = require('@noble/ciphers/ff1') as typeof import('@noble/ciphers/ff1');
  let [radix, length] = [LARGEST_RADIX, 2];
  while (BigInt(radix) ** BigInt(length) < size) length++;
  while (BigInt(radix - 1) ** BigInt(length) >= size) radix--;
  const [cipher, radixes] = [FF1(radix, key), new Array<number>(length).fill(radix)];
  const apply = (direction: 'encrypt' | 'decrypt', number: bigint): bigint => {
    do number = fromDigits(cipher[direction](toDigits(number, radixes)), radixes);
    while (number >= size);
    return number;
  };
  return (number) => {
    let place = apply('encrypt', number);
    return () => apply('decrypt', (place = (place + 1n) % size));
  };
}

/** The orders under one key. */
export class Permutations {
  private readonly cycles = new Map<string, Cycle>();
  private tableEntries = 0;

  constructor(readonly digest: KeyedHash) {}

  /** All other choices, in the order that starts after `choices`. `radixes` has the number of them at each position. */
  *after(domain: string, radixes: number[], choices: number[]): Generator<number[]> {
    const size = radixes.reduce((total, radix) => total * BigInt(radix), 1n);
    const next = this.cycleOf(`${domain} ${size}`, size)(fromDigits(choices, radixes));
    for (let step = 1n; step < size; step++) yield toDigits(next(), radixes);
  }

  private cycleOf(name: string, size: bigint): Cycle {
    if (this.tableEntries > MOST_TABLE_ENTRIES || this.cycles.size > MOST_ORDERS) {
      this.cycles.clear();
      this.tableEntries = 0;
    }
    return entryOf(this.cycles, name, () => {
      const key = new Uint8Array(this.digest(`permutation ${name}`));
      if (size >= SMALLEST_FOR_FF1) return encryptedCycle(key, size);
      this.tableEntries += Number(size);
      return shuffledCycle(key, Number(size));
    });
  }
}
