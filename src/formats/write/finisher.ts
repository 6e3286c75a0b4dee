import type { Limits } from '../../base/diagnostics/limits';
import type { Layout } from '../../language/layout/layout';
import type { Storage } from '../../base/storage/spool';
import { formatOf } from '../format';
import { hasLengthWords } from '../read/dialect';
import { fileEncoding, isRecodedLater } from './charset';
import { createBlocker } from './length-words';

import type { ByteSink, Finisher } from './writer';

/** One for each output file. */
export function createFinisher(
  layout: Layout,
  sink: ByteSink,
  _context?: { limits: Limits; storage: Storage },
): Finisher {
  if (hasLengthWords(layout) && layout.model.newline === 'bdw') return createBlocker(layout.model, sink);
  const recoded = isRecodedLater(layout) ? recoding(layout, sink) : sink;
  return (
    formatOf(layout).createFinisher?.(layout, recoded) ?? {
      push: async (bytes) => recoded(bytes),
      end: async () => undefined,
    }
  );
}

/** Whether the bytes of a file are those that its writer makes, so that parts which are written apart only need joining. */
export function needsNoFinishing(layout: Layout): boolean {
  return layout.model.newline !== 'bdw' && !isRecodedLater(layout) && !formatOf(layout).createFinisher;
}

function recoding(layout: Layout, sink: ByteSink): ByteSink {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const encoding = fileEncoding(layout);
  return (bytes) => sink(encoding.encode(decoder.decode(bytes, { stream: true })));
}
