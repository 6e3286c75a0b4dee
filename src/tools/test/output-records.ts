// Reads an expected and an actual output as records. An output's sections need not be told apart by their marks, so
// the run says which section each actual record is, and an expected one is taken for what it is most like.
import { DataError } from '../../base/diagnostics/errors';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { append } from '../../engine/collections';
import { execute } from '../../engine/execute/execute';
import type { OutputName } from '../../engine/execute/job';
import type { Plan } from '../../engine/plan/plan';
import { watchWrites } from '../../engine/trace/written-records';
import type { Section } from '../../language/layout/layout';
import { memoryInput } from '../../node/input/input';
import { withPlan, type Template } from '../../node/load/template';
import { nowhere } from '../../node/output/destination';
import { distance } from '../compare/align';
import { readBackPlan, UNKNOWN } from '../compare/read-back';
import { isStored, ReadRecords, type ReadRecord } from '../compare/record';
import { DEFAULT_NOW } from './case-format';
import { produce, type Produced, type CaseRun } from './produce';

/** An expected record is held against this many actual records of each section: the first, and those near it. */
const NEIGHBOURS = 20;

interface Reading {
  reader: ReadRecords;
  records: ReadRecord[];
}

async function read(plan: Plan, bytes: Uint8Array): Promise<Reading | undefined> {
  const kept: Uint8Array[] = [];
  const reader = new ReadRecords((packed) => kept.push(packed.slice()), isStored);
  const job = { source: memoryInput(bytes), storage: createMemoryStorage(), now: DEFAULT_NOW, maxFaults: Infinity };
  try {
    await execute({ ...plan, observer: reader }, { ...job, openOutput: nowhere });
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    // A fault that belongs to no section means that records were lost.
    if (error.diagnostics.some(({ field }) => field === undefined)) return undefined;
  }
  return { reader, records: kept.map((packed) => reader.open(packed)) };
}

/** The code of the section that is written at each line. */
async function sectionsByLine(template: Template, trial: CaseRun, name: OutputName): Promise<Map<number, string>> {
  const codes = new Map<number, string>();
  const observer = watchWrites({
    wantsFields: () => false,
    onRecord({ output, part, line, section }) {
      if (output.index === name.index && part === name.part) codes.set(line, section.code);
    },
  });
  await produce(withPlan(template, { ...template.contents.plan, observer }), trial);
  return codes;
}

function marksOf({ fields }: Section): string {
  return JSON.stringify(
    fields.flatMap(({ model, offset }) => (model.identifier === undefined ? [] : [offset, model.identifier])),
  );
}

function classify({ reader, records }: Reading, actual: ReadRecord[], sections: Section[]): ReadRecord[] {
  const byText = new Map(actual.map((record) => [record.text, record.section]));
  const bySection = new Map<Section, ReadRecord[]>();
  for (const record of actual) append(bySection, record.section, record);
  const unlikeness = (record: ReadRecord): number => {
    const others = bySection.get(record.section) ?? [];
    const near = Math.max(0, Math.floor((record.line / records.at(-1)!.line) * others.length) - NEIGHBOURS / 2);
    const gaps = others
      .slice(near, near + NEIGHBOURS)
      .map((other) => distance(record, other) + Math.abs(other.line - record.line) / 1e6);
    const unreadable = record.fields.filter(
      ({ field, value, isNumber }) => field.type === 'Numeric' && value !== '' && !isNumber,
    );
    return Math.min(1.5, ...gaps) + unreadable.length / Math.max(1, record.fields.length);
  };
  return records.map((record) => {
    const known = byText.get(record.text);
    if (known) return reader.open(record.packed, known);
    const isUnknown = record.section.code === UNKNOWN;
    const rivals = sections.filter(
      (section) => section.code !== UNKNOWN && (isUnknown || marksOf(section) === marksOf(record.section)),
    );
    const scored = rivals
      .map((section) => reader.open(record.packed, section))
      .map((each) => ({ each, score: unlikeness(each) }));
    const [best] = scored.sort((left, right) => left.score - right.score);
    return best && (!isUnknown || best.score < 0.5) ? best.each : record;
  });
}

/** Absent if one of the files cannot be cut into the layout's records. */
export async function outputRecords(
  template: Template,
  trial: CaseRun,
  expectedBytes: Uint8Array,
  { bytes, output }: Produced,
): Promise<{ expected: ReadRecord[]; actual: ReadRecord[]; headingsAgree: boolean } | undefined> {
  const { layout } = template.contents.plan.outputs[output!.index]!;
  const plan = readBackPlan(template.contents.plan, layout);
  const [wanted, got] = plan ? [await read(plan, expectedBytes), await read(plan, bytes)] : [];
  if (!plan || !wanted || !got) return undefined;
  const { sections } = plan.input;
  const codes = await sectionsByLine(template, trial, output!);
  const actual = got.records.map((record) =>
    got.reader.open(
      record.packed,
      sections.find(({ code }) => code === codes.get(record.line)),
    ),
  );
  const headingsAgree = !layout.model.headings || wanted.reader.dialect === got.reader.dialect;
  return { expected: classify(wanted, actual, sections), actual, headingsAgree };
}
