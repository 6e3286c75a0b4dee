// The templates behind `read` and `write`: a layout on one side, and the same records as tagged JSON Lines on the other.
import { asOutput } from '../language/template/as-output';
import type {
  FieldModel,
  LayoutModel,
  MemberModel,
  NodeModel,
  SectionModel,
  TemplateModel,
} from '../language/template/model';
import { NO_EXTENSIONS, type Extensions } from '../base/values/extensions';

const JSON_LINES = { format: 'jsonl', tagged: true } as const;

function isNamed(member: MemberModel): boolean {
  return member.kind === 'fields' ? member.members.some(isNamed) : member.code !== undefined;
}

function fieldsOf(members: MemberModel[]): FieldModel[] {
  return members.flatMap((member) => (member.kind === 'field' ? [member] : fieldsOf(member.members)));
}

function repeats({ isdetail, min = 0, max }: NodeModel): boolean {
  return isdetail === true || (max ?? min) > 1;
}

/** A member as JSON holds it: by code and type, with an array for whatever repeats. */
function plainMember(member: MemberModel, fill: (field: FieldModel) => Partial<FieldModel>): MemberModel {
  const { code, place } = member;
  const repeat = member.repeat === undefined ? undefined : '*';
  if (member.kind === 'field') return { kind: 'field', code, place, repeat, ...fill(member) };
  return {
    kind: 'fields',
    code,
    place,
    repeat,
    members: member.members.filter(isNamed).map((inner) => plainMember(inner, fill)),
  };
}

/** Gives every section and group a code, since each side names the other's. */
export function withCodes(nodes: NodeModel[], path: string): NodeModel[] {
  return nodes.map((node, index) => {
    const code = node.code ?? `${node.kind}${path}${index + 1}`;
    return node.kind === 'section'
      ? { ...node, code }
      : { ...node, code, children: withCodes(node.children, `${path}${index + 1}_`) };
  });
}

/** Writes a node for each occurrence of its twin in the input; one that must occur once is written regardless. */
function following(node: NodeModel, isChoice: boolean): Partial<NodeModel> {
  if (repeats(node)) return { each: node.code };
  return node.min === 0 || isChoice ? { when: `COUNT([${node.code}]) > 0` } : {};
}

function sourceOf(section: NodeModel, field: FieldModel): string[] {
  return [`[${section.code}]|[${field.code}]`];
}

export function readingModel(model: TemplateModel): TemplateModel {
  const children = withCodes(model.input.children, '');
  const sections = (node: NodeModel): SectionModel[] =>
    node.kind === 'section' ? [node] : node.children.flatMap(sections);
  const records = children.flatMap(sections).map((section): SectionModel => {
    const fill = (field: FieldModel): Partial<FieldModel> => ({ source: sourceOf(section, field) });
    const members = section.members.filter(isNamed).map((member) => plainMember(member, fill));
    return { kind: 'section', code: section.code, place: section.place, each: section.code, members };
  });
  return { ...model, input: { ...model.input, children }, outputs: [{ ...JSON_LINES, children: records }] };
}

export function writingModel(model: TemplateModel, extensions = NO_EXTENSIONS): TemplateModel {
  const children = withCodes(model.input.children, '');
  const output = asOutput({ ...model.input, children });
  const records = children.map((node) => recordsOf(node, false, extensions));
  const input: LayoutModel = { ...JSON_LINES, allow: model.input.allow, children: records };
  return {
    ...model,
    input,
    outputs: [{ ...output, lossless: true, children: output.children.map((node) => writtenNode(node, false)) }],
  };
}

function recordsOf(node: NodeModel, opensGroup: boolean, extensions: Extensions): NodeModel {
  const { code, place, isdetail, min, max } = node;
  const base = { code, place, isdetail, min, max };
  if (node.kind === 'group') {
    const opens = (index: number): boolean => index === 0 || node.choice === true;
    return {
      ...base,
      kind: 'group',
      choice: node.choice,
      children: node.children.map((child, index) => recordsOf(child, opens(index), extensions)),
    };
  }
  const fill = ({ type, formula, control, invalid }: FieldModel): Partial<FieldModel> => {
    if ((formula ?? control) !== undefined) return {};
    // JSON holds the value of a custom type, not the text that the file has for it.
    const custom = extensions.types.get(type?.toLowerCase() ?? '');
    return custom ? { type: custom.type } : { type, ...(invalid === 'keep' && { invalid }) };
  };
  const fields = fieldsOf(node.members);
  // A trailer that the layout can compute need not be given.
  const isComputed =
    !opensGroup &&
    !repeats(node) &&
    fields.some((field) => field.control !== undefined) &&
    !fields.some((field) => field.required && field.control === undefined);
  return {
    ...base,
    kind: 'section',
    min: isComputed ? 0 : min,
    members: node.members.filter(isNamed).map((member) => plainMember(member, fill)),
  };
}

function writtenNode(node: NodeModel, isChoice: boolean): NodeModel {
  const common = following(node, isChoice);
  if (node.kind === 'group')
    return {
      ...node,
      ...common,
      kind: 'group',
      children: node.children.map((child) => writtenNode(child, node.choice === true)),
    };
  const counts = new Set(countCodes(node.members));
  const written = (member: MemberModel): MemberModel => {
    if (member.kind === 'fields') return { ...member, members: member.members.map(written) };
    if (member.derived !== undefined) return member;
    const isFilled =
      (member.control ?? member.identifier ?? member.value) !== undefined ||
      member.code === undefined ||
      counts.has(member.code.toLowerCase());
    return { ...member, type: member.type ?? 'Char', source: isFilled ? undefined : sourceOf(node, member) };
  };
  return { ...node, ...common, kind: 'section', members: node.members.map(written) };
}

function countCodes(members: MemberModel[]): string[] {
  return members.flatMap((member) => [
    member.repeat?.toLowerCase() ?? '',
    ...(member.kind === 'fields' ? countCodes(member.members) : []),
  ]);
}
