// The records of the sample, coloured by section and cut into their fields.
import type { VNode } from 'preact';
import { columnsOf, type RulerColumn } from '../../actions/breaks';
import { usesLayoutFile } from '../../actions/editing';
import type { FieldOutline, InputRecord, LayoutOutline, OutlineProblem } from '../../outline';
import { currentLights, type Light } from '../lights';
import { chooseFiles, useSample } from '../opening';
import { Button, classes, columns as wide, counted, Empty, hueOf, visible } from '../parts/controls';
import { Rows } from '../parts/rows';
import { attempt, currentSection, select, state, update } from '../state';
import { Ruler } from './ruler';
import { Tree } from './tree';

/** Positions or values past these are left out of the picture. */
const WIDEST = 4000;
const MOST_VALUES = 300;
const WIDEST_VALUE = 36;

interface Cell {
  field: FieldOutline | undefined;
  text: string;
  width: number;
}

export function chooseSample(): void {
  attempt(async () => {
    const [file] = await chooseFiles();
    if (file) await useSample(file);
  });
}

function fixedCells({ text }: Pick<InputRecord, 'text'>, columns: RulerColumn[]): Cell[] {
  const characters = [...text.slice(0, WIDEST)];
  const cells: Cell[] = [];
  let reached = 0;
  const add = (end: number, field?: FieldOutline): void => {
    if (end > reached) cells.push({ field, text: characters.slice(reached, end).join(''), width: end - reached });
    reached = Math.max(reached, end);
  };
  for (const { field, start, end } of columns.filter((column) => column.start < WIDEST)) {
    add(start);
    add(Math.min(end, WIDEST), field);
  }
  add(characters.length);
  return cells;
}

/** A record whose fields stand in no columns is shown as it is, with its separators between the cells. */
function spannedCells({ text, spans = [] }: InputRecord, fields: FieldOutline[]): Cell[] {
  const columns = fields.flatMap((field, index) => {
    const span = spans[index];
    return span?.length ? { field, start: span.start, end: span.start + span.length } : [];
  });
  return fixedCells({ text }, columns);
}

/** The width of each column of a delimited file. */
function widthsOf(records: InputRecord[], named: RulerColumn[]): number[] {
  const widths: number[] = [];
  for (const { field, start } of named) widths[start] = field.code?.length ?? 0;
  for (const { values = [] } of records.slice(0, 200))
    values.forEach((value, index) => (widths[index] = Math.max(widths[index] ?? 0, value.length)));
  return Array.from(widths.slice(0, MOST_VALUES), (width = 0) => Math.min(WIDEST_VALUE, width) + 2);
}

function valueCells(values: string[], columns: RulerColumn[], widths: number[]): Cell[] {
  return values.slice(0, MOST_VALUES).map((text, index) => {
    return {
      field: columns.find(({ start }) => start === index)?.field,
      text,
      width: widths[index] ?? text.length + 2,
    };
  });
}

function isOver(cell: FieldOutline | undefined, field: FieldOutline): boolean {
  if (state.analysis!.records[0]?.spans) return cell === field;
  if (!cell || cell.section !== field.section) return false;
  const [own, other] = [cell.spans[0], field.spans[0]];
  return (
    cell === field ||
    (!!own && !!other && own.start < other.start + other.length && other.start < own.start + own.length)
  );
}

function Line(props: { index: number; cells: Cell[]; lights: Light[]; problems: OutlineProblem[] }): VNode {
  const { index, cells, lights, problems } = props;
  const { section, line, number } = state.analysis!.records[index]!;
  const owner = state.outline?.input.sections[section ?? -1];
  const pick = (field: FieldOutline | undefined): void => select(field ?? owner, { row: index });
  const isOther = state.step === 'Input' ? owner !== currentSection() : !owner && problems.length === 0;
  return (
    <div
      class={classes(
        'line',
        hueOf(section),
        state.row === index && 'marked',
        isOther && 'other',
        problems.length > 0 && 'faulty',
      )}
    >
      <span class="gutter" title={problems[0]?.message ?? owner?.code} onClick={() => pick(undefined)}>
        {state.outline?.input.format.hasSegments ? number : line}
      </span>
      {cells.map(({ field, text, width }) => {
        const light = lights.find((each) => isOver(field, each.field));
        const problem = field && problems.find((each) => concerns(each, field));
        return (
          <span
            class={classes(
              'cell',
              !field && 'gap',
              light && 'lit',
              light?.row === index && 'strong',
              problem && 'wrong',
            )}
            style={{ width: wide(width) }}
            title={problem?.message ?? field?.label}
            onClick={() => pick(field)}
          >
            {visible(text)}
          </span>
        );
      })}
    </div>
  );
}

