import type { LoadOptions } from '../options';
import { LOAD_OPTIONS, withOptionWarnings } from '../unknown-options';
import { openTemplate } from './open-template';
import type { Template } from './template';

/** Loads XML text, a path or a name on the search path. Throws a `TemplateError` that lists every mistake. */
export async function loadTemplate(source: string, options: LoadOptions = {}): Promise<Template> {
  const { templates, limits, types, functions } = options;
  const template = openTemplate(source, { templates, limits, types, functions });
  return withOptionWarnings(template, 'loadTemplate', options, LOAD_OPTIONS);
}
