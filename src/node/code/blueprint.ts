// All that a `Layout` knows: its model, the shape of its objects, and the templates that read and write them.
import { TemplateError } from '../../base/diagnostics/errors';
import type { Audience } from '../../base/diagnostics/phrase';
import { createPlan } from '../../engine/plan/plan';
import { Template, type TemplateContents } from '../load/template';
import type { FieldModel, MemberModel, NodeModel, TemplateModel } from '../../language/template/model';
import { withCodes } from '../../engine/mirror';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import type { CodeOnly } from './define/to-model';
import type { DataForm } from './form';
import { shapeOf, type DataShape } from './shape';

/** What the layout came from. */
export type CodeOrigin = Omit<TemplateContents, 'plan'> &
  Pick<TemplateContents['plan'], 'limits'> & { audience: Audience };

export interface Blueprint {
  origin: CodeOrigin;
  model: TemplateModel;
  shape: DataShape;
  codeOnly: CodeOnly[];
}

/** Plans a model of this layout. Warnings are those of the layout itself. */
export function templateOf({ limits, audience, ...origin }: CodeOrigin, model: TemplateModel): Template {
  const { plan, diagnostics } = createPlan(model, { limits, audience, extensions: origin.extensions ?? NO_EXTENSIONS });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new TemplateError(errors);
  return new Template({ ...origin, plan, diagnostics: model.outputs.length > 0 ? origin.diagnostics : diagnostics });
}

/** Gives a code to all that needs a key in an object. */
export function withKeys(model: TemplateModel): TemplateModel {
  const keyed = (node: NodeModel): NodeModel => {
    if (node.kind === 'group') return { ...node, children: node.children.map(keyed) };
    let blocks = 0;
    const member = (each: MemberModel): MemberModel => {
      if (each.kind === 'field') return each;
      const code = each.code ?? (each.repeat === undefined ? undefined : `block${++blocks}`);
      return { ...each, code, members: each.members.map(member) };
    };
    return { ...node, members: node.members.map(member) };
  };
  return { ...model, input: { ...model.input, children: withCodes(model.input.children, '').map(keyed) } };
}

export function blueprintOf(
  { contents: { plan, ...contents } }: Template,
  code?: { forms: ReadonlyMap<FieldModel, DataForm>; codeOnly: CodeOnly[] },
): Blueprint {
  const audience: Audience = code ? ['code', 'library'] : ['library'];
  return {
    origin: { ...contents, limits: plan.limits, audience },
    model: plan.model,
    shape: shapeOf({ ...plan.input, audience }, code?.forms ?? new Map()),
    codeOnly: code?.codeOnly ?? [],
  };
}
