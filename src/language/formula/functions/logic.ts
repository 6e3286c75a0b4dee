// These are compiled to jumps, so an argument that is not needed is not computed.
import type { Fault } from '../../../base/diagnostics/fault';
import type { Assembler } from '../../../vm/assembler';
import { Outcome } from '../../../vm/kernel/shared/formula-descriptors';
import type { Label } from '../../../vm/machine';
import { BROKEN, type Slot } from '../../../vm/slots';
import { COMPARISONS, SAME } from '../comparison';
import type { Expression } from '../expression';
import { emitJumpOnBlank, emitJumpOnOutcome } from '../instructions';
import { emitJumpIfFound, emitMissingKey } from '../lookup';
import { rangeOfValues, union } from '../range';
import { optional, repeated, required, type FunctionDescriptor, type CallOperands } from './descriptor';

type Operand = Expression<unknown>;

/** Tests the parts in turn, until one has the truth that is `decisive` for the whole. */
function emitJumps(
  code: Assembler,
  parts: Operand[],
  decisive: boolean,
  truth: boolean,
  target: Label,
  jump: CallOperands['jump'],
): void {
  code.block((decided) => {
    for (const part of parts.slice(0, -1)) jump(part, decisive, truth === decisive ? target : decided);
    jump(parts.at(-1)!, truth, target);
  });
}

/** The first argument stands to one of the others in one of the `outcomes`. */
function comparing(outcomes: number): FunctionDescriptor['emitJump'] {
  return ({ code, value }, { arguments: [first, ...others] }, truth, target) => {
    const left = value(first!);
    emitJumps(code, others, true, truth, target, (operand, holds, label) => {
      emitJumpOnOutcome(code, left, value(operand), holds ? outcomes : Outcome.Any ^ outcomes, label);
    });
  };
}

/** `parts` are pairs of a test and a result, and then the result for when no test holds. */
function emitChoice(
  { code, into }: CallOperands,
  parts: Operand[],
  result: Slot,
  jumpUnless: (test: Operand, next: Label) => void,
): void {
  code.block((done) => {
    for (let index = 0; index < parts.length - 1; index += 2) {
      code.block((next) => {
        jumpUnless(parts[index]!, next);
        into(parts[index + 1]!, result);
        code.jump(done);
      });
    }
    into(parts.at(-1)!, result);
  });
}

function comparison(name: string): FunctionDescriptor {
  return {
    name,
    group: 'operator',
    parameters: [required('left', 'Compared'), required('right', 'Compared')],
    returns: 'Boolean',
    summary: 'Compares two values of one type.',
    example: [`2.0 ${name} 2`, String(name.includes('='))],
    emitJump: comparing(COMPARISONS.get(name)!),
  };
}

/** It also gives a field its `default`. */
export const DEFAULTING: FunctionDescriptor = {
  name: 'COALESCE',
  group: 'logic',
  parameters: [repeated('value', 'Result')],
  returns: 'Result',
  summary: 'The first value that is not empty or only white space.',
  example: ["COALESCE('', ' ', 'none')", 'none'],
  otherNames: ['IFNULL', 'NVL'],
  lazy: true,
  emit({ code, into }, call, result) {
    code.block((done) => {
      call.arguments.forEach((operand, index) => {
        into(operand, result);
        if (index < call.arguments.length - 1) emitJumpOnBlank(code, result, false, done);
      });
    });
  },
  branches: ([, ...others]) => others.map((text, index) => [index + 1, `COALESCE never falls back on ${text}`]),
  range: union,
  keepsValue: true,
  keepsPlaces: true,
  refines: true,
  whereImplied: 'the value, or else the default',
};

