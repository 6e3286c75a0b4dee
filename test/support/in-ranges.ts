import { deserialize, serialize } from 'node:v8';
import { execute } from '../../src/engine/execute/execute';
import { scanRange, writeRange } from '../../src/engine/parallel/ranges/perform';
import { advance, firstProgress, ordersOf } from '../../src/engine/parallel/ranges/rounds';
import { mergeRanges, splitInput } from '../../src/engine/parallel/ranges/split';

/** Stands in for `execute`, and takes the steps of a queue in this thread. It counts them in `counts`. */
export const inRanges =
  (rangeSize, counts = {}) =>
  async (plan, job) => {
    const input = Buffer.concat([...job.source.open()]);
    const [saved, batches] = [new Map(), []];
    const store = {
      input: async (start, end) => input.subarray(start, end),
      read: (name) => deserialize(saved.get(name)),
      save: async (name, content) => void saved.set(name, serialize(content)),
    };
    const split = await splitInput(plan, job, store, { size: input.length, rangeSize });
    if (!split) return execute(plan, job);
    await store.save('split', split);
    const context = { plan, split, store, storage: job.storage };
    let progress = firstProgress(split);
    Object.assign(counts, { rounds: 0, scannedAlone: 0 });
    for (; progress.pass < split.scanned; counts.rounds++) {
      for (const order of ordersOf(progress).reverse()) await scanRange(context, order);
      const counting = async (start, end) => ((counts.scannedAlone += end - start), store.input(start, end));
      progress = structuredClone(await advance({ ...context, store: { ...store, input: counting } }, progress));
    }
    for (const order of ordersOf(progress)) {
      const keep = async (batch) => void batches.push(deserialize(serialize(batch)));
      await store.save(`written-${order.name}`, await writeRange(context, order, job.source, keep));
    }
    return mergeRanges(plan, job, store, progress, async (files) => {
      for (const batch of batches) await files.write(batch);
    });
  };
