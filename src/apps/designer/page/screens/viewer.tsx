// A file that is only looked at: its records as a tree, one of them decoded, its totals and its faults.
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Inspection, RecordContent } from '../../inspection';
import { grouped } from '../../words';
import { engine } from '../document';
import { draft } from '../opening';
import { Message } from '../panes/problems';
import { Button, classes, counted, Empty, hueOf, Pane, roam, visible } from '../parts/controls';
import { chooseAndTake } from '../parts/drop-zone';
import { Icon } from '../parts/icon';
import { Rows } from '../parts/rows';
import { attempt, complain } from '../state';

const MOST_FAULTS_SHOWN = 500;

/** Records are decoded as they come into sight. */
function useContents(): (index: number) => RecordContent | undefined {
  const known = useRef(new Map<number, RecordContent | undefined>()).current;
  const wanted = useRef<number[]>([]).current;
  const [, redraw] = useState({});
  const fetch = async (): Promise<void> => {
    const indexes = wanted.splice(0);
    const contents = await engine.call('recordContents', indexes);
    indexes.forEach((index, at) => known.set(index, contents[at]));
    redraw({});
  };
  return (index) => {
    if (!known.has(index) && wanted.push(index) === 1) queueMicrotask(() => void fetch().catch(complain));
    return known.get(index) ?? void known.set(index, undefined);
  };
}

function Verdict({ inspection: { name, layout, faults, records } }: { inspection: Inspection }): VNode {
  const errors = faults.filter(({ severity }) => severity === 'error').length;
  const warnings = faults.filter(({ severity }) => severity === 'warning').length;
  const found = [errors > 0 && counted(errors, 'error'), warnings > 0 && counted(warnings, 'warning')]
    .filter(Boolean)
    .join(', ');
  const tone = errors > 0 ? 'bad' : found || !layout ? 'warned' : 'good';
  return (
    <footer class="summary">
      <div class="outcome" role="status">
        <p class={tone}>
          <Icon name={tone === 'good' ? 'check' : 'alert'} />
          {layout ? `${layout.title}: ${found || 'no faults found'}` : 'Not a known layout, so nothing is checked'}
        </p>
        <span class="hint">
          {name}, {counted(records.length, 'record')}.{' '}
          {layout ? layout.unverified && `Not checked: ${layout.unverified}.` : 'Its fields are a guess from the data.'}
        </span>
      </div>
      <Button onClick={chooseAndTake}>Look at another file</Button>
      <Button kind="primary" onClick={() => attempt(() => draft())}>
        Convert it…
      </Button>
    </footer>
  );
}

function Totals({ inspection: { sections, totals } }: { inspection: Inspection }): VNode {
  return (
    <Pane name="totals" title="Totals">
      <dl class="scroll">
        {totals.map(({ name, value, holds }) => (
          <div class={holds === false ? 'bad' : ''}>
            <dt>{name}</dt>
            <dd>{value.includes('.') ? grouped(value) : value}</dd>
            <dd
              class={holds ? 'good' : ''}
              title={
                holds === undefined ? undefined : holds ? 'The records bear it out' : 'The records do not bear it out'
              }
            >
              {holds !== undefined && <Icon name={holds ? 'check' : 'alert'} />}
            </dd>
          </div>
        ))}
        {sections.flatMap(({ title, count }) =>
          count === 0 ? (
            []
          ) : (
            <div class="count">
              <dt>{title}</dt>
              <dd>{counted(count, 'record')}</dd>
              <dd />
            </div>
          ),
        )}
      </dl>
    </Pane>
  );
}

