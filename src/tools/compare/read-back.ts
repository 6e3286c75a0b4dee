// An output layout as a lenient input: any record in any order, and no rule but where its fields are and what they hold.
import type { Layout, Section } from '../../language/layout/layout';
import { createPlan, type Plan } from '../../engine/plan/plan';
import { isOmitted } from '../../engine/plan/tree';
import type { LayoutModel, MemberModel, SectionModel } from '../../language/template/model';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { separatorOf } from '../../formats/delimited/quoting';
import { guardedText } from '../../formats/delimited/writer';
import { nameOf } from '../../formats/write/headings';

/** Takes the records that have the marks of no section. */
export const UNKNOWN = 'unknown record';

function readableSection(section: Section, layout: Layout): SectionModel {
  const readable = (member: MemberModel): MemberModel[] => {
    if (member.kind === 'fields') return [{ ...member, members: member.members.flatMap(readable) }];
    const field = section.fields.find(({ model }) => model === member);
    if (!field || field.derived !== undefined) return [];
    const {
      source: _s,
      formula: _f,
      control: _c,
      assert: _a,
      rules: _u,
      required: _r,
      pattern: _p,
      values: _v,
      value: _k,
      ...shape
    } = member;
    const { overflow: _o, quote: _q, trim: _t, ...style } = field.style;
    const size = layout.format.hasPositions ? field.size : undefined;
    // With a default, a column that the file lacks is no error.
    const fallback = layout.model.headings ? '' : undefined;
    const name = layout.model.spreadsheet && layout.format.hasDelimiters ? nameOf(field) : undefined;
    if (name !== undefined && guardedText(name) !== name) shape.heading = guardedText(name);
    return [{ ...shape, ...style, type: field.custom ? 'Char' : field.type, size, default: fallback }];
  };
  const { code, model } = section;
  const members = model.members.flatMap(readable);
  return { kind: 'section', code, isdetail: true, when: 'TRUE', size: model.size, trailing: model.trailing, members };
}

/** Absent if the layout cannot be read. */
export function readBackPlan({ limits }: Plan, layout: Layout): Plan | undefined {
  const {
    sort: _s,
    split: _p,
    limit: _l,
    block: _b,
    bom: _m,
    spreadsheet: _x,
    trim: _t,
    crlf: _c,
    ...properties
  } = layout.model;
  const sections = layout.sections
    .filter((section) => !isOmitted(section))
    .map((section) => readableSection(section, layout));
  const rest: SectionModel = {
    kind: 'section',
    code: UNKNOWN,
    isdetail: true,
    when: 'TRUE',
    rest: 'ignore',
    members: [{ kind: 'field', size: layout.format.hasSegments ? undefined : 1 }],
  };
  const input: LayoutModel = {
    ...properties,
    ...(layout.format.isText && { encoding: properties.encoding ?? 'utf-8' }),
    ...(layout.format.hasDelimiters && !properties.terminator && { delimiter: separatorOf(layout) }),
    children: properties.newline === 'none' || properties.headings ? sections : [...sections, rest],
  };
  const { plan, diagnostics } = createPlan(
    { parameters: [], lookups: [], input, outputs: [] },
    { limits, extensions: NO_EXTENSIONS },
  );
  return diagnostics.some(({ severity }) => severity === 'error') ? undefined : plan;
}
