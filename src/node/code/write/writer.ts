import type { Section } from '../../../language/layout/layout';
import { writingModel } from '../../../engine/mirror';
import { repeats } from '../../../engine/plan/tree';
import type { Template } from '../../load/template';
import type { Report } from '../../report';
import type { Endpoints } from '../../run';
import { allNodes } from '../../../language/template/tree';
import { templateOf, type Blueprint } from '../blueprint';
import type { GenerateOptions } from '../options';
import { runInTerms } from '../running';
import { isMade } from '../shape';
import { GENERATE_OPTIONS, withOptionWarnings } from '../../unknown-options';
import { Lines } from './lines';
import { atObject, PATH_CODE } from './messages';
import { fieldsEncoder, type FieldsEncoder } from './record-line';

const SOURCE = 'objects';

function writingTemplate({ origin, model, shape }: Blueprint): Template {
  const mirror = writingModel(model, origin.extensions);
  const inputs = allNodes(mirror.input.children).filter((node) => node.kind === 'section');
  for (const section of shape.layout.sections) {
    const input = inputs[section.index]!;
    input.members.unshift({ kind: 'field', code: PATH_CODE });
    if (!isMade(shape, section)) input.min = section.model.min;
    else if (!section.parent.parent && !repeats(section)) input.min = 0;
  }
  return templateOf(
    { ...origin, audience: ['objects', ...origin.audience] },
    { ...mirror, input: { ...mirror.input, encoding: 'utf-8' } },
  );
}

export class ObjectWriter {
  private template: Template | undefined;
  private readonly encoders: Map<Section, FieldsEncoder>;

  constructor(private readonly blueprint: Blueprint) {
    const { layout, entries } = blueprint.shape;
    const { limits } = blueprint.origin;
    this.encoders = new Map(layout.sections.map((each) => [each, fieldsEncoder(entries.get(each)!, layout, limits)]));
  }

  write(
    data: unknown,
    options: GenerateOptions,
    outputOf: (template: Template) => Endpoints['output'],
  ): Promise<Report> {
    const { shape } = this.blueprint;
    const prepare = (): { template: Template; endpoints: Endpoints } => {
      const template = (this.template ??= writingTemplate(this.blueprint));
      const chunks = new Lines(shape, this.encoders).of(data);
      // Ending the walk ends the caller's iterators too.
      const close = (): void => void chunks.return().catch(() => undefined);
      const input = { name: SOURCE, repeatable: false, open: () => chunks, close };
      return {
        template: withOptionWarnings(template, 'generate', options, GENERATE_OPTIONS),
        endpoints: { input: () => input, output: outputOf(template) },
      };
    };
    return runInTerms((diagnostic) => atObject(diagnostic, SOURCE), prepare, options);
  }
}
