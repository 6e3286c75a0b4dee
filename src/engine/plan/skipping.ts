// What an input passes over, and the values that it repeats: `skipwhen`, `unknown` and `fill`.
import { Fault } from '../../base/diagnostics/fault';
import { phrase } from '../../base/diagnostics/phrase';
import type { Field, Group, Layout, Section } from '../../language/layout/layout';
import { entryOf } from '../collections';
import { goesByOrder, trailingParts } from '../grammar';
import type { Cell, InputPlan } from './plan-types';
import { checkCondition, leafOf, originOf, parse, report, resolveShared, type Planner, type Resolve } from './planner';
import { homeOf, lineage, repeats, sectionsIn, unitOf } from './tree';

/**
 * The group, or the root, by which a record that fits no section is passed over after a record of `after`. The nearest
 * word on it holds. A segment that closes its group, as a trailer does, leaves the word to those around that.
 */
export function skipperAfter({ model, root, format }: Layout, after: Section | undefined): Group | undefined {
  const groups = after ? (lineage(after).slice(1) as Group[]) : [];
  const isClosed =
    format.hasSegments && after?.min === 1 && !repeats(after) && after.parent.children.slice(1).at(-1) === after;
  const nearest = groups.slice(isClosed ? 1 : 0).find((group) => group.model.unknown);
  return (nearest?.model ?? model).unknown === 'skip' ? (nearest ?? root) : undefined;
}

/** The line is no record yet, so it has no fields and no place among the records. */
function lineScope(planner: Planner, section: Section): Resolve {
  return (syntax) => {
    const shared = resolveShared(planner, syntax);
    if (shared) return shared;
    if (syntax.kind === 'call' && syntax.name === 'LINE' && syntax.arguments.length === 0)
      return leafOf({ kind: 'line', section }, 'Char');
    const hint = "test the text, as in LEFT(LINE(), 4) = 'PAGE' or MATCHES(LINE(), '^-+$')";
    throw new Fault('not-available', 'skipwhen can use only LINE() and parameters', { hint });
  };
}

export function planSkipping(planner: Planner, side: InputPlan): void {
  const { layout } = side;
  const { model, sections, groups } = layout;
  if (model.skipwhen !== undefined && sections[0] && !layout.format.isTree) {
    const origin = originOf('skipwhen', model, 'skipwhen');
    const syntax = parse(planner, origin, model.skipwhen);
    side.skips = { origin, condition: checkCondition(planner, origin, syntax, lineScope(planner, sections[0])) };
  }
  const skipper = [model, ...groups.map((group) => group.model)].find(({ unknown }) => unknown === 'skip');
  const origin = side.skips?.origin ?? (skipper && originOf('unknown', skipper, 'unknown'));
  if (!origin) return;
  const refuse = (fault: Fault): void => report(planner, origin, fault);
  const lengths = new Set(sections.map((section) => section.model.size ?? (section.variable ? NaN : section.extent)));
  if (model.newline === 'none' && model.endmark === undefined && (lengths.size > 1 || lengths.has(NaN))) {
    const message = phrase`with ${{ newline: 'none' }} and records of several lengths, nothing shows where a skipped one ends`;
    refuse(new Fault('conflicting-properties', message, { hint: 'add a section for each kind of record' }));
  }
  const loose = trailingParts(layout)
    .flatMap(sectionsIn)
    .find((section) => section.min === 0 && goesByOrder(layout, section));
  if (!loose || !side.skips) return;
  const message = `${loose.code} is known only by its distance from the end of the file, which skipped lines would change`;
  refuse(
    new Fault('ambiguous-sections', message, {
      hint: `give a field of ${loose.code} an identifier, or give it a when`,
    }),
  );
}

export function checkFill(planner: Planner, field: Field): void {
  const { model, label, section } = field;
  if (model.fill === undefined || field.derived !== undefined) return;
  const cause = field.overlaps ? 'overlaps another' : field.block ? 'repeats or has a condition' : undefined;
  const refuse = (message: string): void =>
    report(
      planner,
      originOf(label, model, 'fill'),
      new Fault('conflicting-properties', message, { hint: 'remove fill' }),
    );
  if (cause) refuse(`a field that ${cause} cannot be filled down`);
  else if (!repeats(unitOf(homeOf(field))))
    refuse(`${section.code} occurs once, so nothing stands above it to fill it from`);
}

/** The cell outlives its record, and is emptied with each occurrence of the group around what repeats. */
export function keepForFill(side: InputPlan, cell: Cell): void {
  cell.carried = true;
  const scope = (unitOf(cell.node!) as Group | Section).parent;
  if (scope) entryOf(side.cleared, scope, () => new Set()).add(cell);
}
