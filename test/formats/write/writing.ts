import { jsonLines, outcomeOf, reduced } from '../../support/outcome';

const describe = ({ code, message, hint }) => `${code}: ${message}${hint ? ` (${hint})` : ''}`;

/**
 * Writes records in a layout of one section. A record is an object, or a list in the order of the fields. Numbers and
 * dates are given as text; text that is neither reaches the writer as `invalid="keep"` passes it on.
 */
export async function written(layout: string, fields: string, records: unknown[], { section = '', ...options } = {}) {
  const codes = [...fields.matchAll(/<field code="(\w+)"/g)].map(([, code]) => code);
  const keyed = (values) => Object.fromEntries(values.map((value, index) => [codes[index], value]));
  const sources = reduced(fields, ['code', 'type', 'repeat'])
    .replaceAll(/type="(Numeric|Date)"/g, '$& invalid="keep"')
    .replaceAll(/<field\/>|<\/?fields>(?=<field |$)/g, '');
  const xml = `<setting>
    <input format="jsonl"><section code="source" isdetail="true">${options.sources ?? sources}</section></input>
    <output ${layout}><section code="row" isdetail="true" ${section}>${fields}</section></output>
  </setting>`;
  const input = jsonLines(records.map((record) => (Array.isArray(record) ? keyed(record) : record)));
  const { bytes, errors, warnings } = await outcomeOf(xml, input, options);
  const own = warnings.filter(({ field }) => field?.startsWith('row|'));
  return { bytes, fault: errors.map(describe)[0], warnings: own.map(describe), diagnostics: own };
}

/** The text written, or else the fault. */
export async function write(layout: string, fields: string, ...records: unknown[]) {
  const { bytes, fault } = await written(layout, fields, records);
  return fault ?? bytes.toString();
}
