import { unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { createCodec, type Codec } from '../../base/values/codec';
import type { Value } from '../../base/values/value';
import type { Field } from './layout';

/**
 * A `default` or `value` of a typed field, the same in reading and in writing. It may be written plainly, or as the field
 * writes it; a number that could be either is plain, so `5` is five whatever the `scale`.
 */
export function parseConstant({ type, style }: Field, codec: Codec, limits: Limits, text: string): Value {
  const plain = createCodec({ type: type!, limits });
  const [first, second] = type === 'Numeric' && !style.decimal ? [plain, codec] : [codec, plain];
  return unlessFault(
    () => first.parse(text),
    () => second.parse(text),
  );
}
