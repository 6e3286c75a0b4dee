// Converts the whole file in a thread of its own. Nothing can be downloaded unless all of it succeeded.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { inWords } from '../../words';
import type { Converted, PreviewProgress } from '../../worker/convert';
import { diagnosticsOf } from '../../worker/failure';
import { project, refresh, values } from '../document';
import { EngineClient } from '../engine-client';
import { chooseFiles } from '../opening';
import { Button, counted, sizeOf, visible } from '../parts/controls';
import { Icon } from '../parts/icon';
import { download } from '../saving';
import { state } from '../state';
import { Message } from './problems';

/** More would push the button that converts off a small screen. */
const MOST_UNFOLDED = 4;

export function Parameters({ isForOperator }: { isForOperator?: boolean }): VNode {
  const set = (code: string, value: string): void => {
    state.parameters = { ...state.parameters, [code]: value };
    refresh();
  };
  const chooseFor = async (code: string): Promise<void> => {
    const [file] = await chooseFiles();
    if (file) state.inputs = { ...state.inputs, [code]: file };
    refresh();
  };
  const parameters = state.outline?.parameters ?? [];
  const folds = isForOperator && parameters.length > MOST_UNFOLDED;
  const folded = parameters.filter(({ fallback }) => folds && fallback !== undefined);
  const show = ({ code, type, fallback, remarks }: (typeof parameters)[number]): VNode => (
    <label class="property" title={remarks}>
      <span class="label">{isForOperator ? inWords(code) : code}</span>
      <input
        data-own-undo
        value={state.parameters[code] ?? ''}
        placeholder={fallback ?? remarks ?? (type === 'Char' ? 'required' : `required: ${type}`)}
        onInput={({ currentTarget }) => set(code, currentTarget.value)}
      />
    </label>
  );
  return (
    <>
      {state.outline?.joins.map(({ code }) => (
        <div class="property">
          <span class="label">{code}</span>
          <Button icon="file" label={`Choose the file of ${code}`} onClick={() => chooseFor(code)}>
            {state.inputs[code]?.name ?? 'Choose its file'}
          </Button>
        </div>
      ))}
      {parameters.filter((each) => !folded.includes(each)).map(show)}
      {folded.length > 0 && (
        <details>
          <summary>Optional: {folded.map(({ code }) => inWords(code).toLowerCase()).join(', ')}</summary>
          {folded.map(show)}
        </details>
      )}
    </>
  );
}

function Excerpt({ excerpt: { text, span } }: { excerpt: NonNullable<Diagnostic['excerpt']> }): VNode {
  const characters = [...visible(text)];
  const { start, length } = span ?? { start: 0, length: 0 };
  const from = Math.max(0, start - 40);
  const piece = (first: number, last: number): string => characters.slice(first, last).join('');
  return (
    <pre class="excerpt">
      {from > 0 && '…'}
      {piece(from, start)}
      {length > 0 && <mark>{piece(start, start + length)}</mark>}
      {piece(start + length, start + length + 200)}
    </pre>
  );
}

export function Findings({ diagnostics }: { diagnostics: Diagnostic[] }): VNode {
  return (
    <>
      {diagnostics.map((diagnostic) => [
        <Message diagnostic={diagnostic} />,
        diagnostic.excerpt && <Excerpt excerpt={diagnostic.excerpt} />,
      ])}
    </>
  );
}

function Done({ files, outcome: { records, controls, truncations, warnings, rejects } }: Converted): VNode {
  const verified = controls.reduce((sum, control) => sum + control.verified, 0);
  const unverified = controls.reduce((sum, control) => sum + control.unverified, 0);
  const facts = [
    `${counted(records.read, 'record')} read`,
    `${records.written.toLocaleString('en-US')} written`,
    records.filtered > 0 && `${records.filtered.toLocaleString('en-US')} filtered out`,
    records.rejected > 0 && `${records.rejected.toLocaleString('en-US')} set aside`,
    verified > 0 && `${counted(verified, 'control')} verified`,
    unverified > 0 && `${counted(unverified, 'control')} not verified`,
    truncations.length > 0 &&
      `${counted(
        truncations.reduce((sum, { count }) => sum + count, 0),
        'value',
      )} truncated`,
  ];
  const isClean = records.rejected + warnings.length === 0;
  return (
    <div class="outcome" role="status">
      <p class={isClean ? 'good' : 'warned'}>
        <Icon name={isClean ? 'check' : 'alert'} />
        {facts.filter(Boolean).join(', ')}
      </p>
      <Findings diagnostics={[...rejects, ...warnings]} />
      <div class="row">
        {files.map(({ name, content }) => (
          <Button kind="primary" icon="download" onClick={() => download(name, content)}>
            Download {name} <small>{sizeOf(content.size)}</small>
          </Button>
        ))}
      </div>
    </div>
  );
}

type Phase =
  { progress: PreviewProgress } | { done: Converted } | { failure: Diagnostic[]; canSetAside: boolean } | undefined;

/** With `startsAtOnce`, a file is converted as soon as it is dropped, unless there are parameters to fill in. */
export function Conversion({ startsAtOnce }: { startsAtOnce?: boolean }): VNode {
  const [phase, setPhase] = useState<Phase>();
  const running = useRef<EngineClient>(undefined);
  const { sample, analysis, outline, parameters, inputs } = state;
  const stop = (next?: Phase): void => {
    running.current?.stop();
    setPhase(next);
  };
  const start = (setsAside: boolean = false): void => {
    stop({ progress: { share: 0, records: 0 } });
    const engine = (running.current = new EngineClient((progress) => setPhase({ progress })));
    engine.call('convert', project(), sample!, values(), setsAside).then(
      (done) => stop({ done }),
      async (error: unknown) => {
        const first = diagnosticsOf(error);
        const all = await engine.call('listFaults', project(), sample!, values()).catch(() => []);
        stop({
          failure: all.length > 0 ? all : first,
          canSetAside: first.some(({ hint }) => hint?.includes('--rejects')),
        });
      },
    );
  };
  const isReady = sample !== undefined && analysis?.isValid === true && outline!.outputs.length > 0;
  // A result must never outlive what it was made from.
  useEffect(() => {
    if (
      startsAtOnce &&
      isReady &&
      outline!.parameters.length === 0 &&
      outline!.joins.every(({ code }) => code in inputs)
    )
      start();
    else stop();
    return () => running.current?.stop();
  }, [sample, isReady, project().xml, parameters, inputs]);
  return (
    <div class="conversion">
      <Parameters isForOperator={startsAtOnce} />
      {phase && 'progress' in phase ? (
        <div class="row">
          <progress aria-label="Converting" value={phase.progress.share} />
          <span class="hint">{counted(phase.progress.records, 'record')}</span>
          <Button onClick={() => stop()}>Cancel</Button>
        </div>
      ) : phase && 'done' in phase ? (
        <Done {...phase.done} />
      ) : (
        <div class="outcome" role={phase && 'alert'}>
          {phase && <p class="bad">The file was not converted.</p>}
          {phase && <Findings diagnostics={phase.failure.filter(({ severity }) => severity !== 'warning')} />}
          {phase?.canSetAside && (
            <div class="row">
              <Button onClick={() => start(true)}>Set the bad records aside, and convert the rest</Button>
            </div>
          )}
          {!(phase && startsAtOnce) && (
            <div class="row">
              <Button kind={startsAtOnce ? 'primary' : undefined} disabled={!isReady} onClick={() => start()}>
                Convert{sample && ` ${sample.name}`}
              </Button>
            </div>
          )}
        </div>
      )}
    </div>
  );
}
