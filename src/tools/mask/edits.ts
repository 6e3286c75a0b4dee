// Changes to a file, kept on a spill file and then made while the file is copied. All other bytes pass through untouched.
import type { Layout } from '../../language/layout/layout';
import { joinBytes, NO_BYTES, standsAt } from '../../formats/read/bytes';
import type { SpillFile } from '../../base/storage/spill-file';
import type { Edit } from '../../formats/read/raw-record';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const HEAD = 12;
const WORD = 4;

/** `start` counts the bytes that the reader sees, without block words and ignored characters. */
export function keepEdit(spill: SpillFile, { start, length, bytes }: Edit): void {
  const entry = new Uint8Array(HEAD + bytes.length);
  const view = new DataView(entry.buffer);
  view.setFloat64(0, start);
  view.setUint32(8, length);
  entry.set(bytes, HEAD);
  spill.append(entry);
}

function nextEdit(spill: SpillFile): Edit | undefined {
  const entry = spill.next();
  const view = entry && new DataView(entry.buffer, entry.byteOffset, HEAD);
  return view && { start: view.getFloat64(0), length: view.getUint32(8), bytes: entry.slice(HEAD) };
}

/** The length of the span at `at`, and whether the reader sees it. Nothing if it takes more bytes to tell. */
type Divider = (bytes: Uint8Array, at: number, last: boolean) => [length: number, isSeen: boolean] | undefined;

/** `plain` bytes at the start are seen, whatever they are. */
export function dividerOf({ model }: Layout, ignored: Uint8Array[], plain: number): Divider {
  const longest = Math.max(0, ...ignored.map(({ length }) => length));
  const isBlocked = model.newline === 'bdw';
  let [head, room] = [plain, isBlocked ? 0 : Infinity];
  return (bytes, at, last) => {
    const left = bytes.length - at;
    if (head > 0) {
      const length = Math.min(head, left);
      head -= length;
      return [length, true];
    }
    if (left < Math.max(longest, room > 0 ? 0 : WORD))
      return last ? [1, !ignored.some((each) => standsAt(bytes, at, each))] : undefined;
    if (room <= 0) {
      const word = new DataView(bytes.buffer, bytes.byteOffset + at, WORD);
      room = (word.getUint8(0) >= 0x80 ? word.getUint32(0) - 2 ** 31 : word.getUint16(0)) - WORD;
      return [WORD, false];
    }
    const dropped = ignored.find((each) => standsAt(bytes, at, each));
    const length = dropped?.length ?? (longest > 0 ? 1 : Math.min(room, left));
    room -= length;
    return [length, !dropped];
  };
}

export async function copyEdited(
  chunks: Chunks,
  spill: SpillFile,
  divide: Divider,
  write: (bytes: Uint8Array) => void,
): Promise<void> {
  spill.rewind();
  let [edit, seen, skipped] = [nextEdit(spill), 0, 0];
  const insert = (): void => {
    for (; edit && edit.start <= seen && skipped === 0; edit = nextEdit(spill)) {
      write(edit.bytes);
      skipped = edit.length;
    }
  };
  const pass = (bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length;) {
      insert();
      const length = Math.min(bytes.length - at, skipped || (edit ? edit.start - seen : Infinity));
      if (skipped > 0) skipped -= length;
      else write(bytes.subarray(at, at + length));
      at += length;
      seen += length;
    }
  };
  let held: Uint8Array = NO_BYTES;
  const take = (chunk: Uint8Array, last: boolean): void => {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    let at = 0;
    for (let part; at < bytes.length && (part = divide(bytes, at, last)); at += part[0])
      (part[1] ? pass : write)(bytes.subarray(at, at + part[0]));
    held = new Uint8Array(bytes.subarray(at));
  };
  for await (const chunk of chunks) take(chunk, false);
  take(NO_BYTES, true);
  insert();
}
