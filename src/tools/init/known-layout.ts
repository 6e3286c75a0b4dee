// Whether the sample is in a layout that is already described.
import type { Layout } from '../../language/layout/layout';
import type { Plan } from '../../engine/plan/plan';
import { Gauge } from '../../formats/read/diagnosis/fit';
import { rowOf, splitValues } from '../../formats/read/diagnosis/rows';
import type { LayoutModel } from '../../language/template/model';
import { rootName } from '../../language/template/xml';
import type { DraftRunner } from './engine';
import type { Sample } from './sample';
import { startersOf } from '../../engine/grammar';

export interface Recognised {
  name: string;
  layout: LayoutModel;
}

/** Fields of the first record that must bear a layout out: a loose one would take any file. */
const LEAST_EVIDENCE = 3;

function isTagged({ format, model }: Layout): boolean {
  return format.hasSegments === true || model.starts !== undefined;
}

/** A first tag bears a layout out. Lines of text may stand above the first record that it requires. */
function startsWithTag({ root, format }: Layout, text: string): boolean {
  const lines = format.hasSegments ? [text.trimStart()] : text.split(/[\r\n]+/, 6);
  const tags = startersOf(root).flatMap(({ fields }) => fields[0]?.model.identifier ?? []);
  return tags.some((tag) =>
    lines.some((line) => line.startsWith(tag) && !(format.hasSegments && /^\w/.test(line.slice(tag.length)))),
  );
}

function startsRightly({ input }: Plan, { bytes }: Sample): boolean {
  // A document bears its layout out by its root element, which the run then checks.
  if (input.root.path?.length) return new TextDecoder().decode(bytes.subarray(0, 4096)).includes(input.root.path[0]!);
  if (isTagged(input)) return startsWithTag(input, new TextDecoder().decode(bytes.subarray(0, 4096)));
  const line = /[^\r\n]+/.exec(new TextDecoder().decode(bytes.subarray(0, 4096)))?.[0] ?? '';
  const { delimiter = ',', endmark = '\n' } = input.model;
  const row = rowOf(input.format.hasPositions ? [...line] : splitValues(line.split(endmark)[0]!, delimiter));
  const first = new Gauge(input.sections[0]!, input, {});
  const least = isMarked(input) && !input.format.hasPositions ? LEAST_EVIDENCE - 1 : LEAST_EVIDENCE;
  return first.accepts(row, Math.max(1, Math.min(least, first.probes.length)));
}

function isMarked({ sections }: Layout): boolean {
  return sections[0]!.fields.some(({ model }) => model.identifier !== undefined);
}

/** The first layout that the sample passes. One that it only starts like is mentioned in `notes`. */
export async function recognise(engine: DraftRunner, sample: Sample, notes: string[]): Promise<Recognised | undefined> {
  const near: string[] = [];
  // A layout comes before its variants, as nacha before nacha-adv, and answers for them.
  const layouts = engine.layouts.toSorted(
    (one, other) => Number(one.name.includes('-')) - Number(other.name.includes('-')),
  );
  const noted: string[] = [];
  let general: Recognised | undefined;
  for (const { name, content } of layouts) {
    if (rootName(typeof content === 'string' ? content : new TextDecoder().decode(content)) === 'setting') continue;
    const compiled = engine.compile(content);
    if (!compiled.plan || compiled.kind !== 'layout' || !startsRightly(compiled.plan, sample)) continue;
    const [fault] = (await engine.run(compiled, sample)).faults;
    const layout = compiled.plan.model.input;
    // One that leaves its records open gives way to one that describes them.
    if (!fault && compiled.plan.input.sections.some(({ model }) => model.placeholder)) general ??= { name, layout };
    else if (!fault) return { name, layout };
    if (!fault) continue;
    // With no mark on its records, a layout's first fields suit too many files for this to mean anything.
    if (
      !(isMarked(compiled.plan.input) || isTagged(compiled.plan.input)) ||
      noted.some((other) => name.startsWith(`${other}-`))
    )
      continue;
    noted.push(name);
    const place = fault.place ? ` at line ${fault.place.line}` : '';
    near.push(
      `${sample.name} starts like the layout ${name}, but breaks it${place}: ${fault.message}; run "flatwright check ${name}" on it`,
    );
  }
  if (!general) notes.push(...near);
  return general;
}
