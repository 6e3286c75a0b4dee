// What an import must ask: the columns of a pasted table, and which of a copybook's redefinitions a record holds.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { diagnosticsOf } from '../../worker/failure';
import { useLayout } from '../opening';
import { Message } from '../panes/problems';
import { Button, Dialog, visible } from '../parts/controls';
import { attempt, state, update, type Overlap } from '../state';

const close = (): void => update({ dialog: undefined, overlap: undefined });

/** Headings that the import knows. */
const ROLES = ['Name', 'Start', 'End', 'Length', 'Type', 'Format', 'Decimals', 'Description'];
const SHOWN_ROWS = 3;

function cellsOf(text: string): string[][] {
  const separator = [/\t/, /\|/, /;/, / {2,}/, /,/].find((each) => each.test(text)) ?? / /;
  const lines = text.split('\n').filter((line) => /[\p{L}\p{N}]/u.test(line));
  return lines.map((line) =>
    line
      .replace(/^ *\|?|\|? *$/g, '')
      .split(separator)
      .map((cell) => cell.trim()),
  );
}

export function PasteDialog({ side }: { side: 'input' | 'output' }): VNode {
  const [text, setText] = useState('');
  const [roles, setRoles] = useState<string[]>();
  const [failure, setFailure] = useState<Diagnostic>();
  const rows = cellsOf(text);
  const askRoles = (): void => {
    setRoles(Array<string>(Math.max(...rows.map(({ length }) => length))).fill(''));
    setFailure(undefined);
  };
  const submit = async (): Promise<void> => {
    // The table's own headings, which have no figure in them, give way to those that were chosen.
    const body = rows.slice(
      Math.max(
        0,
        rows.findIndex((cells) => cells.some((cell) => /\d/.test(cell))),
      ),
    );
    const table = roles
      ? [roles, ...body].map((cells) => cells.filter((_cell, at) => roles[at]).join('\t')).join('\n')
      : text;
    await useLayout(new File([table], 'pasted-table.txt'), side).catch((error: unknown) => {
      const [diagnostic] = diagnosticsOf(error);
      if (roles || diagnostic!.code !== 'unknown-paperwork') return setFailure({ ...diagnostic!, hint: undefined });
      askRoles();
    });
  };
  return (
    <Dialog title="Paste a specification table" onClose={close}>
      <form onSubmit={(event) => (event.preventDefault(), attempt(submit))}>
        <textarea
          aria-label="The table"
          rows={roles ? 4 : 12}
          spellcheck={false}
          placeholder="From a spreadsheet, a web page or a PDF. A copybook will do too."
          onInput={({ currentTarget }) => (setText(currentTarget.value), setRoles(undefined), setFailure(undefined))}
        />
        {roles && <p>Say what each column holds: at least the name, and a start or a length.</p>}
        {roles?.map((role, column) => (
          <div class="property roles">
            <select
              aria-label={`Column ${column + 1}`}
              value={role}
              onChange={({ currentTarget }) => setRoles(roles.with(column, currentTarget.value))}
            >
              <option value="">Not used</option>
              {ROLES.map((each) => (
                <option>{each}</option>
              ))}
            </select>
            <span class="example">
              {visible(
                rows
                  .slice(0, SHOWN_ROWS)
                  .map((cells) => cells[column] ?? '')
                  .join(', '),
              )}
            </span>
          </div>
        ))}
        {failure && <Message diagnostic={failure} />}
        <footer>
          <Button onClick={close}>Cancel</Button>
          {failure && !roles && <Button onClick={askRoles}>Say what each column holds</Button>}
          <button class="button primary" disabled={rows.length === 0}>
            Use the table
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

export function OverlapDialog({ overlap: { file, side, message, selectors } }: { overlap: Overlap }): VNode {
  const [by, setBy] = useState('');
  const [marks, setMarks] = useState<Record<string, string>>({});
  const [failure, setFailure] = useState<Diagnostic>();
  const submit = async (): Promise<void> => {
    const sections = Object.entries(marks).flatMap(([item, text]) =>
      text.trim() ? [{ item, values: text.split(',').map((each) => each.trim()) }] : [],
    );
    await useLayout(file, side, { by, ...(sections.length > 0 && { sections }) }).catch((error: unknown) => {
      const [diagnostic] = diagnosticsOf(error);
      const items = [...(diagnostic!.hint ?? '').matchAll(/--section (\S+)=/g)].map(([, item]) => [item!, '']);
      if (items.length > 0) setMarks(Object.fromEntries(items));
      setFailure(items.length > 0 ? undefined : { ...diagnostic!, hint: undefined, place: undefined });
    });
  };
  return (
    <Dialog title="Which field chooses?" onClose={close}>
      <form onSubmit={(event) => (event.preventDefault(), attempt(submit))}>
        <p>
          In {file.name}, {message}. A record holds only one of them, and read as another it gives nonsense.
        </p>
        <div class="property roles">
          <span class="label">Chosen by</span>
          <select
            aria-label="Chosen by"
            value={by}
            onChange={({ currentTarget }) => (setBy(currentTarget.value), setMarks({}))}
          >
            <option value="">Choose a field</option>
            {selectors.map((name) => (
              <option>{name}</option>
            ))}
          </select>
        </div>
        {Object.entries(marks).map(([item, text]) => (
          <label class="property roles">
            <span class="label">{item}</span>
            <input
              value={text}
              placeholder={`the values of ${by} that mark it`}
              onInput={({ currentTarget }) => setMarks({ ...marks, [item]: currentTarget.value })}
            />
          </label>
        ))}
        {failure && <Message diagnostic={failure} />}
        <footer>
          <Button onClick={close}>{state.screen === 'designer' ? 'Keep them all' : 'Cancel'}</Button>
          <Button onClick={() => attempt(() => useLayout(file, side, { redefines: false }))}>
            Keep only the first
          </Button>
          <button class="button primary" disabled={by === ''}>
            Make a section of each
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
