// A segment of instructions becomes one function of this shape:
//
//   loop:  return `address` if it is not here, or if the facts that its code relies on do not hold;  else go to that code
//     each instruction in turn:  its inline form;  if that declines, its kernel routine;  if that does, go to slow
//     slow:  address = host.step(address), and loop
//
// Values stay in their slots, so the slow path can take over anywhere. Inline code hands what it has checked or stored
// to the instructions after it as facts. All other ways into an instruction go by the loop, which verifies those.
import type { Instruction, KernelRoutines } from '../instruction';
import { Answer, SLOT_SIZE } from '../kernel/shared/memory-map';
import { VIEW_SIZE } from '../kernel/shared/read-descriptors';
import type { Machine } from '../machine';
import { jumps, Op, operandsOf } from '../opcodes';
import { i32, ValueType, type I32 } from '../wasm/expressions';
import { FunctionBuilder, type BlockScope } from '../wasm/function-builder';
import type { ModuleBuilder } from '../wasm/module-builder';
import {
  FACT_SIZE,
  forget,
  isBroken,
  measure,
  meet,
  preconditionsOf,
  storeFacts,
  type Facts,
  type FlowNode,
} from './facts';
import { Form, type Inlined } from './form';
import { INLINE_FORMS } from './forms';
import { decidedJump } from './forms/control';
import type { Sample } from './sample';

export class SegmentCompiler {
  readonly code = new FunctionBuilder();
  /** What holds at the point that is being compiled. */
  facts: Facts = new Map();
  /** For each instruction still to come, the block that ends where its code starts, and what holds on the ways there. */
  private readonly ahead = new Map<number, { scope: BlockScope; known?: Facts }>();
  private readonly flow = new Map<number, FlowNode>();
  /** Where loops start, and where other code comes in. Nothing is known there. */
  private readonly entries = new Set<number>();
  private node!: FlowNode;
  /** The usual values never lead to this instruction, so it has no say in what holds after it. */
  private isAside = false;
  private dispatch!: BlockScope;
  private slow!: BlockScope;

  constructor(
    readonly machine: Machine,
    private readonly module: ModuleBuilder,
    private readonly routines: KernelRoutines,
    private readonly inlined: ReadonlySet<number>,
    readonly sample: Sample,
  ) {}

  /** Adds the function to the module, and returns what the code at each address relies on. */
  compile(addresses: number[]): Map<number, Facts> {
    const { code, ahead, machine } = this;
    const [first, last] = [addresses[0]!, addresses.at(-1)!];
    const lists = machine.memory.allocate(4 * (last - first + 1), 0);
    const own = new Set(addresses);
    this.entries.add(first);
    for (const address of machine.addressesOf({ address: first })) {
      const { opcode, operands, runs } = machine.instructions[address]!;
      const isOutside = runs > 0 && !own.has(address);
      if (jumps(opcode) && (isOutside || (own.has(address) && operands[0]! <= address))) this.entries.add(operands[0]!);
      if (isOutside && opcode !== Op.Jump) this.entries.add(address + 1);
    }
    code.block((leave) => {
      code.loop((dispatch) => {
        this.dispatch = dispatch;
        const index = code.let(ValueType.I32, i32.sub(last, code.parameter));
        code.branchIf(i32.gtU(index, last - first), leave);
        this.verifyFacts(i32.load(i32.shl(index, 2), lists), leave);
        code.block((slow) => {
          this.slow = slow;
          for (const address of addresses.toReversed()) ahead.set(address, { scope: code.begin() });
          // With the table in this order, V8 lays out the instructions as they run, and all that is rare after them.
          const table = Array.from({ length: last - first + 1 }, (_, back) => ahead.get(last - back)?.scope ?? leave);
          code.branchByIndex(index, table, leave);
          for (const address of addresses) this.compileInstruction(address);
        });
        this.jumpTo(this.module.call('host', 'step', [code.parameter]));
      });
    });
    this.module.add(code.finish(code.parameter));
    const preconditions = preconditionsOf(this.flow);
    for (const [address, facts] of preconditions) {
      const list = facts.size > 0 ? storeFacts(machine.memory, facts) : 0;
      machine.memory.words[(lists >> 2) + last - address] = list;
    }
    return preconditions;
  }

  /** The value of a word or a `Span`, if it is known here. The code then relies on that. */
  readonly known = (address: number): number | undefined => {
    const { memory, slots } = this.machine;
    if (slots.constants.has(address & -SLOT_SIZE)) return measure(memory, address);
    if (this.facts.has(address)) this.node.used.add(address);
    return this.facts.get(address);
  };

