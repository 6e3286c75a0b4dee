// Writes records of values with the engine's writer.
import type { Limits } from '../../base/diagnostics/limits';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Block, Field, Layout, Member, Section } from '../../language/layout/layout';
import { hasNesting, inDocumentOrder } from '../../language/layout/paths';
import { Assembler } from '../../vm/assembler';
import { Machine, type Label } from '../../vm/machine';
import { entryOf } from '../collections';
import { FORMATS } from '../../formats';
import { fedLayout } from '../../formats/format';
import { hasBinaryFields } from '../../formats/read/dialect';
import type { LayoutModel } from '../../language/template/model';
import { findEncoding } from '../../base/values/encoding';
import type { Value } from '../../base/values/value';
import { createWriter } from '../../formats/write/create-writer';
import type { Writer } from '../../formats/write/writer';
import { emptyRow, type Row } from './record';

/** A section as it can be written: its members in the order of their positions, and none on top of another. */
export interface Arrangement {
  /** A copy, for the writer. */
  section: Section;
  /** The member of the layout that each of the copy's stands for. A gap stands for itself. */
  sources: Map<Member, Member>;
}

/** The input's layout, as the writer takes it. */
export function writtenLayout(input: Layout): Layout {
  const widths = hasBinaryFields(input) ? 'bytes' : input.model.widths;
  return { ...input, side: 'output', model: { ...input.model, widths, spreadsheet: false } };
}

/** The same records, in a form in which one can be written and read back on its own. */
export function loneLayout(layout: Layout): Layout {
  const { format, model } = layout;
  if (format.isTree) return fedLayout(layout);
  const { kind } = findEncoding(model.encoding ?? 'utf-8');
  const isRecoded = kind === 'utf-16' || (kind === 'multi-byte' && (!format.hasPositions || model.widths !== 'bytes'));
  const changes: Partial<LayoutModel> = {
    headings: false,
    encoding: isRecoded ? 'utf-8' : (model.encoding ?? 'utf-8'),
    newline: model.newline === 'bdw' ? 'rdw' : model.newline,
    widths: kind === 'utf-16' ? 'chars' : model.widths,
  };
  const lone = !format.isText ? FORMATS.delimited : format.isDocument ? FORMATS.jsonl : format;
  return { ...layout, format: lone, model: { ...model, ...changes } };
}

export class RecordWriter {
  private readonly machine = new Machine(true);
  private readonly writer: Writer;
  private readonly programs = new Map<unknown, Label>();
  private rows: Row[] = [];

  constructor(
    private readonly layout: Layout,
    limits: Limits,
  ) {
    this.writer = createWriter(layout, this.machine, limits);
  }

  /** Runs what `emit` adds, which is emitted once for each key. The bytes are good until the next call. */
  run(key: unknown, emit: (writer: Writer, code: Assembler) => void): Uint8Array {
    const { machine, writer } = this;
    const program = entryOf(this.programs, key, () => {
      const code = new Assembler(machine);
      emit(writer, code);
      code.halt();
      return code.finish();
    });
    // A record that failed may have left its start behind.
    writer.take();
    machine.compact();
    machine.start(program);
    return writer.take();
  }

  write(arrangement: Arrangement, record: Row): Uint8Array {
    this.rows = [record];
    const { section } = arrangement;
    return this.run(arrangement, (writer, code) =>
      writer.emitRecord(code, section, () => this.emitMembers(code, arrangement, section.members, 0)),
    );
  }

  private emitMembers(code: Assembler, arrangement: Arrangement, members: Member[], depth: number): void {
    const { machine, writer } = this;
    for (const member of hasNesting(this.layout) ? inDocumentOrder(members) : members) {
      const source = arrangement.sources.get(member)!;
      if (member.kind === 'block')
        writer.emitBlock(code, member, () => this.emitRows(code, arrangement, member, depth));
      if (member.kind === 'block' || member.hidden) continue;
      const slot = machine.slots.temporary();
      const identifier = binaryOptions(member) ? undefined : member.model.identifier;
      const valueOf = (): Value => identifier ?? this.rows[depth]!.values.get(source as Field) ?? null;
      code.slow(() => machine.slots.set(slot, valueOf()));
      // The rules are the reader's to apply: it knows which repetitions are only room, and what `default` fills in.
      const { required: _required, pattern: _pattern, values: _values, ...model } = member.model;
      writer.emitField(code, Object.assign(member, { model }), slot);
    }
  }

  private emitRows(code: Assembler, arrangement: Arrangement, block: Block, depth: number): void {
    const { repeat } = block;
    const room =
      repeat.kind === 'count' ? repeat.count : repeat.kind === 'field' && repeat.storedInFull ? repeat.max! : 0;
    let left: Row[] = [];
    code.slow(() => {
      const rows = this.rows[depth]!.blocks.get(arrangement.sources.get(block) as Block) ?? [];
      const unused = block.variable ? 0 : Math.max(0, room - rows.length);
      left = [...rows, ...Array.from({ length: unused }, emptyRow)].reverse();
    });
    code.block((done) => {
      const again = code.mark();
      code.slow(() => (left.length === 0 ? done : void (this.rows[depth + 1] = left.pop()!)));
      const body = (): void => this.emitMembers(code, arrangement, block.members, depth + 1);
      if (repeat.kind === 'once') body();
      else this.writer.emitRepetition(code, block, body);
      code.jump(again);
    });
  }
}
