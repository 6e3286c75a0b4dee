import { FORMATS } from '../../../src/formats';
import { DataError } from '../../../src/base/diagnostics/errors';
import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { Tag } from '../../../src/vm/kernel/shared/memory-map';
import { resolveLayout } from '../../../src/language/layout/resolve';
import { Assembler } from '../../../src/vm/assembler';
import { Label, Machine } from '../../../src/vm/machine';
import { createReader } from '../../../src/formats/read/create-reader';
import { openInput } from '../../../src/formats/read/open-input';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { NO_EXTENSIONS } from '../../../src/base/values/extensions';
import { valueToText } from '../../../src/base/values/text';

export function layoutOf(model, limits = DEFAULT_LIMITS, extensions = NO_EXTENSIONS) {
  const report = ({ severity, message }) => {
    if (severity === 'error') throw new Error(message);
  };
  return resolveLayout(model, 'input', { formats: FORMATS, limits, extensions, report });
}

/** Emits the decoding of members, which stand after `base`, and returns the base that is current after them. */
function emitMembers(context, members, start) {
  const { code, reader, slots, collect, values } = context;
  let base = start;
  for (const member of members) {
    if (member.kind === 'field') {
      values.set(member, slots.temporary());
      reader.emitDecode(code, context.view, member, base, values.get(member));
      if (!member.hidden) collect(values.get(member));
      continue;
    }
    const [cursor, index] = [slots.temporary(), slots.temporary()];
    if (base) code.copy(cursor, base);
    else code.setCount(cursor, 0);
    code.addCount(cursor, member.offset);
    code.setCount(index, 0);
    code.block((exit) => {
      const again = code.mark();
      const { repeat } = member;
      if (repeat.kind === 'count') code.jumpIfBetween(exit, index, repeat.count);
      else if (repeat.kind === 'field') {
        code.jumpUnlessTag(exit, values.get(repeat.field), Tag.Number);
        code.jumpUnlessBelow(exit, index, values.get(repeat.field));
      } else reader.emitHasMore(code, context.view, { base: cursor, offset: 0 }, exit);
      code.copy(cursor, emitMembers(context, member.members, cursor));
      code.addCount(cursor, member.extent);
      code.addCount(index);
      code.jump(again);
    });
    if (member.variable) base = cursor;
  }
  return base;
}

/** A program that reads every record as the first section that it has the identifiers of. */
export function build(
  layout,
  dialect,
  result,
  { fast = true, limits = DEFAULT_LIMITS, heldBack = 0, views = false, silent = false },
) {
  const machine = new Machine(fast);
  const { slots } = machine;
  const reader = createReader(layout, dialect, machine, { limits, heldBack });
  const code = new Assembler(machine);
  const probe = (path) => silent || code.slow(() => void path());
  let row = [];
  const collect = (slot) => probe(() => row.push(valueToText(slots.get(slot))));
  const describe = ({ code, message, details }) => ({ code, message, line: slots.count(reader.line), ...details });
  const warn = (fault) => result.warnings.push(describe(fault));
  const reject = (fault) =>
    result.faults.push({ ...describe(fault), source: Buffer.from(reader.sourceBytes()).toString('latin1') });
  const stop = (fault) => {
    result.fatal = { ...describe(fault), line: fault.details.line ?? slots.count(reader.line) };
    throw fault;
  };
  const end = new Label();
  const next = code.mark();
  code.compact();
  code.guarded({ fail: stop, warn }, () => reader.emitNext(code, undefined, 'skipped'));
  code.jumpIfTag(end, reader.current.record, Tag.Empty);
  if (layout.model.filler) {
    code.block((other) => {
      reader.emitIsFiller(code, other);
      code.jump(next);
    });
  }
  if (heldBack) {
    const held = new Label();
    code.block((exit) => {
      reader.emitJumpIfHeldBack(code, held);
      code.jump(exit);
      code.mark(held);
      probe(() => result.held.push(slots.count(reader.number)));
    });
  }
  code.guarded({ fail: reject, warn }, () => {
    for (const section of layout.sections) {
      code.block((other) => {
        reader.emitIdentify(code, section, other);
        reader.emitTry(code, section);
        probe(() => (row = layout.sections.length > 1 ? [section.code] : []));
        const accept = (base) => reader.emitAccept(code, section, { base, offset: section.extent }, true);
        if (!section.variable) accept(undefined);
        const view =
          views && !section.variable ? reader.emitView(code, section, reader.current.record) : reader.current;
        const base = emitMembers({ code, reader, slots, collect, view, values: new Map() }, section.members, undefined);
        if (section.variable) accept(base);
        probe(() => (result.rows.push(row), result.lines.push(slots.count(reader.line))));
        code.jump(next);
      });
    }
    code.slow(() => {
      throw new Fault('no-section', 'no section fits');
    });
  });
  code.jump(next);
  code.mark(end);
  return { machine, reader, entry: code.finish() };
}

function* chunksOf(bytes, size) {
  // One buffer serves every chunk, as a source is allowed to do.
  const buffer = Buffer.alloc(Math.min(size, bytes.length));
  for (let start = 0; start < bytes.length; start += size)
    yield buffer.subarray(0, bytes.copy(buffer, 0, start, start + size));
}

/** With `handOver`, two machines take turns at the chunks, as threads do. */
export async function read(model, input, options = {}) {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const layout = layoutOf(model, limits, options.extensions);
  const result = { rows: [], lines: [], held: [], faults: [], warnings: [], fatal: undefined, skipped: 0, physical: 0 };
  const chunks = typeof input === 'function' ? input() : chunksOf(Buffer.from(input), options.chunk ?? 1 << 20);
  try {
    const opened = await openInput(layout, { name: 'input', chunks }, { limits, storage: createMemoryStorage() });
    result.warnings.push(...opened.warnings.map(({ code, message, place }) => ({ code, message, line: place.line })));
    Object.assign(result, { dialect: opened.dialect, preamble: Buffer.from(opened.preamble).toString('latin1') });
    const runs = Array.from({ length: options.handOver ? 2 : 1 }, () =>
      build(layout, opened.dialect, result, { ...options, limits }),
    );
    runs[0].reader.start(opened.firstLine);
    const feed = (bytes, last) => {
      const [{ machine, reader, entry }, other] = runs;
      reader.feed(bytes, last);
      try {
        machine.start(entry);
      } finally {
        result.skipped = machine.slots.count(reader.skipped);
        result.physical = machine.slots.count(reader.physicalNumber);
      }
      options.onSlowRuns?.(machine.slowRuns.reduce((sum, count) => sum + count));
      if (!other || last) return;
      other.reader.dropPending();
      other.machine.restore(machine.save());
      other.reader.feed(reader.pending(), false);
      runs.reverse();
    };
    // Opening gathers the start of the file into one chunk, which would hide how the reader copes with small ones.
    for await (const chunk of opened.chunks) {
      for (const piece of chunksOf(Buffer.from(chunk), options.chunk ?? 1 << 20)) feed(piece, false);
    }
    feed(new Uint8Array(0), true);
  } catch (error) {
    if (error instanceof DataError) result.fatal = { ...error.diagnostics[0], line: error.diagnostics[0].place.line };
    else if (!result.fatal) throw error;
  }
  return result;
}