export const LOGIC_FUNCTIONS: FunctionDescriptor[] = [
  ...[...COMPARISONS.keys()].map(comparison),
  {
    name: 'IN',
    group: 'operator',
    parameters: [required('value', 'Compared'), repeated('choice', 'Compared')],
    returns: 'Boolean',
    summary: 'Whether the value equals one of a list.',
    example: ["'b' IN ('a', 'b')", 'true'],
    lazy: true,
    emitJump: comparing(SAME),
  },
  {
    name: 'AND',
    group: 'operator',
    parameters: [repeated('condition', 'Boolean')],
    returns: 'Boolean',
    summary: 'Whether all conditions hold.',
    example: ['1 < 2 AND 2 < 1', 'false'],
    lazy: true,
    emitJump: ({ code, jump }, call, truth, target) => emitJumps(code, call.arguments, false, truth, target, jump),
  },
  {
    name: 'OR',
    group: 'operator',
    parameters: [repeated('condition', 'Boolean')],
    returns: 'Boolean',
    summary: 'Whether any condition holds.',
    example: ['1 < 2 OR 2 < 1', 'true'],
    lazy: true,
    emitJump: ({ code, jump }, call, truth, target) => emitJumps(code, call.arguments, true, truth, target, jump),
  },
  {
    name: 'NOT',
    group: 'operator',
    parameters: [required('condition', 'Boolean')],
    returns: 'Boolean',
    summary: 'Whether the condition does not hold.',
    example: ['NOT 1 < 2', 'false'],
    emitJump: ({ jump }, call, truth, target) => jump(call.arguments[0]!, !truth, target),
  },
  {
    name: 'IF',
    group: 'logic',
    parameters: [
      required('condition', 'Boolean'),
      { ...required('then', 'Result'), onlyIf: true },
      { ...optional('otherwise', 'Result', null), onlyIf: false },
    ],
    returns: 'Result',
    summary: '`then` if the condition holds, else `otherwise` or empty.',
    example: ["IF(5 < 0, 'debit', 'credit')", 'credit'],
    lazy: true,
    emit: (operands, call, result) =>
      emitChoice(operands, call.arguments, result, (test, next) => operands.jump(test, false, next)),
    branches: ([condition]) => [
      [1, `IF(${condition}, ...) is never true`],
      [2, `IF(${condition}, ...) is never false`],
    ],
    range: ([condition, ...results]) => (condition!.values?.includes(true) === false ? results[1]! : union(results)),
  },
  {
    name: 'SWITCH',
    group: 'logic',
    parameters: [
      required('value', 'Compared'),
      repeated('case', 'Compared'),
      repeated('result', 'Result'),
      optional('otherwise', 'Result', null),
    ],
    returns: 'Result',
    summary: 'The result after the first case that equals the value, else `otherwise` or empty.',
    example: ["SWITCH('S', 'C', 22, 'S', 32, 0)", '32'],
    lazy: true,
    emit(operands, { arguments: [first, ...parts] }, result) {
      const subject = operands.value(first!);
      emitChoice(operands, parts, result, (test, next) =>
        emitJumpOnOutcome(operands.code, subject, operands.value(test), Outcome.Any ^ SAME, next),
      );
    },
    branches([subject, ...parts]) {
      const cases = parts.filter((_, index) => index % 2 === 0 && index < parts.length - 1);
      return [...cases, 'a value that it does not list'].map((missed, index) => [
        Math.min(2 * index + 2, 2 * cases.length + 1),
        `SWITCH(${subject}, ...) never meets ${missed}`,
      ]);
    },
    range: ([, ...parts]) => union(parts.filter((_, index) => index % 2 === 1 || index === parts.length - 1)),
  },
  DEFAULTING,
  {
    name: 'TRY',
    group: 'logic',
    parameters: [required('value', 'Result'), required('fallback', 'Result')],
    returns: 'Result',
    summary: 'The value, or `fallback` if it cannot be computed.',
    example: ["TRY(NUMBER('n/a'), 0)", '0'],
    otherNames: ['IFERROR'],
    yields: true,
    lazy: true,
    catches: true,
    emit({ code, into }, { arguments: [value, fallback] }, result) {
      let caught: Fault;
      code.block((done) => {
        code.guarded({ fail: (fault) => void (caught = fault), warn: () => undefined }, () => {
          into(value!, result);
          code.jump(done);
        });
        // These say nothing against the value: it is in a rejected record, or may be sound and only too large.
        code.slow(() => {
          if (caught === BROKEN || caught.code === 'limit-exceeded' || caught.code === 'out-of-memory') throw caught;
        });
        into(fallback!, result);
      });
    },
    branches: ([value, fallback]) => [[1, `TRY(${value}, ...) never falls back on ${fallback}`]],
    range: union,
    keepsValue: true,
  },
  {
    name: 'ISEMPTY',
    group: 'logic',
    parameters: [required('value', 'Any')],
    returns: 'Boolean',
    summary: 'Whether the value is empty or only white space.',
    example: ['ISEMPTY(0)', 'false'],
    otherNames: ['ISBLANK', 'ISNULL'],
    emitJump: ({ code, value }, call, truth, target) => emitJumpOnBlank(code, value(call.arguments[0]!), truth, target),
  },
  {
    name: 'LOOKUP',
    group: 'logic',
    parameters: [required('table', 'Lookup'), required('key', 'Char'), optional('fallback', 'Char')],
    returns: 'Char',
    summary: 'The value of the key in a `lookup`. Keys match exactly; a missing one with no fallback is an error.',
    example: ["LOOKUP('states', 'TX', '?')", 'Texas'],
    otherNames: ['VLOOKUP'],
    lazy: true,
    emit({ code, value, into }, { table, arguments: [, operand, fallback] }, result) {
      const key = value(operand!);
      code.block((found) => {
        emitJumpIfFound(code, table!, key, result, found);
        if (fallback) into(fallback, result);
        else emitMissingKey(code, table!, key);
      });
    },
    branches: ([table, , fallback]) =>
      fallback === undefined ? [] : [[2, `LOOKUP(${table}, ...) never falls back on ${fallback}`]],
    range: ([, , ...fallback], { table }) => union([rangeOfValues([...table!.entries.values()]), ...fallback]),
  },
];
