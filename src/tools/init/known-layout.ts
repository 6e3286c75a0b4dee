// Whether the sample is in a layout that is already described.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Layout } from '../../language/layout/layout';
import type { Plan } from '../../engine/plan/plan';
import { Gauge } from '../../formats/read/diagnosis/fit';
import { rowOf, splitValues } from '../../formats/read/diagnosis/rows';
import type { LayoutModel } from '../../language/template/model';
import { isLayoutFile } from '../../language/template/xml';
import type { DraftRunner } from './engine';
import type { Sample } from './sample';
import { startersOf } from '../../engine/grammar';

export interface Recognised {
  name: string;
  layout: LayoutModel;
}

interface NearMiss {
  name: string;
  faults: Diagnostic[];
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

/** The first layout that the sample passes; or else those that it only starts like. */
export async function recognise(
  engine: DraftRunner,
  sample: Sample,
): Promise<{ known?: Recognised; near: NearMiss[] }> {
  const near: NearMiss[] = [];
  // A layout comes before its variants, as nacha before nacha-adv, and answers for them.
  const layouts = engine.layouts.toSorted(
    (one, other) => Number(one.name.includes('-')) - Number(other.name.includes('-')),
  );
  let general: Recognised | undefined;
  for (const { name, content } of layouts) {
    if (!isLayoutFile(typeof content === 'string' ? content : new TextDecoder().decode(content))) continue;
    const compiled = engine.compile(content);
    if (!compiled.plan || !startsRightly(compiled.plan, sample)) continue;
    const { faults } = await engine.run(compiled, sample);
    const { input, model } = compiled.plan;
    if (faults.length === 0) {
      const known = { name, layout: model.input };
      // One that leaves its records open gives way to one that describes them.
      if (!input.sections.some((section) => section.model.placeholder)) return { known, near: [] };
      general ??= known;
    } else if (isMarked(input) || isTagged(input)) {
      // With no mark on its records, a layout's first fields would suit too many files for this to mean anything.
      if (!near.some((other) => name.startsWith(`${other.name}-`))) near.push({ name, faults });
    }
  }
  return general ? { known: general, near: [] } : { near };
}

export function describeNearMiss(sample: Sample, { name, faults }: NearMiss): string {
  const { place, message } = faults[0]!;
  const where = place ? ` at line ${place.line}` : '';
  return `${sample.name} starts like the layout ${name}, but breaks it${where}: ${message}; run "flatwright check ${name}" on it`;
}

/** The layout that the sample passes; or else, of those that it starts like, the one that it breaks least. */
export async function likeliestLayout(
  engine: DraftRunner,
  sample: Sample,
): Promise<{ name: string; isPassed: boolean } | undefined> {
  const { known, near } = await recognise(engine, sample);
  if (known) return { name: known.name, isPassed: true };
  const countOf = ({ faults }: NearMiss): number => faults.reduce((sum, { count = 1 }) => sum + count, 0);
  const [best] = near.toSorted((one, other) => countOf(one) - countOf(other));
  return best && { name: best.name, isPassed: false };
}
