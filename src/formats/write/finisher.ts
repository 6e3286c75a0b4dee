import type { Limits } from '../../base/diagnostics/limits';
import type { Layout } from '../../language/layout/layout';
import type { Storage } from '../../base/storage/spool';
import { WorkbookPacker } from '../xlsx/pack-workbook';
import { createCharset, fileEncoding, isRecodedLater, joinBytes } from './charset';
import { createBlocker } from './length-words';
import { newlineOf } from './line-ends';
import type { ByteSink, Finisher } from './writer';

/** One for each output file. */
export function createFinisher(
  layout: Layout,
  sink: ByteSink,
  _context?: { limits: Limits; storage: Storage },
): Finisher {
  if (layout.format === 'xlsx') return new WorkbookPacker(layout.model.sheet ?? 'Sheet1', sink);
  if (layout.model.newline === 'bdw') return createBlocker(layout.model, sink);
  const recoded = isRecodedLater(layout) ? recoding(layout, sink) : sink;
  if (layout.format === 'json') return createArrayCloser(layout, recoded);
  return { push: async (bytes) => recoded(bytes), end: async () => undefined };
}

function recoding(layout: Layout, sink: ByteSink): ByteSink {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const encoding = fileEncoding(layout);
  return (bytes) => sink(encoding.encode(decoder.decode(bytes, { stream: true })));
}

/** Holds back the end of what it has seen, so as to take out the comma after the last record. */
function createArrayCloser(layout: Layout, sink: ByteSink): Finisher {
  const { encoding } = createCharset(layout);
  const closing = `${newlineOf(layout)}]${newlineOf(layout)}`;
  const ending = encoding.encode(`,${closing}`);
  let held: Uint8Array = new Uint8Array(0);
  return {
    async push(bytes) {
      const isShort = bytes.length < ending.length;
      const fresh = isShort ? joinBytes(held, bytes) : bytes;
      const cut = Math.max(0, fresh.length - ending.length);
      const earlier = held;
      held = joinBytes(fresh.subarray(cut));
      if (!isShort && earlier.length > 0) await sink(earlier);
      if (cut > 0) await sink(fresh.subarray(0, cut));
    },
    async end() {
      await sink(ending.every((byte, index) => held[index] === byte) ? encoding.encode(closing) : held);
    },
  };
}
