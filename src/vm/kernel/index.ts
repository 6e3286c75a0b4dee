// The kernel: the fast path of every instruction, in AssemblyScript.
//
// A template is compiled to a program of fixed-size instructions over slots. Each instruction that can meet an unusual
// value has a twin in TypeScript, its slow path, which defines what it means. An operation here handles the plain
// case or declines; it never reports a fault. The kernel is the same for every template: programs are only data.
import { runFormula } from './formula/index';
import { slow } from './host';
import { DECLINE, following, operand, signedOperand } from './instruction';
import { runRead } from './read/index';
import { Control, FORMULA_OPERATIONS, READ_OPERATIONS, WRITE_OPERATIONS } from './shared/control-operations';
import {
  GO_ON,
  RESUME_AT,
  SCRATCH_COMPACT_AT,
  SCRATCH_TOP,
  STACK_TOP,
  SUSPEND_AND_GO_ON,
  SUSPEND_AND_REPEAT,
} from './shared/memory-map';
import { copySlot, setEmpty, setNumber, tagOf, unitsOf } from './slot';
import { runWrite } from './write/index';

function jumpIf(instruction: usize, condition: bool): usize {
  return condition ? operand(instruction, 0) : following(instruction);
}

function isBetween(instruction: usize): bool {
  const count = unitsOf(operand(instruction, 1));
  return count >= <f64>signedOperand(instruction, 2) && count <= <f64>signedOperand(instruction, 3);
}

function runControl(operation: i32, instruction: usize): usize {
  const first = operand(instruction, 0);
  switch (operation) {
    case Control.Jump:
      return first;
    case Control.Call: {
      const top = load<u32>(STACK_TOP);
      store<u32>(top, following(instruction));
      store<u32>(STACK_TOP, top + 4);
      return first;
    }
    case Control.Return: {
      const top = load<u32>(STACK_TOP) - 4;
      store<u32>(STACK_TOP, top);
      return load<u32>(top);
    }
    case Control.Copy:
      copySlot(first, operand(instruction, 1));
      return following(instruction);
    case Control.Clear:
      setEmpty(first);
      return following(instruction);
    case Control.SetCount:
      setNumber(first, <f64>signedOperand(instruction, 1), 0);
      return following(instruction);
    case Control.AddCount:
      store<f64>(first, unitsOf(first) + <f64>signedOperand(instruction, 1));
      return following(instruction);
    case Control.JumpUnlessBetween:
      return jumpIf(instruction, !isBetween(instruction));
    case Control.JumpIfBetween:
      return jumpIf(instruction, isBetween(instruction));
    case Control.JumpIfTag:
      return jumpIf(instruction, tagOf(operand(instruction, 1)) == signedOperand(instruction, 2));
    case Control.JumpUnlessTag:
      return jumpIf(instruction, tagOf(operand(instruction, 1)) != signedOperand(instruction, 2));
    case Control.CombineCounts: {
      const product = unitsOf(operand(instruction, 2)) * <f64>signedOperand(instruction, 3);
      setNumber(first, unitsOf(operand(instruction, 1)) + product, 0);
      return following(instruction);
    }
    case Control.JumpUnlessBelow:
      return jumpIf(instruction, unitsOf(operand(instruction, 1)) >= unitsOf(operand(instruction, 2)));
    case Control.Compact:
      return load<u32>(SCRATCH_TOP) > load<u32>(SCRATCH_COMPACT_AT) ? DECLINE : following(instruction);
  }
  return DECLINE;
}

/** Runs from `start` until the program halts (false) or a slow path suspends it (true). */
export function run(start: usize): bool {
  let instruction = start;
  for (let operation = load<i32>(start); operation != Control.Halt; operation = load<i32>(instruction)) {
    let next: usize;
    if (operation >= WRITE_OPERATIONS) next = runWrite(operation, instruction);
    else if (operation >= READ_OPERATIONS) next = runRead(operation, instruction);
    else if (operation >= FORMULA_OPERATIONS) next = runFormula(operation, instruction);
    else next = inline.always(runControl(operation, instruction));
    if (next == DECLINE) {
      next = slow(load<i32>(instruction, 4));
      if (next == GO_ON) next = following(instruction);
      else if (next <= <usize>SUSPEND_AND_GO_ON) {
        store<u32>(RESUME_AT, next == SUSPEND_AND_REPEAT ? instruction : following(instruction));
        return true;
      }
    }
    instruction = next;
  }
  return false;
}
