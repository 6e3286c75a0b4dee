import { codeOf, flatten, unsigned, ValueType, type Bytes, type WasmExpression, type I32 } from './expressions';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const MOST_PARAMETERS = 8;

const enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

const enum Kind {
  Function = 0,
  Memory = 2,
}

function list(items: readonly (Bytes | number)[]): Bytes {
  return [unsigned(items.length), items];
}

/** Content after its length. */
function sized(content: Bytes): Bytes {
  const bytes = flatten(content);
  return [unsigned(bytes.length), bytes];
}

function nameOf(ascii: string): Bytes {
  return list(Array.from(ascii, (character) => character.charCodeAt(0)));
}

/** A module over the memory `env.memory`. All its functions take 32-bit integers and return one. */
export class ModuleBuilder {
  private readonly imports = new Map<string, { index: number; entry: Bytes }>();
  private readonly bodies: Uint8Array[] = [];

  /** Calls a function, which is imported on first use. */
  call(module: string, name: string, operands: readonly I32[]): WasmExpression<ValueType.I32> {
    const key = `${module}.${name}`;
    if (!this.imports.has(key)) {
      // A type's index is its number of parameters.
      const entry = [nameOf(module), nameOf(name), Kind.Function, operands.length];
      this.imports.set(key, { index: this.imports.size, entry });
    }
    return [operands.map((operand) => codeOf(ValueType.I32, operand)), 0x10, unsigned(this.imports.get(key)!.index)];
  }

  /** Adds a function of one parameter. It is exported under its number among those added. */
  add(body: Uint8Array): void {
    this.bodies.push(body);
  }

  finish(): Uint8Array<ArrayBuffer> {
    const { bodies, imports } = this;
    const types = Array.from({ length: MOST_PARAMETERS + 1 }, (_, count) => [
      [FUNCTION_TYPE, list(Array<number>(count).fill(ValueType.I32))],
      list([ValueType.I32]),
    ]);
    const memory = [nameOf('env'), nameOf('memory'), Kind.Memory, 0, 1];
    const exports = bodies.map((_, index) => [nameOf(`${index}`), Kind.Function, unsigned(imports.size + index)]);
    return flatten([
      HEADER,
      [Section.Type, sized(list(types))],
      [Section.Import, sized(list([memory, ...Array.from(imports.values(), ({ entry }) => entry)]))],
      [Section.Function, sized(list(bodies.map(() => 1)))],
      [Section.Export, sized(list(exports))],
      [Section.Code, sized(list(bodies.map((body) => [unsigned(body.length), body])))],
    ]);
  }
}