/** The input field behind a fault of an output field that has no other source. */
function culpritOf({ field: label }: OutlineProblem): string | undefined {
  const fields = state.outline?.outputs.flatMap(({ sections }) => sections.flatMap((section) => section.fields));
  const sources = fields?.find((field) => field.label === label)?.sources;
  return sources?.length === 1 ? sources[0]!.key : undefined;
}

function concerns(problem: OutlineProblem, field: FieldOutline): boolean {
  return problem.field === field.label || field.key === culpritOf(problem);
}

function Head({
  input,
  columns,
  widths,
}: {
  input: LayoutOutline;
  columns: RulerColumn[];
  widths: number[];
}): VNode | null {
  const section = currentSection();
  if (!section || input.format.hasKeys || state.analysis!.records[0]?.spans) return null;
  const longest = Math.max(columns.at(-1)?.end ?? 0, ...state.analysis!.records.map(({ text }) => text.length));
  return (
    <div class={classes('line', 'heads', hueOf(section.index))}>
      <span class="gutter" />
      {input.format.hasPositions ? (
        <Ruler section={section} width={Math.min(WIDEST, Math.max(longest + 4, 60))} isFree={!usesLayoutFile(input)} />
      ) : (
        valueCells(widths.map(String), columns, widths).map(({ field, width }) => (
          <div
            class={classes('name', field && state.selected === field.key && 'selected')}
            style={{ width: wide(width) }}
            onClick={() => select(field)}
          >
            <span>{field?.code}</span>
          </div>
        ))
      )}
    </div>
  );
}

export function Records(): VNode {
  const { analysis, outline, sample } = state;
  const records = analysis?.records ?? [];
  if (!sample || (analysis && records.length === 0)) {
    const text = 'Drop a data file anywhere on this page to see its records here. Only its start is read.';
    return (
      <Empty title={sample ? `${sample.name} has no records` : 'No sample yet'} text={text}>
        <Button icon="upload" onClick={chooseSample}>
          Choose a sample
        </Button>
      </Empty>
    );
  }
  if (outline && analysis?.tree)
    return <Tree key={sample.name} input={outline.input} rows={analysis.tree} concerns={concerns} />;
  const columns = outline?.input.sections.map(columnsOf) ?? [];
  const shown = columns[currentSection()?.index ?? -1] ?? [];
  const isFixed = outline?.input.format.hasPositions || records[0]?.spans !== undefined;
  const fieldsOf = ({ section }: InputRecord): FieldOutline[] => outline?.input.sections[section ?? -1]?.fields ?? [];
  const widths = isFixed ? [] : widthsOf(records, shown);
  const lights = currentLights();
  const errors = analysis?.problems.filter(({ row, severity }) => row !== undefined && severity === 'error') ?? [];
  const row = (index: number): VNode => {
    const record = records[index]!;
    const own = columns[record.section ?? -1] ?? [];
    const cells = record.spans
      ? spannedCells(record, fieldsOf(record))
      : record.values
        ? valueCells(record.values, own, widths)
        : isFixed
          ? fixedCells(record, own)
          : valueCells([record.text.slice(0, WIDEST)], [], []);
    return (
      <Line
        key={index}
        index={index}
        cells={cells}
        lights={lights}
        problems={errors.filter((each) => each.row === index || each.otherRows?.includes(index))}
      />
    );
  };
  const onArrow = (down: number, right: number): void => {
    const index = Math.max(0, Math.min(records.length - 1, state.row === undefined ? 0 : state.row + down));
    const record = records[index]!;
    const shownCells = record.spans ? spannedCells(record, fieldsOf(record)) : columns[record.section ?? -1];
    const fields = shownCells?.flatMap(({ field }) => field ?? []) ?? [];
    const at = fields.findIndex(({ key }) => key === state.selected);
    const field = fields[Math.max(0, at < 0 ? 0 : at + right)];
    if (field) select(field, { row: index });
    else update({ row: index });
  };
  const reveal = lights.find((light) => light.row !== undefined)?.row ?? state.row;
  return (
    <div class={classes('records', isFixed ? 'fixed' : 'valued')}>
      <Rows
        label="Input records"
        count={records.length}
        head={outline && analysis && <Head input={outline.input} columns={shown} widths={widths} />}
        foot={analysis?.isPartial && `The first ${counted(records.length, 'record')} of ${sample.name}`}
        row={row}
        reveal={reveal}
        focus={`${reveal} ${state.selected}`}
        onArrow={onArrow}
      />
    </div>
  );
}
