// Compiled by published.test.ts, and never run. Each export must also be nameable in a user's declarations.
import { createReadStream } from 'node:fs';
import { block, defineLayout, field, group, LayoutRegistry, section } from 'flatwright';
import type { CustomType, Infer, Layout } from 'flatwright';

type Same<Left, Right> =
  (<Probe>() => Probe extends Left ? 1 : 2) extends <Probe>() => Probe extends Right ? 1 : 2 ? true : false;
export function same<Left, Right>(..._proof: Same<Left, Right> extends true ? [] : [never]): void {}

const words: CustomType<string[]> = { parse: (text) => text.split(' '), format: (value) => value.join(' ') };
export const address = block({ fields: [field.text('city', 9), field.spacer(1), field.integer('zip', 5)] });
export const id = field.integer('id', 4, { required: true });
export const gap = field.spacer(2);

export const kinds = defineLayout({
  fields: [
    id,
    address,
    field.text('side', 1, { values: ['D', 'C'], required: true }),
    field.bigint('big', 30),
    field.decimal('rate', { size: 6, default: '1' }),
    field.float('weight', 6),
    field.money('price', 8),
    field.impliedMoney('fee', 8, { cents: true }),
    field.date('due', 8),
    field.boolean('paid', 1),
    field.custom('words', words, 9),
    field.custom('hex', { type: 'Numeric', parse: (text: string) => BigInt(text), format: String }, 4),
    field.integer('scores', 2, { repeat: 3 }),
    block({ code: 'days', repeat: 2, fields: [field.float('rain', 3, { required: true })] }),
    block({ when: "side = 'D'", fields: [field.integer('extra', 3, { required: true }), field.text('why', 3)] }),
    field.text('length', 3).transform({ read: (text) => text.length }),
    field.date('at', 8).transform({ read: (day) => new Date(day), write: (date) => date.toISOString() }),
  ],
});
same<
  Infer<typeof kinds>['record'],
  {
    id: number;
    city: string;
    zip: number | null;
    side: 'D' | 'C';
    big: bigint | null;
    rate: string;
    weight: number | null;
    price: string | null;
    fee: number | null;
    due: string | null;
    paid: boolean | null;
    words: string[] | null;
    hex: string | null;
    scores: (number | null)[];
    days: { rain: number }[];
    extra: number | null;
    why: string;
    length: number;
    at: Date | null;
  }
>();
same<Infer<typeof kinds>['parsed'], Infer<typeof kinds>['record'][]>();

await kinds.generate([{ id: 1, side: 'D', price: 19.99, due: new Date(), at: new Date(), length: 'abc', zip: null }]);
// @ts-expect-error a misspelt field
await kinds.generate([{ id: 1, side: 'D', prize: 1 }]);
// @ts-expect-error a misspelt field, in a single object
await kinds.generate({ id: 1, side: 'D', prize: 1 });
// @ts-expect-error a required field is missing
await kinds.generate([{ side: 'D' }]);
// @ts-expect-error not among the values
await kinds.generate([{ id: 1, side: 'X' }]);
// @ts-expect-error cents are not text
await kinds.generate([{ id: 1, side: 'D', fee: '19.99' }]);
// @ts-expect-error a misspelt option
field.text('name', 5, { required: true, algin: 'left' });
// @ts-expect-error an option of another kind of field
field.text('name', 5, { required: true, cents: true });
// @ts-expect-error a misspelt option of a section
section('rows', { fields: [id], meny: true });
// @ts-expect-error a misspelt option of a layout
defineLayout({ fields: [id], heading: true });
// @ts-expect-error no such alignment
defineLayout({ fields: [id], align: 'middle' });

export const file = defineLayout({
  sections: [
    section('header', { when: (line) => line.startsWith('H'), fields: [field.text('from', 5)] }),
    section('note', { optional: true, fields: [field.text('text', 5)] }),
    group('batches', {
      many: true,
      sections: [
        section('rows', { many: true, fields: [id] }),
        group('end', { choice: true, sections: [section('yes', { fields: [id] }), section('no', { fields: [id] })] }),
      ],
    }),
    section('footer', { fields: [field.text('memo', 5), field.integer('count', 3, { control: 'COUNT(rows)' })] }),
  ],
});
same<
  Infer<typeof file>['parsed'],
  {
    header: { from: string };
    note?: { text: string };
    batches: { rows: { id: number }[]; end: { yes?: { id: number }; no?: { id: number } } }[];
    footer: { memo: string; count: number | null };
  }
>();

const parsed = await file.parse(createReadStream('in.txt'));
await file.parse(new Blob([]).stream());
await file.generate(parsed);
await file.generate(file.records({ file: 'in.txt' }));
await file.generate({ header: {}, batches: { rows: new Set([{ id: 1 }]), end: { no: { id: 2 } } } });
// @ts-expect-error the header cannot be left out
await file.generate({ batches: [] });
// @ts-expect-error a misspelt section
await file.generate({ header: {}, batchs: [] });
// @ts-expect-error a misspelt field, deep inside
await file.generate({ header: {}, batches: [{ rows: [{ id: 1, idd: 2 }], end: {} }] });
// @ts-expect-error a misspelt field, in reading
console.log(parsed.header.form);
for await (const record of file.records(''))
  if (record.section === 'rows') same<typeof record.fields, { id: number }>();

export const single = defineLayout({ sections: [section('rows', { many: true, fields: [id] })] });
same<Infer<typeof single>['parsed'], { id: number }[]>();

export const registry = new LayoutRegistry({ file }).add('single', single);
export const found = registry.get('single');
same<typeof found, typeof single>();
export const any: Layout[] = [file, registry.get(process.argv[2]!)];

// A caller's program may know codes of other versions, and make diagnostics of its own.
export const own: import('flatwright').Diagnostic = { severity: 'error', code: 'of-the-caller', message: '' };
