import { open, read, write, writeSync } from 'node:fs';
import { errorCode } from './failures';

const RETRY_MILLISECONDS = 2;

/** Writes all of `bytes` to a regular file. */
export function writeFully(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}

/** Pipes and terminals can block for ever, so they are served off the main thread, which stays free for signals. */
function whenReady(start: (done: (error: Error | null, result: number) => void) => void): Promise<number> {
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, result: number): void => {
      if (errorCode(error) === 'EAGAIN') setTimeout(start, RETRY_MILLISECONDS, done);
      else if (errorCode(error) === 'EOF') resolve(0);
      else if (error) reject(error);
      else resolve(result);
    };
    start(done);
  });
}

export function openPipe(path: string, flags: string): Promise<number> {
  return whenReady((done) => open(path, flags, done));
}

export function readPipe(descriptor: number, target: Uint8Array): Promise<number> {
  return whenReady((done) => read(descriptor, target, 0, target.length, null, done));
}

export async function writePipe(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let rest = bytes; rest.length > 0;) {
    rest = rest.subarray(await whenReady((done) => write(descriptor, rest, done)));
  }
}
