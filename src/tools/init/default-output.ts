// The output of a draft that has no sample of one: everything in the details, as plainly as it can be shown.
import { readingModel } from '../../engine/mirror';
import type { FieldModel, LayoutModel, NodeModel, SectionModel, TemplateModel } from '../../language/template/model';
import { allNodes } from '../../language/template/tree';

export function templateOf(input: LayoutModel, ...outputs: LayoutModel[]): TemplateModel {
  return { parameters: [], lookups: [], input, outputs };
}

export function sectionsIn(nodes: NodeModel[]): SectionModel[] {
  return allNodes(nodes).filter((node) => node.kind === 'section');
}

export function fieldsIn({ members }: SectionModel): FieldModel[] {
  return members.filter(
    (member): member is FieldModel =>
      member.kind === 'field' && member.code !== undefined && member.repeat === undefined,
  );
}

function columnsOf(section: SectionModel, prefix: string): FieldModel[] {
  const fields = fieldsIn(section);
  const data = fields.filter(({ identifier, control }) => identifier === undefined && control === undefined);
  return (data.length > 0 || prefix ? data : fields).map(({ code, heading }) => ({
    kind: 'field',
    code: prefix + code!,
    heading,
    source: [`${section.code}|${code}`],
  }));
}

/** All values of a document, each under its own name unless the detail or an earlier section has that. */
function documentColumns(sections: SectionModel[], detail: SectionModel): FieldModel[] {
  const taken = new Set(fieldsIn(detail).map(({ code }) => code!.toLowerCase()));
  return sections.flatMap((section) =>
    columnsOf(section, '').map((column) => {
      const isTaken = section !== detail && taken.has(column.code!.toLowerCase());
      taken.add(column.code!.toLowerCase());
      return isTaken ? { ...column, code: `${section.code}_${column.code}` } : column;
    }),
  );
}

/** CSV with a row for each detail and its groups' headers; or JSON Lines, where CSV would leave records out. */
export function defaultOutput(input: LayoutModel): LayoutModel {
  const [detail, ...others] = sectionsIn(input.children).filter(({ isdetail }) => isdetail);
  const groups = allNodes(input.children).filter((node) => node.kind === 'group');
  const isFlat = detail && others.length === 0 && fieldsIn(detail).length === detail.members.length;
  if (!isFlat) return readingModel(templateOf(input)).outputs[0]!;
  const headers = groups.flatMap(({ children }) =>
    children.filter((child): child is SectionModel => child.kind === 'section' && child !== detail),
  );
  const isDocument = detail.path !== undefined;
  const members = isDocument
    ? documentColumns(sectionsIn(input.children), detail)
    : [...headers.flatMap((header) => columnsOf(header, header.code!)), ...columnsOf(detail, '')];
  return {
    format: 'delimited',
    headings: true,
    children: [{ kind: 'section', code: 'row', each: detail.code, members }],
  };
}
