// Trying a layout on the start of a document, which is closed after its last whole detail for that.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Limits } from '../../base/diagnostics/limits';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { formatOf } from '../../formats/format';
import type { DocumentStart } from '../../formats/tree/elements';
import type { Layout } from '../../language/layout/layout';
import type { Sample } from './sample';

/** Nothing unless the layout is that of a document. */
export async function documentStart(
  layout: Layout,
  sample: Sample,
  limits: Limits,
): Promise<DocumentStart | undefined> {
  const context = { limits, storage: createMemoryStorage(), warn: () => undefined };
  return formatOf(layout).unpacking?.listElements?.(layout, [sample.bytes], context, sample.complete);
}

/** Whether the rest of the document might have put it right. */
export function needsRest({ code }: Diagnostic): boolean {
  return code === 'control-mismatch' || code === 'missing-section';
}
