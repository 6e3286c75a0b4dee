// Looks at a record 64 bytes at a time, through masks with a bit for each byte.
import { i32, i64, i8x16, type I32, type I64, type V128, type ValueType } from '../../wasm/expressions';
import type { Local } from '../../wasm/function-builder';
import type { Form } from '../form';
import { followerTest, maskOf, MASK_WIDTH } from './bytes';

export const BLOCK = 2 * MASK_WIDTH;
const FIRST_LEAD = 0xc2;
const LEADS = 0xe0 - FIRST_LEAD;

/** A bit for each byte of a block that passes the test. */
export function blockMask(form: Form, vectors: V128[], test: (bytes: V128) => V128): I64 {
  const [low, high] = [vectors.slice(0, 2), vectors.slice(2)].map((half) => i64.extend(maskOf(half, test)));
  return form.i64(i64.or(low!, i64.shl(high!, MASK_WIDTH)));
}

export function not(mask: I64): I64 {
  return i64.xor(mask, -1);
}

/** The bits below the lowest that is set; all, if none is. */
export function before(mask: I64): I64 {
  return i64.and(i64.sub(mask, 1), not(mask));
}

/** Masks of consecutive blocks, each moved on by a byte. */
export class Shifter {
  private readonly carry: Local<ValueType.I64>;

  constructor(
    private readonly form: Form,
    first: number = 0,
  ) {
    this.carry = form.i64(first);
  }

  shift(mask: I64): I64 {
    const shifted = this.form.i64(i64.or(i64.shl(mask, 1), this.carry));
    this.form.code.set(this.carry, i64.shrU(mask, BLOCK - 1));
    return shifted;
  }
}

/** Declines a record unless it is UTF-8 with characters of one or two bytes. */
export class Utf8Check {
  /** How many bytes come before the first outside ASCII; if there is none, more than the record has. */
  readonly plain: Local<ValueType.I32>;
  private readonly leads: Shifter;

  constructor(private readonly form: Form) {
    this.plain = form.i32(-1);
    this.leads = new Shifter(form);
  }

  /** The block is `offset` bytes into the record, which ends at its first stop. */
  take(vectors: V128[], offset: I32, stops: I64): void {
    const { form, plain } = this;
    const within = form.i64(before(stops));
    const bitsOf = (test: (bytes: V128) => V128): I64 => form.i64(i64.and(blockMask(form, vectors, test), within));
    const [wide, followers] = [bitsOf((bytes) => bytes), bitsOf(followerTest(form))];
    const [bias, bound] = [0x80 - FIRST_LEAD, 0x80 + LEADS].map((byte) => form.v128(form.vector(byte)));
    const leads = bitsOf((bytes) => i8x16.ltS(i8x16.add(bytes, bias!), bound!));
    const stray = i64.or(i64.xor(wide, i64.or(followers, leads)), i64.xor(followers, this.leads.shift(leads)));
    form.declineIf(i64.ne(stray, 0));
    const first = form.i32(i32.select(i64.eqz(wide), -1, i32.add(offset, i32.wrap(i64.ctz(wide)))));
    form.code.set(plain, i32.select(i32.ltU(first, plain), first, plain));
  }
}
