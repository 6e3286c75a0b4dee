import { redo, undo } from '@codemirror/commands';
import { render } from 'preact';
import { App, goTo } from './app';
import { editor, isUnsaved } from './document';
import { begin, reconnect, takeFiles } from './opening';
import { keepNow } from './reload';
import { saveTemplate } from './saving';
import { attempt, state, STEPS } from './state';
import { restoreTheme } from './theme';

function commandOf({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
  target,
}: KeyboardEvent): (() => unknown) | undefined {
  const step = /^Digit\d$/.test(code) && altKey && !ctrlKey ? STEPS[Number(code.at(-1)) - 1] : undefined;
  // On a Mac, Option and a digit type characters such as #.
  if (step && (/^\d$/.test(key) || !(target as Element).matches('input, .cm-content'))) return () => goTo(step);
  const letter = (ctrlKey || metaKey) && !altKey ? key.toLowerCase() : '';
  if (letter === 's')
    return () => ((target as HTMLElement).matches('input') && (target as HTMLElement).blur(), attempt(saveTemplate));
  if ((target as Element).matches('[data-own-undo]')) return undefined;
  if (letter === 'y' || (letter === 'z' && shiftKey)) return () => redo(editor);
  return letter === 'z' ? () => undo(editor) : undefined;
}

addEventListener('keydown', (event) => {
  const command = state.screen === 'designer' && !state.dialog && !state.question ? commandOf(event) : undefined;
  if (command) event.preventDefault();
  command?.();
});

function onFileDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  // Or the XML editor would insert the file's text.
  event.stopPropagation();
  document.body.classList.toggle(
    'dropping',
    event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null),
  );
  const files = [...event.dataTransfer.files];
  if (event.type === 'drop') attempt(() => takeFiles(files), 'Reading…');
}

for (const name of ['dragover', 'dragleave', 'drop'] as const) addEventListener(name, onFileDrag, { capture: true });
addEventListener('hashchange', () => attempt(reconnect));
addEventListener('beforeunload', (event) => (keepNow(), isUnsaved() && event.preventDefault()));

restoreTheme();
render(<App />, document.body);
attempt(begin);
