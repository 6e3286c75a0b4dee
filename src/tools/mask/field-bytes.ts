// A field's bytes for a new value, as like the old bytes as they can be.
import { Fault } from '../../base/diagnostics/fault';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Layout } from '../../language/layout/layout';
import type { FieldRules } from '../sample/field-rules';
import { encodeBinary } from '../../base/values/binary';
import type { Encoding } from '../../base/values/encoding';
import { magnitude, roundExact } from '../../base/values/exact';
import { isOverpunch, zeroPad } from '../../base/values/sign';
import { compareValues } from '../../base/values/text';
import { isExact, type Exact, type Value } from '../../base/values/value';
import { paddedCell } from '../../formats/write/padded-cell';
import type { WriterTarget } from '../../formats/write/record-format';
import { Quoting } from '../../formats/delimited/quoting';

interface Replacement {
  rules: FieldRules;
  before: Value;
  after: Value;
  /** Qualifiers stand around the bytes. */
  isQuoted: boolean;
}

/** Puts the new characters in place of the old ones, past any padding, doubled qualifiers and escapes. */
function withCharacters(raw: string, before: string, after: string): string | undefined {
  const [old, fresh] = [[...before], [...after]];
  if (old.length !== fresh.length) return undefined;
  if (raw.includes(before)) return raw.replace(before, () => after);
  let next = 0;
  const text = [...raw].map((character) => (character === old[next] ? fresh[next++] : character)).join('');
  return next === old.length ? text : undefined;
}

/** Keeps signs, separators and leading zeros as the sender wrote them. */
function withDigits(raw: string, { rules, before, after }: Replacement): string | undefined {
  const old = raw.replace(/\D/g, '');
  // The field's format may have given the new value places that the sender does not write.
  const digits = `${magnitude(roundExact(after as Exact, isExact(before) ? before.scale : (after as Exact).scale, 'down').units)}`;
  if (digits.length > old.length || (digits.length < old.length && old[0] !== '0')) return undefined;
  const fresh = [...digits.padStart(old.length, '0')];
  const text = raw.replace(/\d/g, () => fresh.shift()!);
  return compareValues(rules.read(text), after) === 0 ? text : undefined;
}

function binaryBytes(bytes: Uint8Array, { rules, before, after }: Replacement): Uint8Array {
  const options = binaryOptions(rules.field)!;
  const fresh = encodeBinary(after as Exact, options);
  const keepsSign = options.usage === 'packed' && isExact(before) && before.units < 0n === (after as Exact).units < 0n;
  if (keepsSign) fresh[fresh.length - 1] = (fresh.at(-1)! & 0xf0) | (bytes.at(-1)! & 0x0f);
  return fresh;
}

/** `layout` is the one that the writer takes, and `usual` the encoding of the record's bytes. */
export function fieldBytes(bytes: Uint8Array, change: Replacement, layout: Layout, usual: Encoding): Uint8Array {
  const { rules, before, after } = change;
  const { text: fieldText, field } = rules;
  if (binaryOptions(field)) {
    if (isExact(after)) return binaryBytes(bytes, change);
    throw new Fault('not-maskable', `${field.label} does not hold a number`);
  }
  const encoding = field.model.encoding === undefined ? usual : fieldText.charset.encoding;
  const raw = encoding.decode(bytes);
  // The file has declared the comma for the layout's point.
  if (layout.format.hasSegments && isExact(after) && raw.includes(',') && (field.style.decimal ?? '.') === '.') {
    const withPoint = fieldBytes(encoding.encode(raw.replace(',', '.')), change, layout, encoding);
    return encoding.encode(encoding.decode(withPoint).replace('.', ','));
  }
  const alike = isExact(after)
    ? withDigits(raw, change)
    : withCharacters(raw, fieldText.format(before), fieldText.format(after));
  if (alike !== undefined) return encoding.encode(alike);
  const text = fieldText.format(after);
  if (layout.format.isTree) return encoding.encode(text);
  if (!layout.format.hasPositions) {
    const quoting = new Quoting(layout, 'auto', { first: false, greedy: field.model.greedy ?? false });
    return encoding.encode(change.isQuoted ? text : quoting.apply(text, false));
  }
  const { place } = paddedCell(fieldText, {
    layout,
    charset: { ...fieldText.charset, encoding },
    newline: '',
  } as WriterTarget);
  // A reader takes leading zeros whatever the layout says of padding, and the sender's own programs may need them.
  const hasZeros = isExact(after) && !raw.includes(' ') && (/^[+-]?0/.test(raw) || isOverpunch(field.model.sign));
  return place(after, hasZeros ? zeroPad(text, field.size ?? raw.length, field.model.sign) : text, () => undefined);
}
