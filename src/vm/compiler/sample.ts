// What the records that come next look like. As a profile does, it only chooses among forms that are all right.
import { Form, STREAM_CURSOR, STREAM_QUALIFIER, STREAM_WIDE_FORM } from '../kernel/shared/read-descriptors';
import type { Machine } from '../machine';

const SAMPLED = 4096;
const LINE_FEED = 0x0a;
/** A form that takes the unusual costs every record a little. It pays if one record in so many needs it. */
const ONE_IN = 16;

export interface Sample {
  /** Values are often quoted. */
  isQuoted: boolean;
  /** Text is often not ASCII. */
  isWide: boolean;
  /** The input itself is such UTF-8. */
  isUtf8: boolean;
}

export function sampleOf({ instructions, memory, slots }: Machine): Sample {
  const stream = instructions.find(({ opcode }) => opcode.signature[0] === 'stream: slot')?.operands[0];
  if (stream === undefined) return { isQuoted: false, isWide: false, isUtf8: false };
  const [cursor, qualifier] = [STREAM_CURSOR, STREAM_QUALIFIER].map((offset) => memory.words[(stream + offset) >> 2]!);
  const bytes = memory.bytes.subarray(cursor, cursor! + SAMPLED);
  let [lines, quotes, wide] = [0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LINE_FEED) lines++;
    else if (bytes[at] === qualifier) quotes++;
    else if (bytes[at]! >= 0xc0) wide++;
  }
  const isWide = wide * ONE_IN > lines;
  return {
    isQuoted: quotes * ONE_IN > lines,
    isWide,
    isUtf8: isWide && slots.count(stream + STREAM_WIDE_FORM) !== Form.Table,
  };
}
