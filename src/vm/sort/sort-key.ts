// Values as bytes whose order is that of the values. No value's bytes are the start of another's, so keys of several
// values can be joined, and inverting the bytes of one value reverses its order.
import { inUtc, nanosecondsOf } from '../../base/values/offset';
import { isExact, type Exact, type Moment, type Value } from '../../base/values/value';
import { withCapacity } from '../../base/storage/bytes';
import { KeyTag, SMALL_EXPONENT } from '../kernel/shared/entries';

const ZERO = '0'.charCodeAt(0);

/** Builds one key after another. Empty comes first, and 1.0 equals 1. */
export class SortKey {
  private buffer: Uint8Array = new Uint8Array(64);
  private length = 0;
  /** A number's digits, the last one first. */
  private digits: Uint8Array = new Uint8Array(32);
  /** Views of `buffer` by length, since making one costs more than building most keys. */
  private views: (Uint8Array | undefined)[] = [];
  private encoder: TextEncoder | undefined;

  reset(): void {
    this.length = 0;
  }

  /** The key: a view, good until it is next changed. */
  bytes(): Uint8Array {
    if (this.length > 255) return this.buffer.subarray(0, this.length);
    return (this.views[this.length] ??= this.buffer.subarray(0, this.length));
  }

  /** A safe integer from 0, ascending. */
  addCount(count: number): void {
    let size = 0;
    for (let bound = 1; bound <= count; bound *= 256) size++;
    this.reserve(1 + size);
    this.put(size);
    this.putInteger(count, size);
  }

  addValue(value: Value, descending: boolean): void {
    if (typeof value === 'string') return this.addText((this.encoder ??= new TextEncoder()).encode(value), descending);
    const start = this.length;
    this.reserve(16);
    if (value === null) this.put(KeyTag.Empty);
    else if (typeof value === 'boolean') this.put(value ? KeyTag.True : KeyTag.False);
    else if (isExact(value)) this.putExact(value);
    else this.putMoment(value);
    if (descending) this.invert(start);
  }

  /** UTF-8 is in code point order already. It has no byte 0xFF, so adding one to each leaves 0 free to end the text. */
  addText(utf8: Uint8Array, descending: boolean): void {
    if (utf8.length === 0) return this.addValue(null, descending);
    this.reserve(utf8.length + 2);
    const { buffer } = this;
    const mask = descending ? 0xff : 0;
    let at = this.length;
    buffer[at++] = KeyTag.Text ^ mask;
    for (let index = 0; index < utf8.length; index++) buffer[at++] = (utf8[index]! + 1) ^ mask;
    buffer[at++] = mask;
    this.length = at;
  }

  private putExact({ units, scale }: Exact): void {
    const text = units === 0n ? '' : (units < 0n ? -units : units).toString();
    this.digits = withCapacity(this.digits, 0, text.length);
    for (let index = 0; index < text.length; index++)
      this.digits[index] = text.charCodeAt(text.length - 1 - index) - ZERO;
    this.putDigits(units < 0n, text.length, scale);
  }

  /** The sign; the exponent; the digits in pairs from 1 to 100, without trailing zeros; and 0. */
  private putDigits(negative: boolean, count: number, scale: number): void {
    this.reserve(count + 8);
    if (count === 0) return this.put(KeyTag.Zero);
    this.put(negative ? KeyTag.Negative : KeyTag.Positive);
    const start = this.length;
    const exponent = count - scale;
    this.put(Math.max(-SMALL_EXPONENT, Math.min(SMALL_EXPONENT, exponent)) + 128);
    if (Math.abs(exponent) >= SMALL_EXPONENT) this.putInteger(exponent + 2 ** 31, 4);
    const { digits } = this;
    let last = 0;
    while (digits[last] === 0) last++;
    for (let index = count - 1; index >= last; index -= 2) {
      this.put(digits[index]! * 10 + (index > 0 ? digits[index - 1]! : 0) + 1);
    }
    this.put(0);
    if (negative) this.invert(start);
  }

  private putMoment(moment: Moment): void {
    const [{ year, month, day, time }, nanoseconds] = [inUtc(moment), nanosecondsOf(moment)];
    this.put(KeyTag.Moment);
    // The lowest bit of each part says whether more follows. A short key is sorted without going back to its entry.
    const hasTime = time > 0 || nanoseconds > 0;
    this.putInteger(2 * (year * 512 + month * 32 + day) + Number(hasTime), 3);
    if (hasTime) this.putInteger(2 * time + Number(nanoseconds > 0), 4);
    if (nanoseconds > 0) this.putInteger(nanoseconds, 3);
  }

  private putInteger(integer: number, size: number): void {
    for (let index = size - 1, rest = integer; index >= 0; index--, rest = Math.floor(rest / 256)) {
      this.buffer[this.length + index] = rest & 0xff;
    }
    this.length += size;
  }

  private put(byte: number): void {
    this.buffer[this.length++] = byte;
  }

  private invert(start: number): void {
    for (let index = start; index < this.length; index++) this.buffer[index]! ^= 0xff;
  }

  private reserve(length: number): void {
    if (this.length + length <= this.buffer.length) return;
    this.buffer = withCapacity(this.buffer, this.length, this.length + length);
    this.views = [];
  }
}
