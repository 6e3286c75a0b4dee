import { loadOptions } from '../../../src/engine/compile';
import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { loadModel } from '../../../src/language/template/load';

type Content = string | Uint8Array;

/** Loads `content` as t.xml, with other files in memory. */
export function load(content: Content, files: Record<string, Content> = {}, limits = {}, more = {}) {
  const read = (file: string) => {
    if (!Object.hasOwn(files, file)) throw new Fault('missing-file', `there is no file ${file}`);
    const found = files[file]!;
    return { file, bytes: typeof found === 'string' ? Buffer.from(found) : found };
  };
  return loadModel(
    { file: 't.xml', content },
    { ...loadOptions({ files: { read }, limits: { ...DEFAULT_LIMITS, ...limits } }), importLayout: undefined, ...more },
  );
}

/** Without places. */
export const bare = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (key, inner) => (key === 'place' || key === 'places' ? undefined : inner)));

/** The model of a template that must have no mistake. */
export function modelOf(...given: Parameters<typeof load>) {
  const { model, diagnostics } = load(...given);
  if (diagnostics.length > 0) throw new Error(JSON.stringify(diagnostics));
  return bare(model);
}

/** Each diagnostic as one line. */
export const mistakes = (...given: Parameters<typeof load>) =>
  load(...given).diagnostics.map(
    ({ place, code, message, hint }) =>
      `${[place?.file, place?.line, place?.column].filter(Boolean).join(':')} ${code}: ${message}${hint ? ` (${hint})` : ''}`,
  );

export const codes = (...given: Parameters<typeof load>) => load(...given).diagnostics.map(({ code }) => code);

/** A layout file with one section. */
export const layout = (fields: string, properties = '') =>
  `<layout ${properties}><section>${fields}</section></layout>`;

export const fieldOf = (field: string) => modelOf(layout(field)).input.children[0].members[0];
