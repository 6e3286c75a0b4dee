import { expect, it } from 'vitest';
import { codes, mistakes, modelOf } from './load';

const field = (code) => ({ kind: 'field', code });
const chain = (length, uses) =>
  `<layout>${Array.from({ length }, (_, n) => `<fields code="b${n}">${`<fields use="b${n + 1}"/>`.repeat(uses)}</fields>`).join('')}
  <fields code="b${length}"><field/></fields></layout>`;

it('inserts a block declared anywhere in the file, with the properties given beside use', () => {
  const { input, outputs } = modelOf(`<setting>
    <input><section><fields use="X"/></section></input>
    <output><section><fields use="x" repeat="2" pad="*"><field code="B"/></fields></section></output>
    <fields code="X" pad="0"><field code="A"/></fields></setting>`);
  expect(input.children[0].members).toEqual([{ kind: 'fields', pad: '0', members: [field('A')] }]);
  expect(outputs[0].children[0].members).toEqual([
    { kind: 'fields', code: 'X', repeat: '2', pad: '*', members: [field('A'), field('B')] },
  ]);
});

it('names an unknown block, a circle, and a mistake in a block once', () => {
  expect(
    mistakes(`<layout><fields code="Address"><field sise="1"/></fields>
<fields code="a"><fields use="b"/></fields><fields code="b"><fields use="a"/></fields>
<section><fields use="Adress"/><fields use="Address"/><fields use="Address"/></section></layout>`),
  ).toEqual([
    expect.stringContaining('sise'),
    't.xml:2:74 circular-block: a block uses itself: a uses b uses a (remove one use)',
    't.xml:3:23 unknown-block: there is no block "Adress" (did you mean Address?)',
  ]);
  expect(codes('<layout><fields/><fields code="a"/><fields code="A"/></layout>')).toEqual([
    'missing-property',
    'duplicate-code',
  ]);
});

it('refuses blocks that double at every level, and chains without end', () => {
  expect(mistakes(chain(40, 2))).toEqual([expect.stringContaining('fieldsPerRecord')]);
  expect(mistakes(chain(5000, 1))).toEqual([expect.stringContaining('nested too deeply')]);
  expect(codes(chain(90, 1))).toEqual([]);
});
