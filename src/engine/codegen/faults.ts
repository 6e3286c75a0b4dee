// Gives a fault its place, and decides what it means for the run.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { Fault, FormulaWarning } from '../../base/diagnostics/fault';
import { forFiles, phrase, say, varies } from '../../base/diagnostics/phrase';
import { whole } from '../../base/values/value';
import { diagnoseMismatch } from '../../formats/read/diagnose';
import type { Excerpt } from '../../formats/read/reader';
import type { Field, Node, Section } from '../../language/layout/layout';
import { isAllowed } from '../../language/template/allow';
import { Tag } from '../../vm/kernel/shared/memory-map';
import { TRUNCATIONS_SHOWN } from '../../vm/kernel/shared/write-descriptors';
import type { Label } from '../../vm/machine';
import { BROKEN, type Slot } from '../../vm/slots';
import type { Join, Origin } from '../plan/plan-types';
import type { Frame, CodegenContext } from './context';
import type { Instance } from './instance';
import { rejectMark } from './rejects';
import { lineWith } from '../../formats/read/evidence';

/** The input record that a fault is shown at. */
export interface SourceRecord {
  record: Slot;
  line: Slot;
  /** The further input that it is from. */
  join?: Join;
}

export interface FaultSite {
  origin: Partial<Origin>;
  sourceRecord: SourceRecord | undefined;
  /** The input field to underline. */
  field?: Field;
  /** The code of a field's rule. The faults of each rule are counted apart. */
  rule?: string;
  /** A fault in how the input is laid out, which may have a deeper cause. */
  isReading?: boolean;
  /** What `--rejects` sets aside for it. With none, it fails the run. */
  unit?: Node;
  /** Not even a run that lists faults can go on after it. */
  isFatal?: boolean;
  /** Where to go on, if not just after the guarded code. */
  exit?: Label;
  /** Whether a fault is none here. */
  excuse?(fault: Fault): boolean;
  /** Called if the run goes on. */
  recover?(fault: Fault): void;
  /** Which warnings it gives, by default all. The others are given elsewhere. */
  warnings?: 'all' | 'formulas' | 'values' | 'none';
}

const UNCOMPUTABLE = new Fault(
  'depends-on-reject',
  'it cannot be computed, since a value that it needs is in a rejected record',
  { hint: 'correct that record, and run again' },
);

export function currentRecord({ reader }: Instance): SourceRecord {
  return { record: reader.current.record, line: reader.line };
}

export function sourceRecordOf(
  { instance }: CodegenContext,
  frame: Frame,
  section: Section | undefined,
): SourceRecord | undefined {
  if (!section) return undefined;
  const join = instance.plan.reading.joins.find(({ standIn }) => standIn === section);
  if (join) return { ...instance.record(section), join };
  return frame.views.get(section) === instance.reader.current ? currentRecord(instance) : instance.record(section);
}

/** The fix for a fault that knows none of its own. */
function waysOn({ mode, plan }: Instance, { field, isReading, unit }: FaultSite): string {
  const blank =
    isReading && field && field.type !== 'Char' ? phrase`, or set ${{ invalid: 'blank' }} on the field` : '';
  const reject = varies('pass --rejects FILE', { library: 'set the option rejects' });
  const skip = unit && mode.faults === 'stop' ? phrase`, or ${reject} to go on without it` : '';
  return say(phrase`correct the record${forFiles(phrase`${blank}${skip}`)}`, plan.input.audience);
}

export function describe(
  instance: Instance,
  site: FaultSite,
  fault: Fault,
  severity: Diagnostic['severity'],
): Diagnostic {
  const { reader, machine, run } = instance;
  const { slots } = machine;
  const { details } = fault;
  const { code, message, hint } = fault.worded(instance.plan.input.audience);
  const { sourceRecord, origin } = site;
  const diagnostic: Diagnostic = {
    severity,
    code,
    message,
    field: origin.label,
    value: details.value,
    definedAt: origin.place,
    hint: hint ?? (severity === 'error' ? waysOn(instance, site) : undefined),
  };
  if (!sourceRecord || (slots.count(sourceRecord.line) === 0 && !site.isReading)) return diagnostic;
  const isCurrent = sourceRecord.record === reader.current.record;
  const hasRecord =
    slots.tag(sourceRecord.record) === Tag.Bytes && (details.line === undefined || details.column !== undefined);
  const shown: Excerpt | undefined =
    details.text === undefined
      ? hasRecord
        ? reader.excerpt(sourceRecord.record, site.field)
        : undefined
      : { text: details.text };
  const span = (site.isReading ? details.span : undefined) ?? shown?.span;
  diagnostic.place = {
    file: (sourceRecord.join && instance.partners(sourceRecord.join).file) ?? run.settings.file,
    line: details.line ?? shown?.line ?? Math.max(1, slots.count(sourceRecord.line)),
    column: details.column ?? shown?.column ?? (span && span.start + 1),
  };
  if (shown?.nameOf) {
    diagnostic.message = `${shown.nameOf(span)}: ${message}`;
    delete diagnostic.place.column;
  }
  if (shown) diagnostic.excerpt = { text: shown.text, span };
  if (shown && span && instance.plan.input.model.starts !== undefined) {
    const { above, isWhole: _isWhole, ...excerpt } = lineWith(shown.text, span);
    Object.assign(diagnostic.place, { line: diagnostic.place.line + above, column: excerpt.span.start + 1 });
    diagnostic.excerpt = excerpt;
  }
  if (hasRecord && (isCurrent || shown?.number)) diagnostic.record = shown?.number ?? slots.count(reader.number);
  return site.isReading && severity === 'error'
    ? diagnosed(instance, diagnostic, hasRecord ? sourceRecord.record : undefined)
    : diagnostic;
}

