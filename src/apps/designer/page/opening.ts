// The ways to begin: from the server's template, from files, or from a layout.
import { isLayoutFile, rootName } from '../../../language/template/xml';
import { Fault } from '../../../base/diagnostics/fault';
import { asElement, replaceLayout } from '../actions/structure';
import { askServer } from '../ask-server';
import { fromBase64 } from '../messages';
import type { Choice } from '../worker/specification';
import { act, editor, engine, isUnsaved, now, project, refresh, setText } from './document';
import { EngineClient } from './engine-client';
import { useSheet } from './guide/actions';
import { restoreWork } from './reload';
import { stemOf } from './saving';
import { ask, currentOutput, say, state, update } from './state';

const LONGEST_DRAFT = 45_000;
const ROOT_WITHIN = 64 * 1024;
const TOKEN_KEY = 'flatwright-token';

export async function readXml(file: File): Promise<string> {
  return (await engine.call('decodeTemplate', file.name, new Uint8Array(await file.arrayBuffer()))).xml;
}

/** Any other XML is data, which may be of any size. */
async function isTemplateOrLayout(file: File): Promise<boolean> {
  if (!/\.xml$/i.test(file.name)) return false;
  const start = (await file.slice(0, ROOT_WITHIN).text()).replace(/[\0\ufffd]/g, '');
  return /^(setting|layout)$/i.test(rootName(start) ?? '');
}

async function openTemplate(path: string, bytes: Uint8Array, digest?: string): Promise<void> {
  const { xml, spelling } = await engine.call('decodeTemplate', path, bytes);
  const screen = isLayoutFile(xml) || state.screen === 'designer' ? 'designer' : 'operator';
  update({ path, spelling, saved: { path, xml, digest }, notes: [], screen });
  setText(xml, false);
}

/** The token leaves the address bar, and stays with this tab. */
function takeToken(): string | undefined {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname);
  }
  return given ?? sessionStorage.getItem(TOKEN_KEY) ?? undefined;
}

