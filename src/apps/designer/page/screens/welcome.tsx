// The pages to begin on: the first asks for the job, and one for each job asks for its files.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { engine } from '../document';
import { startGuide } from '../guide/actions';
import { chooseFiles, readXml } from '../opening';
import { DropZone } from '../parts/drop-zone';
import { Icon, type IconName } from '../parts/icon';
import { complain, state, update, type Job } from '../state';
import { Choice, InputChoices } from './dialogs';

const JOBS: Record<Job, { icon: IconName; title: string; text: string }> = {
  look: {
    icon: 'eye',
    title: 'Look at a file',
    text: 'See the records, totals and faults of a bank file or any other',
  },
  make: { icon: 'bank', title: 'Make a bank file', text: 'From an Excel workbook or a CSV file of payments' },
  convert: { icon: 'file', title: 'Convert with a saved template', text: 'Check a file and convert it, as last time' },
  map: {
    icon: 'columns',
    title: 'Map to a layout of your own',
    text: 'Design a template from a sample, a copybook or a table',
  },
};

function Jobs(): VNode {
  return (
    <main class="entry">
      <h1>What do you want to do?</h1>
      <p>Everything runs in this browser. Your data stays on this computer.</p>
      <div class="choices jobs">
        {Object.entries(JOBS).map(([job, { icon, title, text }]) => (
          <button type="button" class="choice" onClick={() => update({ job: job as Job })}>
            <Icon name={icon} />
            <b>{title}</b>
            <span>{text}</span>
          </button>
        ))}
      </div>
      <p>Or drop a file anywhere on this page.</p>
    </main>
  );
}

async function useOwnTemplate(): Promise<void> {
  const [file] = await chooseFiles('.xml');
  if (file) await startGuide({ file: file.name, xml: await readXml(file) });
}

function Targets(): VNode {
  const [targets, setTargets] = useState<{ file: string; xml: string; title: string; text: string }[]>([]);
  useEffect(() => void engine.call('targets').then(setTargets, complain), []);
  return (
    <div class="choices jobs">
      {targets.map(({ file, xml, title, text }) => (
        <Choice title={title} text={text} work={() => startGuide({ file, xml }, state.sample)} />
      ))}
      <Choice
        title="A template of your own"
        text="One that was saved here, or any that reads a table with headings"
        work={useOwnTemplate}
      />
    </div>
  );
}

export function Welcome(): VNode {
  const { job } = state;
  useEffect(() => document.querySelector<HTMLElement>('main')?.focus(), [job]);
  if (job === undefined) return <Jobs />;
  return (
    <main class="entry" tabIndex={-1}>
      <h1>{JOBS[job].title}</h1>
      {job === 'look' && [
        <p>A file in a layout that ships with Flatwright is recognised and checked. Any other is cut up by guess.</p>,
        <DropZone
          title="Drop the file here, or choose it"
          text="NACHA, BAI2, ABA, CNAB, ISO 20022, fixed width, CSV or a workbook"
        />,
      ]}
      {job === 'make' && [<p>Which kind does your bank ask for?</p>, <Targets />]}
      {job === 'convert' && [
        <p>The file is checked as it is converted.</p>,
        <DropZone
          title="Drop the template here, or choose it"
          text="The file to convert may come with it, and so may its layout and lookup files."
        />,
      ]}
      {job === 'map' && [
        <p>The fields are worked out for you, and the result follows each change.</p>,
        <DropZone
          title="Drop a sample here, or choose a file"
          text="Fixed width, delimited, JSON, XML or a workbook"
        />,
        <h3>Or start from</h3>,
        <InputChoices />,
      ]}
    </main>
  );
}
