// The operator's page, which only converts.
import type { VNode } from 'preact';
import { startGuide } from '../guide/actions';
import { project } from '../document';
import { Conversion, Findings } from '../panes/conversion';
import { Button, sizeOf } from '../parts/controls';
import { DropZone } from '../parts/drop-zone';
import { attempt, state } from '../state';

export function Operator(): VNode {
  const { path, sample, analysis, outline } = state;
  const readsTable = outline?.input.properties.headings === 'true' && outline.input.sections.length === 1;
  const { file, xml } = project();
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
            {readsTable && (
              <div class="row">
                <Button onClick={() => attempt(() => startGuide({ file, xml }, sample), 'Reading…')}>
                  Show the rows, to match columns and correct values
                </Button>
              </div>
            )}
          </div>
        )
      )}
    </main>
  );
}
