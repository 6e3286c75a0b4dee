// What is wrong with the template or the sample. Each problem leads to its record and to its field.
import type { VNode } from 'preact';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { allowanceIn, fixIn, inPageWords, labelOf } from '../../hints';
import { fieldsOf, layoutOf, type FieldOutline, type OutlineProblem } from '../../outline';
import { actOn, editor, offsetOf, partAt } from '../document';
import { Button, counted, Pane, roam, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { select, state, update } from '../state';

const MOST_SHOWN = 100;

function fieldNamed(name: string | undefined): FieldOutline | undefined {
  const { outline } = state;
  return outline && [outline.input, ...outline.outputs].flatMap(fieldsOf).find(({ label }) => label === name);
}

function show(problem: OutlineProblem): void {
  const { step } = state;
  const offset = offsetOf(problem);

  const part = (state.analysis?.outline && partAt(offset)) ?? fieldNamed(problem.field);
  if (!part && offset === undefined && problem.row === undefined) return;
  const isSeen = step === 'Preview' || (step === 'Input' && (problem.row !== undefined || part?.side === 'input'));
  select(part, {
    row: problem.row,
    step: isSeen ? step : problem.row !== undefined ? 'Preview' : part?.side === 'input' ? 'Input' : 'Output',
  });
  if (part || offset === undefined) return;
  update({ showsXml: true, step });
  requestAnimationFrame(() => {
    editor.dispatch({ selection: { anchor: offset }, scrollIntoView: true });
    editor.focus();
  });
}

export function Message({ diagnostic }: { diagnostic: Diagnostic }): VNode {
  const { severity, place, field, message, hint, count } = diagnostic;
  return (
    <span class={`message ${severity}`}>
      <Icon name="alert" />
      <span>
        {field && <b>{field}: </b>}
        {visible(message)}
        {count && ` (${counted(count, 'time')})`}
        {hint && <span class="hint">{visible(inPageWords(hint))}</span>}
        {place && (
          <code>{[place.file.replace(/^.*[/\\]/, ''), place.line, place.column].filter(Boolean).join(':')}</code>
        )}
      </span>
    </span>
  );
}

/** A note on a field lapses when the field is renamed or removed, since someone has then looked at it. */
function noteOf(text: string): OutlineProblem[] {
  const [, field, message = text] = /^(?:in|out)put(?: (\S+\|\S+))?: (.*)$/.exec(text) ?? [];
  if (field !== undefined && !fieldNamed(field)) return [];
  return [{ severity: 'note', code: 'draft-note', field, message, at: undefined, row: undefined }];
}

export function openNotes(): OutlineProblem[] {
  return state.notes.flatMap(noteOf);
}

function FixButton({ problem }: { problem: OutlineProblem }): VNode | null {
  const [fix, field, { outline }] = [fixIn(problem.hint), fieldNamed(problem.field), state];
  if (!fix || !outline) return null;
  // The input and the output may each have a field of that name.
  const placed = partAt(offsetOf(problem));
  const own = placed?.kind === 'field' && placed.label === problem.field ? placed : (field ?? placed);
  const section = own?.kind === 'field' ? layoutOf(outline, own).sections[own.section] : own;
  const part = { field: own, section, input: outline.input, output: own && layoutOf(outline, own) }[fix.on];
  if (
    !part ||
    (part.kind !== fix.on && part.kind !== 'layout') ||
    (part.kind === 'layout' && !part.side.startsWith(fix.on))
  )
    return null;
  return (
    <Button onClick={() => actOn(part, (edit, fresh) => edit.set(edit.element(fresh), fix.name, fix.value))}>
      Set {labelOf(fix.name)} to “{fix.value}”
    </Button>
  );
}

function AllowButton({ problem }: { problem: OutlineProblem }): VNode | null {
  const [code, part] = [allowanceIn(problem.hint), partAt(offsetOf(problem))];
  if (!code || !part) return null;
  const allow = (): void =>
    actOn(part, (edit, fresh) => {
      const element = edit.element(fresh);
      edit.set(element, 'allow', [edit.get(element, 'allow'), code].filter(Boolean).join(' '));
    });
  return <Button onClick={allow}>It is meant</Button>;
}

export function Problems(): VNode | null {
  const problems = state.analysis?.problems ?? [];
  const notes = openNotes();
  if (problems.length + notes.length === 0) return null;
  const tools = [
    <span class="spacer" />,
    notes.length > 0 && (
      <Button kind="quiet" onClick={() => update({ notes: [] })}>
        Dismiss notes
      </Button>
    ),
  ];
  return (
    <Pane name="problems" title={problems.length > 0 ? 'Problems' : 'Worth checking'} tools={tools}>
      <div class="list" onKeyDown={roam}>
        {[...problems.slice(0, MOST_SHOWN), ...notes].map((problem, index) => [
          <button type="button" data-item tabIndex={index === 0 ? 0 : -1} onClick={() => show(problem)}>
            <Message diagnostic={problem} />
          </button>,
          <FixButton problem={problem} />,
          <AllowButton problem={problem} />,
        ])}
      </div>
    </Pane>
  );
}
