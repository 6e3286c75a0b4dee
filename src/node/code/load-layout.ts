import { wrongCall } from '../failures';
import { openTemplate } from '../load/open-template';
import type { Template } from '../load/template';
import type { LoadOptions } from '../options';
import type { TemplateModel } from '../../language/template/model';
import { LOAD_OPTIONS, withOptionWarnings } from '../unknown-options';
import { blueprintOf, withKeys } from './blueprint';
import { Layout, type LayoutTypes, type UnknownTypes } from './layout';

/** @internal */
export function openLayout(source: string, options: LoadOptions): Template {
  const transform = (model: TemplateModel): TemplateModel => {
    if (model.outputs.length === 0) return withKeys(model);
    const name = /^\s*</.test(source) ? 'this XML' : source;
    throw wrongCall('not-a-layout', `${name} is a template, not a layout`, 'name a file whose root is <layout>');
  };
  return openTemplate(source, { ...options, transform });
}

/** Loads a layout file: XML text, a path or a name on the search path. `flatwright types` writes its `Types`. */
export async function loadLayout<Types extends LayoutTypes = UnknownTypes>(
  source: string,
  options: LoadOptions = {},
): Promise<Layout<Types>> {
  const template = withOptionWarnings(openLayout(source, options), 'loadLayout', options, LOAD_OPTIONS);
  return new Layout(blueprintOf(template));
}
