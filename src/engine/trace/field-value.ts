import type { Span } from '../../base/diagnostics/diagnostic';
import type { Block, Field } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';

/** One field of one record. */
export interface FieldValue {
  field: Field;
  /** Its code, with the repetition as in `Value[3]`. It is unique in the record. */
  name: string;
  /** In the default form of its type; no text if it is empty. */
  value: string;
  /** False for empty, and for text that was to be a number. */
  isNumber: boolean;
  /** As it stands in the record, padding included. */
  raw: string;
  span: Span | undefined;
}

export function nameOf(field: Field, repetition: string): string {
  return (field.code ?? `spacer ${field.section.fields.indexOf(field) + 1}`) + repetition;
}

/** Follows, while a program runs, which repetition of each block it is in. */
export class Repetitions {
  private readonly counts = new Map<Block, number>();

  emitStart(code: Assembler, block: Block): void {
    code.slow(() => void this.counts.set(block, 0));
  }

  emitNext(code: Assembler, block: Block): void {
    code.slow(() => void this.counts.set(block, this.counts.get(block)! + 1));
  }

  /** Such as `[3]`. */
  of(block: Block | undefined): string {
    return block ? this.of(block.block) + (block.repeat.kind === 'once' ? '' : `[${this.counts.get(block)}]`) : '';
  }
}

/** `columns 30-39` */
export function describeSpan({ start, length }: Span): string {
  return length > 1 ? `columns ${start + 1}-${start + length}` : `column ${start + 1}`;
}
