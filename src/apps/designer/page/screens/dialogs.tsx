// The questions that an action asks first.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { addTotal, groupBy, type TotalChoice } from '../../actions/mapping';
import { fieldsOf, nodesOf, type GroupOutline, type LayoutOutline, type TemplateOutline } from '../../outline';
import { act, engine } from '../document';
import { chooseFiles, draft, startBlank, startFromShipped, useAsOutput, useLayout, usePlainOutput } from '../opening';
import { targetSection } from '../panes/sources';
import { Button, Dialog } from '../parts/controls';
import { Form, usePick } from '../parts/form';
import { attempt, complain, currentOutput, state, update } from '../state';
import { OverlapDialog, PasteDialog } from './import-dialogs';
import { JoinForm } from './join-dialog';

const close = (): void => update({ dialog: undefined });

export function Choice({
  title,
  text,
  work,
  disabled,
}: {
  title: string;
  text?: string;
  work(): unknown;
  disabled?: boolean;
}): VNode {
  const onClick = (): void => {
    close();
    attempt(async () => work());
  };
  return (
    <button type="button" class="choice" disabled={disabled} onClick={onClick}>
      <b>{title}</b>
      {text && <span>{text}</span>}
    </button>
  );
}

async function withFile(work: (file: File) => Promise<void>): Promise<void> {
  const [file] = await chooseFiles();
  if (file) await work(file);
}

function Shipped({ use }: { use(name: string): unknown }): VNode {
  const [layouts, setLayouts] = useState<{ name: string; title: string }[]>([]);
  useEffect(() => void engine.call('layouts').then(setLayouts, complain), []);
  return (
    <>
      {layouts.length > 0 && <h3>Layouts that ship with Flatwright</h3>}
      <div class="choices small">
        {layouts.map(({ name, title }) => (
          <Choice title={title} work={() => use(name)} />
        ))}
      </div>
    </>
  );
}

export function InputChoices(): VNode {
  return (
    <>
      <div class="choices">
        {state.screen === 'designer' && (
          <Choice
            title="The sample"
            text="Work out the fields from the data"
            disabled={!state.sample}
            work={() => draft()}
          />
        )}
        <Choice
          title="A copybook or table"
          text="COBOL, a specification table, or a layout file"
          work={() => withFile((file) => useLayout(file, 'input'))}
        />
        <Choice
          title="Paste a table"
          text="A specification, copied from anywhere"
          work={() => update({ dialog: 'paste input' })}
        />
        <Choice title="Blank fixed width" text="Cut the fields yourself on the ruler" work={() => startBlank(true)} />
        <Choice title="Blank delimited" text="A field for each value" work={() => startBlank(false)} />
      </div>
      <Shipped use={startFromShipped} />
    </>
  );
}

function OutputChoices(): VNode {
  const blank = (settings: string, size: string = ''): void =>
    useAsOutput(
      `<output ${settings}>\n  <section code="row" isdetail="true">\n    <field code="Field1"${size}/>\n  </section>\n</output>`,
    );
  return (
    <>
      <div class="choices">
        <Choice
          title="Every input field"
          text="As CSV, or JSON Lines if records differ"
          work={() => usePlainOutput()}
        />
        <Choice
          title="A copybook or table"
          text="COBOL, a specification table, or a layout file"
          work={() => withFile((file) => useLayout(file, 'output'))}
        />
        <Choice
          title="Paste a table"
          text="A specification, copied from anywhere"
          work={() => update({ dialog: 'paste output' })}
        />
        <Choice
          title="Excel workbook"
          text="Every input field, with numbers and dates as such"
          work={() => usePlainOutput('xlsx')}
        />
        <Choice
          title="Blank CSV"
          text="Drag in the fields that you want"
          work={() => blank('format="delimited" headings="true"')}
        />
        <Choice
          title="Blank fixed width"
          text="Drag in fields, and set their sizes"
          work={() => blank('format="fixed"', ' size="10"')}
        />
        <Choice
          title="Like a file"
          text="Draft the whole template anew, from the sample and one of the wanted output"
          disabled={!state.sample}
          work={() => withFile(draft)}
        />
      </div>
      <Shipped use={async (name) => useAsOutput(await engine.call('outputIn', name))} />
    </>
  );
}

