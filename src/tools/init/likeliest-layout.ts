import type { DraftRunner } from './engine';
import { recognise } from './known-layout';
import type { Sample } from './sample';

/** The layout that the sample passes; or else, of those that it starts like, the one that it breaks least. */
export async function likeliestLayout(
  engine: DraftRunner,
  sample: Sample,
): Promise<{ name: string; isPassed: boolean } | undefined> {
  const notes: string[] = [];
  const known = await recognise(engine, sample, notes);
  if (known) return { name: known.name, isPassed: true };
  let best: { name: string; faults: number } | undefined;
  for (const { name, content } of engine.layouts) {
    if (!notes.some((note) => note.startsWith(`${sample.name} starts like the layout ${name},`))) continue;
    const { faults } = await engine.run(engine.compile(content), sample);
    const count = faults.reduce((sum, fault) => sum + (fault.count ?? 1), 0);
    if (!best || count < best.faults) best = { name, faults: count };
  }
  return best && { name: best.name, isPassed: false };
}
