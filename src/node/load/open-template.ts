import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { TemplateError } from '../../base/diagnostics/errors';
import { explainingFault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { compileTemplate, type CompileOptions } from '../../engine/compile';
import { decodeDocument } from '../../base/values/encoding';
import { asOutput } from '../../language/template/as-output';
import { withImpliedColumns } from '../../language/template/columns';
import type { LayoutModel, TemplateModel } from '../../language/template/model';
import { resolveLimits } from '../check-options';
import { ifPossible, wrongCall, asWrongCall } from '../failures';
import type { LoadOptions } from '../options';
import { LOAD_OPTIONS, withOptionWarnings } from '../unknown-options';
import { suggestByTitle, suggestMappings } from './at-hand';
import { DiskFiles, readWithin } from './disk-files';
import { areUsed, toExtensions } from './extensions';
import { candidates, isFile, searchPath, suggestFile } from './search-path';
import { Template, type TemplateSource } from './template';

/** @internal The path of a template or layout that is given by path or by name. */
export function findTemplate(name: string, folders: readonly string[]): string {
  if (isFile(name) || ifPossible(() => statSync(name).isFIFO())) return name;
  const path = candidates(name, folders).find(isFile);
  if (path !== undefined) return path;
  const hint = suggestByTitle(name, folders) ?? suggestFile(basename(name), [dirname(name), ...folders]);
  throw wrongCall(
    'missing-template',
    `there is no template or layout ${quoted(name)}, here or on the search path`,
    hint,
  );
}

/** @internal Loads a template or a layout file. */
export function openTemplate(source: string, options: LoadOptions & Pick<CompileOptions, 'transform'> = {}): Template {
  if (typeof source !== 'string') throw wrongCall('invalid-option', 'a template must be XML text, a path or a name');
  const limits = resolveLimits(options.limits);
  const folders = searchPath(options.templates);
  const path = /^\s*</.test(source) ? undefined : findTemplate(source, folders);
  const bytes =
    path === undefined
      ? Buffer.from(source)
      : explainingFault(asWrongCall, () => readWithin(path, 'templateSize', limits));
  const name = path ?? 'template';
  const files = new DiskFiles(path, folders, limits);
  const offered = toExtensions(options);
  const { plan, kind, diagnostics } = compileTemplate(
    { file: name, content: path === undefined ? source : bytes },
    { files, limits, extensions: offered, transform: options.transform },
  );
  if (!plan) throw new TemplateError(diagnostics.filter(({ severity }) => severity !== 'note'));
  const extensions = areUsed(offered) ? offered : undefined;
  const used = new Map([...files.used, ...(options.pluginFiles ?? [])]);
  return new Template({ plan, kind, diagnostics, name, path, bytes, used, extensions });
}

function isDefinitionTable(bytes: Uint8Array): boolean {
  const tables =
    require('../../language/import/table/definition') as typeof import('../../language/import/table/definition');
  const { text } = decodeDocument(bytes);
  return !/^\s*</.test(text) && tables.isDefinitionTable(text.replace(/\r\n?/g, '\n'));
}

/** @internal The template for a conversion, which needs an output. A definition table takes a CSV file with headings. */
export function resolveTemplate(source: TemplateSource, options: LoadOptions): Template {
  if (source instanceof Template && (options.limits ?? options.types ?? options.functions) !== undefined) {
    const message = `a loaded template already has its ${options.limits ? 'limits' : 'types and functions'}`;
    throw wrongCall('invalid-option', message, 'pass them to loadTemplate');
  }
  const template = source instanceof Template ? source : openTemplate(source, options);
  const { plan, name } = template.contents;
  if (plan.outputs.length > 0) return template;
  if (typeof source === 'string' && isDefinitionTable(template.contents.bytes)) {
    const transform = (model: TemplateModel): TemplateModel => {
      const input: LayoutModel = { format: 'delimited', headings: true, place: model.place, children: [] };
      return withImpliedColumns({ ...model, input, outputs: [asOutput(model.input)] }, resolveLimits(options.limits));
    };
    return openTemplate(source, { ...options, transform });
  }
  const hint =
    suggestMappings(name, [dirname(name), ...searchPath(options.templates)]) ??
    'use it with check, read or write, or name it in a template: <input layout="..."/>';
  throw wrongCall('not-a-template', `${name} is a layout, which has no output`, hint);
}

/** Loads XML text, a path or a name on the search path. Throws a `TemplateError` that lists every mistake. */
export async function loadTemplate(source: string, options: LoadOptions = {}): Promise<Template> {
  const { templates, limits, types, functions } = options;
  const template = openTemplate(source, { templates, limits, types, functions });
  return withOptionWarnings(template, 'loadTemplate', options, LOAD_OPTIONS);
}
