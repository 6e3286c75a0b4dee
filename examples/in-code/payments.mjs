// Makes a file with a header, a body and a footer, and reads it back: node examples/in-code/payments.mjs
// The compiler checks this file as it would TypeScript. Misspell a field to see it.
// @ts-check
import { block, defineLayout, field, section } from 'flatwright';

const company = block({ fields: [field.text('companyId', 8, { required: true })] });

const payments = defineLayout({
  sections: [
    section('header', {
      fields: [
        field.text('kind', 4, { identifier: 'HEAD' }),
        company,
        field.date('payDate', 8, { format: 'YYYYMMDD', required: true }),
      ],
    }),
    section('body', {
      many: true,
      fields: [
        field.text('kind', 4, { identifier: 'PAYM' }),
        field.integer('id', 6, { pad: '0', required: true }),
        field.spacer(1),
        field.text('name', 16),
        field.impliedMoney('amount', 9, { pad: '0', required: true }),
        field.boolean('urgent', 1, { format: 'Y/N', default: false }),
      ],
    }),
    section('footer', {
      fields: [
        field.text('kind', 4, { identifier: 'FOOT' }),
        field.integer('count', 6, { pad: '0', control: 'COUNT(body)' }),
        field.impliedMoney('total', 11, { pad: '0', control: 'SUM(body|amount)' }),
      ],
    }),
  ],
});

// The footer is left out, since the layout computes it.
const text = await payments.generate({
  header: { companyId: 'ACME', payDate: '2026-01-31' },
  body: [
    { id: 1, name: 'Northside Bakery', amount: '19.99', urgent: true },
    { id: 2, amount: 1250 },
  ],
});
console.log(text);

const { header, body, footer } = await payments.parse(text);
for (const { id, name, amount } of body) console.log(`payment ${id}: ${amount} to ${name || '(no name)'}`);
console.log(`${footer.count} payments by ${header.companyId} on ${header.payDate}, ${footer.total} in all`);
