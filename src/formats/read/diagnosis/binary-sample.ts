// The first records of a file that has no lines, cut and translated in the ways that they might have been meant.
import { holdsAnyBytes } from '../../../language/layout/codec-options';
import type { Layout, Member } from '../../../language/layout/layout';
import type { LayoutModel } from '../../../language/template/model';
import { findEncoding } from '../../../base/values/encoding';
import { LENGTH_WORD, lengthAfterWord } from '../cut/length-cutter';
import { hasLengthWords } from '../dialect';
import { Gauge } from './fit';
import { byteRow } from './rows';

const MOST_RECORDS = 200;

export function cutEvery(bytes: Uint8Array, length: number): Uint8Array[] {
  const count = Math.min(MOST_RECORDS, Math.floor(bytes.length / length));
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * length, (index + 1) * length));
}

/** `broken`: they stop at bytes that are no length word. `exact`: they stop where the bytes do. */
export function cutAtWords(
  bytes: Uint8Array,
  variants: LayoutModel['rdw'],
): { records: Uint8Array[]; broken: boolean; exact: boolean } {
  const records: Uint8Array[] = [];
  let position = 0;
  while (position + LENGTH_WORD <= bytes.length && records.length < MOST_RECORDS) {
    const length = lengthAfterWord(bytes, position, variants);
    if (length <= 0) return { records, broken: true, exact: false };
    position += LENGTH_WORD + length;
    if (position <= bytes.length) records.push(bytes.subarray(position - length, position));
  }
  return { records, broken: false, exact: position === bytes.length };
}

/** Where a repetition or a record ends when every table in it is full. */
export function fullLength({ members, extent }: { members: Member[]; extent: number }): number {
  return members.reduce((length, member) => {
    if (member.kind === 'field' || !member.variable) return length;
    const count = member.repeat.kind === 'count' ? member.repeat.count : (member.model.max ?? NaN);
    return length + member.offset + count * fullLength(member);
  }, extent);
}

/** What a transfer in text mode does to every byte, on its way to the mainframe or from it. */
export function translate(bytes: Uint8Array, to: 'ebcdic' | 'ascii'): Uint8Array {
  const table = findEncoding('cp037').table!;
  return bytes.map((byte) => (to === 'ascii' ? table[byte]! : table.indexOf(byte)));
}

export class BinarySample {
  /** Of every record, if they all have the same. */
  readonly length: number | undefined;
  private readonly gauges: Gauge[];

  constructor(readonly layout: Layout) {
    this.gauges = layout.sections.map((section) => new Gauge(section, layout, {}));
    const lengths = layout.sections.map(({ model, variable, extent }) => model.size ?? (variable ? undefined : extent));
    this.length = new Set(lengths).size === 1 && !hasLengthWords(layout) ? lengths[0] : undefined;
  }

  /** As the layout cuts them. Where only reading them shows their lengths, just the first. */
  records(bytes: Uint8Array): Uint8Array[] {
    if (hasLengthWords(this.layout)) return cutAtWords(bytes, this.layout.model.rdw).records;
    return this.length === undefined ? [bytes] : cutEvery(bytes, this.length);
  }

  /** Every record suits some section, and at least three fields bear that out. */
  fits(records: Uint8Array[], ebcdic: boolean): boolean {
    let witnesses = 0;
    for (const record of records) {
      const row = byteRow(record, findEncoding(ebcdic ? 'cp037' : 'iso-8859-1'));
      const suited = this.gauges.map((gauge) => gauge.fit(row)).find(({ failed }) => failed === 0);
      if (!suited) return false;
      witnesses += suited.passed;
    }
    return witnesses >= 3;
  }

  /** The bytes that are characters whichever section a record belongs to, without NULs. */
  text(records: Uint8Array[]): Uint8Array {
    const longest = records.reduce((most, { length }) => Math.max(most, length), 0);
    const votes = new Uint32Array(longest);
    for (const { members } of this.layout.sections) {
      for (const member of members) {
        if (member.kind === 'block' && member.variable) break;
        if (member.kind === 'block' || member.code === undefined || member.derived !== undefined || member.overlaps)
          continue;
        if (holdsAnyBytes(member)) continue;
        for (let at = member.offset; at < Math.min(longest, member.offset + member.size!); at++) votes[at]!++;
      }
    }
    const isText = (byte: number, at: number): boolean => byte !== 0 && votes[at] === this.layout.sections.length;
    return Uint8Array.from(records.flatMap((record) => [...record.filter(isText)]));
  }
}