/** A hosted page can be given a template that lies on the same site. */
async function openHosted(name: string): Promise<void> {
  const url = new URL(name, location.href);
  const response = url.origin === location.origin ? await fetch(url) : undefined;
  if (!response?.ok) throw new Fault('missing-template', `this site has no template ${name}`);
  await openTemplate(name.replace(/^.*\//, ''), new Uint8Array(await response.arrayBuffer()));
}

export async function begin(): Promise<void> {
  try {
    const [token, hosted] = [takeToken(), new URLSearchParams(location.search).get('template')];
    if (token === undefined)
      return (await restoreWork(hosted !== null)) || !hosted ? undefined : await openHosted(hosted);
    const { folder, template, data } = await askServer(token, 'session', {});
    update({ server: { token, folder }, path: template?.path ?? '' });
    if (await restoreWork(template?.content !== undefined)) return;
    if (data) return await lookAt(new File([fromBase64(data.content)], data.name));
    if (template?.content !== undefined && state.screen !== 'guide' && state.screen !== 'viewer')
      await openTemplate(template.path, fromBase64(template.content), template.digest);
    // A template that is yet to be made says what the job is.
    else if (template && state.screen === 'loading') update({ job: 'map' });
  } finally {
    if (state.screen === 'loading') update({ screen: 'welcome' });
  }
}

/** The address of a designer that was started again on the same port does not reload the page, so no work is lost. */
export async function reconnect(): Promise<void> {
  const token = takeToken();
  if (token !== undefined) update({ server: { token, folder: (await askServer(token, 'session', {})).folder } });
}

export async function useSample(sample: File): Promise<void> {
  await engine.call('useSample', sample);
  update({ sample, row: undefined, picked: undefined, written: undefined });
  refresh();
}

/** Back to the first page. */
export async function startOver(): Promise<void> {
  const isCorrected = state.guide?.sheet?.rows.some(({ originals, isSetAside }) => originals ?? isSetAside);
  const lost = isUnsaved()
    ? `${state.path} has changes that are not saved.`
    : isCorrected && 'Your corrections are kept only here.';
  if (lost && !(await ask(lost, 'Discard them'))) return;
  await engine.call('useSample', undefined);
  update({ screen: 'welcome', job: undefined, guide: undefined, inspection: undefined, analysis: undefined });
  update({
    path: '',
    saved: undefined,
    sample: undefined,
    companions: [],
    inputs: {},
    parameters: {},
    notes: [],
    step: 'Input',
  });
  setText('', false);
}

async function lookAt(file: File): Promise<void> {
  const inspection = await engine.call('inspect', file, now());
  await useSample(file);
  update({ screen: 'viewer', inspection });
}

/** Starts the template anew. Undo brings the earlier one back. */
export function startWith(xml: string, name: string, notes: string[] = []): void {
  const stem = stemOf(name).replace(/[^\p{L}\p{N}_-]+/gu, '-');
  // It must not take the name of a sample that is XML.
  const path = state.path || (/\.xml$/i.test(state.sample?.name ?? '') ? `${stem}-template.xml` : `${stem}.xml`);
  update({ screen: 'designer', step: 'Input', dialog: undefined, path, notes });
  setText(xml, editor.state.doc.length > 0);
}

export async function draft(like?: File): Promise<void> {
  // A file that is no flat file can keep a draft busy, so it gets a thread that can be stopped.
  const drafter = new EngineClient();
  const late = new Promise<never>((_resolve, reject) => {
    const hint = 'check that it is a flat file, or start from a copybook or a blank layout';
    setTimeout(reject, LONGEST_DRAFT, new Fault('no-draft', `no layout was found in ${state.sample!.name}`, { hint }));
  });
  const { xml, notes } = await Promise.race([drafter.call('draft', state.sample!, like), late]).finally(() =>
    drafter.stop(),
  );
  startWith(xml, state.sample!.name, notes);
  if (like) update({ step: 'Output' });
}

export async function startFromShipped(name: string): Promise<void> {
  startWith(await engine.call('startFrom', name), `from-${name}`);
}

/** One field for the whole record, ready to be cut on the ruler; or a field for each value. */
export async function startBlank(isFixed: boolean): Promise<void> {
  const lines = state.analysis?.records.slice(0, 100).map(({ text }) => text) ?? [];
  const countBy = (mark: string): number => lines[0]?.split(mark).length ?? 1;
  const size = Math.max(...lines.map((line) => [...line].length), lines.length > 0 ? 1 : 80);
  const count = isFixed ? 1 : Math.max(...[...',;\t|'].map(countBy));
  const fields = Array.from(
    { length: count },
    (_, index) => `<field code="Field${index + 1}"${isFixed ? ` size="${size}"` : ''}/>`,
  );
  const xml = `<layout format="${isFixed ? 'fixed' : 'delimited'}"><section code="detail" isdetail="true">${fields.join('')}</section></layout>`;
  startWith(await engine.call('plainTemplate', { ...project(), xml }), state.sample?.name ?? 'template');
}

export function useAsOutput(xml: string): void {
  update({ dialog: undefined, selected: undefined, picked: undefined, written: undefined });
  act((edit) => {
    const output = currentOutput();
    if (!output) return void edit.place({ inside: edit.root }, xml);
    replaceLayout(edit, output, xml);
    if (output.code) edit.set(edit.element(output), 'code', output.code);
  });
  refresh();
}

export async function usePlainOutput(format?: string): Promise<void> {
  useAsOutput(asElement(await engine.call('plainTemplate', project(), format), 'output', 'output'));
}

/** A layout file, a copybook or a specification table, as the input of a new template or as the output of this one. */
export async function useLayout(file: File, side: 'input' | 'output', choice: Choice = {}): Promise<void> {
  const isXml = /\.xml$/i.test(file.name);
  const { xml, notes, overlap } = isXml
    ? { xml: await readXml(file), notes: [], overlap: undefined }
    : await engine.call('importLayout', file, side, choice);
  update({ overlap: overlap && { ...overlap, file, side } });
  if (!isLayoutFile(xml))
    throw new Fault('not-a-layout', `${file.name} is not a layout file`, { hint: 'its root must be <layout>' });
  if (side === 'input')
    return startWith(await engine.call('plainTemplate', { ...project(), xml }), (state.sample ?? file).name, notes);
  useAsOutput(asElement(await engine.call('wholeInput', { ...project(), xml }), 'layout', 'output'));
  // The doubts about the input are still open.
  const kept = state.notes.filter((note) => !note.startsWith('output'));
  update({ notes: [...kept, ...notes.map((note) => (note.startsWith('output') ? note : `output: ${note}`))] });
}

/** Copies the input's layout file into the template, where its fields can be cut and renamed. */
export async function inlineInput(): Promise<void> {
  const xml = asElement(await engine.call('wholeInput', project()), 'layout', 'input');
  act((edit) => replaceLayout(edit, edit.outline.input, xml));
}

async function openDropped(file: File): Promise<boolean> {
  if (isUnsaved() && !(await ask(`${state.path} has changes that are not saved.`, 'Discard them'))) return false;
  await openTemplate(file.name, new Uint8Array(await file.arrayBuffer()));
  return true;
}

/** Sorts out whatever was dropped: a template, the layout and lookup files that it names, and a file of data. */
export async function takeFiles(files: File[]): Promise<void> {
  const areOurs = await Promise.all(files.map(isTemplateOrLayout));
  const documents = await Promise.all(
    files.filter((_, index) => areOurs[index]).map(async (file) => ({ file, xml: await readXml(file) })),
  );
  const isOpen = editor.state.doc.length > 0;
  const template = documents.find(({ xml }) => !isLayoutFile(xml));
  const texts = [template?.xml ?? project().xml, ...documents.map(({ xml }) => xml)].join('\n');
  const isNamed = ({ name }: File): boolean =>
    [name, name.replace(/\.xml$/i, '')].some((each) =>
      [...texts.matchAll(/\b(?:file|layout|schema)(?:\s*=\s*["']|>)([^"'<]*)/g)].some(
        ([, path]) => path!.replace(/^.*[/\\]/, '') === each,
      ),
    );
  const companions = files.filter((file) => file !== template?.file && isNamed(file));
  const rest = files.filter((file) => file !== template?.file && !companions.includes(file));
  const layout = rest.find((file) => areOurs[files.indexOf(file)] || /\.(xsd|cpy|cbl|cob|copy)$/i.test(file.name));
  const [data, ...others] = rest.filter((file) => file !== layout);
  update({
    companions: [
      ...state.companions.filter(({ name }) => !companions.some((file) => file.name === name)),
      ...companions,
    ],
  });
  if (template && !(await openDropped(template.file))) return;
  const isAlone = data !== undefined && !template && !layout;
  if (isAlone && state.screen === 'guide') await useSheet(data);
  else if (isAlone && (state.screen === 'viewer' || (state.screen === 'welcome' && state.job === 'look')))
    await lookAt(data);
  else if (data) await useSample(data);
  const isForTemplate = state.screen === 'welcome' && (state.job === 'make' || state.job === 'convert');
  if (layout) await useLayout(layout, isOpen && state.step === 'Output' ? 'output' : 'input');
  else if (isAlone && isForTemplate)
    say(`${data.name} is ready. Now choose ${state.job === 'make' ? 'the kind of file' : 'the template'}`);
  else if (isAlone && !isOpen && state.screen !== 'guide' && state.screen !== 'viewer') await draft();
  else refresh();
  if (others.length > 0)
    say(`One file at a time: ${data!.name} was taken, and ${others.map(({ name }) => name).join(', ')} not`);
}

export function chooseFiles(accept?: string, multiple: boolean = false): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept: accept ?? '', multiple });
    input.onchange = input.oncancel = () => resolve([...input.files!]);
    input.click();
  });
}
