// The programs of a plan as text, for contributors: see scripts/disassemble.mjs.
import { disassemble } from '../vm/disassembler';
import type { Slot } from '../vm/slots';
import type { Engine } from './engine';

export function listingOf({ instance, programs }: Engine): string {
  const names = new Map<Slot, string>([[instance.reader.current.record, 'input']]);
  for (const [field, cells] of instance.plan.reading.fieldCells) {
    for (const cell of cells) names.set(instance.cell(cell), `${field.section.code}|${field.code}`);
  }
  const passes = programs.map(({ pass, entry }, index) => {
    const title = `pass ${index + 1}: ${pass.kind}${pass.sorted ? ', from the sorted records' : ''}`;
    return `${title}\n${disassemble(instance.machine, entry, names)}`;
  });
  return passes.join('\n');
}
