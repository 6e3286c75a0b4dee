// The output, as the engine wrote it from the sample.
import type { VNode } from 'preact';
import type { LayoutOutline, OutputRecord } from '../../outline';
import { currentLights, textOf } from '../lights';
import { Button, classes, counted, Empty, hueOf, Pane, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { Rows } from '../parts/rows';
import { partByKey, select, state, update } from '../state';

const WIDEST_VALUE = 44;
const LONGEST_PIECE = 4000;

function endsOf({ properties }: LayoutOutline): string {
  return properties.terminator ?? properties.delimiter ?? ',';
}

/** Headings are one piece. They are cut, so that they stand over their columns. */
function piecesOf({ pieces, section }: OutputRecord, layout: LayoutOutline, isTable: boolean): string[] {
  const plain = pieces.map((piece, index) => (index === pieces.length - 1 ? piece.replace(/\r?\n$|\r$/, '') : piece));
  if (section !== undefined || !isTable) return plain;
  const ends = endsOf(layout);
  const cut: string[] = [];
  for (const part of plain[0]!.replace(/^\ufeff/, '').split(ends)) {
    const isInQuotes = (cut.at(-1)?.split('"').length ?? 1) % 2 === 0;
    cut.push((isInQuotes ? cut.pop()! : '') + part + ends);
  }
  return cut.with(-1, cut.at(-1)!.slice(0, -ends.length));
}

/** The widest that each field was written, by its key. */
export function writtenWidths(): Map<string, number> {
  const widths = new Map<string, number>();
  const layout = state.written?.outline.outputs[state.output];
  for (const { section, pieces, fields } of layout?.format.hasDelimiters ? state.written!.outputs[state.output]! : []) {
    pieces.forEach((piece, index) => {
      const key = layout!.sections[section ?? -1]?.fields[fields[index]!]?.key;
      if (key) widths.set(key, Math.max(widths.get(key) ?? 0, piece.length - 1));
    });
  }
  return widths;
}

function Lines({ layout, records }: { layout: LayoutOutline; records: OutputRecord[] }): VNode {
  const isTable = layout.format.hasColumns && !layout.format.hasSegments;
  const ends = endsOf(layout);
  const widths: number[] = [];
  for (const record of isTable ? [...records.slice(0, 200), ...records.slice(-3)] : [])
    piecesOf(record, layout, true).forEach(
      ({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, Math.min(WIDEST_VALUE, length))),
    );
  const pick = (record: number, at: number): void => {
    const { section, fields } = records[record]!;
    const field = layout.sections[section ?? -1]?.fields[fields[at]!];
    select(partByKey(field?.key), { picked: { record, field: at }, row: undefined });
  };
  const row = (index: number): VNode => {
    const record = records[index]!;
    const section = layout.sections[record.section ?? -1];
    return (
      <div
        key={index}
        class={classes('line', hueOf(record.section), !section && 'plain', state.picked?.record === index && 'marked')}
      >
        <span class="gutter" title={section?.code}>
          {index + 1}
        </span>
        {piecesOf(record, layout, isTable).map((piece, at) => {
          const field = section?.fields[record.fields[at]!];
          const isLit =
            field && (field.key === state.selected || field.sources.some(({ key }) => key === state.selected));
          const isPicked = state.picked?.record === index && state.picked.field === at;
          const mark = isTable && piece.endsWith(ends) ? ends : '';
          return (
            <span
              class={classes('cell', !field && 'gap', isLit && 'lit', isPicked && 'strong')}
              style={isTable ? { minWidth: `${(widths[at] ?? 0) + 2}ch` } : undefined}
              title={field?.label}
              onClick={() => pick(index, at)}
            >
              {visible(piece.slice(0, Math.min(LONGEST_PIECE, piece.length - mark.length)))}
              {mark && <i>{visible(mark)}</i>}
            </span>
          );
        })}
      </div>
    );
  };
  const onArrow = (down: number, right: number): void => {
    const { record, field } = state.picked ?? { record: -down, field: -right };
    const index = Math.max(0, Math.min(records.length - 1, record + down));
    pick(index, Math.max(0, Math.min(records[index]!.fields.length - 1, field + right)));
  };
  const { picked, row: marked, selected, analysis } = state;
  const following =
    marked === undefined ? -1 : records.findIndex(({ after }) => after !== undefined && after >= marked);
  const firstOfPart = records.findIndex(
    ({ section }) => section !== undefined && `${selected}/`.startsWith(`${layout.key}/s${section}/`),
  );
  const isSingle = firstOfPart >= 0 && !layout.sections[records[firstOfPart]!.section!]!.isDetail;
  const reveal = picked?.record ?? (isSingle ? firstOfPart : following < 0 ? undefined : following);
  return (
    <div class={classes('records', isTable ? 'valued' : 'fixed', !analysis?.outputs && 'stale')}>
      <Rows
        label="Output records"
        count={records.length}
        foot={analysis?.isPartial && 'Made from the start of the file. Totals cover only these records.'}
        row={row}
        reveal={reveal}
        focus={`${reveal} ${selected}`}
        onArrow={onArrow}
      />
    </div>
  );
}

/** Says where the selected output field comes from. */
function Origin(): VNode {
  const part = partByKey(state.selected);
  if (part?.kind !== 'field' || part.side === 'input')
    return <span class="hint">Click a value to light up its source</span>;
  const lights = currentLights().map(({ field, row, isTotal }) => {
    const record = state.analysis?.records[row ?? -1];
    const [span] = state.outline!.input.format.hasPositions ? field.spans : [];
    const place = [record && `line ${record.line}`, span && `${span.start + 1}–${span.start + span.length}`].filter(
      Boolean,
    );
    const text = record && textOf(record, field)?.trim();
    return `${isTotal ? 'all ' : ''}${field.label}${place.length > 0 ? ` (${place.join(', ')})` : ''}${text ? ` “${visible(text)}”` : ''}`;
  });
  const { formula, control, value, identifier } = part.properties;
  const text =
    lights.join(', ') || (formula ?? control ?? ((value ?? identifier) === undefined ? 'nothing' : 'a constant'));
  return (
    <span class="origin" role="status" title={text}>
      <b>{part.code}</b>
      <Icon name="left" />
      <span>{text}</span>
    </span>
  );
}

function emptyReason(): [string, string] {
  if (state.outline?.outputs.length === 0) return ['This file describes a layout only', 'It has no output to show.'];
  if (!state.sample)
    return ['Nothing to convert yet', 'With a sample, the output appears here and follows every change.'];
  if (!state.analysis) return ['Converting…', ''];
  if (state.analysis.problems.some(({ severity }) => severity === 'error'))
    return ['No output yet', 'It appears once the problems on the right are mended.'];
  return ['No records are written', 'The sample has none that this output takes.'];
}

export function Result(): VNode {
  const { written, sample, analysis, outline } = state;
  const [layout, records] = [written?.outline.outputs[state.output], written?.outputs[state.output]];
  const [title, text] = emptyReason();
  const hasRecords = sample && layout && records && records.length > 0;
  const tools = (
    <>
      {outline &&
        outline.outputs.length > 1 &&
        outline.outputs.map((output, index) => (
          <Button
            kind="quiet"
            pressed={index === state.output}
            onClick={() => update({ output: index, picked: undefined })}
          >
            {output.code ?? `Output ${index + 1}`}
          </Button>
        ))}
      {hasRecords && (
        <span class="hint">
          {counted(
            records.filter(({ section, isContinued }) => section !== undefined && !isContinued).length,
            'record',
          )}
        </span>
      )}
      {hasRecords && !analysis?.outputs && <span class="badge warning">out of date</span>}
      {hasRecords && analysis?.outputs && analysis.problems.some(({ severity }) => severity === 'error') && (
        <span class="badge bad" title="The records that have no error are shown. A conversion would write nothing.">
          would fail
        </span>
      )}
      <span class="spacer" />
      {hasRecords && <Origin />}
    </>
  );
  return (
    <Pane name="result" title="Result" tools={tools}>
      {hasRecords ? <Lines layout={layout} records={records} /> : <Empty title={title} text={text} />}
    </Pane>
  );
}
