// A scope says what the names in a formula, and the functions that depend on records, mean where the formula stands.
// There are two. `own-scope.ts` is that of a layout which speaks of its own records, and `formula-scope.ts` that of an
// output which speaks of the input. What they have in common is here.
import { Fault } from '../../base/diagnostics/fault';
import type { Syntax } from '../../language/formula/expression';
import type { Group } from '../../language/layout/layout';
import { isAggregate, wrappedCall } from './accumulators';
import { asReference, labelOf } from './names';
import type { Formula } from './plan-types';
import {
  expectArguments,
  resolveShared,
  type PlannedCall,
  type Planner,
  type Reference,
  type Resolve,
} from './planner';
import type { Item } from './tree';

/** `wholeFile` is true inside `FILE(...)`. */
export interface Scope {
  /** `section|Field` */
  reference(reference: Reference): Formula;
  /** `@Field` */
  written(syntax: Syntax & { kind: 'written' }): Formula;
  /** Why `$1` has no meaning. Where it has one, the source has already taken its place. */
  noSource(): Fault;
  /** `SUM(...)` and the like */
  aggregate(call: PlannedCall, wholeFile: boolean): Formula;
  /** `PREVIOUS(...)` */
  previous(call: PlannedCall, wholeFile: boolean): Formula;
  /** The aggregate inside `RECORD(...)` */
  recordTotal(call: PlannedCall): Formula;
  /** `LINE()` */
  line(): Formula;
  /** `INDEX()` */
  index(): Formula;
  /** `SEQ([part])` */
  sequence(call: PlannedCall, wholeFile: boolean): Formula;
  /** `RECORDNO([part])` */
  recordNumber(call: PlannedCall): Formula;
  /** `RECORDS()` */
  recordCount(wholeFile: boolean): Formula;
}

export function resolverOf(planner: Planner, scope: Scope): Resolve {
  return (syntax) => {
    const shared = resolveShared(planner, syntax);
    if (shared) return shared;
    if (syntax.kind === 'call') return resolveCall(scope, syntax, false);
    if (syntax.kind === 'reference') return scope.reference(syntax);
    if (syntax.kind === 'written') return scope.written(syntax);
    throw scope.noSource();
  };
}

function resolveCall(scope: Scope, call: PlannedCall, wholeFile: boolean): Formula {
  if (['LINE', 'INDEX', 'RECORDS'].includes(call.name)) expectArguments(call, 0, 0);
  switch (call.name) {
    case 'FILE':
      return resolveCall(scope, wrappedCall(call, canCoverFile), true);
    case 'RECORD':
      return scope.recordTotal(wrappedCall(call, isAggregate));
    case 'PREVIOUS':
      return scope.previous(call, wholeFile);
    case 'MATCHED':
      return scope.reference(asReference(call));
    case 'LINE':
      return scope.line();
    case 'INDEX':
      return scope.index();
    case 'SEQ':
      return scope.sequence(call, wholeFile);
    case 'RECORDNO':
      return scope.recordNumber(call);
    case 'RECORDS':
      return scope.recordCount(wholeFile);
    default:
      return scope.aggregate(call, wholeFile);
  }
}

function canCoverFile(name: string): boolean {
  return isAggregate(name) || name === 'SEQ' || name === 'RECORDS';
}

export function outsideScope(trigger: Item, scope: Group): Fault {
  const hint = 'to cover the whole file, put FILE(...) around the aggregate';
  return new Fault('outside-scope', `an aggregate here covers one ${scope.code}, which holds no ${labelOf(trigger)}`, {
    hint,
  });
}
