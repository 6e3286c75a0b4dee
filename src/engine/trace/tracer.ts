// Builds the steps of formulas while the engine computes them.
import { emitCondition, emitExpression, type Emitter } from '../../language/formula/emit';
import type { Section } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { entryOf, sameCode } from '../collections';
import type { Frame, CodegenContext } from '../codegen/context';
import type { Formula, Leaf, Plan } from '../plan/plan-types';
import { FormulaTexts } from './formula-texts';
import { emitStepwise, type Around } from './stepwise';
import { valueToText } from '../../base/values/text';
import { adopt, emitLeafDetails, traceSlot, type TraceStep } from './trace-leaves';
import type { TracePlan } from './trace-plan';

const MOST_STEPS = 40;
/** A running total may rest on its own earlier values, and its trace would then grow with the file. */
const LONGEST_TRACE = 200_000;

export class Tracer {
  private readonly texts: FormulaTexts;
  private readonly rows = new Map<string, Map<string, TraceStep['definedAt']>>();
  /** While a program is emitted: whether it is inside a traced formula. */
  private isInside = false;
  /** While it runs: the steps that are not finished, below one that takes the result. */
  private open: TraceStep[] = [];
  /** While a program is emitted: how many steps are open, unless one has failed. */
  private depth = 1;

  constructor(
    private readonly plan: Plan,
    private readonly trace: TracePlan,
  ) {
    this.texts = new FormulaTexts(plan);
  }

  /** Keeps every record, so that a field can be found in it later. */
  static keepRecord({ code, instance }: CodegenContext, _frame: Frame, section: Section): void {
    code.copy(instance.record(section).record, instance.reader.current.record);
    code.copy(instance.record(section).line, instance.reader.line);
  }

  emitTest(_context: CodegenContext, _frame: Frame, emitter: Emitter<Leaf>, formula: Formula, otherwise: Label): void {
    this.untraced(() => emitCondition(emitter, formula, otherwise));
  }

  emitValue(context: CodegenContext, frame: Frame, emitter: Emitter<Leaf>, formula: Formula): Slot {
    const { code, instance } = context;
    const cell = this.trace.cells.get(formula);
    if (this.isInside) return emitStepwise(emitter, formula, this.around(context, frame));
    if (!cell && !this.trace.traces.has(formula)) return emitExpression(emitter, formula);
    code.slow(() => void (this.open = [{ formula: '', value: null, steps: [] }]));
    this.isInside = true;
    const value = emitStepwise(emitter, formula, this.around(context, frame, formula));
    this.isInside = false;
    const kept = cell ? traceSlot(instance, cell) : context.temporary();
    code.slow(() => {
      const step = this.open[0]!.steps[0]!;
      const text = JSON.stringify(step);
      code.machine.slots.set(kept, text.length > LONGEST_TRACE ? JSON.stringify({ ...step, steps: [] }) : text);
    });
    return cell ? value : kept;
  }

  private untraced(emit: () => void): void {
    const { isInside } = this;
    this.isInside = false;
    emit();
    this.isInside = isInside;
  }

  private around(context: CodegenContext, frame: Frame, root?: Formula): Around {
    const { code } = context;
    const current = (): TraceStep => this.open.at(-1)!;
    return (part, emit, within) => {
      const isKey = within?.call.table !== undefined && within.index === 1;
      if (part.kind === 'constant' && part !== root && !isKey) return emit();
      const formula = this.textOf(part);
      const depth = this.depth++;
      code.slow(() => {
        this.closeFailed(depth);
        this.open.push({ formula, value: null, type: part.type, steps: [] });
      });
      const slot = emit();
      this.depth--;
      code.slow(() => {
        this.closeFailed(depth + 1);
        current().value = valueToText(code.machine.slots.get(slot)) || null;
      });
      if (part.kind === 'leaf') this.untraced(() => emitLeafDetails(context, frame, part.leaf, this.trace, current));
      code.slow(() => {
        const step = this.open.pop()!;
        this.finish(part, step);
        if (current().steps.length < MOST_STEPS) current().steps.push(step);
      });
      return slot;
    };
  }

  /** Closes the steps that a fault inside `TRY` left open. */
  private closeFailed(depth: number): void {
    while (this.open.length > depth) {
      const step = this.open.pop()!;
      this.open.at(-1)!.steps.push({ ...step, note: 'it cannot be computed' });
    }
  }

  private isConversion(part: Formula): boolean {
    return part.kind === 'call' && part.arguments[0]?.span === part.span && !part.descriptor.whereImplied;
  }

  private textOf(part: Formula): string {
    const written = this.texts.of(part)?.text;
    if (part.kind === 'call' && this.isConversion(part)) return `${part.name}(${this.textOf(part.arguments[0]!)})`;
    if (written !== undefined) return written;
    if (part.kind === 'constant') return 'a constant';
    if (part.kind === 'call') return part.descriptor.whereImplied ?? part.name;
    const { leaf } = part;
    return (leaf.kind === 'cell' ? leaf.cell.field : leaf.kind === 'decode' ? leaf.field : undefined)?.label ?? '';
  }

  private finish(part: Formula, step: TraceStep): void {
    if (part.kind === 'leaf' && part.leaf.kind === 'within' && step.steps.length === 1) adopt(step, step.steps.pop()!);
    if (part.kind !== 'call') return;
    if (this.isConversion(part) && step.steps[0]?.value === step.value) Object.assign(step, step.steps[0]);
    if (!part.table) return;
    const { code, entries } = part.table;
    const key = step.steps[0]!.value ?? '';
    step.note = entries.has(key)
      ? `a row of the lookup ${code}`
      : `the lookup ${code} lacks the key, so this is the fallback`;
    step.definedAt = entries.has(key) ? this.placesOf(code).get(key) : undefined;
  }

  private placesOf(code: string): Map<string, TraceStep['definedAt']> {
    return entryOf(this.rows, code, () => {
      const lookup = this.plan.model.lookups.find((each) => sameCode(each.code, code))!;
      return new Map(lookup.entries.map(({ key, place }) => [key, place ?? lookup.place]));
    });
  }
}
