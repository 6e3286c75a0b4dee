import fc from 'fast-check';
import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { createCodec, type CodecOptions } from '../../../src/base/values/codec';
import { valueToText } from '../../../src/base/values/text';

export const codecOf = (options: Partial<CodecOptions> = {}) =>
  createCodec({ type: 'Numeric', limits: DEFAULT_LIMITS, ...options });

export const read = (text: string, options: Partial<CodecOptions> = {}) => valueToText(codecOf(options).parse(text));

export const bytesOf = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

export function faultOf(action: () => unknown) {
  let result;
  try {
    result = action();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
  throw new Error(`expected a fault, got ${String(result)}`);
}

/** Nothing for a Fault; any other error is a crash, and fails the test. */
export function unlessFault<Result>(action: () => Result) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

export const exacts = fc.record({
  units: fc.oneof(fc.bigInt(-2000n, 2000n), fc.bigInt(-(10n ** 40n), 10n ** 40n)),
  scale: fc.nat(8),
});

export const textOf = (pieces: string[], maxLength = 8) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));
