// The two plain pages: the one to begin on, and the operator's, which only converts.
import type { VNode } from 'preact';
import { chooseFiles, takeFiles } from '../opening';
import { Conversion, Findings } from '../panes/conversion';
import { sizeOf } from '../parts/controls';
import { Icon } from '../parts/icon';
import { attempt, state } from '../state';
import { InputChoices } from './dialogs';

function DropZone({ title, text, isSmall }: { title: string; text: string; isSmall?: boolean }): VNode {
  const choose = (): void =>
    void chooseFiles(undefined, true).then((files) => attempt(() => takeFiles(files), 'Reading…'));
  return (
    <button type="button" class={isSmall ? 'drop-zone small' : 'drop-zone'} onClick={choose}>
      <Icon name={isSmall ? 'file' : 'upload'} />
      <b>{title}</b>
      <span>{text}</span>
    </button>
  );
}

export function Welcome(): VNode {
  return (
    <main class="entry">
      <h1>From a sample file to a template</h1>
      <p>The fields are worked out for you, and the result follows each change. Your data stays on this computer.</p>
      <DropZone
        title="Drop a sample here, or choose a file"
        text="Fixed width, delimited or JSON, of any size. Drop a template with it just to convert it."
      />
      <h3>Or start from</h3>
      <InputChoices />
    </main>
  );
}

export function Operator(): VNode {
  const { path, sample, analysis } = state;
  const mistakes =
    analysis?.isValid === false
      ? analysis.problems.filter(({ severity, row }) => severity === 'error' && row === undefined)
      : [];
  return (
    <main class="entry">
      <h1>Convert with {path.replace(/^.*[/\\]/, '')}</h1>
      <p>The file is converted in this browser, and never leaves this computer.</p>
      {sample ? (
        <DropZone isSmall title={sample.name} text={`${sizeOf(sample.size)} · drop or choose another`} />
      ) : (
        <DropZone title="Drop the file here, or choose it" text="Any size. It is checked as it is converted." />
      )}
      {mistakes.length > 0 ? (
        <div class="card outcome" role="alert">
          <p class="bad">The template cannot be used as it is.</p>
          <Findings diagnostics={mistakes} />
        </div>
      ) : (
        sample && (
          <div class="card">
            <Conversion startsAtOnce />
          </div>
        )
      )}
    </main>
  );
}