const TOTALS: Record<TotalChoice['name'], string> = {
  SUM: 'Sum',
  COUNT: 'Count',
  MIN: 'Least',
  MAX: 'Greatest',
  AVG: 'Average',
};

function TotalForm({ outline: { input }, output }: { outline: TemplateOutline; output: LayoutOutline }): VNode {
  const [name, names] = usePick('Total', Object.keys(TOTALS) as TotalChoice['name'][], (each) => TOTALS[each]);
  const details = input.sections.filter(({ isDetail }) => isDetail);
  const sections = [...details, ...input.sections.filter(({ isDetail }) => !isDetail)];
  const isOrdered = name === 'MIN' || name === 'MAX';
  const fields = sections
    .flatMap((section) => section.fields)
    .filter(({ type, code }) => code && (type === 'Numeric' || (isOrdered && type === 'Date')));
  const [of, subjects] = usePick<TotalChoice['of']>(
    'Of',
    name === 'COUNT' ? sections : fields,
    ({ reference }) => reference,
  );
  const groups = nodesOf(output.children).filter((node): node is GroupOutline => node.kind === 'group');
  const [scope, scopes] = usePick('Over', [output, ...groups], (each) =>
    each === output ? 'the whole file' : `each ${each.code}`,
  );
  return (
    <Form
      action="Add the total"
      submit={of && (() => act((edit) => addTotal(edit, { name: name!, of, scope: scope! })))}
    >
      {[names, subjects, scopes]}
      <p class="hint">
        {of
          ? 'It goes in a record after those that it covers.'
          : 'No input field is a number yet. Set a type to Numeric in the Input step.'}
      </p>
    </Form>
  );
}

function GroupForm({ outline: { input }, output }: { outline: TemplateOutline; output: LayoutOutline }): VNode {
  const sections = output.sections.filter(({ isDetail }) => isDetail);
  const [section, records] = usePick(
    'Records',
    sections,
    ({ reference }) => reference,
    Math.max(0, sections.indexOf(targetSection(output)!)),
  );
  const [key, keys] = usePick(
    'Group by',
    fieldsOf(input).filter(({ code }) => code),
    ({ reference }) => reference,
  );
  const [sorts, orders] = usePick('Order', [true, false], (each) =>
    each ? 'sort by it first' : 'keep the order of the input',
  );
  return (
    <Form action="Add the group" submit={section && key && (() => act((edit) => groupBy(edit, section, key, sorts!)))}>
      {[records, keys, orders]}
      <p class="hint">A new group starts whenever the value changes. Add a total over it for subtotals.</p>
    </Form>
  );
}

export function Dialogs(): VNode | null {
  const { dialog, question, outline } = state;
  const output = currentOutput();
  if (question) {
    return (
      <Dialog key="question" title="Are you sure?" onClose={() => question.answer(false)}>
        <p>{question.text}</p>
        <footer>
          <Button onClick={() => question.answer(false)}>Cancel</Button>
          <Button kind="primary" onClick={() => question.answer(true)}>
            {question.action}
          </Button>
        </footer>
      </Dialog>
    );
  }
  if (state.overlap) return <OverlapDialog overlap={state.overlap} />;
  if (dialog === 'paste input' || dialog === 'paste output')
    return <PasteDialog side={dialog === 'paste input' ? 'input' : 'output'} />;
  if (dialog === 'input')
    return (
      <Dialog title="Start the template anew from" onClose={close}>
        <InputChoices />
      </Dialog>
    );
  if (dialog === 'output')
    return (
      <Dialog title="Choose the target" onClose={close}>
        <OutputChoices />
      </Dialog>
    );
  if (dialog === 'join' && outline)
    return (
      <Dialog title={`Join ${state.joining!.file.name}`} onClose={close}>
        <JoinForm outline={outline} joining={state.joining!} />
      </Dialog>
    );
  if (!dialog || !outline || !output) return null;
  const Content = dialog === 'total' ? TotalForm : GroupForm;
  return (
    <Dialog title={`Add a ${dialog}`} onClose={close}>
      <Content outline={outline} output={output} />
    </Dialog>
  );
}
