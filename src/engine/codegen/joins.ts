// Joins. A further input's program packs an entry for each keyed record: its number, its line, its key, and the values
// that are asked of it. The main program looks entries up, and may go through them all after its own input.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { valueToText } from '../../base/values/text';
import { EntryWriter } from '../../vm/entries/entry-writer';
import { SlotList } from '../../vm/entries/slot-list';
import { SUSPEND_AND_REPEAT } from '../../vm/instruction';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Slot } from '../../vm/slots';
import type { Join } from '../plan/plan-types';
import { originOf } from '../plan/planner';
import { rejectUnitOf } from '../plan/reject-units';
import { emptyFrame, type CodegenContext, type Frame } from './context';
import { guard, sourceRecordOf } from './faults';
import { emitValue } from './formulas';
import type { Instance } from './instance';
import { emitByDisposition } from './rejects';

export function quotedKey({ machine }: Instance, key: Slot[]): string {
  return key.map((slot) => quoted(valueToText(machine.slots.get(slot)))).join(', ');
}

function entriesOf(context: CodegenContext, join: Join): { entries: EntryWriter; drain(): void } {
  const { instance } = context;
  return context.once(join, () => {
    const drain = (): void => instance.run.indexing!.addEntries(entries.take());
    const entries = new EntryWriter(instance.machine, drain);
    return { entries, drain };
  });
}

/** In the program of a further input, at its start. */
export function emitStartIndexing(context: CodegenContext): void {
  const join = context.instance.plan.reading.indexed;
  if (join && context.writes) context.code.slow(() => void entriesOf(context, join).entries.take());
}

/** In the program of a further input, at each keyed record. */
export function emitIndexing(context: CodegenContext, frame: Frame, join: Join): void {
  const { code, instance } = context;
  if (!context.writes) return;
  const origin = originOf(join.code, join.side.layout.model, 'key');
  guard(context, { origin, sourceRecord: sourceRecordOf(context, frame, join.keyed) }, () => {
    const key = join.key.map((formula) => emitValue(context, frame, formula));
    const values = join.values.map(({ formula }) => emitValue(context, frame, formula));
    const { number, line } = instance.reader;
    const list = new SlotList(instance.machine.memory, [number, line, ...key, ...values]);
    entriesOf(context, join).entries.emitPack(
      code,
      list,
      key.map((slot) => ({ slot })),
    );
  });
}

/** In the program of a further input, at its end. */
export function emitEndIndexing(context: CodegenContext): void {
  const { code, instance } = context;
  const join = instance.plan.reading.indexed;
  if (!join || !context.writes) return;
  code.slow(entriesOf(context, join).drain);
  for (const { formula, cell } of join.constants) {
    guard(context, { origin: originOf(cell.field!.label, cell.field!.model), sourceRecord: undefined }, () => {
      const value = emitValue(context, emptyFrame(), formula);
      code.slow(() => instance.run.indexing!.setConstant(cell, instance.machine.slots.get(value)));
    });
  }
}

/** Looks up the partner of the current record. */
export function emitLookup(context: CodegenContext, frame: Frame, join: Join): void {
  const { code, instance, pass } = context;
  const { slots } = instance.machine;
  const { host, side } = join;
  const partners = instance.partners(join);
  const [isMatched, values] = [
    instance.cell(join.isMatched[0]),
    join.values.map(({ cells }) => instance.cell(cells[0])),
  ];
  const [number, unread] = [context.temporary(), context.temporary()];
  const site = {
    origin: originOf(join.code, side.layout.model, 'on'),
    sourceRecord: sourceRecordOf(context, frame, host),
    unit: rejectUnitOf(host),
    recover: () => [isMatched, ...values].forEach((slot) => slots.setTag(slot, Tag.Broken)),
  };
  guard(context, site, (done) => {
    const key = join.on.map((formula) => emitValue(context, frame, formula));
    if (pass.prefetches) return partners.index.emitPrefetch(code, key);
    code.block((missing) => {
      partners.index.emitFind(code, key, [number, unread, ...key.map(() => unread), ...values], missing);
      code.copy(isMatched, slots.constant(true));
      // A rejected record has no partner.
      if (pass.validated || instance.mode.faults !== 'reject')
        emitByDisposition(context, host, () => partners.emitMark(code, number));
      code.jump(done);
    });
    code.copy(isMatched, slots.constant(false));
    for (const slot of values) code.clear(slot);
    if (join.isOptional || !context.verifies) return;
    code.slow(() => {
      // `sample` and `mask` have only the main input.
      if (partners.file === undefined) return;
      const value = key.map((slot) => valueToText(slots.get(slot))).join(', ');
      const hint = `add it to ${partners.file}; or, to go on with its fields empty, set unmatched="blank" on the input ${join.code}`;
      throw new Fault('unmatched-record', `no ${join.keyed.code} has the key ${quotedKey(instance, key)}`, {
        value,
        hint,
      });
    });
  });
}

/** Emits `body` for each keyed record of a further input. */
export function emitListing(context: CodegenContext, join: Join, body: () => void): void {
  const { code, instance } = context;
  const { slots, packer } = instance.machine;
  const partners = instance.partners(join);
  const position = instance.plan.reading.positions.get(join.standIn);
  const [number, unread] = [position ? instance.cell(position) : context.temporary(), context.temporary()];
  const values = join.values.map(({ cells }) => instance.cell(cells[1]));
  const list = [number, instance.record(join.standIn).line, ...join.key.map(() => unread), ...values];
  const isMatched = instance.cell(join.isMatched[1]);
  let payloads: Iterator<Uint8Array>;
  code.slow(() => void (payloads = partners.index.payloads()));
  code.block((done) => {
    const again = code.mark();
    code.compact();
    code.slow(() => {
      if (instance.pausesIfFull()) return SUSPEND_AND_REPEAT;
      const next = payloads.next();
      if (next.done) return done;
      packer.unpack(list, next.value);
      slots.set(isMatched, partners.isMarked(slots.count(number)));
      return undefined;
    });
    body();
    code.jump(again);
  });
}
