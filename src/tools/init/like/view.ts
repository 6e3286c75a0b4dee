// A sample as rows of text by field, whether its layout was drafted or known.
import { readingModel } from '../../../engine/mirror';
import type { FieldModel, LayoutModel, SectionModel, TemplateModel } from '../../../language/template/model';
import { allMembers } from '../../../language/template/tree';
import { fieldsIn, sectionsIn } from '../default-output';
import type { DraftRunner } from '../engine';
import type { Recognised } from '../known-layout';
import type { Sample } from '../sample';
import { kindsOf, textAt, type Sketch } from '../sketch';

const MOST_ROWS = 3000;

export interface ViewRow {
  section: SectionModel;
  /** Without padding. In a known layout, numbers and dates are in their default forms. */
  values: Map<FieldModel, string>;
}

export interface SampleView {
  layout: LayoutModel;
  /** The name of the layout, if it is a known one. Its fields are then not to be changed. */
  known?: string;
  rows(): Promise<ViewRow[]>;
}

export function viewOfSketch({ table, root }: Sketch, layout: LayoutModel): SampleView {
  const sections = sectionsIn(layout.children);
  const kinds = kindsOf(root);
  const owners = new Map(kinds.flatMap(({ records }, index) => records.map((record) => [record, index] as const)));
  const rows = async (): Promise<ViewRow[]> =>
    table.records.slice(0, MOST_ROWS).map((record) => {
      const index = owners.get(record)!;
      const columnOf = (field: FieldModel): string =>
        textAt(
          record,
          kinds[index]!.columns.find((column) => column.field.code === field.code)!,
        );
      const section = sections[index]!;
      return { section, values: new Map(fieldsIn(section).map((field) => [field, columnOf(field).trim()])) };
    });
  return { layout, rows };
}

/** JSON numbers would lose digits and places on their way back. */
function readingAsText(model: TemplateModel): TemplateModel {
  const reading = readingModel(model);
  for (const { members } of sectionsIn(reading.outputs[0]!.children)) {
    for (const member of allMembers(members)) if (member.kind === 'field') member.type = 'Char';
  }
  return reading;
}

export function viewOfKnown(engine: DraftRunner, sample: Sample, { name, layout }: Recognised): SampleView {
  const sections = sectionsIn(layout.children);
  const read = async (): Promise<ViewRow[]> => {
    const { output } = await engine.run(engine.compile(engine.read(name).bytes, readingAsText), sample);
    const lines = new TextDecoder().decode(output).split('\n').slice(0, -1).slice(0, MOST_ROWS);
    return lines.map((line) => {
      const record = JSON.parse(line) as { section: string; fields: Record<string, string | null> };
      const section = sections.find(({ code }) => code === record.section)!;
      return { section, values: new Map(fieldsIn(section).map((field) => [field, record.fields[field.code!] ?? ''])) };
    });
  };
  let rows: Promise<ViewRow[]> | undefined;
  return { layout, known: name, rows: () => (rows ??= read()) };
}
