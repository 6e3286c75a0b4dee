// What a pass has to compute. Emitting a program notes what it reads; a pass that does not write is emitted again
// until all that it reads is also computed, and so holds nothing else.
import type { Node } from '../../language/layout/layout';
import type { Pass } from '../execute/passes';
import type { Accumulator, Cell, OutputNode, OutputPlan, Plan, Side } from '../plan/plan-types';
import { isOutput } from '../plan/dependencies';
import { nodeOf } from '../plan/tree';

export class Demand {
  private readonly cells = new Set<Cell>();
  private readonly running = new Set<Accumulator>();
  private readonly ahead = new Set<Accumulator>();
  /** Output nodes whose occurrences are followed, and those of them that must be known to be written or not. */
  private readonly followed = new Set<OutputNode>();
  private readonly entered = new Set<OutputNode>();
  private readonly everything: boolean;

  constructor(
    plan: Plan,
    private readonly pass: Pass,
  ) {
    this.everything = pass.kind === 'write';
    for (const accumulator of pass.gathers) this.needRunning(accumulator);
    if (pass.kind === 'prescan') for (const side of [plan.reading, ...plan.outputs]) this.needState(side);
  }

  get size(): number {
    return this.cells.size + this.running.size + this.ahead.size + this.followed.size + this.entered.size;
  }

  wantsCell(cell: Cell): boolean {
    return this.everything || this.cells.has(cell) || (this.pass.kind === 'prescan' && cell.carried);
  }

  wantsRunning(accumulator: Accumulator): boolean {
    return this.everything ? accumulator.readRunning : this.running.has(accumulator);
  }

  wantsAhead(accumulator: Accumulator): boolean {
    return this.everything ? accumulator.readAhead : this.ahead.has(accumulator);
  }

  follows(node: OutputNode): boolean {
    return this.everything || this.followed.has(node);
  }

  enters(node: OutputNode): boolean {
    return this.everything || this.entered.has(node);
  }

  needCell(cell: Cell): void {
    if (this.everything || this.cells.has(cell)) return;
    this.cells.add(cell);
    const { side, node, kind } = cell;
    if (!side || !isOutput(side)) return;
    if (kind === 'position') this.enterAll(side);
    else if (kind === 'capture') this.follow(side.nodes.get(node!));
    else this.enter(side.nodes.get(node!));
  }

  needRunning(accumulator: Accumulator): void {
    if (this.everything || this.running.has(accumulator)) return;
    this.running.add(accumulator);
    const { side, fedBy, feeds } = accumulator;
    if (accumulator.name === 'records') this.needCell(side.positions.get(accumulator.scope)!);
    if (!isOutput(side)) return;
    this.needScope(side, accumulator);
    if (fedBy === 'own') for (const { trigger } of feeds) this.enter(side.nodes.get(nodeOf(trigger)));
    else for (const [feeder, fed] of side.inputFeeds) if (fed.some((feed) => feeds.includes(feed))) this.follow(feeder);
  }

  needAhead(accumulator: Accumulator): void {
    this.ahead.add(accumulator);
    if (isOutput(accumulator.side)) this.needScope(accumulator.side, accumulator);
  }

  enter(node: OutputNode | undefined): void {
    if (!node) return;
    this.entered.add(node);
    this.follow(node);
  }

  follow(node: OutputNode | undefined): void {
    if (!node || this.followed.has(node)) return;
    this.followed.add(node);
    this.enter(node.parent);
  }

  private enterAll(output: OutputPlan): void {
    for (const node of output.nodes.values()) this.enter(node);
  }

  private needScope(output: OutputPlan, { scope, fedBy }: { scope: Node; fedBy: Accumulator['fedBy'] }): void {
    if (fedBy === 'own') this.enter(output.nodes.get(scope));
    else this.follow(output.nodes.get(scope));
  }

  /** All that outlives a record. */
  private needState(side: Side): void {
    for (const accumulator of side.accumulators) {
      if (accumulator.readRunning) this.needRunning(accumulator);
      if (accumulator.readAhead) this.needAhead(accumulator);
    }
    for (const cell of [...side.fieldCells.values(), [...side.positions.values(), ...side.presences.values()]].flat())
      if (cell.carried) this.needCell(cell);
    if (!isOutput(side)) return;
    const spansRecords = (node: OutputNode): boolean =>
      node.subject.kind === 'group' || (node.kind === 'group' && node.isKeyGroup);
    for (const node of side.nodes.values())
      if (spansRecords(node) && (node.kind === 'group' || node.drivers.length > 0)) this.enter(node);
  }
}
