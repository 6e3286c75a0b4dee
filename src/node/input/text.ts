import { Fault } from '../../base/diagnostics/fault';
import type { Layout } from '../../language/layout/layout';
import { findEncoding } from '../../base/values/encoding';
import { wrongCall, wrongInput } from '../failures';

/** A string is already text, so it becomes the bytes that the layout will read as that text. */
export function inputBytes(input: unknown, layout: Layout): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (typeof input !== 'string') throw wrongCall('invalid-option', 'the input must be a string or bytes');
  const encoding = findEncoding(layout.model.encoding ?? 'utf-8');
  try {
    return encoding.encode(encoding.kind === 'utf-8' ? input : input.replace(/^\ufeff/, ''));
  } catch (error) {
    throw error instanceof Fault ? wrongInput('input', error) : error;
  }
}
