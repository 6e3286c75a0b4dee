import { loadOptions } from '../../../src/engine/compile';
import { readFileSync } from 'node:fs';
import { Editing } from '../../../src/apps/designer/actions/editing';
import { fieldsOf } from '../../../src/apps/designer/outline';
import { analyse, previewed } from '../../../src/apps/designer/worker/analyse';
import { DEFAULT_LIMITS as limits } from '../../../src/base/diagnostics/limits';
import { loadModel } from '../../../src/language/template/load';

export const shipped = (name) => readFileSync(new URL(`../../../templates/${name}`, import.meta.url));

const files = { read: (name) => ({ file: name, bytes: shipped(`${name}.xml`) }) };

/** What the page is told about a template and a sample. */
export function analysisOf(xml, data?, joined?) {
  const loaded = loadModel({ file: 't.xml', content: xml }, loadOptions({ files, limits }));
  const sample = data && previewed({ name: 'in.txt', bytes: Buffer.from(data), complete: true });
  return analyse({ file: 't.xml', xml, loaded }, sample, { parameters: {}, files: joined, now: '2026-01-31T00:00:00' });
}

/** The template after an action. `field` finds a field of either side by its label. */
export async function after(xml, action, data?) {
  const { outline } = await analysisOf(xml, data);
  const editing = new Editing(xml, outline);
  const field = (label) => [outline.input, ...outline.outputs].flatMap(fieldsOf).find((each) => each.label === label);
  action(editing, { field, input: outline.input, output: outline.outputs[0] });
  return editing.text;
}

export async function outputOf(xml, data, joined?) {
  const { outputs, problems } = await analysisOf(xml, data, joined);
  if (problems.some(({ severity }) => severity === 'error')) throw new Error(`${JSON.stringify(problems)}\n${xml}`);
  return outputs[0].flatMap(({ pieces }) => pieces).join('');
}

export const modelOf = (content) => loadModel({ file: 't.xml', content }, loadOptions({ files, limits })).model;
