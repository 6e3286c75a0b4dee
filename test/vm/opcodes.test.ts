import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { INLINE_FORMS } from '../../src/vm/compiler/forms';
import { kernelModule } from '../../src/vm/machine';
import { Op, operandsOf } from '../../src/vm/opcodes';

const memory = new WebAssembly.Memory({ initial: 1 });
const { memory: _, ...routines } = new WebAssembly.Instance(kernelModule(), { env: { memory } }).exports;

test('every routine of the kernel takes the operands of its operation', () => {
  // Those of the sorter start with a small letter.
  const names = Object.keys(routines).filter((name) => /^[A-Z]/.test(name));
  const arities = (arityOf) => Object.fromEntries(names.map((name) => [name, arityOf(name)]));
  expect(arities((name) => routines[name].length)).toEqual(
    arities((name) => operandsOf(Op[name]).filter(([, kind]) => kind !== 'label').length),
  );
});

test('every operation but Slow has a fast form', () => {
  expect(Object.keys(Op).filter((name) => !(name in routines || name in INLINE_FORMS))).toEqual(['Slow']);
});

test('a label is the first operand', () => {
  const misplaced = Object.values(Op).filter(
    (opcode) => operandsOf(opcode).findLastIndex(([, kind]) => kind === 'label') > 0,
  );
  expect(misplaced).toEqual([]);
});

test.each([[[]], [['scripts/warm-up/to-csv.input']]])('the disassembler lists a template, given %j', (input) => {
  const command = ['scripts/disassemble.mjs', 'scripts/warm-up/to-csv.xml', ...input];
  const listing = execFileSync(process.execPath, command, { encoding: 'utf8' });
  expect(listing).toMatch(/^pass 1: write\n/);
  expect(listing).toMatch(/^ +\d+ {2}ReadFixedText +result=\w+\|\w+ view=input offset=\d+ size=\d+/m);
  expect(listing.includes('; slow')).toBe(input.length > 0);
});
