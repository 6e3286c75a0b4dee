import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { forFiles, phrase } from '../../base/diagnostics/phrase';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Field } from '../../language/layout/layout';
import { encodeBinary } from '../../base/values/binary';
import { exactFromText } from '../../base/values/exact';
import { isExact } from '../../base/values/value';
import type { OutputCharset } from '../write/charset';
import type { FieldText } from '../write/field-text';
import type { CellFormat } from '../write/record-format';

/** A spacer, or room for repetitions that are not used: it is meant to be empty. */
function mayBeUnused({ code, block }: Field): boolean {
  for (let outer = block; outer; outer = outer.block) {
    if (outer.repeat.kind === 'field' && outer.repeat.storedInFull) return true;
  }
  return code === undefined;
}

/** A packed, binary or floating-point field. */
export function binaryPlacer({ field }: FieldText, charset: OutputCharset): CellFormat['place'] {
  const options = binaryOptions(field)!;
  const encodeText = (text: string): Uint8Array => {
    if (/^-?\d+(\.\d+)?$/.test(text)) return encodeBinary(exactFromText(text), options);
    throw new Fault('invalid-number', `${quoted(text)} is not a number, so it cannot be written as ${options.usage}`, {
      value: text,
      hint: forFiles(phrase`set ${{ invalid: 'blank' }} on the input field, and a default on this one`),
    });
  };
  return (value, text, warn) => {
    if (isExact(value)) return encodeBinary(value, options);
    if (value !== null) return encodeText(text);
    if (field.model.null !== undefined) return encodeText(field.model.null);
    if (options.usage === 'packed') return new Uint8Array(options.size).fill(charset.encoding.encode(' ')[0]!);
    // Spaces would be read back as a large number.
    if (!mayBeUnused(field)) {
      const hint = phrase`set ${{ default: '0' }} on the field if that is right, or ${{ required: true }} to refuse it`;
      warn(new Fault('empty-as-zero', `a ${options.usage} field cannot be blank, so empty was written as 0`, { hint }));
    }
    return new Uint8Array(options.size);
  };
}
