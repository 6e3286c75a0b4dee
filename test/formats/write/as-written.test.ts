import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { Assembler } from '../../../src/vm/assembler';
import { createWriter } from '../../../src/formats/write/create-writer';
import { layoutOf, machineFor, number } from './harness';

function asWritten(properties: string, value) {
  const layout = layoutOf('format="fixed" encoding="cp037" newline="none"', `<field code="A" ${properties}/>`);
  const machine = machineFor(true);
  const code = new Assembler(machine);
  const source = machine.slots.constant(value);
  const slot = createWriter(layout, machine, DEFAULT_LIMITS).emitAsWritten(code, layout.sections[0].fields[0], source);
  machine.start(code.finish());
  return { isSource: slot === source };
}

test('a value that cannot change needs no instruction', () => {
  expect(asWritten('size="9" type="Numeric" pad="0"', number('1.5')).isSource).toBe(true);
  expect(asWritten('size="9"', 'a').isSource).toBe(true);
});
