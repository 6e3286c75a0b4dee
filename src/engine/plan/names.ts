// What the names in a formula stand for.
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { nearest, suggest } from '../../base/diagnostics/suggest';
import { phrase, sideName } from '../../base/diagnostics/phrase';
import { needsScope } from '../../language/formula/check';
import type { Syntax } from '../../language/formula/expression';
import type { Block, Field, Layout, Node, Section } from '../../language/layout/layout';
import { indexBy, memoized, sameCode } from '../collections';
import { holds, homeOf, lineage, nodeOf, repeatDepth, repeats, sectionsIn, type Item } from './tree';
import { joinedTo, MATCHED, type JoinedNames } from './joined-names';
import { expectArguments, partsOf, type PlannedCall, type Reference } from './planner';

const byCode = <Named extends { code: string | undefined }>(all: Named[]): Map<string, Named[]> =>
  indexBy(all, ({ code }) => (code === undefined ? [] : [code.toLowerCase()]));
const nodesByCode = memoized((layout: Layout) => byCode<Node>([...layout.sections, ...layout.groups]));
const fieldsByCode = memoized((within: Node) => byCode(namedFields(sectionsIn(within))));
const blocksByCode = memoized((layout: Layout) => byCode(layout.sections.flatMap(({ blocks }) => blocks)));

function fieldsCoded(within: Node, code: string): Field[] {
  return fieldsByCode(within).get(code.toLowerCase()) ?? [];
}

export function findNode(layout: Layout, code: string): Node | undefined {
  const own = nodesByCode(layout).get(code.toLowerCase())?.[0];
  return (
    own ?? joinedTo(layout).find((input) => sameCode(input.standIn.code, code) || sameCode(input.code, code))?.standIn
  );
}

/** The further input that has this code, or a section or group with it. The main input's codes come first. */
function joinedNamed(layout: Layout, code: string): JoinedNames | undefined {
  if (nodesByCode(layout).has(code.toLowerCase())) return undefined;
  const joined = joinedTo(layout);
  const named = joined.filter((input) => sameCode(input.code, code));
  const [only, other] = named.length > 0 ? named : joined.filter((input) => findNode(input.layout, code));
  if (!other) return only;
  const hint = `name the input in its place: ${only!.code}|Field or ${other.code}|Field`;
  throw new Fault('ambiguous-field', `more than one input has a section ${code}`, { hint });
}

function joinedField(input: JoinedNames, { section, name }: Pick<Reference, 'section' | 'name'>, near: Item[]): Field {
  const own = { section: section !== undefined && findNode(input.layout, section) ? section : undefined, name };
  const field = name === MATCHED ? MATCHED : requireField(input.layout, own, lineage(input.keyed));
  return input.aliasOf(field, near[0] === input.standIn);
}

/** Where one of its records is being listed, a further input comes before the main one; elsewhere, after it. */
function joinedByCode(layout: Layout, name: string, near: Item[]): Field | undefined {
  const owners = joinedTo(layout).filter((input) => fieldsCoded(input.layout.root, name).length > 0);
  const listed = owners.find(({ standIn }) => standIn === near[0]);
  if (!listed && (owners.length === 0 || fieldsCoded(layout.root, name).length > 0)) return undefined;
  if (listed || owners.length === 1) return joinedField(listed ?? owners[0]!, { name }, near);
  const hint = `name one of ${owners.map(({ code }) => `${code}|${name}`).join(', ')}`;
  throw new Fault('ambiguous-field', `more than one input has a field ${name}`, { hint });
}

/** `MATCHED(customer)` is a reference to a field that every further input has. */
export function asReference(call: PlannedCall): Reference {
  expectArguments(call, 1, 1);
  const [part] = call.arguments;
  if (part?.kind !== 'reference' || part.section !== undefined) throw notJoined();
  return { kind: 'reference', section: part.name, name: MATCHED, indexes: [], span: call.span };
}

function notJoined(): Fault {
  const hint = 'name the section that has the key, in an <input> with key and on';
  return new Fault('unknown-section', 'MATCHED takes the code of a section of a further input', { hint });
}

export function nodeCodes(layout: Layout): string[] {
  return [...layout.sections, ...layout.groups, ...joinedTo(layout).map(({ standIn }) => standIn)].map(
    ({ code }) => code,
  );
}

function requireNode(layout: Layout, code: string): Node {
  const node = findNode(layout, code);
  if (node) return node;
  const hint = suggest(code, nodeCodes(layout));
  throw new Fault('unknown-section', phrase`${sideName(layout.side)} has no section or group ${code}`, { hint });
}

export function namedFields(sections: Section[]): Field[] {
  return sections.flatMap((section) => section.fields.filter((field) => field.code !== undefined && !field.hidden));
}

