import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Template } from '../run/load/template';
import type { Produced, Trial } from './produce';

export async function outputDifferences(
  _template: Template,
  _trial: Trial,
  expected: { path: string; bytes: Uint8Array },
  actual: Produced,
): Promise<Diagnostic[]> {
  if (Buffer.compare(expected.bytes, actual.bytes) === 0) return [];
  const at = expected.bytes.findIndex((byte, index) => byte !== actual.bytes[index]);
  const message = `the output differs from byte ${(at < 0 ? expected.bytes.length : at) + 1} on`;
  return [{ severity: 'error', code: 'bytes-differ', message, place: { file: expected.path, line: 0 } }];
}
