import { Fault } from '../base/diagnostics/fault';
import { limitFault, type Limits } from '../base/diagnostics/limits';
import type { Target } from '../engine/execute/job';
import { loadStream, loadZlib } from './builtins';
import { errorCode, wrongInput } from './failures';

const chunkSize = 256 * 1024;

export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

function archiveFault(error: unknown): Fault {
  const hint = 'ask for the file again';
  if (errorCode(error) === 'Z_BUF_ERROR') return new Fault('truncated-archive', 'the gzip file is cut off', { hint });
  const message = `the file is damaged, or is not gzip (${(error as Error).message})`;
  return new Fault('invalid-archive', message, { hint: `${hint}; or take .gz off its name if it is not packed` });
}

export async function* gunzip(
  name: string,
  packed: AsyncIterable<Uint8Array>,
  limits: Limits,
): AsyncGenerator<Uint8Array> {
  // zlib holds on to a chunk while the next is read into the same buffer.
  async function* copies(): AsyncGenerator<Buffer> {
    for await (const chunk of packed) yield Buffer.from(chunk);
  }
  // An error on either side destroys the unpacker, and so surfaces in the loop.
  const unpacker = loadStream().pipeline(copies, loadZlib().createGunzip({ chunkSize }), () => undefined);
  let size = 0;
  try {
    for await (const chunk of unpacker as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limits.decompressedSize) {
        throw wrongInput(name, limitFault(limits, 'decompressedSize', 'the file unpacks to too many bytes'));
      }
      yield chunk;
    }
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