function Fields({ content, wrong }: { content: RecordContent | undefined; wrong: (string | undefined)[] }): VNode {
  if (content?.fields.length === 0) return <Empty title="It cannot be cut into fields" text={visible(content.text)} />;
  return (
    <div class="scroll">
      <table>
        <tbody>
          {content?.fields.map(({ label, name, value, positions, meaning }) => (
            <tr class={classes(wrong.includes(label) && 'faulty')}>
              <th scope="row">{name}</th>
              <td>
                <code>{visible(value)}</code> {meaning && <span class="hint">{meaning}</span>}
              </td>
              <td class="positions">{positions}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Viewer({ inspection }: { inspection: Inspection }): VNode {
  const { records, sections, faults } = inspection;
  const [chosen, choose] = useState(faults.find(({ row }) => row !== undefined)?.row ?? 0);
  const [folded, setFolded] = useState<number[]>([]);
  const contentOf = useContents();
  const shown = useMemo(() => {
    let hiddenBelow = Infinity;
    return records.flatMap(({ level }, index) => {
      if (level > hiddenBelow) return [];
      hiddenBelow = folded.includes(index) ? level : Infinity;
      return index;
    });
  }, [folded]);
  const severities = useMemo(
    () =>
      new Map(
        faults
          .toSorted((one, other) => other.severity.localeCompare(one.severity))
          .map(({ row, severity }) => [row, severity]),
      ),
    [],
  );
  useEffect(() => document.querySelector<HTMLElement>('.viewer .rows')?.focus(), []);
  const hasChildren = (index: number): boolean => (records[index + 1]?.level ?? -1) > records[index]!.level;
  const fold = (index: number, isFolded: boolean): void =>
    setFolded([...folded.filter((each) => each !== index), ...(isFolded && hasChildren(index) ? [index] : [])]);
  const titleOf = (index: number): string => sections[records[index]?.section ?? -1]?.title ?? 'Unknown record';
  const row = (at: number): VNode => {
    const index = shown[at]!;
    const { line, level, section } = records[index]!;
    const content = contentOf(index);
    const telling = content?.fields.filter(({ isTelling }) => isTelling) ?? [];
    return (
      <div
        class={classes('record-line', hueOf(section), index === chosen && 'selected', severities.get(index))}
        onClick={() => choose(index)}
      >
        <small>{line}</small>
        <span
          class="twist"
          style={{ marginLeft: `${level * 18}px` }}
          onClick={() => fold(index, !folded.includes(index))}
        >
          {hasChildren(index) && <Icon name={folded.includes(index) ? 'folded' : 'unfolded'} />}
        </span>
        <b>{titleOf(index)}</b>
        {telling.map(({ name, value }) => (
          <span title={name}>{visible(value.trim())}</span>
        ))}
        {content?.fields.length === 0 && <code>{visible(content.text)}</code>}
      </div>
    );
  };
  const onArrow = (down: number, right: number): void =>
    right
      ? fold(chosen, right < 0)
      : choose(shown[Math.max(0, Math.min(shown.length - 1, shown.indexOf(chosen) + down))]!);
  return (
    <>
      <main class="viewer">
        <div class="work">
          <Pane name="outline" title="Records">
            <Rows
              label="Records of the file"
              count={shown.length}
              row={row}
              reveal={shown.indexOf(chosen)}
              focus={String(chosen)}
              onArrow={onArrow}
            />
          </Pane>
          {faults.length > 0 && (
            <Pane name="problems" title="Faults">
              <div class="list" onKeyDown={roam}>
                {faults.slice(0, MOST_FAULTS_SHOWN).map((fault, index) => (
                  <button
                    type="button"
                    data-item
                    tabIndex={index === 0 ? 0 : -1}
                    onClick={() => (setFolded([]), choose(fault.row ?? chosen))}
                  >
                    <Message diagnostic={fault} />
                  </button>
                ))}
                {faults.length > MOST_FAULTS_SHOWN && (
                  <p class="notice">And {faults.length - MOST_FAULTS_SHOWN} more.</p>
                )}
              </div>
            </Pane>
          )}
        </div>
        <div class="aside">
          <Pane
            name="decoded"
            title={records[chosen] ? `${titleOf(chosen)}, line ${records[chosen].line}` : 'No records'}
          >
            <Fields
              content={records[chosen] && contentOf(chosen)}
              wrong={faults.flatMap(({ row, field }) => (row === chosen ? field : []))}
            />
          </Pane>
          <Totals inspection={inspection} />
        </div>
      </main>
      <Verdict inspection={inspection} />
    </>
  );
}
