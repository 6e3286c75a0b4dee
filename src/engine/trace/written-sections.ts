import type { Layout, Node, Section } from '../../language/layout/layout';

const isOmitted = (node: Node | undefined): boolean =>
  node !== undefined && (node.model.omitted === true || isOmitted(node.parent));

/** An output's sections, but for those of its layout file that the template leaves out. */
export function writtenSections({ sections }: Layout): Section[] {
  return sections.filter((section) => !isOmitted(section));
}
