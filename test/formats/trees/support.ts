import { expect } from 'vitest';
import { outcomeOf } from '../../support/outcome';

export const ORDER = `<group code="order" path="Order" isdetail="true">
  <section code="head" path="."><field code="Id" path="@id"/><field code="Buyer" path="Buyer/Name"/></section>
  <section code="line" path="Lines/Line" isdetail="true">
    <field code="Price" type="Numeric"/><field code="Currency" path="Price/@ccy"/>
  </section></group>`;

/** A template that writes a row of these formulas for each of `each`. */
export function reading(layout: string, nodes: string, each: string, ...formulas: string[]) {
  const fields = formulas.map((formula) => `<field formula="${formula}"/>`).join('');
  return `<setting><input ${layout}>${nodes}</input>
    <output format="csv"><group each="${each}"><section code="out">${fields}</section></group></output></setting>`;
}

/** A template that reads rows of the text fields A, B and C, and the number N. */
export function writing(layout: string, nodes: string) {
  const fields = '<field code="A"/><field code="B"/><field code="C"/><field code="N" type="Numeric"/>';
  return `<setting><input format="csv" delimiter=","><section code="row" isdetail="true" missing="blank">${fields}</section></input>
    <output ${layout}>${nodes}</output></setting>`;
}

export async function textOf(template: string, input: string | Uint8Array, options = {}) {
  const { errors, bytes } = await outcomeOf(template, input, options);
  expect(errors).toEqual([]);
  return bytes.toString();
}

/** The first error, as `line:column code: message`. */
export async function errorOf(template: string, input: string | Uint8Array = '', options = {}) {
  const [{ place, code, message }] = (await outcomeOf(template, input, options)).errors;
  return `${place?.line}:${place?.column} ${code}: ${message}`;
}
