import { FlatwrightError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { chunkBuffer } from '../input/input';
import type { Spool } from '../../base/storage/spool';

const ARMOR_END = '-----END PGP MESSAGE-----';

export const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

export function trailingData(): Fault {
  const hint = 'ask for one OpenPGP message in each file, with nothing after it';
  return new Fault('pgp-invalid', 'more follows the end of the OpenPGP message', { hint });
}

/** The library rewords or drops what our code throws within it, so the first such error is also kept here. */
export class Trouble {
  private first: Error | undefined;

  keep(error: unknown): never {
    if (error instanceof Fault || error instanceof FlatwrightError) this.first ??= error;
    throw error;
  }

  throwKept(): void {
    if (this.first) throw this.first;
  }

  streamOf<Chunk>(chunks: AsyncIterator<Chunk>): ReadableStream<Chunk> {
    return new ReadableStream({
      pull: async (controller): Promise<void> => {
        const next = await chunks.next().catch((error: unknown) => this.keep(error));
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
    });
  }
}

/** Each chunk has a buffer of its own. */
export function* spoolChunks(spool: Spool, start = 0): Generator<Uint8Array> {
  for (let position = start; position < spool.size;) {
    const buffer = chunkBuffer(spool.size - position);
    position += spool.read(position, buffer);
    yield buffer;
  }
}

/** The library stops at the end of the first message, and would lose a second without a word. */
export async function* armorOfOneMessage(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let tail = '';
  let ended = false;
  for await (const chunk of chunks) {
    const text = latin1(chunk);
    const seen = tail + text;
    const end = seen.indexOf(ARMOR_END);
    const after = ended ? text : end < 0 ? '' : seen.slice(end + ARMOR_END.length);
    if (/[^\s\0\x1a]/.test(after)) throw trailingData();
    ended ||= end >= 0;
    tail = seen.slice(-ARMOR_END.length);
    yield text;
  }
}
