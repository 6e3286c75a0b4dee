// The rows of the table, the bad ones with their causes. Any cell can be corrected, and any row set aside.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { groupBy } from '../../../../tools/init/lists';
import { clearest, type RowFinding, type Sheet } from '../../guide';
import { forRow, ROW_OF_TOTALS } from '../../hints';
import { Button, classes, counted, Pane, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { correct, setAside, type Guide } from './actions';
import { headingOf } from './forms';

const PAGE = 200;

export const isFault = ({ diagnostic }: RowFinding): boolean => diagnostic.severity === 'error';

/** Enter and the arrows go up and down a column, as in a spreadsheet. Escape takes back what was typed. */
function moveInColumn(event: KeyboardEvent): void {
  const cell = event.target as HTMLInputElement;
  if (event.key === 'Escape') cell.value = cell.dataset.text ?? cell.value;
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step === undefined || cell.dataset.column === undefined) return;
  event.preventDefault();
  const cells = [
    ...cell.closest('table')!.querySelectorAll<HTMLInputElement>(`[data-column="${cell.dataset.column}"]`),
  ];
  cell.blur();
  (cells[cells.indexOf(cell) + step] ?? cell).focus();
}

function Cause({ sheet, finding }: { sheet: Sheet; finding: RowFinding }): VNode {
  const { column, restored, diagnostic } = finding;
  const { message, hint } = forRow(diagnostic);
  return (
    <span class={`message ${diagnostic.severity}`}>
      <Icon name="alert" />
      <span>
        {column !== undefined && <b>{headingOf(sheet, column)}: </b>}
        {restored
          ? `a spreadsheet has dropped its leading zeros: as ${restored} it passes the checks`
          : visible(message)}
        {!restored && hint && <span class="hint"> – {visible(hint)}</span>}
      </span>
    </span>
  );
}

function Row({
  sheet,
  index,
  width,
  findings,
}: {
  sheet: Sheet;
  index: number;
  width: number;
  findings: RowFinding[];
}): VNode {
  const { line, cells, isSetAside, originals = {} } = sheet.rows[index]!;
  // One cause for a cell: what fails a pattern fails the checks after it too.
  const causes = [...groupBy(findings, ({ column }) => column)].flatMap(([column, all]) =>
    column === undefined
      ? all
      : all.filter(({ diagnostic }) => diagnostic === clearest(all.map((each) => each.diagnostic))),
  );
  const isOfTotals = ({ diagnostic }: RowFinding): boolean => forRow(diagnostic).message === ROW_OF_TOTALS;
  const totals = causes.find(isOfTotals);
  const told = totals ? [{ ...totals, column: undefined }] : causes;
  return (
    <tbody
      class={classes(isSetAside && 'set-aside', findings.some(isFault) ? 'faulty' : findings.length > 0 && 'doubted')}
    >
      <tr>
        <th scope="row">{line}</th>
        {Array.from({ length: width }, (_, column) => {
          const cause = causes.find((each) => each.column === column);
          return (
            <td class={classes(cause?.diagnostic.severity, column in originals && 'corrected')}>
              <input
                aria-label={`${headingOf(sheet, column)} in row ${line}`}
                aria-invalid={cause && isFault(cause)}
                title={column in originals ? `The file has "${originals[column]}"` : cells[column]}
                data-column={column}
                data-text={cells[column] ?? ''}
                disabled={isSetAside}
                ref={(input) => void (input && input !== document.activeElement && (input.value = cells[column] ?? ''))}
                onChange={({ currentTarget }) => correct([{ row: index, column, text: currentTarget.value }])}
              />
            </td>
          );
        })}
        <td>
          <Button kind="quiet" onClick={() => setAside([index], !isSetAside)}>
            {isSetAside ? 'Bring back' : 'Set aside'}
          </Button>
        </td>
      </tr>
      {causes.length > 0 && (
        <tr class="causes">
          <td />
          <td colSpan={width + 1}>
            {told.map((finding) => (
              <Cause sheet={sheet} finding={finding} />
            ))}
          </td>
        </tr>
      )}
    </tbody>
  );
}

export function Grid({ guide, tools }: { guide: Guide; tools: VNode }): VNode {
  const sheet = guide.sheet!;
  const [[isFiltered, most], setView] = useState<[boolean | undefined, number]>([undefined, PAGE]);
  const findings = guide.review?.findings ?? [];
  const byRow = groupBy(findings, ({ row }) => row);
  const all = sheet.rows.map((_row, index) => index);
  const marked = all.filter(
    (index) => byRow.has(index) || sheet.rows[index]!.isSetAside || sheet.rows[index]!.originals,
  );
  const showsMarked = marked.length > 0 && (isFiltered ?? all.length > 15);
  const shown = showsMarked ? marked : all;
  const width = sheet.rows.reduce((widest, { cells }) => Math.max(widest, cells.length), sheet.headings.length);
  const lengthOf = (column: number): number =>
    Math.min(
      26,
      Math.max(
        headingOf(sheet, column).length,
        ...sheet.rows.slice(0, PAGE).map(({ cells }) => cells[column]?.length ?? 0),
      ),
    );
  const bad = [...new Set(findings.filter(isFault).map(({ row }) => row))];
  const zeros = [
    ...new Map(
      findings.filter(({ restored }) => restored).map((each) => [`${each.row} ${each.column}`, each]),
    ).values(),
  ];
  const actions = [
    tools,
    marked.length > 0 && (
      <Button kind="quiet" pressed={showsMarked} onClick={() => setView([!showsMarked, PAGE])}>
        Only the {counted(marked.length, 'marked row')}
      </Button>
    ),
    <span class="spacer" />,
    zeros.length > 0 && (
      <Button
        kind="primary"
        disabled={guide.isStale}
        onClick={() => correct(zeros.map(({ row, column, restored }) => ({ row, column: column!, text: restored! })))}
      >
        Restore the zeros of {counted(zeros.length, 'value')}
      </Button>
    ),
    bad.length > 0 && (
      <Button disabled={guide.isStale} onClick={() => setAside(bad, true)}>
        Set {counted(bad.length, 'bad row')} aside
      </Button>
    ),
  ];
  return (
    <Pane name="cells" title="Rows" tools={actions}>
      <div class="scroll">
        <table onKeyDown={moveInColumn}>
          <thead>
            <tr>
              <th class="narrow">Row</th>
              {Array.from({ length: width }, (_, column) => (
                <th scope="col" style={{ width: `${lengthOf(column) * 7.2 + 20}px` }}>
                  {headingOf(sheet, column)}
                </th>
              ))}
              <th class="word" />
            </tr>
          </thead>
          {shown.slice(0, most).map((index) => (
            <Row key={index} sheet={sheet} index={index} width={width} findings={byRow.get(index) ?? []} />
          ))}
        </table>
        {shown.length > most && (
          <Button kind="quiet" onClick={() => setView([showsMarked, most + 5 * PAGE])}>
            Show more: {counted(shown.length - most, 'row')} are left
          </Button>
        )}
      </div>
    </Pane>
  );
}
