import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { Assembler } from '../../../src/vm/assembler';
import { createWriter } from '../../../src/formats/write/create-writer';
import { date, layoutOf, machineFor, number } from './harness';

function asWritten(properties: string, value) {
  const layout = layoutOf('format="fixed" encoding="cp037" newline="none"', `<field code="A" ${properties}/>`);
  const machine = machineFor(true);
  const code = new Assembler(machine);
  const source = machine.slots.constant(value);
  const slot = createWriter(layout, machine, DEFAULT_LIMITS).emitAsWritten(code, layout.sections[0].fields[0], source);
  machine.start(code.finish());
  return { value: machine.slots.get(slot), isSource: slot === source };
}

test.each([
  ['size="9" type="Numeric" format="0.00"', number('10.005'), number('10.01')],
  ['size="9" type="Numeric" scale="2" rounding="floor"', number('-0.001'), number('-0.01')],
  ['size="4" type="Numeric" usage="packed"', number('2.5'), number('3')],
  ['size="8" type="Date" format="YYYYMMDD"', date('2026-01-31T08:00:00'), date('2026-01-31')],
  ['size="3" trim="true" overflow="truncate"', ' Chiara', 'Chi'],
])('%s', (properties, value, expected) => {
  expect(asWritten(properties, value).value).toEqual(expected);
});

test('a value that cannot change needs no instruction', () => {
  expect(asWritten('size="9" type="Numeric" pad="0"', number('1.5')).isSource).toBe(true);
  expect(asWritten('size="9"', 'a').isSource).toBe(true);
});
