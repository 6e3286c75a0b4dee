import { FORMATS } from '../../../src/formats';
import { DEFAULT_LIMITS as limits } from '../../../src/base/diagnostics/limits';
import type { Layout, Member } from '../../../src/language/layout/layout';
import { resolveLayout } from '../../../src/language/layout/resolve';
import { Assembler } from '../../../src/vm/assembler';
import { Machine } from '../../../src/vm/machine';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { exactFromText } from '../../../src/base/values/exact';
import { NO_EXTENSIONS } from '../../../src/base/values/extensions';
import { momentFromText } from '../../../src/base/values/moment';
import { createWriter } from '../../../src/formats/write/create-writer';
import { createFinisher } from '../../../src/formats/write/finisher';
import { load } from '../../language/template/load';

export const number = exactFromText;
export const date = momentFromText;
export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex').toUpperCase();

export function resolve(model, extensions = NO_EXTENSIONS) {
  const mistakes: string[] = [];
  const report = ({ severity, message }) => void (severity === 'error' && mistakes.push(message));
  const layout = resolveLayout(model, 'output', { formats: FORMATS, limits, extensions, report });
  for (const field of layout.sections.flatMap((section) => section.fields)) field.type ??= 'Char';
  return { layout, mistakes };
}

/** An output of one detail section. */
export function layoutOf(properties: string, fields: string, section = '', extensions = NO_EXTENSIONS): Layout {
  const xml = `<layout ${properties}><section code="row" isdetail="true" ${section}>${fields}</section></layout>`;
  const { model, diagnostics } = load(xml);
  const { layout, mistakes } = resolve(model!.input, extensions);
  if (diagnostics.length + mistakes.length > 0) throw new Error(JSON.stringify([diagnostics, mistakes]));
  return layout;
}

const machines = new Map<boolean, Machine>();

export function machineFor(fast: boolean) {
  if ((machines.get(fast)?.memory.size ?? Infinity) > 8e6) machines.set(fast, new Machine(fast));
  return machines.get(fast)!;
}

/** A record is a list of values, in which a block is a list of repetitions. `extra` emits before the records. */
export function run(layout: Layout, records: unknown[][], fast: boolean, extra?: (writer, code) => void) {
  const machine = machineFor(fast);
  const writer = createWriter(layout, machine, limits);
  const code = new Assembler(machine);
  const faults: string[] = [];
  const warnings: string[] = [];
  const describe = ({ code, message, details }) => `${code}: ${message}${details.hint ? ` (${details.hint})` : ''}`;
  const emitMembers = (members: Member[], values) =>
    members.forEach((member, index) => {
      if (member.kind === 'field') return writer.emitField(code, member, machine.slots.constant(values[index]));
      writer.emitBlock(code, member, () => {
        for (const one of values[index]) {
          writer.emitRepetition(code, member, () => emitMembers(member.members, member.single ? [one] : one));
        }
      });
    });

  const firstInstruction = machine.slowRuns.length;
  code.guarded(
    { fail: (fault) => faults.push(describe(fault)), warn: (fault) => warnings.push(describe(fault)) },
    () => {
      writer.emitStartFile(code);
      extra?.(writer, code);
      const [section] = layout.sections;
      for (const values of records) writer.emitRecord(code, section, () => emitMembers(section.members, values));
      writer.emitEndFile(code);
    },
  );
  machine.start(code.finish());
  const declined = machine.slowRuns.slice(firstInstruction).reduce((sum, count) => sum + count, 0);
  return { bytes: Buffer.from(faults.length > 0 ? [] : writer.take()), fault: faults[0], warnings, declined };
}

export async function finish(layout: Layout, ...chunks: Uint8Array[]) {
  const parts: Buffer[] = [];
  const sink = (bytes) => void parts.push(Buffer.from(bytes));
  const finisher = createFinisher(layout, sink, { limits, storage: createMemoryStorage() });
  for (const chunk of chunks) await finisher.push(chunk);
  await finisher.end();
  return Buffer.concat(parts);
}

/** What both paths make of the records. They must agree. */
export function outcome(layout: Layout, records: unknown[][], extra?) {
  const [fast, slow] = [true, false].map((path) => run(layout, records, path, extra));
  const shown = ({ bytes, fault, warnings }) => JSON.stringify([bytes.toString('latin1'), fault, warnings]);
  if (shown(fast) !== shown(slow)) throw new Error(`the paths differ:\n${shown(fast)}\n${shown(slow)}`);
  return fast;
}

/** The text written, or else the fault. */
export function write(properties: string, fields: string, ...records: unknown[][]) {
  const { bytes, fault } = outcome(layoutOf(properties, fields), records);
  return fault ?? bytes.toString();
}
