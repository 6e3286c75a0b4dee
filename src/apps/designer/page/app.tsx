import { redo, redoDepth, undo, undoDepth } from '@codemirror/commands';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { editor, isSettled, isUnsaved } from './document';
import { GuideScreen } from './guide/screen';
import { startOver } from './opening';
import { Button } from './parts/controls';
import { Icon } from './parts/icon';
import { keepSoon } from './reload';
import { saveTemplate } from './saving';
import { Dialogs } from './screens/dialogs';
import { Operator } from './screens/entry';
import { Viewer } from './screens/viewer';
import { Welcome } from './screens/welcome';
import { Workbench } from './screens/workbench';
import { attempt, onUpdate, partByKey, state, STEPS, update, type DesignerStep } from './state';
import { toggleTheme } from './theme';

const TOAST_TIME = 4000;

export function goTo(step: DesignerStep): void {
  const side = partByKey(state.selected)?.side;
  const isOtherSide = (step === 'Input' && side !== 'input') || (step === 'Output' && side === 'input');
  update({ step, ...(isOtherSide && { selected: undefined, picked: undefined }) });
}

function Steps(): VNode {
  return (
    <nav aria-label="Steps">
      {STEPS.map((step, index) => (
        <button
          type="button"
          aria-current={step === state.step ? 'step' : undefined}
          title={`Alt+${index + 1}`}
          onClick={() => goTo(step)}
        >
          <small aria-hidden="true">{index + 1}</small>
          {step}
        </button>
      ))}
    </nav>
  );
}

function Header(): VNode {
  const { screen, path, showsXml, job, guide } = state;
  const isDesigner = screen === 'designer';
  return (
    <header class="top">
      <div class="side">
        <img src="icon.svg" alt="" />
        <b>Flatwright</b>
        {screen === 'guide' && <span class="path">{guide!.target.title}</span>}
        {isDesigner && <span class="path">{path}</span>}
        {isDesigner && isUnsaved() && <span class="badge">not saved</span>}
      </div>
      {isDesigner && <Steps />}
      <div class="side end">
        {screen !== 'loading' && (screen !== 'welcome' || job) && (
          <Button kind="quiet" icon="left" onClick={() => attempt(startOver)}>
            Start over
          </Button>
        )}
        {isDesigner && (
          <>
            <Button
              kind="quiet"
              icon="undo"
              label="Undo"
              disabled={undoDepth(editor.state) === 0}
              onClick={() => undo(editor)}
            />
            <Button
              kind="quiet"
              icon="redo"
              label="Redo"
              disabled={redoDepth(editor.state) === 0}
              onClick={() => redo(editor)}
            />
            <Button kind="quiet" icon="code" pressed={showsXml} onClick={() => update({ showsXml: !showsXml })}>
              XML
            </Button>
          </>
        )}
        <Button kind="quiet" icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
        {screen === 'operator' && <Button onClick={() => update({ screen: 'designer' })}>Edit the template</Button>}
        {isDesigner && (
          <Button kind="primary" label="Ctrl+S" onClick={() => attempt(saveTemplate)}>
            Save
          </Button>
        )}
      </div>
    </header>
  );
}

function Toast(): VNode | null {
  const { toast } = state;
  const dismiss = (): void => update({ toast: undefined });
  useEffect(() => {
    const timer = toast && !toast.isError ? setTimeout(dismiss, TOAST_TIME) : undefined;
    return () => clearTimeout(timer);
  }, [toast]);
  if (!toast) return null;
  return (
    <div class={toast.isError ? 'toast bad' : 'toast good'} role="alert">
      <Icon name={toast.isError ? 'alert' : 'check'} />
      <span>
        {toast.message}
        {toast.hint && <span class="hint">{toast.hint}</span>}
      </span>
      <Button kind="quiet" icon="close" label="Dismiss" onClick={dismiss} />
    </div>
  );
}

export function App(): VNode {
  const [, setVersion] = useState(0);
  useLayoutEffect(() => onUpdate(() => setVersion((version) => version + 1)), []);
  useLayoutEffect(keepSoon);
  const { screen, busy, path } = state;
  document.title = path ? `${path} – Flatwright` : 'Flatwright';
  return (
    <div class="app" aria-busy={busy !== undefined || !isSettled() || screen === 'loading'}>
      <Header />
      {busy && <div class="working" role="progressbar" aria-label={busy} />}
      {screen === 'welcome' && <Welcome />}
      {screen === 'viewer' && <Viewer key={state.inspection} inspection={state.inspection!} />}
      {screen === 'guide' && <GuideScreen guide={state.guide!} />}
      {screen === 'operator' && <Operator />}
      {screen === 'designer' && <Workbench />}
      <Dialogs />
      <Toast />
    </div>
  );
}
