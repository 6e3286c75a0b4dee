// Stand-ins for some of the library's packets, which shut two of its traps.
import { Readable } from 'node:stream';
import type { Config } from 'openpgp';
import { loadZlib } from '../builtins';
import type { Spool } from '../../base/storage/spool';
import { loadOpenPgp } from './keys';
import { spoolChunks, trailingData, type Trouble } from './message-source';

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
