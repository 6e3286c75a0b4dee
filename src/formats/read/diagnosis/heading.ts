// Lines that belong at the start of a file, where the layout does not expect them.
import { standsAt } from '../bytes';
import { INPUT, phrase } from '../../../base/diagnostics/phrase';
import { looseName, namesOf } from '../names';
import type { Gauge } from './fit';
import type { Cause, Mismatch } from './mismatch';

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
export const JOINED_HINT = 'convert each of the files by itself, or remove what stands between them';

/** Most of the section's fields, and at least two, are named in the record. */
function namesFields({ layout, row, text }: Mismatch, { section }: Gauge): boolean {
  const cells = Array.from({ length: row!.length }, (_, index) => looseName(row!.text(index, 1)));
  const whole = looseName(text);
  const isNamed = (name: string): boolean =>
    layout.format.hasPositions ? name.length > 1 && whole.includes(name) : cells.includes(name);
  const fields = section.fields.filter((field) => field.code !== undefined && field.derived === undefined);
  const named = fields.filter((field) => namesOf(field).map(looseName).some(isNamed)).length;
  return named >= 2 && named * 2 > fields.length;
}

/** The first line has words and no digits, and the lines after it fit. */
function isWordsAboveData(mismatch: Mismatch): boolean {
  const { text, lines, gauges } = mismatch;
  const rows = lines.slice(1, 4).map((line) => mismatch.cut(line));
  if (!/\p{L}{2}/u.test(text) || /\d/.test(text) || rows.length === 0) return false;
  if (gauges.some((gauge) => gauge.fit(mismatch.row!).passed > 0)) return false;
  return rows.every((row) => gauges.some((gauge) => gauge.accepts(row, 1)));
}

export function headingLine(mismatch: Mismatch): Cause | undefined {
  const { layout, row, gauges, isFirst } = mismatch;
  if (!row) return undefined;
  const named = gauges.some((gauge) => namesFields(mismatch, gauge) && gauge.fit(row).passed === 0);
  if (!isFirst || layout.model.headings) {
    if (!named) return undefined;
    return { message: 'the line holds headings, as if two files had been joined here', hint: JOINED_HINT };
  }
  if (!named && !isWordsAboveData(mismatch)) return undefined;
  const skip = phrase`${{ skip: mismatch.diagnostic.place?.line ?? 1 }}`;
  return {
    message: `the file ${named ? 'starts with headings' : 'seems to start with headings or a title'}, and the layout declares none`,
    hint: phrase`set ${named && layout.format.hasDelimiters ? phrase`${{ headings: true }}` : skip} on ${INPUT}`,
  };
}

export function joinedFiles({ record, lined }: Mismatch): Cause | undefined {
  if (!record || !lined || !standsAt(record, 0, BYTE_ORDER_MARK)) return undefined;
  return {
    message: 'the record starts with a byte-order mark, as if two files had been joined here',
    hint: JOINED_HINT,
  };
}
