// Drafts a layout, and makes it plainer until the sample passes it.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import type { FieldModel, LayoutModel } from '../../language/template/model';
import { templateToXml } from '../../language/template/to-xml';
import { exactFromText } from '../../base/values/exact';
import { defaultOutput, templateOf } from './default-output';
import type { DraftRunner } from './engine';
import { findColumns } from './records/columns';
import { findControls, type ControlMeasure } from './records/controls';
import { findKinds, oneKind } from './records/kinds';
import { findOrder } from './records/order';
import { formulaOf } from './records/totals';
import type { Sample } from './sample';
import { isFixed, kindsOf, type RecordKind, type Sketch, type Table } from './sketch';
import { toModel } from './to-model';

const MOST_ROUNDS = 6;

export interface Drafting {
  engine: DraftRunner;
  sample: Sample;
  workbooks?: boolean | undefined;
  /** Settles columns that are known from elsewhere. */
  refine?(sketch: Sketch): void;
}

function plainLayout(sketch: Sketch): LayoutModel {
  return toModel(sketch, new Map(), false);
}

/** Has the engine count and add up the whole of a large file. */
function measureWith({ engine, sample }: Drafting, sketch: Sketch): ControlMeasure {
  return async (tallies) => {
    const input = plainLayout(sketch);
    const members = tallies.map((tally, index): FieldModel => ({
      kind: 'field',
      code: `T${index}`,
      formula: formulaOf(tally),
    }));
    const output: LayoutModel = { format: 'delimited', children: [{ kind: 'section', code: 'totals', members }] };
    const trial = await engine.run(engine.compile(templateToXml(templateOf(input, output))), sample);
    if (trial.faults.length > 0) return [];
    const values = new TextDecoder().decode(trial.output).trim().split(',');
    return tallies.map((tally, index) => ({ ...tally, values: [exactFromText(values[index]!)] }));
  };
}

async function sketchOf(drafting: Drafting, table: Table, kinds: RecordKind[], nested: boolean): Promise<Sketch> {
  const sketch = { table, root: findOrder(table.records, kinds, nested) };
  for (const kind of kinds) kind.columns = findColumns(table, kind);
  drafting.refine?.(sketch);
  await findControls(sketch, drafting.sample.rest && measureWith(drafting, sketch));
  return sketch;
}

/** Gives up what was guessed about the fields at fault. False if that changes nothing. */
function relax({ root }: Sketch, faults: Diagnostic[]): boolean {
  const columns = kindsOf(root).flatMap((kind) =>
    kind.columns.map((column) => ({ column, label: `${kind.code}|${column.field.code}` })),
  );
  let changed = false;
  for (const { code, field, message, place, value } of faults) {
    const column = columns.find(({ label }) => label === field)?.column;
    if (column && code === 'error-cell' && !column.field.invalid) {
      const isOnly = value !== undefined && /^#[A-Z]/.test(value) && (column.field.null ?? value) === value;
      Object.assign(column.field, isOnly ? { null: value } : { invalid: 'blank' });
      column.doubt = `error cells are read as empty, as in row ${place?.line}: ${message}`;
      changed = true;
    }
    if (!column || code === 'error-cell' || !(column.total ?? column.field.type)) continue;
    if (!column.total) {
      column.field = { kind: 'field' };
      column.doubt = `kept as text because of line ${place?.line}: ${message}`;
    }
    for (const other of columns)
      if (other.column === column || other.column.total?.column === column) delete other.column.total;
    changed = true;
  }
  return changed;
}

/** Each line as one value. */
function wholeLines({ properties: { encoding }, records }: Table): Sketch {
  const doubts = ['no regular structure was found, so each line is one value'];
  const table: Table = {
    properties: { format: 'delimited', encoding, delimiter: ',', qualifier: 'none' },
    records: [],
    doubts,
  };
  const columns = [{ start: 0, size: 1, field: { kind: 'field', greedy: true } as const }];
  const kind: RecordKind = { code: 'detail', detail: true, records: [], columns };
  table.records = kind.records = records.map(({ cells }) => ({ cells: [cells.join('')] }));
  return { table, root: { code: '', children: [kind], occurrences: [] } };
}

export async function draftLayout(drafting: Drafting, table: Table): Promise<Sketch> {
  const { engine, sample } = drafting;
  const attempts = [
    () => sketchOf(drafting, table, findKinds(table), true),
    () => sketchOf(drafting, table, findKinds(table), false),
    () => sketchOf(drafting, table, oneKind(table), false),
    () => wholeLines(table),
    () =>
      wholeLines({
        ...table,
        properties: { encoding: isFixed(table) && table.byteOf ? table.properties.encoding : 'iso-8859-1' },
      }),
  ];
  let firstFaults: Diagnostic[] | undefined;
  for (const attempt of attempts) {
    const sketch = await attempt();
    const [cause] = firstFaults ?? [];
    if (cause)
      sketch.table = {
        ...sketch.table,
        doubts: [...sketch.table.doubts, `a fuller draft failed at line ${cause.place?.line}: ${cause.message}`],
      };
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const input = plainLayout(sketch);
      const { faults } = await engine.run(
        engine.compile(templateToXml(templateOf(input, defaultOutput(input)))),
        sample,
      );
      if (faults.length === 0) return sketch;
      if (relax(sketch, faults)) continue;
      firstFaults ??= faults;
      break;
    }
  }
  throw new DataError(firstFaults ?? []);
}
