// The part of loading that needs no Node, so that a browser can use it.
import type { Diagnostic } from '../base/diagnostics/diagnostic';
import type { Limits } from '../base/diagnostics/limits';
import { importLayout } from '../language/import/named-layout';
import { createPlan, type Plan } from './plan/plan';
import type { TemplateFiles } from '../language/template/files';
import { FORMATS } from '../formats';
import { TABLES } from '../formats/delimited/tables';
import { loadModel, type ModelOptions } from '../language/template/load';
import type { TemplateModel } from '../language/template/model';
import { NO_EXTENSIONS, type Extensions } from '../base/values/extensions';

export interface CompileOptions {
  files: TemplateFiles;
  limits: Limits;
  extensions?: Extensions;
  /** Changes the model before it is planned, as `read` and `write` do. */
  transform?(model: TemplateModel, extensions: Extensions): TemplateModel;
}

export interface Compiled {
  /** Absent if any diagnostic is an error. */
  plan: Plan | undefined;
  kind: 'template' | 'layout';
  diagnostics: Diagnostic[];
}

/** Adds the line of the template to each diagnostic that has no excerpt yet. */
function withExcerpts(diagnostics: Diagnostic[], texts: Map<string, string>): Diagnostic[] {
  const lines = new Map<string, string[] | undefined>();
  return diagnostics.map((diagnostic) => {
    const { place, excerpt } = diagnostic;
    if (excerpt || !place) return diagnostic;
    if (!lines.has(place.file)) lines.set(place.file, texts.get(place.file)?.split(/\r\n?|\n/));
    const text = lines.get(place.file)?.[place.line - 1]?.replaceAll('\t', ' ');
    if (text === undefined || place.column === undefined) return diagnostic;
    const word = /^<?[\w.-]+(="[^"]*")?/.exec(text.slice(place.column - 1, place.column + 200));
    return { ...diagnostic, excerpt: { text, span: { start: place.column - 1, length: word?.[0].length ?? 1 } } };
  });
}

/** The template's own come first. Two layers that find the same mistake are one message. */
function byPlace(diagnostics: Diagnostic[], file: string): Diagnostic[] {
  const distinct = new Map(diagnostics.map((each) => [JSON.stringify([each.place, each.field, each.message]), each]));
  const files = [...new Set([file, ...diagnostics.map(({ place }) => place?.file)])];
  return [...distinct.values()].sort(
    ({ place: left }, { place: right }) =>
      files.indexOf(left?.file) - files.indexOf(right?.file) ||
      (left?.line ?? 0) - (right?.line ?? 0) ||
      (left?.column ?? 0) - (right?.column ?? 0),
  );
}

/** Adds what the language is handed from the layers above it. */
export function loadOptions({ files, limits }: Pick<ModelOptions, 'files' | 'limits'>): ModelOptions {
  return { files, limits, formats: FORMATS, tables: TABLES, importLayout };
}

/** Finds every mistake at once, and never throws for one. */
export function compileTemplate(
  source: { file: string; content: string | Uint8Array },
  { files, limits, extensions = NO_EXTENSIONS, transform }: CompileOptions,
): Compiled {
  const { model, kind, diagnostics: loading, texts } = loadModel(source, loadOptions({ files, limits }));
  const planned = model && createPlan(transform ? transform(model, extensions) : model, { limits, extensions });
  const diagnostics = withExcerpts(byPlace([...loading, ...(planned?.diagnostics ?? [])], source.file), texts);
  const failed = diagnostics.some(({ severity }) => severity === 'error');
  return { plan: failed ? undefined : planned?.plan, kind, diagnostics };
}
