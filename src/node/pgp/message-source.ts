import { Readable } from 'node:stream';
import type { Config } from 'openpgp';
import { FlatwrightError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Spool } from '../../base/storage/spool';
import { loadZlib } from '../builtins';
import { chunkBuffer } from '../input/input';
import { loadOpenPgp } from './keys';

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

// Stand-ins for some of the library's packets, which shut two of its traps.

/** The packet's first byte (RFC 9580, 9.4). */
const [UNCOMPRESSED, ZIP, ZLIB] = [0, 1, 2];

type PacketClass = Config['additionalAllowedPackets'][number];

interface Packet {
  read(body: AsyncIterable<Uint8Array>, config: Config): Promise<void>;
}

async function* unpacked(spool: Spool): AsyncGenerator<Uint8Array> {
  const algorithm = new Uint8Array(1);
  spool.read(0, algorithm);
  if (algorithm[0] !== ZIP && algorithm[0] !== ZLIB) return yield* spoolChunks(spool);
  const inflater = loadZlib()[algorithm[0] === ZIP ? 'createInflateRaw' : 'createInflate']({ chunkSize: 256 * 1024 });
  Readable.from(spoolChunks(spool, 1), { objectMode: false })
    .on('error', (error) => inflater.destroy(error))
    .pipe(inflater);
  yield Uint8Array.of(UNCOMPRESSED);
  yield* inflater;
  if (1 + inflater.bytesWritten < spool.size) throw trailingData();
}

/** For one message. The library's own class ignores whatever follows the packed data, a second message too. */
export function compressedPacket(spool: Spool, trouble: Trouble): PacketClass {
  const Base = loadOpenPgp().CompressedDataPacket as unknown as new () => Packet;
  let count = 0;
  return class extends Base {
    override async read(body: AsyncIterable<Uint8Array>, config: Config): Promise<void> {
      try {
        if (++count > 1 || body instanceof Uint8Array) throw trailingData();
        for await (const chunk of body) spool.append(chunk);
      } catch (error) {
        trouble.keep(error);
      }
      await super.read(trouble.streamOf(unpacked(spool)), { ...config, additionalAllowedPackets: [] });
    }
  } as unknown as PacketClass;
}

/**
 * Damage can make the start of the content look like another encrypted packet. The library refuses that without
 * reading it, and then waits for ever for it to be read.
 */
export function refusedPackets(): PacketClass[] {
  const { packet } = loadOpenPgp().enums;
  const tags = [packet.symmetricallyEncryptedData, packet.symEncryptedIntegrityProtectedData, packet.aeadEncryptedData];
  return tags.map((tag) => {
    return class {
      static readonly tag = tag;

      async read(body: ReadableStream<Uint8Array> | Uint8Array): Promise<void> {
        if (!(body instanceof Uint8Array)) await body.pipeTo(new WritableStream());
        throw new Error('an encrypted packet within another');
      }
    } as unknown as PacketClass;
  });
}
