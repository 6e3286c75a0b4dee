// Step 1: the sample under the ruler, and the fields of one section.
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { usesLayoutFile } from '../../actions/editing';
import { addField } from '../../actions/mapping';
import { linesLike, skipLinesLike } from '../../actions/shortcuts';
import { addSection, type SectionRole } from '../../actions/structure';
import { nodesOf, type FieldOutline, type LayoutOutline, type SectionOutline } from '../../outline';
import { act, actOn, editing } from '../document';
import { exampleOf } from '../lights';
import { inlineInput } from '../opening';
import { Records } from '../panes/records';
import { Button, classes, counted, hueOf, Pane, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { PropertyInput } from '../parts/property';
import { Splitter } from '../parts/splitter';
import { attempt, currentSection, select, state, update } from '../state';
import { startJoin } from './join-dialog';

const ROLES: SectionRole[] = ['header', 'detail', 'trailer'];

export function AddSection({ layout }: { layout: LayoutOutline }): VNode {
  const add = (role: SectionRole): void => {
    const records = layout.side === 'input' ? (state.analysis?.records ?? []) : [];
    const stray = records[state.row ?? -1] ?? records.find(({ section }) => section === undefined);
    const record = role === 'detail' ? stray : records.at(role === 'header' ? 0 : -1);
    const isSeen = role !== 'trailer' || !state.analysis?.isPartial;
    actOn(layout, (edit, fresh) => addSection(edit, fresh, role, isSeen ? record : undefined));
  };
  return (
    <select
      class="menu"
      aria-label="Add a section"
      value=""
      onChange={({ currentTarget }) => (add(currentTarget.value as SectionRole), (currentTarget.value = ''))}
    >
      <option value="" hidden>
        + Section
      </option>
      {ROLES.map((role) => (
        <option value={role}>
          {role === 'detail' && layout.side === 'input' ? 'detail, like the marked record' : role}
        </option>
      ))}
    </select>
  );
}

function Sections({ input }: { input: LayoutOutline }): VNode {
  const counts = new Map<number | undefined, number>();
  for (const { section } of state.analysis?.records ?? []) counts.set(section, (counts.get(section) ?? 0) + 1);
  const current = currentSection();
  const firstOf = (index: number): number | undefined =>
    counts.has(index) ? state.analysis!.records.findIndex(({ section }) => section === index) : undefined;
  useEffect(
    () =>
      void document
        .querySelector('.chip[aria-pressed="true"]')
        ?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    [current?.key],
  );
  // A shipped layout has many sections that a file does not use.
  const isShown = ({ index }: SectionOutline): boolean =>
    !usesLayoutFile(input) || !state.sample || counts.has(index) || index === current?.index;
  const nodes = nodesOf(input.children).filter((node) =>
    node.kind === 'group' ? !usesLayoutFile(input) : isShown(node),
  );
  return (
    <div class="chips">
      {nodes.map((node) =>
        node.kind === 'group' ? (
          <button
            type="button"
            class="chip hue-none"
            aria-pressed={node.key === state.selected}
            onClick={() => select(node)}
          >
            <Icon name="group" />
            {node.code ?? 'group'}
          </button>
        ) : (
          <button
            type="button"
            class={`chip ${hueOf(node.index)}`}
            aria-pressed={node === current}
            onClick={() => select(node, { row: firstOf(node.index) })}
          >
            <i />
            {node.code ?? 'section'}
            {state.sample && <small>{(counts.get(node.index) ?? 0).toLocaleString('en-US')}</small>}
          </button>
        ),
      )}
    </div>
  );
}

function FieldRow({
  field,
  index,
  format,
}: {
  field: FieldOutline;
  index: number;
  format: LayoutOutline['format'];
}): VNode {
  const isFixed = format.hasPositions;
  const [span] = field.spans;
  const cell = (name: string, label: string, hint?: string | number): VNode => (
    <td>
      <PropertyInput part={field} name={name} label={`${label} of field ${index + 1}`} hint={hint?.toString()} isBare />
    </td>
  );
  const isWrong = state.analysis?.problems.some(
    (problem) => problem.field === field.label && problem.severity === 'error',
  );
  const choose = (): void => void (state.selected !== field.key && select(field));
  return (
    <tr
      class={classes(state.selected === field.key && 'selected', isWrong && 'faulty')}
      data-key={field.key}
      onFocusIn={choose}
      onClick={choose}
    >
      <th scope="row">{index + 1}</th>
      {cell('code', 'Name')}
      {format.isTree && cell('path', 'Path', field.properties.formula ? undefined : field.code)}
      {isFixed && cell('start', 'Start', span && span.start + 1)}
      {isFixed && cell('size', 'Size', span?.length)}
      {cell('type', 'Type', field.type)}
      {cell('format', 'Format')}
      {field.type === 'Numeric' ? cell('scale', 'Decimals') : <td />}
      <td class="example">
        {field.properties.formula ? `= ${field.properties.formula}` : visible(exampleOf(field).trimEnd())}
      </td>
    </tr>
  );
}

/** The arrow keys and Enter move up and down a column of the table. */
function moveInColumn(event: KeyboardEvent): void {
  const input = event.target as HTMLElement;
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  if (step === undefined || input.tagName !== 'INPUT' || input.hasAttribute('list')) return;
  const [cell, body] = [input.closest('td')!, input.closest('tbody')!];
  const next = body.rows[input.closest('tr')!.sectionRowIndex + step]?.cells[cell.cellIndex]?.querySelector('input');
  event.preventDefault();
  next?.focus();
  next?.select();
}

function Fields({ input, section }: { input: LayoutOutline; section: SectionOutline }): VNode {
  const isFixed = input.format.hasPositions;
  const tools = usesLayoutFile(input) ? (
    <>
      <span class="hint">From the layout {input.properties.layout}</span>
      <Button kind="quiet" onClick={() => attempt(inlineInput)}>
        Copy it here to change it
      </Button>
    </>
  ) : (
    <Button kind="quiet" icon="plus" onClick={() => actOn(section, (edit, fresh) => addField(edit, fresh))}>
      Field
    </Button>
  );
  return (
    <Pane name="fields" title={`Fields of ${section.code ?? 'the section'}`} tools={[<span class="spacer" />, tools]}>
      <div class="scroll" inert={!editing()}>
        <table>
          <thead>
            <tr>
              <th class="narrow" />
              <th>Name</th>
              {input.format.isTree && <th>Path</th>}
              {isFixed && [<th class="figure">Start</th>, <th class="figure">Size</th>]}
              <th class="word">Type</th>
              <th class="pattern">Format</th>
              <th class="figure" title="Implied decimals: with 2, 0001234 is 12.34">
                Decimals
              </th>
              <th>In the sample</th>
            </tr>
          </thead>
          <tbody onKeyDown={moveInColumn}>
            {section.fields.map((field, index) => (
              <FieldRow key={field.key} {...{ field, index }} format={input.format} />
            ))}
          </tbody>
        </table>
      </div>
    </Pane>
  );
}

/** For the marked record. It says how many lines it would take, since their numbers do not count. */
function SkipButton(): VNode | null {
  const records = state.analysis?.records ?? [];
  const text = records[state.row ?? -1]?.text;
  if (!text?.trim()) return null;
  const pattern = linesLike(text);
  const count = records.filter((record) => pattern.test(record.text)).length;
  const skip = (): void => (act((edit) => skipLinesLike(edit, text)), update({ row: undefined }));
  return (
    <Button kind="quiet" label="Lines that differ from the marked one only in numbers, dates and blanks" onClick={skip}>
      Skip {counted(count, 'line')} like this
    </Button>
  );
}

export function InputStep(): VNode {
  const [input, section] = [state.outline?.input, currentSection()];
  const tools = (
    <>
      {input && <Sections input={input} />}
      {input && !usesLayoutFile(input) && <AddSection layout={input} />}
      {input?.format.isText && !input.format.hasKeys && <SkipButton />}
      <span class="spacer" />
      {input && (
        <Button kind="quiet" label="The format, encoding and other settings of the file" onClick={() => select(input)}>
          {input.format.name} file
        </Button>
      )}
      {input && (
        <Button kind="quiet" label="Look up values in a second file" onClick={() => attempt(startJoin)}>
          Join…
        </Button>
      )}
      <Button onClick={() => update({ dialog: 'input' })}>Start from…</Button>
    </>
  );
  return (
    <>
      <Pane name="sample" title="Sample" tools={tools}>
        <Records />
      </Pane>
      {input && section && [<Splitter label="Height of the fields" />, <Fields input={input} section={section} />]}
    </>
  );
}
