// Records in a file that has no line ends.
import { LENGTH_WORD, lengthAfterWord } from '../../../formats/read/cut/length-cutter';
import type { LayoutModel } from '../../../language/template/model';
import { best, range } from '../lists';

const VARIANTS: LayoutModel['rdw'][] = [undefined, ['exclusive'], ['little-endian'], ['exclusive', 'little-endian']];
const SHORTEST = 4;
const LONGEST = 4096;
const COMPARED = 12_000;

function followLengthWords(bytes: Uint8Array, rdw: LayoutModel['rdw'], complete: boolean): Uint8Array[] | undefined {
  const records: Uint8Array[] = [];
  let position = 0;
  while (position + LENGTH_WORD <= bytes.length) {
    const length = lengthAfterWord(bytes, position, rdw);
    if (length <= 0) return undefined;
    position += LENGTH_WORD + length;
    if (position <= bytes.length) records.push(bytes.subarray(position - length, position));
  }
  return records.length > 0 && (!complete || position === bytes.length) ? records : undefined;
}

/** The records, if a chain of length words leads through all the bytes. */
export function cutByLengthWords(
  bytes: Uint8Array,
  complete: boolean,
): { properties: Pick<LayoutModel, 'newline' | 'rdw'>; records: Uint8Array[] } | undefined {
  for (const rdw of VARIANTS) {
    const records = followLengthWords(bytes, rdw, complete);
    if (!records) continue;
    const blocks = rdw ? [] : records.map((block) => followLengthWords(block, undefined, true));
    if (rdw || blocks.includes(undefined)) return { properties: { newline: 'rdw', rdw }, records };
    return { properties: { newline: 'bdw' }, records: blocks.flatMap((block) => block!) };
  }
  return undefined;
}

/** The length at which the text most resembles itself, if one stands out. */
export function findRecordLength(text: string, complete: boolean): number | undefined {
  const start = text.slice(0, COMPARED + LONGEST);
  const classes = start
    .replace(/\p{L}/gu, 'a')
    .replace(/\d/g, '0')
    .replace(/[^a0 ]/g, '.');
  const likeness = (distance: number): number => {
    const length = Math.min(COMPARED, start.length - distance);
    let same = 0;
    for (let at = 0; at < length; at++) {
      if (classes.charCodeAt(at) !== classes.charCodeAt(at + distance)) continue;
      same += start.charCodeAt(at) === start.charCodeAt(at + distance) ? 2 : 1;
    }
    return same / length / 2;
  };
  // What differs is compared, not what is alike, since a file of mostly blanks resembles itself at any length.
  const unlike = (distance: number): number => 1 - likeness(distance);
  const dips = range(Math.min(LONGEST, Math.floor(text.length / 2)) - SHORTEST + 1, SHORTEST)
    .filter((length) => !complete || text.length % length === 0)
    .map((length) => ({ length, depth: unlike(length) }))
    .filter(({ length, depth }) => depth < 0.7 && depth < 0.96 * Math.min(unlike(length - 1), unlike(length + 1)));
  // A few long records are alike by chance more easily than many short ones.
  const lowest = best(dips, ({ length, depth }) => -depth * (1 + 0.3 * Math.sqrt(length / start.length)));
  return dips.find(({ length, depth }) => lowest!.length % length === 0 && depth <= 1.25 * lowest!.depth)?.length;
}
