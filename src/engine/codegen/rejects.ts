// Rejects. The validation pass notes on a spill file where each bad unit starts; later passes keep those units from the outputs.
import { DataError } from '../../base/diagnostics/errors';
import type { Node } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Slot } from '../../vm/slots';
import type { RunState } from '../execute/run-state';
import { isRegrouped, runAround } from '../plan/output-tree';
import type { OutputGroup } from '../plan/plan-types';
import { rejectUnitOf } from '../plan/reject-units';
import { lineage, nodeOf, nodesIn, type Item } from '../plan/tree';
import type { CodegenContext } from './context';
import type { Instance } from './instance';
import { keySlots } from './key-slots';

export { rejectUnitOf };

/** A count that is above 0 inside a rejected unit. */
export function rejecting({ instance }: CodegenContext): Slot {
  return instance.slot(instance, 'rejecting');
}

/** The count that validation sets for a bad unit; in later passes, the one that tells whether a fault is in one. */
export function rejectMark(context: CodegenContext, unit: Node): Slot | undefined {
  if (context.pass.kind === 'validate') return context.instance.slot(unit, 'is bad');
  return context.pass.validated ? rejecting(context) : undefined;
}

export function tooManyRejects(run: RunState): DataError {
  const message = `more than ${run.settings.maxRejects} ${run.settings.maxRejects === 1 ? 'record was' : 'records were'} rejected`;
  const hint = 'correct the file, or raise --max-rejects';
  return new DataError([...run.reasons.list(), { severity: 'error', code: 'too-many-rejects', message, hint }]);
}

/** A section may be missing because its records were rejected, and a failed run has no receipt to say why they were. */
export function withRejectReasons(error: unknown, run: RunState): unknown {
  if (!(error instanceof DataError) || error.diagnostics[0]?.code !== 'missing-section') return error;
  return run.reasons.length > 0 ? new DataError([...error.diagnostics, ...run.reasons.list()]) : error;
}

/** Loads the number of the record at which `unit` is next rejected. */
export function loadNextReject(instance: Instance, unit: Node): void {
  const next = instance.slot(unit, 'next reject');
  if (!instance.spill(unit).reader.unpack([next])) instance.machine.slots.setCount(next, Number.MAX_SAFE_INTEGER);
}

function emitNextReject({ code, instance }: CodegenContext, unit: Node): void {
  code.slow(() => loadNextReject(instance, unit));
}

export function emitStartRejecting(context: CodegenContext): void {
  if (!context.pass.validated) return;
  context.code.setCount(rejecting(context), 0);
  for (const node of nodesIn(context.instance.plan.input.root))
    if (rejectUnitOf(node) === node) emitNextReject(context, node);
}

/** A rejected record starts and ends no `by` group. Where a `when` reads a group's first record, validation must know. */
function stateOfRuns(instance: Instance): Slot[] {
  return instance.plan.outputs.flatMap((output) => {
    const groups = [...output.nodes.values()].filter(
      (node): node is OutputGroup => node.kind === 'group' && !!runAround(node),
    );
    if (isRegrouped(output) || !groups.some(({ when }) => when)) return [];
    return groups.flatMap((group) => [
      instance.slot(group, 'state'),
      ...keySlots(instance, group),
      ...group.captures.map((cell) => instance.cell(cell)),
    ]);
  });
}

/** Emits `body`, which reads one occurrence of `node` from the current record on. */
export function emitUnit(context: CodegenContext, node: Node, body: () => void): void {
  const { code, instance, pass } = context;
  if ((pass.kind !== 'validate' && !pass.validated) || rejectUnitOf(node) !== node) return body();
  const isBad = instance.slot(node, 'is bad');
  const start = instance.slot(node, pass.validated ? 'next reject' : 'start');
  code.setCount(isBad, 0);
  if (pass.validated) {
    code.block((good) => {
      code.block((bad) => {
        code.jumpUnlessBelow(bad, instance.reader.number, start);
        code.jump(good);
      });
      code.setCount(isBad, 1);
      code.addCount(rejecting(context));
      emitNextReject(context, node);
    });
  } else code.copy(start, instance.reader.number);
  const undone = pass.validated ? [] : stateOfRuns(instance);
  const before = undone.map((_, index) => instance.slot(node, `state before ${index}`));
  undone.forEach((slot, index) => code.copy(before[index]!, slot));
  body();
  const cell = instance.plan.reading.rejections.get(node);
  const rejection = cell && instance.cell(cell);
  if (rejection !== undefined) code.clear(rejection);
  code.block((good) => {
    code.jumpIfBetween(good, isBad, 0);
    if (rejection !== undefined) code.slow(() => instance.machine.slots.setTag(rejection, Tag.Broken));
    if (pass.validated) return code.addCount(rejecting(context), -1);
    undone.forEach((slot, index) => code.copy(slot, before[index]!));
    instance.spill(node).emitAppend(code, [start]);
    code.slow(() => {
      const { run } = instance;
      if (++run.rejectedUnits > run.settings.maxRejects) throw tooManyRejects(run);
    });
  });
}

/** Emits `kept` for records that are not rejected, and `rejected` for those that are. */
export function emitByDisposition(context: CodegenContext, item: Item, kept: () => void, rejected?: () => void): void {
  const { code } = context;
  if (!context.pass.validated || !lineage(nodeOf(item)).some((around) => rejectUnitOf(around))) return kept();
  code.block((done) => {
    code.block((isRejected) => {
      code.jumpUnlessBetween(isRejected, rejecting(context), 0);
      kept();
      if (rejected) code.jump(done);
    });
    rejected?.();
  });
}
