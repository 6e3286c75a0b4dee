import type { Gunzip } from 'node:zlib';
import { Fault } from '../base/diagnostics/fault';
import { limitFault, type Limits } from '../base/diagnostics/limits';
import type { Target } from '../engine/execute/job';
import { loadZlib } from './builtins';
import { errorCode, wrongInput } from './failures';

const chunkSize = 256 * 1024;

export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

function archiveFault(error: unknown): Fault {
  const hint = 'ask for the file again';
  if (errorCode(error) === 'Z_BUF_ERROR') return new Fault('truncated-archive', 'the gzip file is cut off', { hint });
  const message = `the file is damaged, or is not gzip (${(error as Error).message})`;
  return new Fault('invalid-archive', message, { hint: `${hint}; or take .gz off its name if it is not packed` });
}

/** zlib stops without a word at a zero byte after a member, so what it leaves must be padding to the end. */
async function feed(unpacker: Gunzip, name: string, packed: AsyncIterable<Uint8Array>): Promise<void> {
  let isPadding = false;
  for await (const chunk of packed) {
    if (unpacker.destroyed && !unpacker.readableEnded) return;
    const before = unpacker.bytesWritten;
    if (!isPadding) {
      // Once it has stopped or failed, it may close and never call back.
      await new Promise<void>((resolve) => {
        unpacker.once('close', resolve).write(chunk, () => (unpacker.off('close', resolve), resolve()));
      });
      if (unpacker.destroyed && !unpacker.readableEnded) return;
    }
    const rest = chunk.subarray(unpacker.bytesWritten - before);
    isPadding ||= rest.length > 0;
    if (rest.some((byte) => byte !== 0)) {
      const hint = 'ask for the file again; if padded gzip files were joined, unpack each on its own';
      throw wrongInput(name, new Fault('invalid-archive', 'the gzip file has more data after a zero byte', { hint }));
    }
  }
  if (!unpacker.destroyed) unpacker.end();
}

export async function* gunzip(
  name: string,
  packed: AsyncIterable<Uint8Array>,
  limits: Limits,
): AsyncGenerator<Uint8Array> {
  const unpacker = loadZlib().createGunzip({ chunkSize });
  const feeding = feed(unpacker, name, packed);
  feeding.catch((error: Error) => unpacker.destroy(error));
  let size = 0;
  try {
    for await (const chunk of unpacker as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limits.decompressedSize) {
        throw wrongInput(name, limitFault(limits, 'decompressedSize', 'the file unpacks to too many bytes'));
      }
      yield chunk;
    }
    await feeding;
  } catch (error) {
    throw errorCode(error)?.startsWith?.('Z_') ? wrongInput(name, archiveFault(error)) : error;
  }
}

/** Packs on a thread of Node's pool, a chunk behind the caller. */
export function gzipInto(target: Target): Target {
  const packer = loadZlib().createGzip({ chunkSize });
  const packed: Buffer[] = [];
  packer.on('data', (chunk: Buffer) => packed.push(chunk));
  const ended = new Promise((resolve, reject) => packer.on('end', resolve).on('error', reject));
  let packing: Promise<unknown> = Promise.resolve();
  const pass = async (): Promise<void> => {
    for (const chunk of packed.splice(0)) await target.write(chunk);
  };
  return {
    async write(bytes) {
      await packing;
      packing = new Promise((resolve) => packer.write(Buffer.from(bytes), resolve));
      await pass();
    },
    async end() {
      packer.end();
      await ended;
      await pass();
      await target.end();
    },
  };
}