/** The field with this code alone. Among several, the one nearest to the first of `near` that singles one out. */
export function fieldByCode(layout: Layout, code: string, near: Item[], within: Node = layout.root): Field | undefined {
  const joined = within === layout.root ? joinedByCode(layout, code, near) : undefined;
  if (joined) return joined;
  const found = fieldsCoded(within, code);
  if (found.length < 2) return found[0];
  for (const item of near) {
    const close = holds(nodeOf(item), within) ? found : holds(within, item) ? fieldsCoded(nodeOf(item), code) : [];
    if (close.length === 1) return close[0];
  }
  const hint = `name one of ${found.map((field) => field.label).join(', ')}`;
  throw new Fault('ambiguous-field', `more than one section of the ${layout.side} has a field ${code}`, { hint });
}

export function requireField(
  layout: Layout,
  { section, name }: Pick<Reference, 'section' | 'name'>,
  near: Item[],
): Field {
  const joined = section === undefined ? undefined : joinedNamed(layout, section);
  if (joined) return joinedField(joined, { section, name }, near);
  if (name === MATCHED) throw notJoined();
  const node = section === undefined ? layout.root : requireNode(layout, section);
  const field = fieldByCode(layout, name, near, node);
  if (field) return field;
  const all = namedFields(layout.sections);
  const candidates = all.filter((known) => holds(node, known.section));
  const close = nearest(
    name,
    candidates.map((known) => known.code!),
  );
  const meant = candidates.find((known) => known.code === close) ?? all.find((known) => sameCode(known.code, name));
  const hint = meant
    ? `did you mean ${meant.label}?`
    : suggest(
        name,
        candidates.map((known) => known.label),
      );
  const owner = section === undefined ? sideName(layout.side) : `${layout.side} ${node.kind} ${node.code}`;
  throw new Fault('unknown-field', phrase`${owner} has no field ${name}`, { hint });
}

/** In an output, a name that is not known is most often one of the input. */
export function requireOwnField(layout: Layout, reference: Reference, near: Item[]): Field {
  try {
    return requireField(layout, reference, near);
  } catch (error) {
    if (!(error instanceof Fault) || layout.side === 'input' || !error.code.startsWith('unknown')) throw error;
    const rule = "a control or an assert names the output's own fields; to compute from the input, use formula";
    throw error.with({ hint: [error.details.hint, rule].filter(Boolean).join('. Also, ').replace('?.', '?') });
  }
}

function findBlock(layout: Layout, section: string | undefined, name: string): Block | undefined {
  const found = (blocksByCode(layout).get(name.toLowerCase()) ?? []).filter(
    (block) => repeats(block) && (section === undefined || sameCode(block.section.code, section)),
  );
  return found.length === 1 ? found[0] : undefined;
}

/** The section, group or block of fields that a name stands for, if it is not a field's. A section's code wins. */
export function findItem(layout: Layout, syntax: Syntax | undefined): Item | undefined {
  if (syntax?.kind !== 'reference' || syntax.indexes.length > 0) return undefined;
  const node = syntax.section === undefined ? findNode(layout, syntax.name) : undefined;
  const block = node ? undefined : findBlock(layout, syntax.section, syntax.name);
  return node ?? (block?.single ? undefined : block);
}

/** One entry of `each`. */
export function requireItem(layout: Layout, text: string): Item {
  const [first, second] = text.split('|').map((part) => part.trim().replace(/^\[(.*)\]$/, '$1')) as [string, string?];
  if (second === undefined)
    return findNode(layout, first) ?? findBlock(layout, undefined, first) ?? requireNode(layout, first);
  const block = findBlock(layout, requireNode(layout, first).code, second);
  if (block) return block;
  const hint = suggest(
    text,
    layout.sections.flatMap(({ blocks }) => blocks.filter(repeats).map(({ label }) => label)),
  );
  throw new Fault('unknown-block', `${first} has no repeated field or block ${second}`, { hint });
}

/** The fields that a formula names, aggregates aside, each with its `[n]`. Unknown names are left for the checker. */
export function fieldsNamed(layout: Layout, syntax: Syntax | undefined, near: Item[]): [Field, Syntax[]][] {
  return partsOf(syntax, needsScope).flatMap((part) => {
    const named = unlessFault((): [Field, Syntax[]] | undefined => {
      const reference = part.kind === 'call' && part.name === 'MATCHED' ? asReference(part) : part;
      return reference.kind === 'reference' ? [requireField(layout, reference, near), reference.indexes] : undefined;
    });
    return named ? [named] : [];
  });
}

/** What the references in a formula have one value for. */
export function itemsNamed(layout: Layout, syntax: Syntax | undefined, near: Item[]): Item[] {
  return fieldsNamed(layout, syntax, near).map(([field, indexes]) => {
    const home = homeOf(field);
    return lineage(home).filter((item) => item.kind === 'section' || repeats(item))[indexes.length] ?? nodeOf(home);
  });
}

/** The items that repeat most deeply, in their order of mention. */
export function deepest(items: Item[]): Item[] {
  const depth = Math.max(...items.map(repeatDepth));
  return [...new Set(items.filter((item) => repeatDepth(item) === depth))];
}

export function labelOf(item: Item): string {
  return item.kind === 'block' ? item.label : item.code;
}
