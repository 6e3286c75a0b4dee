import type { Span } from '../../base/diagnostics/diagnostic';
import type { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Extensions } from '../../base/values/extensions';
import type { Value, ValueType } from '../../base/values/value';
import type { FunctionDescriptor, Paths } from './functions/descriptor';

/** A formula as written. Operators are calls named `+`, `<=`, `&`, `AND`, `NOT`, `IN`, `NEGATE` and so on. */
export type Syntax = { span: Span } & (
  | { kind: 'literal'; value: Value }
  /** `section|field[index]...`; a bare word has no `section`, and may name a field, a section or a group. */
  | { kind: 'reference'; section?: string; name: string; indexes: Syntax[] }
  /** `$1` has index 1. */
  | { kind: 'source'; index: number }
  /** `@Code` */
  | { kind: 'written'; name: string }
  /** The name is in capitals. `{SUM}` alone is a call with no arguments. */
  | { kind: 'call'; name: string; arguments: Syntax[] }
);

/** A checked formula. A leaf is whatever only the mapping knows: a field, an aggregate, a position, the clock. */
export type Expression<Leaf> = {
  /** Absent where any type will do: the constant empty, and what stands in for a mistake. */
  type: ValueType | undefined;
  span: Span;
} & (
  | { kind: 'constant'; value: Value }
  | { kind: 'leaf'; leaf: Leaf }
  | {
      kind: 'call';
      name: string;
      descriptor: FunctionDescriptor;
      arguments: Expression<Leaf>[];
      /** The descriptor's, made for these arguments. */
      paths?: Paths;
      /** What its `Lookup` argument names. */
      table?: LookupTable;
    }
);

export type Call<Leaf> = Extract<Expression<Leaf>, { kind: 'call' }>;

export interface LookupTable {
  code: string;
  entries: ReadonlyMap<string, string>;
}

/** By code in lower case. */
export type Lookups = ReadonlyMap<string, LookupTable>;

/** What the checker asks of the place where a formula stands. */
export interface NameResolver<Leaf> {
  /**
   * Called for references, sources, `@Code`, and the functions that `needsScope`; their arguments are still unchecked.
   * It throws a `Fault` for a mistake.
   */
  resolve(syntax: Syntax): Expression<Leaf>;
  lookups: Lookups;
  extensions: Extensions;
  limits: Limits;
  /** Takes each mistake; checking goes on, so that all are found. */
  report(fault: Fault): void;
}