function diagnosed(instance: Instance, diagnostic: Diagnostic, record: Slot | undefined): Diagnostic {
  const { plan, dialect, reader, machine, run } = instance;
  const context = {
    layout: plan.input,
    dialect,
    head: run.settings.head,
    record: record === undefined ? undefined : machine.slots.bytesOf(record).slice(),
    atEnd: run.hasEnded && reader.pending().length === 0,
    recordsRead: Math.max(0, machine.slots.count(reader.number) - (record === undefined ? 0 : 1)),
  };
  return diagnoseMismatch(context, diagnostic);
}

/** Whether the run may go on after a fault. If so, the fault is noted where it belongs. */
function survives(
  { instance, pass }: CodegenContext,
  site: FaultSite,
  mark: Slot | undefined,
  fault: Fault,
  build: () => Diagnostic,
): boolean {
  const { run, mode, machine } = instance;
  if (mode.faults === 'stop' || site.isFatal) return false;
  if (mode.faults === 'list') {
    if (pass.kind === 'write' && fault !== BROKEN) run.faults.add(fault.code, subjectOf(site), build);
    if (run.faults.length >= run.settings.maxFaults)
      throw new DataError([...run.faults.list(), tooMany(run.settings.maxFaults)]);
    return true;
  }
  if (pass.kind === 'gather' && !pass.validated) return true;
  if (mark === undefined) return false;
  if (pass.kind !== 'validate') return machine.slots.count(mark) > 0;
  // An unreadable value has rejected its own record. A good record that needs it stays, and fails the run when written.
  if (fault === BROKEN) return true;
  machine.slots.setCount(mark, 1);
  run.reasons.add(fault.code, subjectOf(site), build);
  return true;
}

function subjectOf({ origin, rule }: FaultSite): string | undefined {
  return rule === undefined ? origin.label : `${origin.label} ${rule}`;
}

function tooMany(limit: number): Diagnostic {
  return {
    severity: 'note',
    code: 'too-many-faults',
    message: `stopped after ${limit} faults`,
    hint: 'raise --max-faults to see more',
  };
}

export function guard(context: CodegenContext, site: FaultSite, body: (exit: Label) => void): void {
  const { instance } = context;
  const mark = site.unit && rejectMark(context, site.unit);
  const { warnings = 'all' } = site;
  const warnsOfValues = context.writes && (warnings === 'all' || warnings === 'values');
  // What is only computed may be gathered ahead, and is then not computed again.
  const warnsOfFormulas =
    warnings === 'formulas' ? context.writes || context.pass.kind === 'gather' : warnings === 'all' && context.writes;
  const truncations = (): Slot =>
    warnsOfValues
      ? instance.tallies.counter(`truncated ${site.origin.label}`)
      : instance.machine.slots.constant(whole(TRUNCATIONS_SHOWN));
  context.code.guarded(
    {
      exit: site.exit,
      truncations,
      fail(fault) {
        if (site.excuse?.(fault)) return;
        if (instance.run.isTrying) throw fault;
        const build = (): Diagnostic => describe(instance, site, fault === BROKEN ? UNCOMPUTABLE : fault, 'error');
        if (!survives(context, site, mark, fault, build)) throw new DataError([...instance.run.faults.list(), build()]);
        site.recover?.(fault);
      },
      warn(fault) {
        if (!(fault instanceof FormulaWarning ? warnsOfFormulas : warnsOfValues)) return;
        if (fault.code === 'truncated') instance.tallies.increase(truncations());
        if (isAllowed(instance.plan.model, fault.code, site.origin)) return;
        instance.run.warnings.add(fault.code, subjectOf(site), () => describe(instance, site, fault, 'warning'));
      },
    },
    body,
  );
}

/** Emits `body`, and leaves it without a word if it meets a fault. */
export function guardSilently(context: CodegenContext, body: (exit: Label) => void, exit?: Label): void {
  context.code.guarded({ exit, fail: () => undefined, warn: () => undefined }, body);
}

/** An instruction that raises a fault. */
export function emitFault(context: CodegenContext, site: FaultSite, fault: () => Fault): void {
  guard(context, site, () =>
    context.code.slow(() => {
      throw fault();
    }),
  );
}
