import { wrongCall } from '../../node/failures';
import { openTemplate } from '../../node/load/open-template';
import type { Template } from '../../node/load/template';
import type { TemplateModel } from '../../language/template/model';
import type { Extensions } from '../../base/values/extensions';
import type { CommandContext } from './define-command';
import { loadSettings, type LoadFlags } from './options';

/** The template that `mirror` makes of the layout that the first operand names. */
export function mirrorTemplate(
  { operands, flags }: CommandContext<LoadFlags>,
  mirror: (model: TemplateModel, extensions: Extensions) => TemplateModel,
): Template {
  const name = operands[0]!;
  const transform = (model: TemplateModel, extensions: Extensions): TemplateModel => {
    if (model.outputs.length === 0) return mirror(model, extensions);
    throw wrongCall('not-a-layout', `${name} is a template, not a layout`, 'use convert, or name a <layout> file');
  };
  return openTemplate(name, { ...loadSettings(flags), transform });
}
