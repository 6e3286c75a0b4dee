// Records whose fields are all there, but not where the layout puts them.
import { plural } from '../bytes';
import { phrase } from '../../../base/diagnostics/phrase';
import type { Gauge, Probe } from './fit';
import type { Cause, Mismatch } from './mismatch';
import type { DiagnosedRow } from './rows';

const FARTHEST = 16;
const TRIED_RECORDS = 8;

interface Shift {
  by: number;
  gauge: Gauge;
  /** It happens no earlier than in the first, if there is one, and no later than in the second. */
  from: Probe | undefined;
  to: Probe;
}

/** Everything before some point fits in its place, and everything after it fits `by` units on. */
function tryShift(gauge: Gauge, row: DiagnosedRow, by: number): Shift | undefined {
  const failed = gauge.probes.filter((probe) => probe.judge(row) === 'failed');
  const from = gauge.probes.findLast((probe) => probe.judge(row, by) === 'failed');
  const [to] = failed;
  if (!to || (from && from.start > to.start)) return undefined;
  const mended = failed.filter((probe) => probe.judge(row, by) === 'passed').length;
  // A length that is off by just that much is one witness; without it, two fields must bear the shift out.
  const witnessed = row.length - by === gauge.length;
  if (!witnessed && from === to) return undefined;
  return mended >= (witnessed ? 1 : 2) ? { by, gauge, from, to } : undefined;
}

function findShift({ suspects, layout }: Mismatch, row: DiagnosedRow): Shift | undefined {
  const byLength = suspects.flatMap((gauge) => tryShift(gauge, row, row.length - (gauge.length ?? row.length)) ?? []);
  if (byLength.length > 0 || !layout.format.hasPositions) return byLength.length === 1 ? byLength[0] : undefined;
  const distances = Array.from({ length: 2 * FARTHEST + 1 }, (_, index) => index - FARTHEST);
  const shifts = suspects.flatMap((gauge) => distances.flatMap((by) => tryShift(gauge, row, by) ?? []));
  return shifts.length === 1 ? shifts[0] : undefined;
}

function describePlace({ from, to }: Shift, unit: string): string {
  const name = ({ field, start }: Probe): string => `${field.code ?? field.label} (${unit} ${start + 1})`;
  if (!from) return to.start === 0 ? 'from its start' : `starting at or before ${name(to)}`;
  return from === to ? `starting in ${name(to)}` : `starting between ${name(from)} and ${name(to)}`;
}

export function shiftedRecord(mismatch: Mismatch): Cause | undefined {
  const { row, layout, suspects, diagnostic } = mismatch;
  // A stray qualifier is the cause, and any shift only follows from it.
  if (diagnostic.code === 'text-after-qualifier') return undefined;
  const shift = row && !suspects.some((gauge) => gauge.matches(row)) && findShift(mismatch, row);
  if (!shift) return undefined;
  const unit = layout.format.hasPositions ? 'position' : 'column';
  const distance = `${plural(Math.abs(shift.by), unit)} to the ${shift.by > 0 ? 'right' : 'left'}`;
  const fixedHint = `a value there is too ${shift.by > 0 ? 'wide' : 'narrow'}: correct the record; or, if all are like it, the field's size`;
  const delimitedHint =
    shift.by > 0
      ? 'a value there may hold the delimiter, and then needs qualifiers around it; or the file has a column more'
      : 'a value there is left out: an empty one still needs its delimiter';
  return {
    message: `the record is shifted ${distance}, ${describePlace(shift, unit)}`,
    hint: layout.format.hasPositions ? fixedHint : delimitedHint,
  };
}

/** In a file that is cut by length, the first record fits and the others drift, until they are cut at another length. */
export function otherRecordLength(mismatch: Mismatch): Cause | undefined {
  const { layout, gauges, context } = mismatch;
  const declared = gauges[0]?.length;
  const byLength = layout.format.hasPositions && (layout.model.newline === 'none' || context.dialect.unbroken);
  if (!byLength || declared === undefined || gauges.some(({ length }) => length !== declared)) return undefined;
  const fitsAt = (length: number): boolean => {
    const count = Math.min(TRIED_RECORDS, Math.floor(context.head.length / length));
    const records = Array.from({ length: count }, (_, index) =>
      context.head.subarray(index * length, (index + 1) * length),
    );
    // A length that leaves fields out would fit by saying nothing.
    const fits = (gauge: Gauge, record: Uint8Array): boolean =>
      gauge.probes.every(({ start }) => start < length) && gauge.accepts(mismatch.cut(record), 1);
    return count >= 3 && records.every((record) => gauges.some((gauge) => fits(gauge, record)));
  };
  if (context.recordsRead > TRIED_RECORDS || fitsAt(declared)) return undefined;
  const lengths = Array.from({ length: 8 * FARTHEST }, (_, index) => declared - FARTHEST + index);
  const [length, ...others] = lengths.filter((candidate) => candidate > 0 && fitsAt(candidate));
  if (length === undefined || others.some((other) => other % length !== 0)) return undefined;
  if (/^(\r\n|\r|\n)$/.test(mismatch.show(context.head.subarray(declared, length)))) {
    return {
      message: 'the file has a line end after each record',
      hint: phrase`remove ${{ newline: 'none' }} from the input`,
    };
  }
  return {
    message: `the file's records are ${length} long, not ${declared}`,
    hint: phrase`correct the fields' sizes, or set ${{ size: length }} on the sections`,
  };
}
