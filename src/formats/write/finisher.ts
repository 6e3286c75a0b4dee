import type { Limits } from '../../base/diagnostics/limits';
import type { Layout } from '../../language/layout/layout';
import type { Storage } from '../../base/storage/spool';
import { formatOf } from '../format';
import { CARRIAGE_RETURN, joinBytes, LINE_FEED, NO_BYTES, standsAt } from '../read/bytes';
import { hasLengthWords } from '../read/dialect';
import { fileEncoding, isRecodedLater } from './charset';
import { createBlocker } from './length-words';
import { newlineOf } from './line-ends';
import type { ByteSink, Finisher } from './writer';

/** One for each output file. */
export function createFinisher(
  layout: Layout,
  sink: ByteSink,
  _context?: { limits: Limits; storage: Storage },
): Finisher {
  if (hasLengthWords(layout) && layout.model.newline === 'bdw') return createBlocker(layout.model, sink);
  const recoded = filtering(layout, sink);
  return (
    formatOf(layout).createFinisher?.(layout, recoded) ?? {
      push: async (bytes) => recoded(bytes),
      end: async () => undefined,
    }
  );
}

/** Whether the bytes of a file are those that its writer makes, so that parts which are written apart only need joining. */
export function needsNoFinishing(layout: Layout): boolean {
  const sink: ByteSink = () => undefined;
  return (
    layout.model.newline !== 'bdw' &&
    layout.model.crlf === undefined &&
    filtering(layout, sink) === sink &&
    !formatOf(layout).createFinisher
  );
}

/** `sink` itself, if nothing is changed on the way to it. */
function filtering(layout: Layout, sink: ByteSink): ByteSink {
  const ended = layout.model.finalnewline === false && isFlat(layout) ? withoutLastLineEnd(layout, sink) : sink;
  return isRecodedLater(layout) ? recoding(layout, ended) : ended;
}

/** Puts a CR before each LF. No value of a fixed text record can hold one. */
export function withCarriageReturns(sink: ByteSink): ByteSink {
  return (bytes) => {
    let count = 0;
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
    const widened = new Uint8Array(bytes.length + count);
    let [from, added] = [0, 0];
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) {
      widened.set(bytes.subarray(from, at), from + added);
      widened[at + added++] = CARRIAGE_RETURN;
      from = at;
    }
    widened.set(bytes.subarray(from), from + added);
    return sink(widened);
  };
}

function isFlat({ format }: Layout): boolean {
  return format.isText && (format.hasDelimiters || format.hasPositions);
}

/** A line end is passed on only when something follows it. */
function withoutLastLineEnd(layout: Layout, sink: ByteSink): ByteSink {
  const newline = fileEncoding(layout).encode(newlineOf(layout));
  let held: Uint8Array = NO_BYTES;
  return (bytes) => {
    const all = joinBytes([held, bytes]);
    // A chunk may end inside a line end.
    let end = Math.max(0, all.length - newline.length);
    while (end < all.length && !standsAt(newline, 0, all.subarray(end))) end++;
    held = all.slice(end);
    return sink(all.subarray(0, end));
  };
}

function recoding(layout: Layout, sink: ByteSink): ByteSink {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const encoding = fileEncoding(layout);
  return (bytes) => sink(encoding.encode(decoder.decode(bytes, { stream: true })));
}
