// Layouts as plain objects, and what a conversion reads by them.
import { attributesOf, outcomeOf, reduced } from '../../support/outcome';

export const field = (code, more = {}) => ({ kind: 'field', code, ...more });
export const numeric = (code, more = {}) => field(code, { type: 'Numeric', ...more });
export const section = (code, members, more = {}) => ({ kind: 'section', code, isdetail: true, members, ...more });
export const fixed = (members, more = {}, own = {}) => ({
  format: 'fixed',
  children: [section('row', members, own)],
  ...more,
});
export const csv = (members, more = {}, own = {}) => fixed(members, { format: 'delimited', ...more }, own);
export const latin1 = (text) => Buffer.from(text, 'latin1');

function xmlOf({ kind, members = [], children = members, ...properties }) {
  return `<${kind} ${attributesOf(properties)}>${children.map(xmlOf).join('')}</${kind}>`;
}

/** It writes every value of the layout as JSON text. */
export function templateOf(layout) {
  const sections = reduced(layout.children.map(xmlOf).join(''), ['code', 'isdetail', 'repeat'])
    .replaceAll(/repeat="\w+"/g, 'repeat="*"')
    .replaceAll('<field ', '<field type="Char" ');
  return `<setting>${xmlOf({ kind: 'input', ...layout })}<output format="jsonl" tagged="true">${sections}</output></setting>`;
}

const valuesOf = (value) =>
  typeof value === 'object' && value ? Object.values(value).flatMap(valuesOf) : [value ?? ''];
const withLine = (diagnostic) =>
  diagnostic && { ...diagnostic, line: diagnostic.place?.line, span: diagnostic.excerpt?.span };

/** A row is its values joined by `|`, after its section's code if there are several. */
export async function read(layout, input, options = {}) {
  const {
    bytes,
    errors,
    warnings,
    records,
    rejected = [],
    rejects,
  } = await outcomeOf(templateOf(layout), Buffer.from(input), options);
  const rows = bytes
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  return {
    rows: rows.map((row) => valuesOf(layout.children.length > 1 ? row : row.fields).join('|')),
    fault: withLine(errors[0] ?? rejected[0]),
    warnings: warnings.map(withLine),
    skipped: records?.skipped,
    rejects: rejects && Buffer.from(rejects).toString('latin1'),
  };
}
