import type { Layout } from '../../../language/layout/layout';
import { errorCode, systemFailure, wrongCall } from '../../failures';
import { isGzipName } from '../../gzip';
import { fileInput, statInput } from '../../input/file-input';
import { memoryInput, inputBytes, streamedBytes, type Input } from '../../input/input';
import type { LayoutInput } from '../options';

export function pathOf(input: LayoutInput): string | undefined {
  const { file } = Object(input) as { file?: unknown };
  return typeof file === 'string' ? file : undefined;
}

export function looksLikePath(input: LayoutInput): boolean {
  return typeof input === 'string' && input.length < 260 && /^[\w./\\:~-]+\.[a-z]{2,4}$/i.test(input);
}

/** A stream that has stalled must not keep an aborted run waiting. */
async function* untilAborted(
  iterator: AsyncIterator<unknown>,
  signal: AbortSignal | undefined,
): AsyncGenerator<unknown> {
  let interrupt: (reason: unknown) => void;
  const abort = (): void => interrupt(signal!.reason);
  signal?.addEventListener('abort', abort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
        interrupt = reject;
        iterator.next().then(resolve, reject);
      });
      if (done) return;
      yield value;
    }
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

async function* bytesOf(chunks: AsyncIterable<unknown>, name: string, layout: Layout): AsyncGenerator<Uint8Array> {
  try {
    yield* streamedBytes(chunks, layout);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' && (error as NodeJS.ErrnoException).path === name) statInput(name);
    throw systemFailure(error, `read ${name}`);
  }
}

function streamInput(stream: AsyncIterable<unknown>, layout: Layout, signal: AbortSignal | undefined): Input {
  const { path, destroy } = stream as { path?: unknown; destroy?: () => void };
  const name = typeof path === 'string' ? path : 'input';
  const iterator = stream[Symbol.asyncIterator]();
  return {
    name,
    repeatable: false,
    gzip: isGzipName(name),
    open: () => bytesOf(untilAborted(iterator, signal), name, layout),
    close(): void {
      // The run's own outcome is what the caller hears of.
      Promise.resolve(iterator.return?.()).catch(() => undefined);
      if (signal?.aborted) destroy?.call(stream);
    },
  };
}

export function openInput(input: LayoutInput, layout: Layout, signal: AbortSignal | undefined): Input {
  if (typeof input === 'string' || ArrayBuffer.isView(input)) return memoryInput(inputBytes(input, layout));
  const path = pathOf(input);
  if (path !== undefined) return fileInput(path);
  if (Symbol.asyncIterator in Object(input)) return streamInput(input as AsyncIterable<unknown>, layout, signal);
  throw wrongCall('invalid-option', 'the input must be text, bytes, a stream or { file: path }');
}
