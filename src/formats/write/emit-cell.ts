import { unlessFault, type Fault } from '../../base/diagnostics/fault';
import type { Value } from '../../base/values/value';
import type { Assembler } from '../../vm/assembler';
import { Counting } from '../../vm/kernel/shared/write-descriptors';
import { Op } from '../../vm/opcodes';
import type { Slot } from '../../vm/slots';
import { joinBytes } from '../read/bytes';
import { VECTOR } from './fast/cell-descriptor';
import { cellFastPath, writesFast } from './fast/cell-fast-path';
import type { FieldText } from './field-text';
import type { CellFormat, WriterTarget } from './record-format';

const NOTHING = new Uint8Array(0);

function refuse(fault: Fault): never {
  throw fault;
}

/** Where much of a file is too wide for its field, cutting it must not cost a slow path each time. */
function emitTruncation(code: Assembler, { truncates, field, charset }: FieldText, source: Slot): Slot {
  const { countsBytes, encoding } = charset;
  const isUtf8 = encoding.kind === 'utf-8';
  const isPlain =
    truncates && writesFast(field) && !field.custom && (!countsBytes || isUtf8 || encoding.table !== undefined);
  const tally = isPlain && code.machine.fastPath ? code.truncations : undefined;
  if (tally === undefined) return source;
  const { slots } = code.machine;
  const slot = slots.temporary();
  const size = Math.min(field.size!, 2 ** 30);
  const counting = charset.respell ? Counting.AsciiOnly : countsBytes && isUtf8 ? Counting.Bytes : Counting.Characters;
  code.emit(Op.Truncate, [slot, source, size, counting, tally], () => slots.copy(slot, source));
  return slot;
}

/** One instruction writes the value with what stands before and after it, unless that is too long for a vector. */
export function emitCell(
  code: Assembler,
  { buffer, charset }: WriterTarget,
  text: FieldText,
  cell: CellFormat,
  source: Slot,
): void {
  const { machine } = code;
  const slot = emitTruncation(code, text, source);
  const around = [charset.encoding.encode(cell.prefix), charset.encoding.encode(cell.suffix)] as const;
  const prefix = around[0].length < VECTOR ? around[0] : NOTHING;
  const suffix = around[1].length < VECTOR ? around[1] : NOTHING;
  const warn = (fault: Fault): void => machine.warn(fault);
  const path = (): void => {
    const value = machine.slots.get(slot);
    const bytes = cell.place(value, text.format(value), warn);
    buffer.append(prefix);
    buffer.append(bytes);
    buffer.append(suffix);
  };

  if (prefix === NOTHING) buffer.emitConstant(code, around[0]);
  if (machine.fastPath && charset.narrow && writesFast(text.field)) {
    const preview = (value: Value, formatted: string): Uint8Array | undefined =>
      unlessFault(() => joinBytes([prefix, cell.place(value, formatted, refuse), suffix]));
    const shape: NonNullable<CellFormat['shape']> = (typed) => cell.shape?.(typed);
    const [operation, ...cells] = cellFastPath(machine.memory, { text, charset, shape, prefix, suffix, preview });
    code.emit(operation, [buffer.address, slot, ...cells], path);
  } else code.slow(path);
  if (suffix === NOTHING) buffer.emitConstant(code, around[1]);
}
