// Turns the choices of an outline into assertions: at most one branch holds a value, and one must if that can be seen.
// They speak only of values that stand once, so each is settled within a record and needs no second pass.
import type { FieldModel } from '../template/model';
import type { Choice, Outline } from './outline';

/** The field for a value that does not repeat. */
export interface Placed {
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
export function assertChoice(choice: Choice, isCertain: boolean, placed: Map<Outline, Placed>): void {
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
