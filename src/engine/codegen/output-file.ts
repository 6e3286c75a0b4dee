// What starts and ends each file of an output.
import { emitCall, emitJumpIfSame } from '../../language/formula/emit';
import { SUSPEND_AND_GO_ON } from '../../vm/instruction';
import { valueToText } from '../../base/values/text';
import { whole } from '../../base/values/value';
import { guard } from './faults';
import { keySlots } from './group-keys';
import type { Outlet } from './output-gates';
import { latestPosition } from './registers';

export function emitStartFile(outlet: Outlet): void {
  const { context, output } = outlet;
  const { code, instance } = context;
  if (!context.writes) return;
  if (output.root.isKeyGroup) emitPartName(outlet);
  guard(context, { origin: { place: output.layout.model.place }, sourceRecord: undefined }, () =>
    instance.writers[output.index]!.emitStartFile(code),
  );
}

/** The value of `split`, the number of the file under a `limit`, or both with a dash between them. */
function emitPartName({ context: { code, instance }, output: { root, layout, index } }: Outlet): void {
  const { slots } = instance.machine;
  const [key, last, number] = [
    keySlots(instance, root),
    instance.slot(root, 'part'),
    instance.slot(root, 'part number'),
  ];
  // Equal values may be written differently, as 2 and 2.0. The first names all their files.
  code.block((same) => {
    emitJumpIfSame(code, key[0]!, last, same);
    code.copy(last, key[0]!);
    code.setCount(number, 0);
  });
  code.slow(() => {
    const value = valueToText(slots.get(last));
    slots.setCount(number, slots.count(number) + 1);
    const words = [...(layout.model.split === undefined ? [] : [value]), ...(root.limit ? [slots.count(number)] : [])];
    instance.run.parts[index] = words.join('-');
  });
}

export function emitEndFile(outlet: Outlet): void {
  const { context, output } = outlet;
  const { code, instance } = context;
  if (!context.writes) return;
  guard(context, { origin: { place: output.layout.model.place }, sourceRecord: undefined }, () => {
    emitFiller(outlet);
    instance.writers[output.index]!.emitEndFile(code);
  });
  if (!output.root.isKeyGroup) return;
  code.slow(() => {
    instance.run.pause = 'part-ended';
    instance.run.endedOutput = output.index;
    return SUSPEND_AND_GO_ON;
  });
}

/** Pads the file to whole blocks. */
function emitFiller({ context, output }: Outlet): void {
  const { code, instance } = context;
  const { block } = output.layout.model;
  if (block === undefined) return;
  const filled = context.temporary();
  code.copy(
    filled,
    emitCall(
      code,
      'MOD',
      [latestPosition(instance, output), instance.machine.slots.constant(whole(block))],
      ['Numeric', 'Numeric'],
    ),
  );
  code.block((full) => {
    const again = code.mark();
    code.jumpUnlessBetween(full, filled, 1, block - 1);
    instance.writers[output.index]!.emitFiller(code);
    code.addCount(filled);
    code.jump(again);
  });
}
