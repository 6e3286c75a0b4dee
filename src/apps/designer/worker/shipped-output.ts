import type { Plan } from '../../../engine/plan/plan';
import { lineage, nodesIn, repeats } from '../../../engine/plan/tree';
import type { Node } from '../../../language/layout/layout';

/**
 * An output in a shipped layout: one batch, with the main record for each row and none of its optional companions.
 * The layout's mapping to CSV knows which record that is.
 */
export function outputIn(name: string, { input: { root, sections } }: Plan, mappingToCsv: string = ''): string {
  const each = / each="(\w+)"/.exec(mappingToCsv)?.[1];
  const main = nodesIn(root).find(({ code }) => code === each) ?? sections.find(repeats)!;
  const section = sections.find((candidate) => lineage(candidate).includes(main))!;
  const [, ...once] = (lineage(main) as Node[]).filter((node) => node !== root && repeats(node));
  const lines = [...once.map(({ code }) => `<group code="${code}" by="'all'"/>`), `<section code="${section.code}"/>`];
  return `<output layout="${name}">\n  ${lines.join('\n  ')}\n</output>`;
}
