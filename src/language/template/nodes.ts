import { limitFault } from '../../base/diagnostics/limits';
import type { Blocks } from './blocks';
import type { LoadContext } from './context';
import { readElement } from './element';
import type { GroupModel, NodeModel, SectionModel } from './model';
import type { XmlElement } from './xml';

/** The sections and groups among `elements`. */
export function readNodes(context: LoadContext, elements: XmlElement[], blocks: Blocks, depth = 1): NodeModel[] {
  const { limits } = context.options;
  return elements.flatMap((element): NodeModel[] => {
    if (element.name === 'section') {
      const { properties, children } = readElement<SectionModel>(context, element, 'section');
      return [{ ...properties, kind: 'section', members: blocks.members(children) }];
    }
    if (element.name !== 'group') return [];
    if (depth > limits.nesting) {
      context.fault(limitFault(limits, 'nesting', 'groups are nested too deeply'), element.place);
      return [];
    }
    const { properties, children } = readElement<GroupModel>(context, element, 'group');
    return [{ ...properties, kind: 'group', children: readNodes(context, children, blocks, depth + 1) }];
  });
}
