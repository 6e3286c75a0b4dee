// The input's fields, to be dragged into the output.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { usesLayoutFile } from '../../actions/editing';
import { addField, fill } from '../../actions/mapping';
import { fieldsOf, type FieldOutline, type LayoutOutline, type OutlinePart, type SectionOutline } from '../../outline';
import { actOn } from '../document';
import { exampleOf } from '../lights';
import { classes, Empty, hueOf, Pane, roam, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { currentOutput, partByKey, say, state } from '../state';

export const DRAGGED = 'application/x-flatwright-field';

/** The section that a new field or a group is meant for: the selected one, or else the detail. */
export function targetSection(output: LayoutOutline): SectionOutline | undefined {
  const written = output.sections.filter(({ isOmitted }) => !isOmitted);
  return (
    written.find(({ key }) => `${state.selected}/`.startsWith(`${key}/`)) ??
    written.find(({ isDetail }) => isDetail) ??
    written[0]
  );
}

/** An input field becomes the source of an output field, or a new field of a section. */
export function map(source: FieldOutline, target: OutlinePart | undefined): void {
  const output = currentOutput();
  if (target?.kind === 'field') return actOn(target, (edit, fresh) => fill(edit, fresh, 'source', source.reference));
  const section = target?.kind === 'section' ? target : output && targetSection(output);
  if (!section || usesLayoutFile(output!)) return say('Select the output field that it should fill');
  actOn(section, (edit, fresh) => addField(edit, fresh, source));
}

export function Sources({ input, output }: { input: LayoutOutline; output: LayoutOutline | undefined }): VNode {
  const [filter, setFilter] = useState('');
  const used = new Set(output && fieldsOf(output).flatMap(({ sources }) => sources.map(({ key }) => key)));
  const part = partByKey(state.selected);
  const target = part?.side === 'input' ? undefined : part;
  const lit = target?.kind === 'field' ? target.sources.map(({ key }) => key) : [];
  const shown = fieldsOf(input).filter(({ code, label }) => code && label.toLowerCase().includes(filter.toLowerCase()));
  const item = (field: FieldOutline): VNode => (
    <div
      class={classes('source', used.has(field.key) && 'used', lit.includes(field.key) && 'lit')}
      role="button"
      aria-label={field.label}
      title={`${field.type}. Drag it, or press Enter to fill the selected field, or + to add a field.`}
      data-item
      tabIndex={field === shown[0] ? 0 : -1}
      draggable
      onDragStart={({ dataTransfer }) => dataTransfer!.setData(DRAGGED, field.key)}
      onDblClick={() => map(field, target)}
      onKeyDown={({ key }) => (key === 'Enter' ? map(field, target) : key === '+' && map(field, undefined))}
    >
      <Icon name={used.has(field.key) ? 'check' : 'grip'} />
      <span>{field.code}</span>
      <code>{visible(exampleOf(field).trim())}</code>
    </div>
  );
  const tools = (
    <input
      type="search"
      aria-label="Find an input field"
      placeholder="Find"
      data-own-undo
      value={filter}
      onInput={({ currentTarget }) => setFilter(currentTarget.value)}
    />
  );
  return (
    <Pane name="sources" title="Input" tools={tools}>
      <div class="list" onKeyDown={roam}>
        {input.sections.map(({ index, code }) => {
          const fields = shown.filter(({ section }) => section === index);
          return (
            fields.length > 0 && [
              <h3 class={hueOf(index)}>
                <i />
                {code}
              </h3>,
              fields.map(item),
            ]
          );
        })}
        {shown.length === 0 && <Empty title="No such field" text="Names come from the Input step." />}
      </div>
    </Pane>
  );
}
