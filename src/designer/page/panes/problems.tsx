// What is wrong with the template or the sample. Each problem leads to its record and to its field.
import type { VNode } from 'preact';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { fieldsOf, type Problem } from '../../outline';
import { editor, offsetOf, partAt } from '../document';
import { Button, counted, Pane, roam, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { select, state, update } from '../state';

const MOST_SHOWN = 100;

function show(problem: Problem): void {
  const { outline, step } = state;
  const offset = offsetOf(problem);
  const named =
    outline && [outline.input, ...outline.outputs].flatMap(fieldsOf).find(({ label }) => label === problem.field);
  const part = (state.analysis?.outline && partAt(offset)) ?? named;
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
        {hint && <span class="hint"> {visible(hint)}</span>}
      </span>
      {place && <code>{[place.file.replace(/^.*[/\\]/, ''), place.line, place.column].filter(Boolean).join(':')}</code>}
    </span>
  );
}

export function Problems(): VNode | null {
  const problems = state.analysis?.problems.filter(({ severity }) => severity !== 'note') ?? [];
  const { notes } = state;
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
        {problems.slice(0, MOST_SHOWN).map((problem, index) => (
          <button type="button" data-item tabIndex={index === 0 ? 0 : -1} onClick={() => show(problem)}>
            <Message diagnostic={problem} />
          </button>
        ))}
        {notes.map((message) => (
          <Message diagnostic={{ severity: 'note', code: 'draft-note', message }} />
        ))}
      </div>
    </Pane>
  );
}
