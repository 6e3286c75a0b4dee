// From a table to a bank file, or to whatever else a template makes of a table.
import type { VNode } from 'preact';
import { unsettled } from '../../guide';
import { Findings } from '../panes/conversion';
import { grouped, inWords } from '../../words';
import { Button, counted, visible } from '../parts/controls';
import { chooseAndTake, DropZone } from '../parts/drop-zone';
import { Icon } from '../parts/icon';
import { download } from '../saving';
import { attempt } from '../state';
import { downloadSetAside, saveFitted, type Guide } from './actions';
import { Columns, Details } from './forms';
import { Grid, isFault } from './grid';

const listed = (codes: string[]): string => codes.map((code) => inWords(code).toLowerCase()).join(', ');

/** What keeps the file from being made. */
function obstacles({ target, assignments, parameters, review }: Guide): string[] {
  const open = unsettled(target, assignments).map(({ code }) => code);
  const empty = target.parameters.filter(({ code, isRequired }) => isRequired && !parameters[code]?.trim());
  const wrong = Object.entries(review?.parameters ?? {}).filter(([, { severity }]) => severity === 'error');
  const bad = new Set(review?.findings.filter(isFault).map(({ row }) => row)).size;
  return [
    open.length > 0 && `Under Columns, settle ${listed(open)}.`,
    bad > 0 && `${counted(bad, 'row')} must be corrected or set aside.`,
    empty.length > 0 && `Fill in ${listed(empty.map(({ code }) => code))}.`,
    wrong.length > 0 && `Correct ${listed(wrong.map(([code]) => code))}.`,
  ].filter((text) => text !== false);
}

function Summary({ guide }: { guide: Guide }): VNode {
  const { review, isStale, target } = guide;
  const sheet = guide.sheet!;
  const result = review?.result;
  const aside = sheet.rows.filter(({ isSetAside }) => isSetAside).length;
  const corrected = sheet.rows.filter(({ originals, isSetAside }) => originals && !isSetAside).length;
  const warnings = review ? review.findings.length + review.general.length + Object.keys(review.parameters).length : 0;
  const remarks = [
    corrected > 0 && `${counted(corrected, 'row')} corrected here, and not in ${sheet.name}`,
    aside > 0 && `${counted(aside, 'row')} set aside, and not in the total`,
    warnings > 0 && `${counted(warnings, 'warning')} to look at`,
  ].filter(Boolean);
  const isClean = aside + warnings === 0;
  return (
    <footer class="summary">
      <div class="outcome" role="status">
        {result ? (
          <>
            <p class={isClean ? 'good' : 'warned'}>
              <Icon name={isClean ? 'check' : 'alert'} />
              {[
                counted(result.count, 'row'),
                ...result.totals.map(({ code, total }) => `${inWords(code).toLowerCase()} ${grouped(total)} in total`),
              ].join(', ')}
            </p>
            <span class="hint">
              {remarks.map((text) => `${text}. `)}
              {target.unverified && `Not checked: ${target.unverified}.`}
            </span>
          </>
        ) : (
          <>
            <p>No file yet</p>
            <span class="hint">{obstacles(guide).join(' ') || (isStale && 'Checking…')}</span>
          </>
        )}
        <Findings diagnostics={review?.general ?? []} />
      </div>
      {aside > 0 && <Button onClick={() => downloadSetAside(sheet)}>Download the rows set aside</Button>}
      <Button disabled={!review} onClick={() => attempt(saveFitted)}>
        Save the template
      </Button>
      {result?.files.map(({ name, content }) => (
        <Button kind="primary" icon="download" disabled={isStale} onClick={() => download(name, content)}>
          Download {name}
        </Button>
      ))}
    </footer>
  );
}

export function GuideScreen({ guide }: { guide: Guide }): VNode {
  const { sheet, target } = guide;
  if (!sheet) {
    return (
      <main class="entry">
        <h1>Make a file in {target.title}</h1>
        <p>Each row needs: {listed(target.columns.filter(({ isRequired }) => isRequired).map(({ code }) => code))}.</p>
        <DropZone
          title="Drop your table here, or choose it"
          text="An Excel workbook or a CSV file. Its columns may have any names and any order."
        />
      </main>
    );
  }
  const another = (
    <Button kind="quiet" icon="file" label="Choose another file" onClick={chooseAndTake}>
      {sheet.name}
    </Button>
  );
  return (
    <>
      <main class="fitting">
        <div class="forms">
          <Columns guide={guide} />
          <Details guide={guide} />
        </div>
        <div class="work">
          {sheet.notes.map((note) => (
            <p class="notice warned">{visible(note)}</p>
          ))}
          <Grid guide={guide} tools={another} />
        </div>
      </main>
      <Summary guide={guide} />
    </>
  );
}
