// The last step: the template, a test case, the converted file and the specification.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { casesFolderOf } from '../../../../tools/test/case-format';
import { isUnsaved } from '../document';
import { Conversion } from '../panes/conversion';
import { Button } from '../parts/controls';
import { downloadTemplate, exportSpecification, saveCase, saveTemplate } from '../saving';
import { attempt, state, update } from '../state';

function Card({ title, text, children }: { title: string; text: string; children?: ComponentChildren }): VNode {
  return (
    <section class="card" aria-label={title}>
      <h2>{title}</h2>
      <p class="hint">{text}</p>
      {children}
    </section>
  );
}

function shellWord(text: string): string {
  const plain = text.startsWith('-') ? `./${text}` : text;
  return /^[\w./-]+$/.test(plain) ? plain : `'${plain.replaceAll("'", "'\\''")}'`;
}

export function SaveStep(): VNode {
  const { server, path, sample, analysis, saved } = state;
  const [typed, setName] = useState<string>();
  const name = typed ?? sample?.name.replace(/\..*/, '').replace(/[^\p{L}\p{N}_]+/gu, '-') ?? '';
  const lack = !analysis?.isValid
    ? 'Mend the problems in the template first.'
    : !sample
      ? 'Drop a sample on the page first.'
      : undefined;
  const isSaved = !isUnsaved() && saved?.path === path && (!server || saved.digest !== undefined);
  const given = Object.entries(state.parameters).flatMap(([code, value]) =>
    value ? ['--param', `${code}=${value}`] : [],
  );
  return (
    <div class="cards">
      <Card
        title="Template"
        text={
          server ? `It goes in ${server.folder}` : 'This page has no server, so the template is saved as a download.'
        }
      >
        <div class="row">
          <input
            aria-label="File name"
            data-own-undo
            value={path}
            spellcheck={false}
            onInput={({ currentTarget }) => update({ path: currentTarget.value })}
          />
          <Button kind="primary" icon={isSaved ? 'check' : undefined} onClick={() => attempt(saveTemplate)}>
            {isSaved ? 'Saved' : 'Save the template'}
          </Button>
          {server && <Button icon="download" label="Download the template" onClick={() => attempt(downloadTemplate)} />}
        </div>
        <pre class="excerpt">
          flatwright convert {[path, sample?.name ?? 'INPUT', ...given].map(shellWord).join(' ')} -o OUTPUT
        </pre>
      </Card>
      <Card
        title="Regression case"
        text={
          server
            ? (lack ??
              `Keeps the sample and today’s output in ${casesFolderOf(path)}, so that flatwright test notices any change. The sample is copied as it is: use no private data.`)
            : 'Cases are saved beside the template. Run flatwright design in its folder to save one.'
        }
      >
        {server && (
          <div class="row">
            <input
              aria-label="Case name"
              data-own-undo
              value={name}
              spellcheck={false}
              onInput={({ currentTarget }) => setName(currentTarget.value)}
            />
            <Button disabled={lack !== undefined} onClick={() => attempt(() => saveCase(name), 'Saving the case…')}>
              Save the case
            </Button>
          </div>
        )}
      </Card>
      <Card
        title="The whole file"
        text={lack ?? 'Converted in this browser, to the same bytes that the command writes.'}
      >
        <Conversion />
      </Card>
      <Card
        title="Mapping specification"
        text="One HTML page with every field, position and rule, for the partner or for sign-off."
      >
        <div class="row">
          <Button icon="download" disabled={!analysis?.isValid} onClick={() => attempt(exportSpecification)}>
            Export the specification
          </Button>
        </div>
      </Card>
    </div>
  );
}
