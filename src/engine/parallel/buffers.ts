// Buffers that are used again, since new memory costs more than the copy into it.

/** `buffer` if it has this length; else a new one, with some to spare. */
export function bufferFor(length: number, buffer: ArrayBuffer | undefined): ArrayBuffer {
  return buffer && length <= buffer.byteLength ? buffer : new ArrayBuffer(Math.ceil(length * 1.25));
}

export function copyInto(
  buffer: ArrayBuffer | undefined,
  pieces: Uint8Array[],
): { copies: Uint8Array[]; room: ArrayBuffer } {
  const room = bufferFor(
    pieces.reduce((total, { length }) => total + length, 0),
    buffer,
  );
  let end = 0;
  const copies = pieces.map((bytes) => {
    const copy = new Uint8Array(room, end, bytes.length);
    end += bytes.length;
    copy.set(bytes);
    return copy;
  });
  return { copies, room };
}
