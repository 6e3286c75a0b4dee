// A block with a `delimiter` is one value of its record, and its members are the components of that value.
import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import type { BlockModel, LayoutModel, MemberModel } from '../template/model';
import { allMembers, allNodes } from '../template/tree';
import type { Block, Component, Composite, Layout, Section } from './layout';
import type { Resolution } from './resolution';

/** In the position of a repetition within a value, this stands for one component. What is left over is the value. */
export const COMPONENT_STEP = 2 ** 20;
const MOST_REPEATED = 2 ** 11 - 1;

export function membersOf({ children }: Pick<LayoutModel, 'children'>): MemberModel[] {
  return allNodes(children).flatMap((node) => (node.kind === 'section' ? allMembers(node.members) : []));
}

/** Whether values and components at the end of the section's records may be missing. */
export function mayEndEarly({ model }: Layout, section: Section): boolean {
  return (section.model.trailing ?? model.trailing) === 'omit' || section.model.missing === 'blank';
}

/** Where the next member of the innermost composite stands, without taking that place. */
export function nextComponent(within: Composite[], block: Block | undefined): Component[] | undefined {
  if (within.length === 0) return undefined;
  return within.map((composite, depth) => ({
    composite,
    index: within[depth + 1]?.index ?? composite.count,
    moves: block?.components?.at(-1)!.composite === composite,
  }));
}

export function takePlace(resolution: Resolution, within: Composite[], model: MemberModel, label: string): number {
  const composite = within.at(-1);
  if (composite?.count !== Infinity) return composite ? composite.count++ : 0;
  const message = phrase`${label} stands after ${{ repeat: '*' }}, which runs to the end of its value`;
  resolution.error(model, undefined, 'invalid-repeat', message, 'move it out of the block, or give the repeat a count');
  return 0;
}

/** The composites around the members of `model`. */
export function enterComposite(
  resolution: Resolution,
  within: Composite[],
  model: BlockModel,
  label: string,
): Composite[] {
  const { delimiter } = model;
  if (delimiter === undefined || !resolution.layout.format.hasDelimiters) return within;
  const outer = [resolution.layout.model.delimiter ?? ',', ...within.map((each) => each.delimiter)];
  if (outer.includes(delimiter)) {
    const message = `${label}: ${quoted(delimiter)} already parts the values around it`;
    resolution.error(model, 'delimiter', 'conflicting-properties', message, 'give the components another delimiter');
  }
  return [...within, { delimiter, label, index: takePlace(resolution, within, model, label), count: 0 }];
}

/** Counts all repetitions of a block within a value, whose members have taken their places once. */
export function closeRepetitions(resolution: Resolution, block: Block): void {
  const { composite, index } = block.components!.at(-1)!;
  const { repeat, model, label } = block;
  const stride = composite.count - index;
  const isCounted = repeat.kind === 'count' && repeat.count * stride <= MOST_REPEATED;
  if (block.when !== undefined || block.block?.components || !(isCounted || repeat.kind === 'rest') || !(stride > 0)) {
    const message = `${label} stands within a value, where nothing can depend on other fields or repeat within a repeat`;
    const hint = phrase`use ${{ repeat: '*' }} or a count of at most ${String(MOST_REPEATED)} components, on one level; or put the condition on the block with the delimiter`;
    resolution.error(model, block.when === undefined ? 'repeat' : 'when', 'invalid-repeat', message, hint);
    return;
  }
  block.extent = stride * COMPONENT_STEP;
  composite.count = repeat.kind === 'count' ? index + stride * repeat.count : Infinity;
}
