// What a leaf of a formula adds to its step: the input columns that it stands in, or the trace that was kept for it.
import { showFullPath } from '../../language/layout/paths';
import type { Place, Span } from '../../base/diagnostics/diagnostic';
import type { Field } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import { emitAggregate } from '../codegen/accumulators';
import { guardSilently, sourceRecordOf } from '../codegen/faults';
import type { Instance } from '../codegen/instance';
import type { Frame, CodegenContext } from '../codegen/context';
import { baseOf, emitReach } from '../codegen/walking';
import type { Accumulator, Cell, Leaf } from '../plan/plan-types';
import { labelOf } from '../plan/names';
import { originOfValue } from '../plan/output-fields';
import { valueToText } from '../../base/values/text';
import type { ValueType } from '../../base/values/value';
import { takesOne, type TracePlan } from './trace-plan';
import { lineWith } from '../../formats/read/evidence';

/** One value on the way to a field, and what it was made of. A part of a formula that was not needed is left out. */
export interface TraceStep {
  /** As the template writes it. */
  formula: string;
  /** In the default form of its type; `null` if it is empty. */
  value: string | null;
  type?: ValueType;
  /** Such as "a parameter", or "over 3 records of entry in this batch". */
  note?: string;
  /** Its part in the step above, such as "first". */
  role?: string;
  /** Where it stands in the input. */
  source?: { field: string; line: number; span?: Span; path?: string; text: string };
  /** Where its formula, or its row of a lookup, is written. */
  definedAt?: Place;
  steps: TraceStep[];
}

/** Gives the step that is being built, while the program runs. Its value is already set. */
type Current = () => TraceStep;

export function traceSlot(instance: Instance, cell: Cell): Slot {
  return cell.side === instance.plan.reading ? instance.inputSlot(cell, 'trace') : instance.slot(cell, 'trace');
}

function keptIn({ code }: CodegenContext, slot: Slot): TraceStep | undefined {
  const text = valueToText(code.machine.slots.get(slot));
  return text === '' ? undefined : (JSON.parse(text) as TraceStep);
}

/** Makes a step of what it only passes on. */
export function adopt(step: TraceStep, inner: TraceStep): void {
  if (inner.value !== step.value || (inner.steps.length > 0 && !inner.note && inner.formula !== step.formula))
    step.steps = [inner];
  else
    Object.assign(step, {
      ...inner,
      formula: step.formula || inner.formula,
      note: [step.note, inner.note].filter(Boolean).join('; ') || undefined,
    });
}

function emitSource(context: CodegenContext, frame: Frame, field: Field, current: Current): void {
  const { code, instance } = context;
  code.slow(() => void (current().note = `there is no such ${field.block ? 'repetition' : 'record'} here`));
  guardSilently(context, (missing) => {
    const reached = emitReach(context, frame, field.section, field.block, missing);
    const [view, base] = [reached.views.get(field.section)!, baseOf(context, reached, field)];
    const line = context.reads(sourceRecordOf(context, frame, field.section)!.line);
    code.slow(() => {
      const { text: record, span, ...own } = instance.reader.locate(view, field, base);
      const text = span ? [...record].slice(span.start, span.start + span.length).join('') : '';
      const step = current();
      const { input } = instance.plan;
      const isInTree = input.format.isTree && input.sections.includes(field.section);
      const place = own.column === undefined ? { span } : isInTree && { path: showFullPath(input, field) };
      step.source = { field: field.label, line: own.line ?? code.machine.slots.count(line), ...place, text };
      if (own.nameOf) step.source = { field: field.label, line: step.source.line, path: own.nameOf(span), text };
      else if (span && input.model.starts !== undefined) {
        const { above, isWhole, span: within } = lineWith(record, span);
        Object.assign(step.source, {
          line: step.source.line + above,
          span: isWhole ? within : undefined,
          text: text.replaceAll('\n', ''),
        });
      }
      step.note = field.model.default !== undefined && text.trim() === '' ? "the input field's default" : undefined;
    });
  });
}

function emitCell(context: CodegenContext, frame: Frame, cell: Cell, current: Current): void {
  const { code, instance } = context;
  const { clock, reading } = instance.plan;
  const { field } = cell;
  if (cell.kind === 'parameter')
    return code.slow(
      () => void (current().note = cell === clock.now || cell === clock.today ? 'the clock' : 'a parameter'),
    );
  if (cell.kind === 'joined') return code.slow(() => void (current().note = 'from a further input'));
  if (!cell.formula) return field && cell.side === reading ? emitSource(context, frame, field, current) : undefined;
  const slot = context.reads(traceSlot(instance, cell));
  code.slow(() => {
    const [step, kept] = [current(), keptIn(context, slot)];
    // The cell was emptied after its trace was made.
    if (!kept || (step.value === null && kept.value !== null)) return;
    if (cell.kind === 'capture') {
      step.note = kept.source && `in the first record of this ${cell.node!.parent ? cell.node!.code : 'file'}`;
      return adopt(step, kept);
    }
    step.note = cell.side === reading ? 'a derived field' : 'as written';
    step.definedAt = originOfValue(field!).place;
    step.steps = [kept];
  });
}

function describeCover({ feeds, scope, side, fedBy }: Accumulator, count: number | undefined): string {
  const whose = fedBy === 'own' && side.layout.side === 'output' ? 'written' : 'read';
  const covered = [...new Set(feeds.map(({ trigger }) => labelOf(trigger)))].join(', ');
  const where = scope.parent ? `this ${scope.code}` : 'the file';
  const subject = count === undefined ? 'counts' : `over ${count} of`;
  return `${subject} ${covered || 'the records'} ${whose} in ${where}${feeds[0]?.condition ? ', where its condition holds' : ''}`;
}

function emitTotal(
  context: CodegenContext,
  { accumulator, ahead }: Leaf & { kind: 'aggregate' },
  trace: TracePlan,
  current: Current,
): void {
  const twins = trace.twins.get(accumulator);
  const [first, last, count] = [twins?.first, twins?.last, twins?.count].map(
    (twin) => twin && emitAggregate(context, twin, ahead),
  );
  context.code.slow(() => {
    const step = current();
    const kept = first === undefined ? undefined : keptIn(context, first);
    if (takesOne(accumulator)) return kept ? adopt(step, kept) : void (step.note = 'there is no such record here');
    const values = count === undefined ? undefined : context.code.machine.slots.count(count);
    step.note = describeCover(accumulator, values);
    if (kept)
      step.steps =
        values === 1
          ? [kept]
          : [
              { ...kept, role: 'first' },
              { ...keptIn(context, last!)!, role: 'last' },
            ];
  });
}

export function emitLeafDetails(
  context: CodegenContext,
  frame: Frame,
  leaf: Leaf,
  trace: TracePlan,
  current: Current,
): void {
  if (leaf.kind === 'cell') emitCell(context, frame, leaf.cell, current);
  else if (leaf.kind === 'decode') emitSource(context, frame, leaf.field, current);
  else if (leaf.kind === 'aggregate') emitTotal(context, leaf, trace, current);
}
