// A file on the user's disk, read a piece at a time.
import { Fault } from '../../../base/diagnostics/fault';
import { START_LENGTH, type Sample } from '../../../tools/init/sample';
import type { Source } from '../../../engine/execute/job';
import { joinBytes } from '../../../formats/read/bytes';

export const isGzip = ({ name }: File): boolean => /\.gz$/i.test(name);

/** `onRead` hears how many of the file's own bytes this pass has taken. */
export function fileSource(file: File, onRead?: (bytes: number) => void): Source {
  async function* open(): AsyncGenerator<Uint8Array> {
    let position = 0;
    const stored = new ReadableStream<Uint8Array<ArrayBuffer>>(
      {
        async pull(controller) {
          if (position >= file.size) return controller.close();
          const bytes = new Uint8Array(await file.slice(position, position + START_LENGTH).arrayBuffer());
          position += bytes.length;
          onRead?.(position);
          controller.enqueue(bytes);
        },
      },
      { highWaterMark: 0 },
    );
    const reader = (isGzip(file) ? stored.pipeThrough(new DecompressionStream('gzip')) : stored).getReader();
    try {
      for (let next; !(next = await reader.read()).done;) yield next.value;
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      throw new Fault('invalid-archive', `${file.name} is damaged, or is not gzip`, { hint: 'ask for the file again' });
    }
  }
  return { name: file.name, repeatable: true, open };
}

/** No more than about `length` bytes are read. */
export async function readStart(file: File, length: number): Promise<Sample> {
  const chunks: Uint8Array[] = [];
  let [size, complete] = [0, true];
  for await (const chunk of fileSource(file).open()) {
    if (size >= length) {
      complete = false;
      break;
    }
    chunks.push(chunk);
    size += chunk.length;
  }
  return { name: file.name, bytes: joinBytes(chunks), complete };
}
