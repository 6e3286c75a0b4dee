import { codeOf, flatten, unsigned, ValueType } from './expressions';
import type { Bytes, WasmExpression, I32, Operand, Statement } from './expressions';

/** A block or a loop that is open. Branching to a block leaves it, and to a loop repeats it. */
export interface BlockScope {
  readonly depth: number;
}

/** A variable, which is also the expression that reads it. */
export type Local<Type extends ValueType> = WasmExpression<Type> & { readonly index: number; readonly holds: Type };

const NO_RESULT = 0x40;
const END = 0x0b;

function localAt<Type extends ValueType>(index: number, holds: Type): Local<Type> {
  return Object.assign([0x20, unsigned(index)], { index, holds });
}

/** Writes the body of a function from one 32-bit integer to another, statement by statement. */
export class FunctionBuilder {
  readonly parameter = localAt(0, ValueType.I32);
  private readonly statements: Bytes[] = [];
  private readonly locals: Local<ValueType>[] = [];
  private unused: Local<ValueType>[] = [];
  /** How many blocks are open. */
  depth = 0;
  /** False from a branch that is always taken to the end of its block. */
  isReachable = true;

  do(statement: Statement): void {
    this.statements.push(statement);
  }

  /** A variable with a first value. It lasts until `releaseLocals`. */
  let<Type extends ValueType>(type: Type, value: Operand[Type]): Local<Type> {
    const found = this.unused.findIndex((local) => local.holds === type);
    if (found < 0) this.locals.push(localAt(this.locals.length + 1, type));
    const local = (found < 0 ? this.locals.at(-1) : this.unused.splice(found, 1)[0]) as Local<Type>;
    this.set(local, value);
    return local;
  }

  set<Type extends ValueType>(local: Local<Type>, value: Operand[Type]): void {
    this.do([codeOf(local.holds, value), 0x21, unsigned(local.index)]);
  }

  /** The engine's time to compile a function grows with its branches times its locals, so they are used again. */
  releaseLocals(): void {
    this.unused = [...this.locals];
  }

  /** Opens a block, which `end` closes. */
  begin(): BlockScope {
    return this.open([0x02, NO_RESULT]);
  }

  end(): void {
    this.do([END]);
    this.depth--;
    this.isReachable = true;
  }

  block(body: (exit: BlockScope) => void): void {
    body(this.begin());
    this.end();
  }

  loop(body: (again: BlockScope) => void): void {
    body(this.open([0x03, NO_RESULT]));
    this.end();
  }

  when(condition: I32, body: () => void): void {
    if (typeof condition === 'number') return condition ? body() : undefined;
    this.open([condition, 0x04, NO_RESULT]);
    body();
    this.end();
  }

  branch(scope: BlockScope): void {
    this.do([0x0c, this.distanceTo(scope)]);
    this.isReachable = false;
  }

  branchIf(condition: I32, scope: BlockScope): void {
    if (typeof condition !== 'number') this.do([condition, 0x0d, this.distanceTo(scope)]);
    else if (condition) this.branch(scope);
  }

  branchByIndex(index: I32, scopes: readonly BlockScope[], otherwise: BlockScope): void {
    const distances = [...scopes, otherwise].map((scope) => this.distanceTo(scope));
    this.do([codeOf(ValueType.I32, index), 0x0e, unsigned(scopes.length), distances]);
  }

  /** The function's locals and code. */
  finish(result: I32): Uint8Array {
    const declarations = this.locals.map((local) => [1, local.holds]);
    return flatten([unsigned(declarations.length), declarations, this.statements, codeOf(ValueType.I32, result), END]);
  }

  private open(statement: Statement): BlockScope {
    this.do(statement);
    return { depth: ++this.depth };
  }

  private distanceTo(scope: BlockScope): Bytes {
    return unsigned(this.depth - scope.depth);
  }
}