  jump(target: number): void {
    this.jumpIf(1, target);
  }

  jumpIf(condition: I32, target: number): void {
    if (condition === 0 || !this.code.isReachable) return;
    const destination = this.threaded(target);
    const next = this.ahead.get(destination);
    if (!next || this.isAside) return this.code.when(condition, () => this.jumpTo(destination));
    next.known = meet(next.known, this.facts);
    this.node.successors.push(destination);
    this.code.branchIf(condition, next.scope);
  }

  /** Jumps to any address, by way of the loop. */
  jumpTo(address: I32): void {
    this.code.set(this.code.parameter, address);
    this.code.branch(this.dispatch);
  }

  private verifyFacts(list: I32, leave: BlockScope): void {
    const { code } = this;
    const fact = code.let(ValueType.I32, list);
    code.when(fact, () =>
      code.loop((again) => {
        code.branchIf(isBroken(fact), leave);
        code.set(fact, i32.add(fact, FACT_SIZE));
        code.branchIf(i32.load(fact), again);
      }),
    );
  }

  /** Follows the jumps whose outcome is known, as far as that leads to code which needs no check. */
  private threaded(target: number): number {
    let destination = target;
    const visited = new Set<number>();
    for (let address: number | undefined = target; address !== undefined && !visited.has(address);) {
      visited.add(address);
      if (this.ahead.has(address) || this.entries.has(address)) destination = address;
      address = decidedJump(this.machine.instructions[address]!, address, this.known);
    }
    return destination;
  }

  private compileInstruction(address: number): void {
    const { code } = this;
    const instruction = this.machine.instructions[address]!;
    const { opcode, operands } = instruction;
    const reached = this.entries.has(address) ? new Map<number, number>() : this.ahead.get(address)!.known;
    const known = reached ?? new Map<number, number>();
    this.isAside = !reached && instruction.runs > 0;
    instruction.distrusted?.forEach((word) => known.delete(word));
    this.flow.set(address, (this.node = { known, used: new Set(), successors: [] }));
    this.facts = new Map(known);
    this.ahead.delete(address);
    code.end();
    code.releaseLocals();
    const inline = INLINE_FORMS[opcode.name] as ((form: Form, ...operands: number[]) => Inlined) | undefined;
    const hasRoutine = opcode.name in this.routines;
    let form: Form | undefined;
    code.block((declined) => {
      if (!inline || (hasRoutine && (this.isAside || !this.inlined.has(address)))) return;
      form = new Form(this, address, declined);
      if (inline(form, ...operands) === false) return void (form = undefined);
      form.finish();
    });
    if (opcode === Op.Call || (!form && !hasRoutine)) this.expectReturnTo(address + 1);
    if (form && !form.mayDecline) return;
    if (hasRoutine) this.callRoutine(address, form !== undefined && !form.alwaysDeclines);
    code.set(code.parameter, address);
    code.branch(this.slow);
  }

  /** After a call, or a slow path that is always taken. Either may change anything. */
  private expectReturnTo(address: number): void {
    const next = this.ahead.get(address);
    if (next && !this.isAside) next.known = new Map();
  }

  private callRoutine(address: number, isRare: boolean): void {
    const { code } = this;
    const instruction = this.machine.instructions[address]!;
    const { opcode, operands } = instruction;
    const call = this.module.call('kernel', opcode.name, operands.slice(Number(jumps(opcode))));
    const answer = code.let(ValueType.I32, call);
    if (!isRare) this.facts = afterRoutine(this.node.known, instruction);
    // Code that goes on by way of the loop is laid out apart, and leaves the usual path straight.
    const goOn = (condition: I32, target: number): void =>
      isRare ? code.when(condition, () => this.jumpTo(target)) : this.jumpIf(condition, target);
    if (jumps(opcode)) goOn(i32.eq(answer, Answer.Jump), operands[0]!);
    code.block((declined) => {
      code.branchIf(i32.eqz(answer), declined);
      goOn(1, address + 1);
    });
  }
}

/** A routine changes no slot or buffer but those among its operands, unless it is given a stream or a list of values. */
function afterRoutine(before: Facts, { opcode, operands }: Instruction): Facts {
  const facts = new Map(before);
  operandsOf(opcode).forEach(([name, kind], index) => {
    if (name === 'stream' || name === 'values') facts.clear();
    if (kind === 'slot' || name === 'buffer') forget(facts, operands[index]!, name === 'view' ? VIEW_SIZE : SLOT_SIZE);
  });
  return facts;
}
