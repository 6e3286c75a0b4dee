import { jsonLines, outcomeOf } from '../../support/outcome';

const FIELDS = `<field code="t"/><field code="t2"/><field code="b" type="Boolean" invalid="keep"/>
  <field code="n" type="Numeric" invalid="keep"/>
  <field code="d" type="Date" invalid="keep"/><field code="d2" type="Date"/>`;
const STATES = Object.entries({ TX: 'Texas', é: 'accent', 1: 'one', none: '' });

function templateOf(formula: string, { type = 'Char', detail = true }) {
  return `<setting>
    <lookup code="states">${STATES.map(([key, value]) => `<entry key="${key}" value="${value}"/>`).join('')}</lookup>
    <input format="jsonl"><section code="row" isdetail="true">${FIELDS}</section></input>
    <output format="jsonl"><section code="out" isdetail="${detail}"><field code="Result" type="${type}"><formula>${formula}</formula></field></section></output>
  </setting>`;
}

async function resultOf(xml: string, records: object[], options = {}) {
  const { errors, bytes } = await outcomeOf(xml, jsonLines(records), options);
  return errors.length > 0 ? `!${errors[0].code}` : (JSON.parse(bytes.toString()).Result ?? '');
}

/** The result's default form, or `!code` for an error. Fields that are not given are empty. */
export function evaluate(formula: string, record = {}, { type, ...options } = {}) {
  return resultOf(templateOf(formula, { type }), [record], options);
}

/** As `evaluate`, in a trailer after the records. */
export function total(formula: string, records: object[]) {
  return resultOf(templateOf(formula, { detail: false }), records);
}

export async function mistakesIn(formula: string, type?: string) {
  const { errors, isTemplateError } = await outcomeOf(templateOf(formula, { type }), '{}');
  return isTemplateError ? errors : [];
}
