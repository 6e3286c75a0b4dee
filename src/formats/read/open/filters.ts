// Streams that take out what belongs to no record. Each gives the same bytes however its chunks are cut.
import { Fault } from '../../../base/diagnostics/fault';
import { phrase } from '../../../base/diagnostics/phrase';
import type { LayoutModel } from '../../../language/template/model';
import { toHex } from '../../../base/values/binary';
import { joinBytes, NO_BYTES, plural, standsAt } from '../bytes';
import { LENGTH_WORD, lengthAfterWord, TRANSFER_HINT } from '../cut/length-cutter';
import type { Dropped } from './dropped';
import type { Chunks } from './head';

const EXTENDED_BLOCK = 0x80;

/** Leaves out `start` bytes, which go to `skipped`, and the last `end` bytes, which go to `ending`. */
export async function* skipEnds(
  chunks: Chunks,
  start: number,
  end: number,
  skipped: Uint8Array[],
  ending: Uint8Array[],
): AsyncGenerator<Uint8Array> {
  let left = start;
  let held: Uint8Array = NO_BYTES;
  for await (const chunk of chunks) {
    const head = chunk.subarray(0, left);
    if (head.length > 0) skipped.push(new Uint8Array(head));
    left -= head.length;
    const bytes = held.length > 0 ? joinBytes([held, chunk.subarray(head.length)]) : chunk.subarray(head.length);
    const free = Math.max(0, bytes.length - end);
    held = new Uint8Array(bytes.subarray(free));
    if (free > 0) yield bytes.subarray(0, free);
  }
  ending.push(held);
  if (left === 0 && held.length === end) return;
  const message = `the file is shorter than the ${plural(start + end, 'byte')} that skipstart and skipend leave out`;
  throw new Fault('file-too-short', message, { hint: TRANSFER_HINT });
}

/** Drops the characters of `ignore`, each given as its bytes. */
export async function* dropCharacters(
  chunks: Chunks,
  characters: Uint8Array[],
  log?: Dropped,
): AsyncGenerator<Uint8Array> {
  const starts = new Uint8Array(256);
  for (const character of characters) starts[character[0]!] = 1;
  const longest = Math.max(...characters.map(({ length }) => length));
  let held: Uint8Array = NO_BYTES;
  let given = 0;
  const filter = (bytes: Uint8Array, end: number): Uint8Array => {
    const kept = new Uint8Array(Math.max(end, 0));
    let [position, length] = [0, 0];
    while (position < end) {
      const byte = bytes[position]!;
      const dropped = starts[byte] && characters.find((character) => standsAt(bytes, position, character));
      if (dropped) log?.add(given + length, dropped);
      else kept[length++] = byte;
      position += dropped ? dropped.length : 1;
    }
    held = new Uint8Array(bytes.subarray(position));
    given += length;
    return kept.subarray(0, length);
  };
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    yield filter(bytes, bytes.length - longest + 1);
  }
  yield filter(held, held.length);
}

/** Takes the block words out from between records that have length words, and checks that the records fill each block. */
export async function* unblock(chunks: Chunks, variants: LayoutModel['rdw']): AsyncGenerator<Uint8Array> {
  let held: Uint8Array = NO_BYTES;
  let [room, record, blocks] = [0, 0, 0];
  const fault = (cause: string): Fault =>
    new Fault('invalid-block', `block ${blocks} ${cause}`, {
      hint: phrase`if the records have no block words, set ${{ newline: 'rdw' }}; or ${TRANSFER_HINT}`,
    });
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    const parts: Uint8Array[] = [];
    let [start, position] = [0, 0];
    let failure: Fault | undefined;
    while (!failure && position + (record > 0 ? 1 : LENGTH_WORD) <= bytes.length) {
      if (record > 0) {
        const step = Math.min(record, bytes.length - position);
        [record, room, position] = [record - step, room - step, position + step];
      } else if (room > 0) {
        record = LENGTH_WORD + lengthAfterWord(bytes, position, variants);
        if (record < LENGTH_WORD || record > room) {
          const word = toHex(bytes.subarray(position, position + LENGTH_WORD));
          failure = fault(`has ${plural(room, 'byte')} left, which cannot hold a record with the length word ${word}`);
        }
      } else {
        blocks++;
        parts.push(bytes.subarray(start, position));
        room = blockLength(bytes, position) - LENGTH_WORD;
        if (room < 0)
          failure = fault(
            `starts with ${toHex(bytes.subarray(position, position + LENGTH_WORD))}, which is no block word`,
          );
        start = position += LENGTH_WORD;
      }
    }
    held = new Uint8Array(bytes.subarray(position));
    yield joinBytes([...parts, bytes.subarray(start, position)]);
    if (failure) throw failure;
  }
  if (room > 0 || held.length > 0) throw fault('is cut short by the end of the file');
}

/** Below 0 if the bytes are no block word. */
function blockLength(bytes: Uint8Array, position: number): number {
  const word = new DataView(bytes.buffer, bytes.byteOffset + position, LENGTH_WORD);
  if (word.getUint8(0) >= EXTENDED_BLOCK) return word.getUint32(0) - 2 ** 31;
  return word.getUint16(2) === 0 ? word.getUint16(0) : -1;
}
