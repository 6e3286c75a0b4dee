// What the validation pass tries of a record beyond writing it, so that its faults reject it and do not fail the run.
import type { Slot } from '../../vm/slots';
import type { Accumulator, Formula, OutputPlan } from '../plan/plan-types';
import { dependsOnOutput } from '../plan/dependencies';
import type { Frame, CodegenContext } from './context';

/** Validation leaves out what depends on which records are kept. */
export function isComputable(context: CodegenContext, formula: Formula | undefined): boolean {
  return context.pass.kind !== 'validate' || !formula || !dependsOnOutput([formula]);
}

/** Computes those parts of a formula that are sure to be computed, and need nothing that validation leaves out. */
export function emitDryRunOfParts(context: CodegenContext, frame: Frame, formula: Formula): void {
  if (formula.kind !== 'call' || formula.descriptor.catches) return;
  for (const part of formula.arguments.slice(0, formula.descriptor.lazy ? 1 : undefined)) {
    if (isComputable(context, part)) context.formulas.emitValue(context, frame, part);
    else emitDryRunOfParts(context, frame, part);
  }
}

/** Writes the values that one record gives to a block that is filled by records. */
export function emitDryRunOfRow({ code, instance }: CodegenContext, accumulator: Accumulator, values: Slot[]): void {
  const output = accumulator.side as OutputPlan;
  const writer = instance.writers[output.index]!;
  for (const [block, source] of output.blockSources) {
    if (source?.kind !== 'rows' || source.accumulator !== accumulator) continue;
    const fields = (): void =>
      source.cells.forEach(({ field }, index) => writer.emitField(code, field!, values[index]!));
    writer.emitRecord(code, block.section, () =>
      writer.emitBlock(code, block, () => writer.emitRepetition(code, block, fields)),
    );
  }
}
