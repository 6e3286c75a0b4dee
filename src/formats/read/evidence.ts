// A record as it is shown in a message, or set aside in a rejects file.

import { Fault } from '../../base/diagnostics/fault';
import type { Field } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import { findEncoding } from '../../base/values/encoding';
import { joinBytes } from './bytes';
import { LENGTH_WORD } from './cut/length-cutter';
import type { Excerpt } from './reader';
import type { RecordStream } from './record-stream';
import type { RecordView } from './record-view';
import type { Shape } from './shape';
import { isFoundFromStart } from '../../language/layout/held-values';
import { HeldValues } from './field/held-values';
import type { Span } from '../../base/diagnostics/diagnostic';
import { countCharacters } from '../../base/values/text';

/** Takes the place of a control character, which keeps one character for each byte. */
const UNPRINTABLE = '.';

/** Of a record that `starts` has joined: the line on which a span starts, the span in it, and the lines above it. */
export function lineWith(text: string, span: Span): { text: string; span: Span; above: number; isWhole: boolean } {
  const characters = [...text];
  const first = span.start + Number(span.length > 0 && characters[span.start] === '\n');
  const lines = characters.slice(0, first).join('').split('\n');
  const [start, own] = [countCharacters(lines.at(-1)!), text.split('\n')[lines.length - 1]!];
  const wanted = span.start + span.length - first;
  const length = Math.max(0, Math.min(wanted, countCharacters(own) - start));
  return { text: own, span: { start, length }, above: lines.length - 1, isWhole: length === wanted };
}

export function excerptOf(
  stream: RecordStream,
  shape: Shape,
  view: RecordView,
  record: Slot,
  field: Field | undefined,
): Excerpt {
  const { slots, memory } = stream.machine;
  if (!slots.holdsBytes(record)) return { text: '' };
  memory.words.copyWithin(view.record >> 2, record >> 2, (record >> 2) + 4);
  const whole = shape.excerpt?.(view) ?? { text: textOf(stream, view.bytes) };
  if (!field || field.derived !== undefined || !isFoundFromStart(field)) return whole;
  try {
    shape.split(view, field.section);
    const base = new HeldValues(stream, shape).baseOf(view, field);
    return shape.excerpt?.(view, field, base) ?? { ...whole, span: shape.span(view, field, base) };
  } catch (error) {
    if (error instanceof Fault) return whole;
    throw error;
  }
}

/** Beside binary fields each byte is one character, so that spans stay right; faults give the bytes in hex. */
export function textOf({ binary, charset }: RecordStream, bytes: Uint8Array): string {
  if (!binary) return charset.show(bytes);
  const table = charset.encoding?.table;
  const characters = Array.from(bytes, (byte) => String.fromCharCode(table?.[byte] ?? (byte < 0x80 ? byte : 0)));
  return characters.join('').replace(/[\p{Cc}\ufffd]/gu, UNPRINTABLE);
}

export function sourceBytesOf(
  { machine, buffer, dialect, framing, layout, current, charset }: RecordStream,
  restore: (kept: Uint8Array) => Uint8Array,
): Uint8Array {
  let bytes = restore(machine.memory.bytes.slice(buffer.source, buffer.cursor));
  if (framing.standalone) bytes = framing.standalone(current.bytes);
  if (layout.model.newline === 'bdw') {
    const length = bytes.length + LENGTH_WORD;
    return joinBytes([Uint8Array.of(length >> 8, length, 0, 0), bytes]);
  }
  return dialect.recoded ? findEncoding(dialect.encoding!).encode(charset.show(bytes)) : bytes;
}
