// The designer proper: the step at hand with its live result, the inspector, and the XML.
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { editor, showInXml } from '../document';
import { Parameters } from '../panes/conversion';
import { Inspector } from '../panes/inspector';
import { openNotes, Problems } from '../panes/problems';
import { chooseSample, Records } from '../panes/records';
import { Result } from '../panes/result';
import { classes, counted, Pane, sizeOf } from '../parts/controls';
import { Icon } from '../parts/icon';
import { Splitter } from '../parts/splitter';
import { partByKey, state } from '../state';
import { InputStep } from './input-step';
import { OutputStep } from './output-step';
import { SaveStep } from './save-step';

function Xml(): VNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => host.current!.append(editor.dom), []);
  useEffect(() => showInXml(partByKey(state.selected)), [state.selected, partByKey(state.selected)?.at]);
  return (
    <Pane name="xml" title="XML">
      <div class="editor" ref={host} />
    </Pane>
  );
}

function StatusBar(): VNode {
  const { sample, analysis, busy } = state;
  const count = (wanted: string): number =>
    analysis?.problems.filter(({ severity }) => severity === wanted).length ?? 0;
  const [errors, warnings] = [count('error'), count('warning')];
  const notes = openNotes().length;
  const clean = !sample
    ? 'Not yet tried on a sample'
    : analysis?.isPartial
      ? 'No problems in the start of the sample'
      : 'No problems';
  const verdict = [
    errors > 0 && counted(errors, 'error'),
    warnings > 0 && counted(warnings, 'warning'),
    notes > 0 && `${counted(notes, 'note')} to check`,
  ]
    .filter(Boolean)
    .join(', ');
  return (
    <footer class="status">
      <span role="status" class={errors > 0 ? 'bad' : verdict ? 'warned' : sample && 'good'}>
        {analysis && [<Icon name={verdict ? 'alert' : 'check'} />, verdict || clean]}
      </span>
      <button type="button" title="Choose another sample" onClick={chooseSample}>
        <Icon name="file" />
        {sample ? `${sample.name}, ${sizeOf(sample.size)}` : 'No sample'}
      </button>
      <span class="spacer" />
      <span>{busy ?? 'Your data stays on this computer'}</span>
    </footer>
  );
}

export function Workbench(): VNode {
  const { step, showsXml, selected, outline } = state;
  useEffect(() => {
    const item = document.querySelector<HTMLElement>(`[data-key="${selected}"]`);
    item?.scrollIntoView({ block: 'nearest' });
    if (document.activeElement?.matches('.target')) item?.focus();
  }, [selected, step]);
  return (
    <>
      <main class={classes('workbench', `step-${step.toLowerCase()}`)}>
        <div class="work">
          {step === 'Input' && <InputStep />}
          {step === 'Output' && <OutputStep />}
          {step === 'Preview' && (
            <Pane name="sample" title="Sample">
              <Records />
            </Pane>
          )}
          {step !== 'Save' && outline && outline.parameters.length + outline.joins.length > 0 && (
            <div class="parameters">
              <Parameters />
            </div>
          )}
          {step === 'Save' ? <SaveStep /> : [<Splitter label="Height of the result" />, <Result />]}
        </div>
        <div class="aside">
          {step !== 'Save' && <Inspector />}
          <Problems />
        </div>
        {showsXml && [<Splitter label="Width of the XML" isUpright />, <Xml />]}
      </main>
      <StatusBar />
    </>
  );
}
