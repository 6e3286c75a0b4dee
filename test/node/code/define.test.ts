import { expect, test } from 'vitest';
import { block, defineLayout, field, group, LayoutRegistry, loadLayout, section, TemplateError } from '../../../src';
import { listOf, orders, ORDERS, PARSED } from './support';

const a = field.text('a', 1);

test.each([
  [{ fields: [a, block({ fields: [field.text('A', 2)] })] }, 'the code "A" is used twice in record'],
  [{ sections: [section('s', { fields: [a] }), section('s', { fields: [a] })] }, '"s" is used twice in the layout'],
  [{ fields: [field.text('a', 1, { algin: 'left' })] }, 'did you mean align?'],
  [{ fields: [field.text('a', -1)] }, 'record|a: size must be at least 1'],
  [{ fields: [field.text('a')] }, 'record|a: a field of a fixed layout needs a size'],
  [{ fields: [field.text(5)] }, 'a field has no code'],
  [{ fields: [a], align: 'middle' }, 'the layout: align must be one of'],
  [{ fields: [a, 'b'] }, 'fields must be an array of'],
  [{ sections: [a] }, 'sections must be an array of'],
  [{}, 'sections must be an array of'],
  [{ fields: [a], sections: [] }, 'both fields and sections'],
  [{ fields: [a, field.text('b', 1, { position: 1 })] }, 'a has no number for its position'],
  [{ fields: ['a', 'b'].map((code) => field.text(code, 1, { position: 1 })) }, 'a and b both have position 1'],
  [{ fields: [block({ repeat: 2, fields: [a] })] }, 'a block that repeats needs a code'],
  [{ fields: [field.money('a', 5, { places: -1 })] }, 'places must be'],
  [{ fields: [field.integer('a', 5, { scale: 2 })] }, 'scale is for field.decimal'],
  [{ fields: [field.custom('a', { parse: String }, 5)] }, 'needs a parse and a format function'],
  [{ fields: [field.text('a', 5, { values: ['x,y'] })] }, 'cannot hold a comma'],
  [{ sections: [section('s', { max: 2, fields: [a] })] }, 'add many: true'],
])('a mistake is named (%#)', (definition, message) => {
  expect(() => defineLayout(definition)).toThrow(TemplateError);
  expect(() => defineLayout(definition)).toThrow(message);
});

test('the nearest alignment wins', async () => {
  const fields = (own) => [
    field.text('a', 3),
    block({ align: 'center', fields: [field.text('b', 3), field.text('c', 3, own)] }),
  ];
  const layout = defineLayout({
    align: 'right',
    sections: [
      section('one', { fields: fields() }),
      section('two', { align: 'left', fields: fields({ align: 'right' }) }),
    ],
  });
  const record = { a: 'a', b: 'b', c: 'c' };
  expect(await layout.generate({ one: record, two: record })).toBe('  a b  c \na   b   c\n');
});

test('a field object may stand in two sections with different styles', async () => {
  const shared = field.impliedMoney('n', 4, { cents: true });
  const layout = defineLayout({
    sections: [section('one', { fields: [shared] }), section('two', { pad: '0', fields: [shared] })],
  });
  expect(await layout.generate({ one: { n: 1 }, two: { n: 2 } })).toBe('   1\n0002\n');
});

test('toXml gives a layout that reads and writes the same files', async () => {
  const copy = await loadLayout(orders.toXml());
  expect(copy.toXml()).toBe(orders.toXml());
  expect(await copy.generate(PARSED)).toBe(ORDERS);
  const tabs = listOf([a, field.text('b', 1)], { delimiter: '\t', newline: '\r\n' });
  expect(await (await loadLayout(tabs.toXml())).generate({ a: 'x', b: 'y' })).toBe('x\ty\r\n');
});

test('toXml names custom types, and refuses what only code can say', async () => {
  const hex = { type: 'Numeric', parse: (text) => parseInt(text, 16), format: (value) => Number(value).toString(16) };
  const xml = listOf([field.custom('a', hex, 2)], { types: { hex } }).toXml();
  await expect(loadLayout(xml)).rejects.toThrow('there is no type "hex"');
  const copy = await loadLayout(xml, { types: { hex } });
  expect(await copy.parse('ff\n')).toEqual([{ a: '255' }]);
  expect(await copy.generate({ a: 254 })).toBe('fe\n');
  expect(() => listOf([field.custom('a', hex, 2)]).toXml()).toThrow('record|a cannot be written as XML');
  const sections = [group('g', { sections: [section('s', { when: /x/, fields: [a] })] })];
  expect(() => defineLayout({ sections }).toXml()).toThrow('its condition is JavaScript');
});

test('a registry holds only what it was given', () => {
  const registry = new LayoutRegistry({ orders });
  expect(registry.get('orders')).toBe(orders);
  expect(new LayoutRegistry().has('orders')).toBe(false);
  expect(() => registry.get('order')).toThrow('did you mean orders?');
  expect(() => registry.add('orders', orders)).toThrow('already');
  expect(() => registry.add('late', Promise.resolve(orders))).toThrow('await loadLayout');
});
