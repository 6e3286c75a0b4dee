// The plan of a template, as the outline that the page draws and edits.
import { defaultOf } from '../../../engine/parameters';
import { FORMATS } from '../../../formats';
import type { Place, Span } from '../../../base/diagnostics/diagnostic';
import { suggestMatches } from '../../../tools/init/matches';
import type { Field, Layout, Member, Node, Section } from '../../../language/layout/layout';
import { startersOf } from '../../../engine/grammar';
import type { Formula, OutputPlan, Plan } from '../../../engine/plan/plan-types';
import { isOmitted, unitOf } from '../../../engine/plan/tree';
import { sourcesOf } from '../../../engine/trace/sources';
import type { Described } from '../../../language/template/model';
import { vocabularyOf, type ElementKind } from '../../../language/template/vocabulary';
import { fieldsOf, wordFor } from '../outline';
import type { FieldOutline, LayoutOutline, NodeOutline, TemplateOutline, SectionOutline } from '../outline';

/** Gives the offset of a place in the template, and nothing for a place in another file. */
export type Locate = (place: Place | undefined) => number | undefined;

const MOST_SPANS = 500;
/** The formats without their code, which cannot be sent to the page. */
const traitsOf = <Given>(given: Given): Given => JSON.parse(JSON.stringify(given)) as Given;
const TRAITS: TemplateOutline['formats'] = traitsOf(FORMATS);

function fieldKey(side: string, field: Field): string {
  return `${side}/s${field.section.index}/f${field.section.fields.indexOf(field)}`;
}

function propertiesOf(kind: ElementKind, model: Described): Record<string, string> {
  const { properties } = vocabularyOf(kind);
  const values = model as Record<string, unknown>;
  const given = [...properties]
    .map(([name, property]) => [name, values[name] ?? values[property['x-from'] ?? name]])
    .filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, [value].flat().join(', ')]));
}

function collectSpans(members: Member[], base: number, isFixed: boolean, spans: Map<Field, Span[]>): void {
  for (const member of members) {
    const start = base + member.offset;
    if (member.kind === 'field') {
      const list = spans.get(member) ?? [];
      if (member.derived === undefined) list.push({ start, length: isFixed ? (member.size ?? 0) : 1 });
      spans.set(member, list);
      continue;
    }
    if (member.isMeasured) return;
    const count = member.repeat.kind === 'count' && !member.variable && !member.components ? member.repeat.count : 1;
    for (let index = 0; index < Math.min(count, MOST_SPANS); index++)
      collectSpans(member.members, start + index * member.extent, isFixed, spans);
    if (member.variable) return;
  }
}

function inputsOf(plan: Plan, formula: Formula | undefined): FieldOutline['sources'] {
  return sourcesOf(plan, [formula], true).flatMap(({ part, isTotal }) =>
    part.kind === 'field' && plan.input.sections.includes(part.section)
      ? { key: fieldKey('input', part), isTotal }
      : [],
  );
}

class Describer {
  private readonly sections: SectionOutline[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly layout: Layout,
    private readonly side: string,
    private readonly locate: Locate,
    private readonly output?: OutputPlan,
  ) {}

  describe(): LayoutOutline {
    const { layout, side, sections } = this;
    const children = layout.root.children.map((node) => this.node(node));
    return { ...this.part('layout', side, layout.model), format: traitsOf(layout.format), children, sections };
  }

  private part<Kind extends ElementKind>(
    kind: Kind,
    key: string,
    model: Described,
  ): Pick<FieldOutline, 'key' | 'side' | 'code' | 'at' | 'properties'> & { kind: Kind } {
    const { side } = this;
    return { kind, key, side, code: model.code, at: this.locate(model.place), properties: propertiesOf(kind, model) };
  }

  private node(node: Node): NodeOutline {
    const common = { isDetail: node.detail, isOmitted: isOmitted(node) };
    if (node.kind === 'group') {
      const key = `${this.side}/g${this.layout.groups.indexOf(node)}`;
      const children = node.children.map((child) => this.node(child));
      return { ...this.part('group', key, node.model), ...common, children };
    }
    const unit = unitOf(node.parent) as Node;
    const section: SectionOutline = {
      ...this.part('section', `${this.side}/s${node.index}`, node.model),
      ...common,
      index: node.index,
      reference: wordFor(node.code),
      openers: unit.parent ? startersOf(unit).map(({ index }) => index) : [],
      fields: this.fields(node),
    };
    this.sections.push(section);
    return section;
  }

  private fields(section: Section): FieldOutline[] {
    const spans = new Map<Field, Span[]>();
    collectSpans(section.members, 0, this.layout.format.hasPositions, spans);
    const prefix = section.model.code === undefined ? '' : `${wordFor(section.code)}|`;
    return section.fields.map((field) => {
      const { code, model } = field;
      const sources = inputsOf(this.plan, this.output?.values.get(field)?.formula);
      const filling = model.source ?? model.formula ?? model.control ?? model.value ?? model.identifier;
      const isFilled = (filling ?? model.default ?? field.derived) !== undefined || sources.length > 0;
      return {
        ...this.part('field', fieldKey(this.side, field), model),
        section: section.index,
        label: field.label,
        reference: prefix + wordFor(code ?? ''),
        type: field.type,
        spans: spans.get(field) ?? [],
        inBlock: field.block !== undefined,
        sources,
        isBlank: this.output !== undefined && code !== undefined && !isFilled,
        suggestion: undefined,
      };
    });
  }
}

function suggestSources(input: LayoutOutline, output: LayoutOutline): void {
  const named = (fields: FieldOutline[]): (Record<string, unknown> & { field: FieldOutline; code?: string })[] =>
    fields.map((field) => ({ ...field.properties, field }));
  const offered = named(fieldsOf(input).filter(({ properties }) => properties.identifier === undefined));
  for (const { fields, isOmitted, isDetail, openers } of output.sections) {
    const open = named(fields.filter(({ isBlank }) => isBlank));
    if (isOmitted || open.length === 0) continue;
    // A record that is written once has no detail of its own to take a value from.
    const atHand = offered.filter(
      ({ field }) => isDetail || openers.length > 0 || !input.sections[field.section]!.isDetail,
    );
    for (const match of suggestMatches(atHand, open)) match.output.field.suggestion = match.input.field.reference;
  }
}

export function describePlan(plan: Plan, locate: Locate): TemplateOutline {
  const input = new Describer(plan, plan.input, 'input', locate).describe();
  const outputs = plan.outputs.map((output) =>
    new Describer(plan, output.layout, `output${output.index}`, locate, output).describe(),
  );
  for (const output of outputs) suggestSources(input, output);
  return {
    input,
    outputs,
    formats: TRAITS,
    parameters: plan.parameters.map(({ model, type }) => ({
      code: model.code,
      type,
      fallback: defaultOf(model),
      remarks: model.remarks,
    })),
    joins: plan.reading.joins.map(({ code, keyed }) => ({
      code,
      fields: keyed.fields.flatMap(({ code: name, type }) =>
        name ? [{ reference: `${wordFor(keyed.code)}|${wordFor(name)}`, type }] : [],
      ),
    })),
    lookups: plan.model.lookups.map(({ code }) => code),
  };
}
