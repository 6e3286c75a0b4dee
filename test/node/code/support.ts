import { DataError, defineLayout, field, section } from '../../../src';
import { refusal } from '../run/fixtures';

export const orders = defineLayout({
  sections: [
    section('header', { fields: [field.text('kind', 1, { identifier: 'H' }), field.text('from', 4)] }),
    section('rows', {
      many: true,
      fields: [
        field.text('kind', 1, { identifier: 'D' }),
        field.integer('id', 7, { pad: '0', required: true }),
        field.text('name', 5),
        field.impliedMoney('amount', 6, { pad: '0' }),
      ],
    }),
    section('footer', {
      fields: [
        field.text('kind', 1, { identifier: 'T' }),
        field.impliedMoney('total', 7, { pad: '0', control: 'SUM(rows|amount)' }),
      ],
    }),
  ],
});
export const ORDERS = 'HACME\nD0000001Zoë  001999\nD0000002           \nT0001999\n';
export const PARSED = {
  header: { kind: 'H', from: 'ACME' },
  rows: [
    { kind: 'D', id: 1, name: 'Zoë', amount: '19.99' },
    { kind: 'D', id: 2, name: '', amount: null },
  ],
  footer: { kind: 'T', total: '19.99' },
};

export const listOf = (fields, options = {}) => defineLayout({ fields, ...options });

export async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

/** The first diagnostic of a data error with this code. */
export const fault = async (promise, code) => (await refusal(promise, DataError, code)).diagnostics[0];
