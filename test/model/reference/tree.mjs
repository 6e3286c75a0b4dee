// Two trees have one shape. A layout is a tree of nodes: layout, group, section, block and field. A file is a tree of
// items, each an occurrence of its `node`: the file itself, a group, a record, or a repetition within a record.

/** Itself first, and the root last. */
export function lineage(member) {
  const all = [];
  for (let each = member; each; each = each.parent) all.push(each);
  return all;
}

/** Itself and all that it holds, in order. */
export function flatten(member) {
  const all = [];
  const add = (each) => (all.push(each), each.children.forEach(add));
  add(member);
  return all;
}

export const holds = (outer, inner) => inner !== undefined && (inner === outer || holds(outer, inner.parent));

export const childToward = (outer, inner) => lineage(inner).find((member) => member.parent === outer);

export const isRecord = (item) => item.node.tag === 'section';

export const recordOf = (item) => lineage(item).find(isRecord);

export function addItem(node, parent) {
  const item = { node, parent, children: [], values: new Map(), cells: new Map() };
  parent?.children.push(item);
  return item;
}

/** The nearest node that repeats: the node itself, or one around it. */
export const repeatedAround = (node) => lineage(node).find((each) => each.repeats);

/** How many levels of repetition a node is in. */
export const depthOf = (node) => lineage(node).filter((each) => each.repeats).length;

/** The most deeply repeated of the nodes; several if they tie. */
export function deepest(nodes) {
  const depth = Math.max(...nodes.map(depthOf));
  return [...new Set(nodes.filter((node) => depthOf(node) === depth))];
}

/** The children of a node in streams: details that stand side by side are one, and any other child is alone. */
export function streamsOf({ children }) {
  const streams = [];
  children.forEach((child, index) => {
    if (child.repeats && children[index - 1]?.repeats) streams.at(-1).push(child);
    else streams.push([child]);
  });
  return streams;
}

export const streamOf = (node) => streamsOf(node.parent).find((stream) => stream.includes(node));

/** Whether it is or holds a section or group that repeats. */
export const isList = (node) => node.tag !== 'fields' && (node.repeats || node.children.some(isList));
