// Step 2: the input's fields on the left, and the output that they are dragged into on the right.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isLayoutFile } from '../../../../language/template/xml';
import { usesLayoutFile } from '../../actions/editing';
import { acceptSuggestions, addField, fill } from '../../actions/mapping';
import { enter, entryOf, isSwitchedOff, toggle } from '../../actions/shortcuts';
import { movePart, removePart } from '../../actions/structure';
import { fieldsOf, type FieldOutline, type LayoutOutline, type NodeOutline, type OutlinePart } from '../../outline';
import { actOn, project } from '../document';
import { DRAGGED, map, Sources, targetSection } from '../panes/sources';
import { Button, classes, Empty, hueOf, Pane, roam, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { currentOutput, partByKey, select, state, update } from '../state';
import { AddSection } from './input-step';

function move(field: FieldOutline, target: OutlinePart): void {
  if (field.key === target.key || (target.kind !== 'field' && target.kind !== 'section')) return;
  actOn(field, (edit, fresh) => {
    const [element, other] = [edit.element(fresh), edit.element(target)];
    edit.move(
      element,
      target.kind === 'section' ? { inside: other } : other.at < element.at ? { before: other } : { after: other },
    );
    return element;
  });
}

/** The box that a field's row opens when it is typed in. */
function Entry({ field, start, onClose }: { field: FieldOutline; start: string; onClose(): void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const isOpen = useRef(true);
  useLayoutEffect(() => {
    input.current!.value = start;
    input.current!.focus();
  }, []);
  const finish = (isKept: boolean): void => {
    if (!isOpen.current) return;
    const { value } = input.current!;
    isOpen.current = false;
    if (isKept && value !== entryOf(field)) actOn(field, (edit, fresh) => enter(edit, fresh, value));
    onClose();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    finish(event.key === 'Enter');
    input.current!.parentElement!.focus();
  };
  return (
    <input
      ref={input}
      class="entry-box"
      aria-label={`What fills ${field.label}`}
      data-own-undo
      placeholder="A constant, or = and a formula"
      spellcheck={false}
      onKeyDown={onKeyDown}
      onBlur={() => finish(true)}
    />
  );
}

function Item({
  part,
  isFirst,
  children,
}: {
  part: OutlinePart;
  isFirst?: boolean;
  children: ComponentChildren;
}): VNode {
  const [isOver, setOver] = useState(false);
  const [typed, setTyped] = useState<string>();
  const isFree = part.kind !== 'layout' && !usesLayoutFile(currentOutput()!);
  const isSelected = state.selected === part.key;
  const onDrop = (event: DragEvent): void => {
    const field = partByKey(event.dataTransfer!.getData(DRAGGED));
    setOver(false);
    if (field?.kind === 'field') (field.side === 'input' ? map : move)(field, part);
  };
  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer!.types.includes(DRAGGED) || (part.kind !== 'field' && part.kind !== 'section')) return;
    event.preventDefault();
    setOver(true);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.altKey && { ArrowUp: -1 as const, ArrowDown: 1 as const }[event.key];
    if (event.target !== event.currentTarget) return;
    if (step && isFree) actOn(partByKey(state.selected) ?? part, (edit, fresh) => movePart(edit, fresh, step));
    else if (event.key === 'Delete' && isFree) actOn(part, removePart);
    else if (part.kind === 'field' && event.key === 'F2') setTyped(entryOf(part));
    else if (part.kind === 'field' && /^.$/u.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey)
      setTyped(event.key);
    else if (event.key === 'Enter')
      document.querySelector<HTMLElement>('.filled input, .filled .cm-content, .form input')?.focus();
    else return;
    event.preventDefault();
  };
  const isWrong =
    part.kind === 'field' &&
    state.analysis?.problems.some(({ field, severity }) => field === part.label && severity === 'error');
  return (
    <div
      class={classes('target', part.kind, isSelected && 'selected', isOver && 'over', isWrong && 'faulty')}
      role="group"
      aria-label={part.kind === 'field' ? part.label : `${part.kind} ${part.code ?? ''}`.trim()}
      data-item
      data-key={part.key}
      tabIndex={isSelected || isFirst ? 0 : -1}
      draggable={isFree && part.kind === 'field' && typed === undefined}
      onDblClick={() => part.kind === 'field' && setTyped(typed ?? entryOf(part))}
      onDragStart={({ dataTransfer }) => dataTransfer!.setData(DRAGGED, part.key)}
      onDragLeave={() => setOver(false)}
      onFocus={() => isSelected || select(part)}
      {...{ onDrop, onDragOver, onKeyDown }}
    >
      {children}
      {typed !== undefined && part.kind === 'field' && (
        <Entry field={part} start={typed} onClose={() => setTyped(undefined)} />
      )}
    </div>
  );
}

