import { expect, test } from 'vitest';
import { loadLayout, loadTemplate } from '../../../src/index';

function element(name, properties, children = []) {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  return `<${name}${given.map(([key, value]) => ` ${key}="${value}"`).join('')}>${children.join('')}</${name}>`;
}
const field = (code, properties = {}) => element('field', { code, ...properties });
const block = (properties, ...members) => element('fields', properties, members);
const section = (code, properties, ...members) => element('section', { code, ...properties }, members);
const group = (code, properties, ...children) => element('group', { code, ...properties }, children);

const said = (loading) =>
  loading.then(
    ({ warnings }) => warnings,
    ({ diagnostics }) => diagnostics,
  );
const ofLayout = (properties, ...children) =>
  said(loadLayout(element('layout', { format: 'fixed', ...properties }, children)));
const ofOutput = (properties, ...children) => {
  const input = element('input', { format: 'fixed' }, [section('s', {}, text('A'), text('B'))]);
  return said(
    loadTemplate(element('setting', {}, [input, element('output', { format: 'fixed', ...properties }, children)])),
  );
};

const text = (code, properties = {}) => field(code, { size: 2, ...properties });
const number = (code, properties = {}) => text(code, { type: 'Numeric', ...properties });
const one = section('s', {}, text('A'));
const HOST = { encoding: 'cp037', newline: 'none' };

async function expectOnly(loading, code, says) {
  const diagnostics = await loading;
  expect(diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
  expect(`${diagnostics[0].message}; ${diagnostics[0].hint}`).toMatch(says);
}

test.each([
  ['missing-format', /format="fixed"/, { format: undefined }, [one]],
  ['missing-sections', /<section>/, {}, []],
  ['missing-sections', /group g/, {}, [group('g', {})]],
  ['duplicate-code', /"s" is used twice/, {}, [group('S', {}, one)]],
  ['reserved-code', /parameters/, {}, [section('Param', {}, text('A'))]],
  ['invalid-occurrence', /min 3 is more than max 2/, {}, [section('s', { min: 3, max: 2 })]],
  ['misplaced-property', /each applies only to an output/, {}, [section('s', { each: 'x' })]],
  ['misplaced-property', /by applies only/, {}, [group('g', { by: 'x' }, one)]],
  ['misplaced-property', /sort applies only/, { sort: 'A' }, [one]],
  ['misplaced-property', /endmark applies to delimited/, { endmark: '/' }, [one]],
  ['missing-filler', /filler="9"/, { block: 10 }, [one]],
  ['invalid-property', /"00"/, { pad: '00' }, [one]],
  ['conflicting-properties', /terminator/, { delimiter: ',', terminator: ';' }, [one]],
  ['conflicting-properties', /UTF-16/, { encoding: 'utf-16le', widths: 'bytes' }, [one]],
  ['unknown-encoding', /utf-9/, { encoding: 'utf-9' }, [one]],
  ['past-section-size', /s\|A ends at position 2/, {}, [section('s', { size: 1 }, text('A'))]],
])('a layout: %s %s', async (code, says, properties, children) => {
  await expectOnly(ofLayout(properties, ...children), code, says);
});

test.each([
  ['duplicate-code', /twice in s/, [text('A'), text('a')]],
  ['positions-disagree', /set size to 4, or end to 2/, [text('A', { start: 1, end: 4 })]],
  ['positions-disagree', /start="4"/, [text('A', { end: 5 })]],
  ['positions-disagree', /before start/, [field('A', { start: 3, end: 2 })]],
  ['missing-size', /s\|A/, [field('A')]],
  ['unknown-type', /did you mean Numeric/, [text('A', { type: 'Numerc', scale: 2 })]],
  ['invalid-repeat', /not an earlier field/, [text('A', { repeat: 'N' }), number('N')]],
  ['invalid-repeat', /occurs once/, [number('N', { repeat: '2' }), text('A', { repeat: 'N' })]],
  ['invalid-repeat', /Char, not Numeric/, [text('N'), text('A', { repeat: 'N' })]],
  ['invalid-repeat', /must come last/, [text('A', { repeat: '*' }), text('B')]],
  ['invalid-repeat', /must come last/, [block({ repeat: '2' }, text('A', { repeat: '*' }))]],
  ['invalid-repeat', /add max/, [number('N'), text('A', { repeat: 'N', stored: 'all' })]],
  ['limit-exceeded', /repeatCount/, [text('A', { repeat: '100001' })]],
  ['limit-exceeded', /recordLength/, [block({ repeat: '99999' }, text('A', { repeat: '99999' }))]],
  ['invalid-start', /length varies/, [text('A', { when: 'TRUE' }), text('B', { start: 9 })]],
  ['invalid-start', /length varies/, [text('A', { when: 'TRUE' }), text('B', { start: 9, repeat: '2' })]],
  ['invalid-start', /where its block starts/, [block({ start: 5, repeat: '2' }, text('A'), text('B', { start: 1 }))]],
  ['constant-too-wide', /"ABC" takes 3/, [text('A', { identifier: 'ABC' })]],
  ['misplaced-property', /same place/, [text('A', { when: 'TRUE' }), text('B', { identifier: 'B' })]],
  ['misplaced-property', /source applies only/, [text('A', { source: ['x'] })]],
  ['misplaced-property', /scale applies to Numeric/, [text('A', { type: 'Date', scale: 2 })]],
  ['conflicting-properties', /value and control/, [text('A', { value: '1', control: 'SEQ()' })]],
  ['unused-format', /set type/, [text('A', { format: 'YYYY' })]],
  ['invalid-number', /default "none"/, [number('A', { default: 'none' })]],
])('an input field: %s %s', async (code, says, members) => {
  await expectOnly(ofLayout({}, section('s', {}, ...members)), code, says);
});

test.each([
  [/count bytes/, { newline: 'none' }, 'packed'],
  [/newline="none"/, { encoding: 'cp037' }, 'packed'],
  [/UTF-16/, { ...HOST, encoding: 'utf-16le' }, 'binary'],
  [/4 or 8/, HOST, 'float'],
  [/fixed layout/, { format: 'delimited' }, 'packed'],
])('a binary usage: %s', async (says, properties, usage) => {
  await expectOnly(ofLayout(properties, section('s', {}, number('A', { usage }))), 'invalid-usage', says);
});

test('output fields may overlap neither each other nor a delimiter', async () => {
  const fields = (start) => section('s', {}, text('A'), text('B', { start }));
  await expectOnly(ofOutput({}, fields(2)), 'fields-overlap', /s\|B overlaps s\|A/);
  await expectOnly(ofOutput({ delimiter: '|' }, fields(3)), 'fields-overlap', /delimiter/);
});

test('all mistakes are reported together, each at its property', async () => {
  const diagnostics = await said(
    loadLayout(`<layout format="fixed"><section code="s"><field code="A" size="2" type="Date"
      format="QQ"/>
      <field code="B" size="2"
      pattern="("/>
      <field code="C"/></section></layout>`),
  );
  expect(diagnostics.map(({ place }) => place.line).sort()).toEqual([2, 4, 5]);
});
