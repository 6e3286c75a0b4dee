// Whether the sample is in a layout that is already described.
import type { Plan } from '../mapping/plan';
import { Gauge } from '../read/diagnosis/fit';
import { rowOf, splitValues } from '../read/diagnosis/rows';
import type { LayoutModel } from '../template/model';
import type { Engine } from './engine';
import type { Sample } from './sample';

export interface Recognised {
  name: string;
  layout: LayoutModel;
}

/** Fields of the first record that must bear a layout out: a loose one would take any file. */
const LEAST_EVIDENCE = 3;

function startsRightly({ input }: Plan, { bytes }: Sample): boolean {
  const line = /[^\r\n]+/.exec(new TextDecoder().decode(bytes.subarray(0, 4096)))?.[0] ?? '';
  const row = rowOf(input.format === 'fixed' ? [...line] : splitValues(line, input.model.delimiter ?? ','));
  const first = new Gauge(input.sections[0]!, input, {});
  return first.accepts(row, Math.max(1, Math.min(LEAST_EVIDENCE, first.probes.length)));
}

/** The first layout that the sample passes. One that it only starts like is mentioned in `notes`. */
export async function recognise(engine: Engine, sample: Sample, notes: string[]): Promise<Recognised | undefined> {
  const near: string[] = [];
  for (const { name, content } of engine.layouts) {
    const compiled = engine.compile(content);
    if (!compiled.plan || compiled.kind !== 'layout' || !startsRightly(compiled.plan, sample)) continue;
    const [fault] = (await engine.run(compiled, sample)).faults;
    if (!fault) return { name, layout: compiled.plan.model.input };
    const place = fault.place ? ` at line ${fault.place.line}` : '';
    near.push(
      `${sample.name} starts like the layout ${name}, but breaks it${place}: ${fault.message}; run "flatwright check ${name}" on it`,
    );
  }
  notes.push(...near);
  return undefined;
}
