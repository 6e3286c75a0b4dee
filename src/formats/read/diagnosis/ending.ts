// Faults at the end of a file.
import { plural } from '../bytes';
import type { Gauge } from './fit';
import type { Cause, Mismatch } from './mismatch';
import type { DiagnosedRow } from './rows';

const CUT_OFF = 'the file seems to be cut off';
export const SEND_AGAIN =
  "compare its size with the sender's, and have it sent again; it may also still be being written";
export const TOTALS_LINE = /^\W{0,20}(grand )?totals?:?("|\s\s|[,;|\t])/i;
export const TOTALS_HINT =
  'add a section for it after the details, with a control that verifies the total; or remove the line';

/** All that is wrong with the row is that it stops early. */
function isStartOf(gauge: Gauge, row: DiagnosedRow): boolean {
  if (gauge.length === undefined || row.length >= gauge.length || !gauge.fit(row).identified) return false;
  return gauge.probes.every((probe) => probe.start + probe.size >= row.length || probe.judge(row) !== 'failed');
}

export function cutOff(mismatch: Mismatch): Cause | undefined {
  const { context, diagnostic, record, row, layout, lined } = mismatch;
  if (!context.atEnd || context.recordsRead === 0) return undefined;
  if (diagnostic.code === 'missing-section' && !context.record) {
    return { message: `${CUT_OFF} after ${plural(context.recordsRead, 'record')}`, hint: SEND_AGAIN };
  }
  // A line that has its line end was sent whole; and a file's only line has nothing to be compared with.
  if (!row || !lined || record!.length < context.record!.length || mismatch.isFirst) return undefined;
  if (!mismatch.gauges.some((gauge) => isStartOf(gauge, row))) return undefined;
  if (mismatch.suspects.some((gauge) => gauge.length === row.length)) return undefined;
  const length = plural(row.length, layout.format.hasPositions ? 'position' : 'value');
  return { message: `${CUT_OFF}: its last record stops after ${length}, with no line end`, hint: SEND_AGAIN };
}

/** A trailer known only by its order was given the last record, which is a detail like those before it. */
export function missingTrailer({ context, row, suspects, gauges }: Mismatch): Cause | undefined {
  const [trailer, other] = suspects;
  if (!context.atEnd || !row || !trailer || other || trailer.section.detail || trailer.accepts(row)) return undefined;
  const detail = gauges
    .slice(0, trailer.section.index)
    .find((gauge) => gauge.section.detail && gauge.matches(row) && gauge.accepts(row, 1));
  if (!detail) return undefined;
  return {
    message: `${CUT_OFF}: its last record reads as ${detail.section.code}, so ${trailer.section.code} is missing`,
    hint: SEND_AGAIN,
  };
}

export function totalsLine({ text, layout, isFirst }: Mismatch): Cause | undefined {
  if (isFirst || layout.sections.length > 1 || !TOTALS_LINE.test(text)) return undefined;
  return { message: 'the line seems to hold totals, and the layout has no section for it', hint: TOTALS_HINT };
}
