// Hears of every record that a run writes, from the writer itself, so that no output has to be readable as an input.
import type { Frame, CodegenContext } from '../codegen/context';
import { keySlots, textOfKey } from '../codegen/group-keys';
import { outputSite } from '../codegen/output-gates';
import type { Observer } from '../observer';
import type { OutputGroup, OutputSection } from '../plan/plan-types';
import { runAround } from '../plan/output-tree';
import type { Item } from '../plan/tree';
import { WatchedWriter, type WriteListener } from './watched-writer';

export type { FieldMark, WriteListener, WrittenRecord } from './watched-writer';

function runsAround(group: OutputGroup | undefined): OutputGroup[] {
  return group ? [...runsAround(group.parent), ...(group.isKeyGroup ? [group] : [])] : [];
}

function emitOrigin(context: CodegenContext, frame: Frame, node: OutputSection, item: Item): void {
  const { instance, code } = context;
  const { slots } = instance.machine;
  const output = instance.plan.outputs.find(({ nodes }) => nodes.get(node.node) === node)!;
  const writer = instance.writers[output.index] as WatchedWriter;
  writer.isWriting = context.writes;
  if (!context.writes) return;
  const sourceRecord = outputSite({ context, output }, frame, node, item).sourceRecord;
  const line = sourceRecord && context.reads(sourceRecord.line);
  const keys = runAround(node) ? runsAround(node.parent).map((run) => keySlots(instance, run)) : [];
  code.slow(() => {
    const groupKeys = keys.map((key) => textOfKey(instance, key));
    const inputFile = sourceRecord?.join && instance.partners(sourceRecord.join).file;
    writer.origin = { inputFile, inputLine: line === undefined ? 0 : slots.count(line), groupKeys };
  });
}

export function watchWrites(listener: WriteListener): Required<Pick<Observer, 'attach' | 'outputRecord'>> {
  return {
    attach(instance) {
      const { writers, plan } = instance;
      plan.outputs.forEach(
        (output, index) => (writers[index] = new WatchedWriter(writers[index]!, instance, output, listener)),
      );
    },
    outputRecord: emitOrigin,
  };
}
