// One value in one field of a conversion.
import { attributesOf, hex, jsonLines, outcomeOf } from '../../support/outcome';

async function convertOne(input: string, from: string, output: string, to: string, data, options) {
  const xml = `<setting>
    <input ${input}><section code="row" isdetail="true">${from}</section></input>
    <output ${output}><section code="out" isdetail="true">${to}</section></output>
  </setting>`;
  const { bytes, errors } = await outcomeOf(xml, data, options);
  return { bytes, error: errors[0] };
}

/**
 * What a field, by default a Numeric one, reads: the value's default form, or the error. The field is fixed, unless
 * `delimiter` is given. Bytes are read as cp037.
 */
export async function read(text: string | Uint8Array, { delimiter, limits, ...properties } = {}) {
  const isText = typeof text === 'string';
  const size = delimiter ? undefined : Math.max(1, [...text].length);
  const layout = delimiter
    ? { format: 'delimited', delimiter }
    : { format: 'fixed', newline: 'none', encoding: isText ? 'utf-8' : 'cp037' };
  // The mark keeps an empty value from being a blank record.
  const fields = `<field code="V" ${attributesOf({ type: 'Numeric', ...properties, size })}/><field code="Mark" size="1"/>`;
  const data = isText ? `${text.padEnd(size ?? 0)}${delimiter ?? ''}x` : Buffer.concat([text, Buffer.of(0xa7)]);
  const { bytes, error } = await convertOne(
    attributesOf(layout),
    fields,
    'format="jsonl"',
    '<field code="V" type="Char"/>',
    data,
    { limits },
  );
  return error ?? JSON.parse(bytes.toString()).V ?? '';
}

/** What a field writes for a value in its default form: the text, a binary field's bytes in hex, or the error. */
export async function write(value: string | null, { limits, ...properties } = {}) {
  const { type = 'Numeric', size, usage } = properties;
  const layout = size
    ? `format="fixed" newline="none" encoding="${usage ? 'cp037' : 'utf-8'}"`
    : 'format="delimited" delimiter="|" quote="never"';
  const { bytes, error } = await convertOne(
    'format="jsonl"',
    `<field code="V" type="${type}" invalid="keep"/>`,
    layout,
    `<field code="V" ${attributesOf({ type, ...properties })}/>${size ? '' : '<field size="1"/>'}`,
    jsonLines([{ V: value }]),
    { limits },
  );
  return error ?? (usage ? hex(bytes).replace(/..(?=.)/g, '$& ') : bytes.toString().replace(/\|\n$/, ''));
}
