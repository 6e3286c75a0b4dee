// Makes a layout of a document's outline: what repeats is a detail, and all else is a field of the detail around it.
import type { FieldModel, LayoutModel, MemberModel, NodeModel } from '../template/model';

/** An element, an attribute (named `@name`) or a key. */
export interface Outline {
  name: string;
  min: number;
  max: number;
  /** Present if it has a value of its own. */
  value?: Pick<FieldModel, 'type' | 'format' | 'size' | 'pattern' | 'values' | 'required' | 'trim' | 'default'>;
  /** Called if its `default` cannot be used. */
  leaveOutDefault?(): void;
  /** Its name is a key that no path can spell. */
  needsHeading?: boolean;
  children: Outline[];
  choices?: Choice[];
}

/** Children of one element that exclude each other. */
export interface Choice {
  isRequired: boolean;
  /** `needed` are those that must be there if the branch is taken. */
  branches: { members: Outline[]; needed: Outline[] }[];
  /** Called if the layout cannot check all of it. */
  leaveOut(): void;
}

/** A value or a repeated element, as it is reached from a record through what does not repeat. */
interface Reached {
  outline: Outline;
  steps: string[];
  isCertain: boolean;
}

// Turns the choices of an outline into assertions: at most one branch holds a value, and one must if that can be seen.
// They speak only of values that stand once, so each is settled within a record and needs no second pass.

/** The field for a value that does not repeat. */
interface Placed {
  field: FieldModel;
  /** As a formula names it. */
  name: string;
  /** The number of its section, among those of one element. */
  section: number;
}

/** The rule for more branches is a count, since the plainer one grows with their square. */
const MOST_SPELT_OUT = 4;

/** Whether it is sure to hold a value that has a field, wherever it stands. */
function isVisible({ max, value, children, choices = [] }: Outline): boolean {
  const hasValue = value?.required === true || children.some((child) => child.min > 0 && isVisible(child));
  return max === 1 && (hasValue || choices.some(mustShow));
}

function mustShow({ isRequired, branches }: Choice): boolean {
  return isRequired && branches.every(({ needed }) => needed.some(isVisible));
}

function repeatsWithin({ max, children }: Outline): boolean {
  return max > 1 || children.some(repeatsWithin);
}

function ruleOf(branches: Placed[][], isRequired: boolean): string {
  const areEmpty = (some: Placed[][]): string =>
    some.flatMap((each) => each.map(({ name }) => `ISEMPTY(${name})`)).join(' AND ');
  if (branches.length > MOST_SPELT_OUT)
    return `${branches.map((each) => `IF(${areEmpty([each])}, 0, 1)`).join(' + ')} ${isRequired ? '=' : '<='} 1`;
  const atMostOne = branches
    .map((_, index) => areEmpty(branches.toSpliced(branches.length - 1 - index, 1)))
    .join(' OR ');
  return isRequired ? `(${atMostOne}) AND NOT (${areEmpty(branches)})` : atMostOne;
}

/** `isCertain` says that the element which holds the choice is always there. */
function assertChoice(choice: Choice, isCertain: boolean, placed: Map<Outline, Placed>): void {
  const within = (outline: Outline): Placed[] =>
    outline.max > 1 ? [] : [placed.get(outline) ?? [], outline.children.flatMap(within)].flat();
  const kept = choice.branches.map(({ members }) => members).filter(({ length }) => length > 0);
  if (kept.length > 1 && kept.flat().some(repeatsWithin)) choice.leaveOut();
  const branches = kept.map((members) => members.flatMap(within)).filter(({ length }) => length > 0);
  if (branches.length < 2) return;
  const { field } = branches.flat().reduce((last, each) => (each.section > last.section ? each : last));
  const rule = ruleOf(branches, isCertain && mustShow(choice));
  field.assert = field.assert === undefined ? rule : `(${field.assert}) AND (${rule})`;
}

function isDetail({ max, children }: Outline): boolean {
  return max > 1 && children.length > 0;
}

function* reachedFrom(outline: Outline, steps: string[] = [], isCertain = true): Generator<Reached> {
  if (outline.value) yield { outline, steps, isCertain };
  for (const child of outline.children) {
    const below = [...steps, child.name];
    if (isDetail(child)) yield { outline: child, steps: below, isCertain };
    else yield* reachedFrom(child, below, isCertain && child.min > 0);
  }
}

function assertChoices(outline: Outline, placed: Map<Outline, Placed>, isCertain = true): void {
  for (const choice of outline.choices ?? []) assertChoice(choice, isCertain, placed);
  for (const child of outline.children) if (!isDetail(child)) assertChoices(child, placed, isCertain && child.min > 0);
}

function nameInFormula(code: string): string {
  return /^\p{N}|^(and|or|not|in|true|false)$/iu.test(code) ? `[${code}]` : code;
}

