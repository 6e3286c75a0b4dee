// The properties of the selected part: the usual ones first, and all that the schema has below them.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { vocabularyOf } from '../../../../language/template/vocabulary';
import { fill, FILLINGS, type FieldFilling } from '../../actions/mapping';
import { movePart, removePart, wrapInGroup } from '../../actions/structure';
import { inPageWords, labelOf } from '../../hints';
import { layoutOf, type FieldOutline, type OutlinePart } from '../../outline';
import { actOn, editing } from '../document';
import { Button, Empty, Pane } from '../parts/controls';
import { problemsOf, PropertyInput, propertyOf, writtenValue, type PropertyProps } from '../parts/property';
import { currentOutput, partByKey, select, state } from '../state';

function usualProperties(part: OutlinePart): string[] {
  const { format } = layoutOf(state.outline!, part);
  const [isInput, isFixed] = [part.side === 'input', format.hasPositions];
  const only = (condition: boolean, names: string): string => (condition ? names : '');
  const lists = {
    layout: [
      'format',
      only(format.hasDelimiters, format.hasSegments ? 'delimiter release trailing' : 'delimiter qualifier'),
      only(format.hasColumns && !format.hasSegments, 'headings'),
      'encoding newline',
      isInput ? 'skip' : 'sort',
      'decimal',
    ],
    group: ['code', isInput ? 'isdetail min max' : 'by each', 'when'],
    section: ['code', isInput ? 'isdetail min max' : 'isdetail each', only(isFixed, 'size'), 'when'],
    field: [
      'code',
      only(!isFixed && !isInput, 'heading'),
      'type format',
      only(isFixed, 'start size'),
      only(part.kind === 'field' && part.type === 'Numeric', 'scale sign'),
      only(isFixed && !isInput, 'align pad overflow'),
      isInput ? 'identifier required control' : 'default',
    ],
  };
  return lists[part.kind].join(' ').split(' ').filter(Boolean);
}

function Row({ part, name, write }: Omit<PropertyProps, 'label'>): VNode {
  const property = propertyOf(part, name);
  const label = labelOf(name);
  const hint = name === 'type' && part.kind === 'field' && !writtenValue(part, name) ? part.type : undefined;
  const start =
    name === 'start' && part.kind === 'field' && part.spans[0] ? String(part.spans[0].start + 1) : undefined;
  return (
    <div
      class={property['x-text'] === 'formula' ? 'property wide' : 'property'}
      title={`${name}: ${property.description?.replaceAll('`', '')}`}
    >
      <span class="label">{label}</span>
      <PropertyInput {...{ part, name, label, write }} hint={hint ?? start} />
      {problemsOf(part, name).map(({ message, hint }) => (
        <p class="mistake">
          {message}
          {hint && <span>{inPageWords(hint)}</span>}
        </p>
      ))}
    </div>
  );
}

const FILLING_HELP: Record<FieldFilling, string> = {
  source: 'An input field. Several, with commas between, are joined.',
  formula: 'Computed from the input. Ctrl+Space lists fields and functions.',
  value: 'The same text in every record.',
  control: 'Computed from the records of this output, as they were written.',
};

function Filled({ field }: { field: FieldOutline }): VNode {
  const [chosen, choose] = useState<FieldFilling>();
  const order: FieldFilling[] = ['formula', 'control', 'value', 'source'];
  const written =
    order.find((name) => writtenValue(field, name)) ?? order.find((name) => field.properties[name] !== undefined);
  const filling = chosen ?? written ?? 'source';
  return (
    <div class="filled">
      <div class="segments" role="group" aria-label="Filled by">
        {FILLINGS.map((name) => (
          <button type="button" aria-pressed={name === filling} onClick={() => choose(name)}>
            {labelOf(name)}
          </button>
        ))}
      </div>
      <Row
        key={filling}
        part={field}
        name={filling}
        write={(edit, text) => (choose(filling), fill(edit, field, filling, text))}
      />
      <p class="hint">{FILLING_HELP[filling]}</p>
    </div>
  );
}

function Tools({ part }: { part: OutlinePart }): VNode | null {
  if (!editing()?.isFree(part)) return null;
  const remove = (): void => {
    actOn(part, removePart);
    select(undefined);
  };
  return (
    <>
      <Button
        kind="quiet"
        icon="up"
        label="Move earlier"
        onClick={() => actOn(part, (edit, fresh) => movePart(edit, fresh, -1))}
      />
      <Button
        kind="quiet"
        icon="down"
        label="Move later"
        onClick={() => actOn(part, (edit, fresh) => movePart(edit, fresh, 1))}
      />
      {(part.kind === 'section' || part.kind === 'group') && (
        <Button kind="quiet" icon="group" label="Put in a new group" onClick={() => actOn(part, wrapInGroup)} />
      )}
      <Button kind="quiet" icon="trash" label={`Remove the ${part.kind}`} onClick={remove} />
    </>
  );
}

function Form({ part }: { part: OutlinePart }): VNode {
  const [isOpen, setOpen] = useState(false);
  const isFilled = part.kind === 'field' && part.side !== 'input';
  const usual = usualProperties(part);
  const isElsewhere = (name: string): boolean =>
    usual.includes(name) ||
    (isFilled && FILLINGS.includes(name as FieldFilling)) ||
    (part.side === 'input' && /^(source|each|by|limit|distinct|sort|split|printremarks|spreadsheet|bom)$/.test(name));
  const others = [...vocabularyOf(part.kind).properties.keys()].filter((name) => !isElsewhere(name));
  // Those that were set when the part was selected, so that no row moves while it is typed in.
  const [set] = useState(() => others.filter((name) => writtenValue(part, name)));
  const rows = (names: string[]): VNode[] => names.map((name) => <Row key={name} part={part} name={name} />);
  return (
    <fieldset class="form" disabled={!editing()}>
      {rows(usual.slice(0, 1))}
      {isFilled && <Filled field={part} />}
      {rows([...usual.slice(1), ...set])}
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>More properties</summary>
        {isOpen && rows(others.filter((name) => !set.includes(name)))}
      </details>
    </fieldset>
  );
}

export function Inspector(): VNode {
  const part = partByKey(state.selected) ?? ((state.step === 'Output' && currentOutput()) || state.outline?.input);
  const title = part
    ? `${part.side === 'input' ? 'Input' : 'Output'} ${part.kind === 'layout' ? 'file' : part.kind}`
    : 'Properties';
  return (
    <Pane name="inspector" title={title} tools={[<span class="spacer" />, part && <Tools part={part} />]}>
      {part ? (
        <Form key={part.key} part={part} />
      ) : (
        <Empty title="Nothing to show" text="Properties appear once the XML can be read." />
      )}
    </Pane>
  );
}
