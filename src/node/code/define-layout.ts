import { TemplateError } from '../../base/diagnostics/errors';
import type { TemplateModel, FieldModel, LayoutModel, MemberModel, NodeModel } from '../../language/template/model';
import { validateModel } from '../../language/template/validate';
import { resolveLimits } from '../check-options';
import { wrongCall } from '../failures';
import { toExtensions } from '../load/extensions';
import { blueprintOf, templateOf, type CodeOrigin } from './blueprint';
import type { Inferred } from './define/inference';
import type { LayoutOptions, RecordOptions } from './define/options';
import type { Member, Only, Part } from './define/parts';
import { ModelBuilder } from './define/to-model';
import { Layout } from './layout';

/** A file of one kind of record has `fields`, and any other has `sections`. */
export interface LayoutDefinition extends LayoutOptions, RecordOptions {
  fields?: readonly Member[];
  sections?: readonly Part[];
}

// In code a number's default is a value. The model holds text, which may also be taken as the field writes it.

/** Text that reads as the value either way: `5` could be 0.05 with a scale, and `1.125` a thousand with a comma. */
function unambiguous(text: string, { scale }: FieldModel, decimal: string | undefined): string {
  if (!scale) return text.replace('.', () => decimal ?? '.');
  const [integer, fraction = ''] = text.split('.');
  return `${integer}.${fraction.padEnd(decimal !== undefined && fraction.length === 3 ? 4 : 1, '0')}`;
}

function spellDefaults(part: LayoutModel | NodeModel | MemberModel, inherited?: string): void {
  const decimal = part.decimal ?? inherited;
  if ('children' in part || 'members' in part) {
    for (const inner of 'children' in part ? part.children : part.members) spellDefaults(inner, decimal);
  } else if (part.type === 'Numeric' && /^-?\d+(\.\d+)?$/.test(part.default ?? '')) {
    part.default = unambiguous(part.default!, part, decimal);
  }
}

/** Describes a file. Throws a `TemplateError` that lists every mistake. */
export function defineLayout<const Definition extends LayoutDefinition>(
  definition: Only<Definition, LayoutDefinition>,
): Layout<Inferred<Definition>> {
  if (typeof definition !== 'object' || definition === null || Array.isArray(definition))
    throw wrongCall('invalid-option', 'defineLayout takes an object', 'write { fields: [...] } or { sections: [...] }');
  const builder = new ModelBuilder(definition);
  const model: TemplateModel = { parameters: [], lookups: [], input: builder.layout(definition), outputs: [] };
  const origin: CodeOrigin = {
    kind: 'layout',
    name: definition.name ?? 'layout',
    path: undefined,
    bytes: new Uint8Array(),
    used: new Map(),
    diagnostics: [],
    audience: ['code', 'library'],
    limits: resolveLimits(definition.limits),
    extensions: toExtensions(builder),
  };
  const mistakes = [...builder.mistakes.diagnostics, ...validateModel(model, origin.audience)];
  if (mistakes.length > 0) throw new TemplateError(mistakes);
  spellDefaults(model.input);
  return new Layout(blueprintOf(templateOf(origin, model), builder));
}
