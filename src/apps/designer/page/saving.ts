// What leaves the page: the template, a test case and the specification.
import {
  formatSettings,
  furtherFileName,
  inputFileName,
  isCaseName,
  SETTINGS_FILE,
} from '../../../tools/test/case-format';
import { Fault } from '../../../base/diagnostics/fault';
import { askServer } from '../ask-server';
import { LARGEST_CASE, toBase64 } from '../messages';
import { engine, isUnsaved, project, refresh, values } from './document';
import { ask, say, state, update } from './state';

export function stemOf(name: string): string {
  return name.replace(/(?<=.)(\.[^.]+)?(\.gz)?$/i, '');
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name.replace(/^.*[/\\]/, '') }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function downloadTemplate(): Promise<void> {
  const { file: path, xml } = project();
  download(path, new Blob([await engine.call('encodeTemplate', xml, state.spelling)], { type: 'application/xml' }));
  if (!state.server) update({ saved: { path, xml } });
}

/** False if the user chose to keep what is on disk. */
export async function saveTemplate(): Promise<boolean> {
  const { server, saved, spelling } = state;
  if (!server) return downloadTemplate().then(() => true);
  const { file: path, xml } = project();
  const content = toBase64(await engine.call('encodeTemplate', xml, spelling));
  const save = (replaces: string | true | undefined): Promise<{ digest: string }> =>
    askServer(server.token, 'template', { path, content, replaces });
  const result = await save(saved?.path === path ? saved.digest : undefined).catch(async (error: unknown) => {
    if (!(error instanceof Fault) || error.code !== 'file-exists') throw error;
    return (await ask(`${error.message}.`, 'Replace it')) ? save(true) : undefined;
  });
  if (!result) return false;
  update({ saved: { path, xml, digest: result.digest } });
  say(`Saved ${path}${state.analysis?.isValid === false ? ', which still has mistakes' : ''}`);
  // In another folder, the files that it names may be others.
  await engine.call('forgetFiles');
  refresh();
  return true;
}

export async function saveCase(name: string): Promise<void> {
  const [sample, server, given] = [state.sample!, state.server!, values()];
  if (name === '' || !isCaseName(name))
    throw new Fault('invalid-name', 'this cannot be the name of a case', { hint: 'use letters, digits and hyphens' });
  if (sample.size > LARGEST_CASE)
    throw new Fault('too-large', `${sample.name} is too large for a case`, { hint: 'use a sample of 16 MB or less' });
  const { files } = await engine.call('convert', project(), sample, given);
  if ((isUnsaved() || state.saved?.digest === undefined || state.saved.path !== state.path) && !(await saveTemplate()))
    return;
  const contents: [string, Blob][] = [
    [inputFileName(sample.name), sample],
    ...state.outline!.joins.map(({ code }): [string, Blob] => [
      furtherFileName(code, state.inputs[code]!.name),
      state.inputs[code]!,
    ]),
    [SETTINGS_FILE, new Blob([formatSettings({ params: given.parameters, now: given.now })])],
    ...files.map(({ caseName, content }): [string, Blob] => [caseName, content]),
  ];
  const encoded: Record<string, string> = {};
  for (const [file, content] of contents) encoded[file] = toBase64(new Uint8Array(await content.arrayBuffer()));
  const { folder } = await askServer(server.token, 'case', { template: state.path, name, files: encoded });
  say(`Saved the case ${folder}`);
}

export async function exportSpecification(): Promise<void> {
  const name = project().file.replace(/\.xml$/i, '.html');
  download(name, new Blob([await engine.call('specification', project())], { type: 'text/html' }));
}