function Filling({ field }: { field: FieldOutline }): VNode {
  const { source, formula, control, value, identifier, default: fallback } = field.properties;
  const { suggestion, sources } = field;
  if (formula ?? control) return <code class="formula-text">{formula ? `= ${formula}` : `control ${control}`}</code>;
  if (source) return <code>{source}</code>;
  if ((value ?? identifier) !== undefined) return <code class="constant">“{visible((value ?? identifier)!)}”</code>;
  if (sources[0])
    return (
      <code>
        {(partByKey(sources[0].key) as FieldOutline | undefined)?.label} <small>by name</small>
      </code>
    );
  if (!suggestion)
    return (
      <span class="hint">
        {fallback ? `default “${fallback}”` : field.isBlank ? 'Drop an input field here, or type' : ''}
      </span>
    );
  return (
    <button
      type="button"
      class="suggestion"
      onClick={() => actOn(field, (edit, fresh) => fill(edit, fresh, 'source', suggestion))}
    >
      Use {suggestion}
    </button>
  );
}

/** A layout file's derived fields serve only its checks. */
function isWritten({ at, spans, inBlock, isBlank, sources }: FieldOutline): boolean {
  return at !== undefined || spans.length > 0 || inBlock || isBlank || sources.length > 0;
}

function Node({ node, output }: { node: NodeOutline; output: LayoutOutline }): VNode {
  const { by, each, when } = node.properties;
  const often = by ? `for each ${by}` : each ? `for each ${each}` : node.isDetail ? 'repeats' : 'once';
  const isOff = isSwitchedOff(node);
  const head = (
    <Item part={node}>
      {node.kind === 'group' ? <Icon name="group" /> : <i />}
      <b>{node.code ?? node.kind}</b>
      <span class="hint">{node.isOmitted || isOff ? 'not written' : often + (when ? `, when ${when}` : '')}</span>
      {node.isOmitted && (
        <Button kind="quiet" onClick={() => actOn(node, (edit, fresh) => edit.element(fresh))}>
          Write it
        </Button>
      )}
      {!node.isOmitted && (isOff || state.selected === node.key) && (
        <Button kind="quiet" onClick={() => actOn(node, toggle)}>
          {isOff ? 'Switch on' : 'Switch off'}
        </Button>
      )}
    </Item>
  );
  if (node.isOmitted || isOff) return <div class="node omitted hue-none">{head}</div>;
  if (node.kind === 'group')
    return (
      <div class="node nested hue-none">
        {head}
        {node.children.map((child) => (
          <Node key={child.key} node={child} output={output} />
        ))}
      </div>
    );
  return (
    <div class={`node ${hueOf(node.index)}`}>
      {head}
      {node.fields.filter(isWritten).map((field) => (
        <Item key={field.key} part={field}>
          <span class="code">{field.code ?? <small>spacer</small>}</span>
          <span class="filling">
            <Filling field={field} />
          </span>
          <small>{field.properties.format}</small>
          {output.format.hasPositions && field.spans[0] && (
            <small class="place">
              {field.spans[0].start + 1}–{field.spans[0].start + field.spans[0].length}
            </small>
          )}
        </Item>
      ))}
    </div>
  );
}

function Tools({ output }: { output: LayoutOutline }): VNode {
  const section = targetSection(output);
  const selected = partByKey(state.selected);
  const after = selected?.kind === 'field' && selected.side === output.side ? selected : undefined;
  const suggested = fieldsOf(output).filter(({ suggestion }) => suggestion).length;
  return (
    <>
      {!usesLayoutFile(output) && (
        <>
          <Button
            kind="quiet"
            icon="plus"
            disabled={!section}
            onClick={() => actOn(section!, (edit, fresh) => addField(edit, fresh, undefined, after))}
          >
            Field
          </Button>
          <AddSection layout={output} />
          <Button kind="quiet" icon="sum" onClick={() => update({ dialog: 'total' })}>
            Total
          </Button>
          <Button kind="quiet" icon="group" disabled={!section} onClick={() => update({ dialog: 'group' })}>
            Group
          </Button>
        </>
      )}
      {suggested > 0 && (
        <Button kind="quiet" icon="check" onClick={() => actOn(output, acceptSuggestions)}>
          Use {suggested} suggested
        </Button>
      )}
      <span class="spacer" />

      <Button onClick={() => update({ dialog: 'output' })}>Target…</Button>
    </>
  );
}

export function OutputStep(): VNode {
  const [input, output] = [state.outline?.input, currentOutput()];
  return (
    <div class="mapping">
      {input && <Sources input={input} output={output} />}
      <Pane name="targets" title="Output" tools={output && <Tools output={output} />}>
        {output ? (
          <div class="list" onKeyDown={roam}>
            <Item part={output} isFirst>
              <Icon name="file" />
              <b>{output.properties.layout ?? output.format.name} file</b>
              <span class="hint">
                {output.properties.sort ? `sorted by ${output.properties.sort}` : 'format, encoding, sorting and more'}
              </span>
            </Item>
            {output.children.map((node) => (
              <Node key={node.key} node={node} output={output} />
            ))}
          </div>
        ) : (
          <Empty
            title="No output yet"
            text="An output needs an input with at least one section, in a template and not in a layout file."
          >
            {state.outline && !isLayoutFile(project().xml) && (
              <Button onClick={() => update({ dialog: 'output' })}>Choose a target</Button>
            )}
          </Empty>
        )}
      </Pane>
    </div>
  );
}