function place(
  placed: Map<Outline, Placed>,
  values: Reached[],
  fields: FieldModel[],
  owner: string,
  section: number,
): void {
  fields.forEach((field, index) =>
    placed.set(values[index]!.outline, {
      field,
      section,
      name: `${nameInFormula(owner)}|${nameInFormula(field.code!)}`,
    }),
  );
}

/** The last step, with as many before it as make it new. */
function codeOf(steps: string[], taken: Set<string>): string {
  const words = steps.map((step) => step.replace(/^@/, '').replace(/[^\p{L}\p{N}_]/gu, '_'));
  let code = words.pop()!;
  while (taken.has(code.toLowerCase()) && words.length > 0) code = `${words.pop()}_${code}`;
  const stem = code;
  for (let count = 2; taken.has(code.toLowerCase()); count++) code = `${stem}${count}`;
  taken.add(code.toLowerCase());
  return code;
}

function fieldsOf(values: Reached[], record: string, taken = new Set<string>()): FieldModel[] {
  // The nearest values have the first choice of codes.
  const nearest = values.toSorted((one, other) => one.steps.length - other.steps.length);
  const codes = new Map(nearest.map((value) => [value, codeOf([record, ...value.steps], taken)]));
  return values.map((value) => {
    const { outline, steps, isCertain } = value;
    const { required, default: standard, ...properties } = outline.value!;
    const [code, path] = [codes.get(value)!, steps.join('/') || '.'];
    const repeats = outline.max > 1 && steps.length > 0;
    // A field's default would also fill in for an element that is not there.
    const hasDefault = standard !== undefined && isCertain && !repeats;
    if (standard !== undefined && !hasDefault) outline.leaveOutDefault?.();
    return {
      kind: 'field',
      code,
      ...(outline.needsHeading ? { heading: outline.name } : path !== code && { path }),
      ...properties,
      ...(hasDefault && { default: standard }),
      ...(repeats ? { repeat: '*' } : required && isCertain && { required }),
    };
  });
}

/** Values that follow a detail get a section of their own, so that they are written in their place. */
function nodesIn(outline: Outline, code: string, taken: Set<string>): NodeModel[] {
  const nodes: NodeModel[] = [];
  const placed = new Map<Outline, Placed>();
  let values: Reached[] = [];
  const endSection = (): void => {
    if (values.length === 0) return;
    const own = codeOf([code + (nodes.length === 0 ? 'Head' : 'Rest')], taken);
    const members = fieldsOf(values, outline.name);
    place(placed, values, members, own, nodes.length);
    nodes.push({ kind: 'section', code: own, path: '.', members });
    values = [];
  };
  for (const reached of reachedFrom(outline)) {
    if (reached.outline === outline || !isDetail(reached.outline)) values.push(reached);
    else {
      endSection();
      nodes.push(detailOf(reached, code, taken));
    }
  }
  endSection();
  assertChoices(outline, placed);
  return nodes;
}

function detailOf({ outline, steps, isCertain }: Reached, parent: string, taken: Set<string>): NodeModel {
  const { name, min, max } = outline;
  const code = codeOf([parent, ...steps], taken);
  const own = { code, path: steps.join('/'), isdetail: true, ...(max < Infinity && { max }) };
  const inside = [...reachedFrom(outline)];
  const least = isCertain && min > 0 && { min };
  if (inside.every((each) => each.outline === outline || !isDetail(each.outline))) {
    const [members, placed] = [fieldsOf(inside, name), new Map<Outline, Placed>()];
    place(placed, inside, members, code, 0);
    assertChoices(outline, placed);
    return { kind: 'section', ...own, ...least, members };
  }
  // A group is known by its records, so one with no values of its own may go unseen.
  const children = nodesIn(outline, code, taken);
  return { kind: 'group', ...own, ...(children.some(({ path }) => path === '.') && least), children };
}

/** The members of a record that holds all of an element: what repeats in it is a block. */
export function outlinedMembers(outline: Outline, taken = new Set<string>()): MemberModel[] {
  const inside = [...reachedFrom(outline)];
  const isBlock = (each: Reached): boolean => each.outline !== outline && isDetail(each.outline);
  const fields = fieldsOf(
    inside.filter((each) => !isBlock(each)),
    outline.name,
    taken,
  );
  return inside.map((each): MemberModel => {
    if (!isBlock(each)) return fields.shift()!;
    const [code, path] = [codeOf([outline.name, ...each.steps], taken), each.steps.join('/')];
    return { kind: 'fields', code, path, repeat: '*', members: outlinedMembers(each.outline, taken) };
  });
}

export function outlinedLayout(root: Outline): Pick<LayoutModel, 'path' | 'children'> {
  const taken = new Set<string>();
  return { path: root.name, children: nodesIn(root, codeOf([root.name], taken), taken) };
}
