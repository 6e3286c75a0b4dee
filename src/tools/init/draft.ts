// Drafts a template from a sample of the input, and perhaps one of the output. It runs in a browser too.
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { DEFAULT_LIMITS, type Limits } from '../../base/diagnostics/limits';
import { say } from '../../base/diagnostics/phrase';
import type { Storage } from '../../base/storage/spool';
import type { LayoutModel, TemplateModel } from '../../language/template/model';
import { templateToXml } from '../../language/template/to-xml';
import { defaultOutput, sectionsIn, templateOf } from './default-output';
import { draftLayout, type Drafting } from './draft-layout';
import { DraftRunner, type KnownLayout } from './engine';
import { documentLayout } from './file/document';
import { describeLeftOut } from './file/left-out';
import { readTable } from './file/table';
import { isWorkbook, workbookTable } from './file/workbook';
import { describeNearMiss, recognise } from './known-layout';
import { anchorKnownValues } from './like/anchors';
import { proposeOutput } from './like/propose';
import { verifyMapping } from './like/verify';
import { viewOfKnown, viewOfSketch, type SampleView } from './like/view';
import { bounded, type Sample } from './sample';
import { isFixed, isKind, type Doubts, type LeftOut, type Sketch, type Table } from './sketch';
import { toModel } from './to-model';

export type { KnownLayout, Sample };

export interface DraftOptions {
  /** Layouts to recognise the samples by. A template among them named `NAME-to-csv` serves the layout NAME. */
  layouts?: readonly KnownLayout[];
  /** A sample of the wanted output, at best made from the same records. */
  like?: Sample;
  limits?: Limits;
  storage?: Storage;
  /** A sample may be an xlsx workbook. That needs Node. */
  workbooks?: boolean;
}

export interface Draft {
  /** `xml`, loaded. */
  model: TemplateModel;
  xml: string;
  /** What was recognised and what is uncertain, a sentence each. */
  notes: string[];
  /** How many of the notes are doubts. */
  doubts: number;
  /** The lines of the sample that are skipped or are not written, headings aside. */
  leftOut: number;
}

async function tableOf({ engine, sample, workbooks }: Drafting, forOutput: boolean): Promise<Table> {
  try {
    if (workbooks && isWorkbook(sample)) return await workbookTable(sample, engine.limits, engine.storage);
    return readTable(sample, forOutput);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const message = error.message.replace(/, not the \w+ text.*/, ', not text');
    throw new DataError([
      {
        severity: 'error',
        code: error.code,
        message,
        place: { file: sample.name, line: 1 },
        hint: say(error.details.hint),
      },
    ]);
  }
}

async function examine(
  drafting: Drafting & { flatOnly: boolean },
  forOutput: boolean,
  doubts: Doubts,
  notes: string[],
): Promise<SampleView & { sketch?: Sketch }> {
  const { engine, sample } = drafting;
  const { known, near } = await recognise(engine, sample);
  notes.push(...near.map((miss) => describeNearMiss(sample, miss)));
  if (known) {
    notes.push(`${sample.name} is in the layout ${known.name}`);
    return viewOfKnown(engine, sample, known);
  }
  const layout = drafting.flatOnly ? undefined : await documentLayout(engine, sample, doubts);
  if (layout) return { layout, rows: () => Promise.resolve([]) };
  const sketch = await draftLayout(drafting, await tableOf(drafting, forOutput));
  return { ...viewOfSketch(sketch, toModel(sketch, doubts, forOutput)), sketch };
}

/** The file's headers and trailers, for which rows of CSV have no room. */
function unwritten({ table, root }: Sketch): LeftOut[] {
  return root.children.filter(isKind).flatMap(({ detail, code, records }) =>
    (detail ? [] : records).map(({ line, cells }) => ({
      line,
      text: cells.join(isFixed(table) ? '' : (table.properties.delimiter ?? ',')),
      as: `the ${code}, which is read but not written`,
    })),
  );
}

function describeDoubts({ input, outputs }: TemplateModel, doubts: Doubts): string[] {
  const describe = (layout: LayoutModel, side: string): string[] => {
    const parts = sectionsIn(layout.children).flatMap((section) => [
      { part: section, label: `${side} ${section.code}` },
      ...section.members.map((part) => ({ part, label: `${side} ${section.code}|${part.code}` })),
    ]);
    return [{ part: layout, label: side }, ...parts].flatMap(({ part, label }) =>
      doubts.has(part) ? `${label}: ${doubts.get(part)}` : [],
    );
  };
  return [...describe(input, 'input'), ...describe(outputs[0]!, 'output')];
}

/** The draft passes `check` on the sample. Throws a DataError if the sample is empty, or is no flat file. */
export async function draftTemplate(given: Sample, options: DraftOptions = {}): Promise<Draft> {
  const engine = new DraftRunner(options.layouts ?? [], options.limits ?? DEFAULT_LIMITS, options.storage);
  const [sample, doubts, notes] = [bounded(given), new Map() as Doubts, [] as string[]];
  const input = await examine(
    { engine, sample, workbooks: options.workbooks, flatOnly: options.like !== undefined },
    false,
    doubts,
    notes,
  );
  const model = templateOf(
    input.known === undefined ? input.layout : { layout: input.known, children: [] },
    defaultOutput(input.layout),
  );
  let xml: string | undefined;
  if (options.like) {
    const like = bounded(options.like);
    const rows = await input.rows();
    const wanted = await examine(
      {
        engine,
        sample: like,
        workbooks: options.workbooks,
        flatOnly: true,
        refine: (sketch) => anchorKnownValues(sketch, rows),
      },
      true,
      doubts,
      notes,
    );
    const output = await proposeOutput(input, wanted, doubts);
    if (await verifyMapping({ engine, sample, like, doubts, notes }, templateOf(model.input, output)))
      model.outputs = [output];
  } else if (engine.layouts.some(({ name }) => name === `${input.known}-to-csv`)) {
    const ready = new TextDecoder().decode(engine.read(`${input.known}-to-csv`).bytes);
    if ((await engine.run(engine.compile(ready), sample)).faults.length === 0) xml = ready;
  }
  xml ??= templateToXml(model, doubts);
  const { sketch } = input;
  const isFlat = !options.like && model.outputs[0]!.headings;
  const leftOut = [...(sketch?.table.leftOut ?? []), ...(sketch && isFlat ? unwritten(sketch) : [])];
  const doubted = describeDoubts(model, doubts);
  return {
    model: engine.compile(xml).plan!.model,
    xml,
    notes: [...notes, ...describeLeftOut(leftOut), ...doubted],
    doubts: doubted.length,
    leftOut: leftOut.filter(({ as }) => as !== 'headings').length,
  };
}
