import type { Layout } from '../../../language/layout/layout';
import { errorCode, systemFailure, wrongCall } from '../../failures';
import { fileEndpointsOfEach, sidePaths } from '../../file-endpoints';
import { isGzipName } from '../../gzip';
import { fileInput, statInput } from '../../input/file-input';
import { memoryInput, inputBytes, streamedBytes, type Input } from '../../input/input';
import type { Template } from '../../load/template';
import type { Endpoints } from '../../run';
import { PARSE_OPTIONS, withOptionWarnings } from '../../unknown-options';
import { templateOf, type Blueprint } from '../blueprint';
import type { LayoutInput, ParseOptions } from '../options';
import { runInTerms } from '../running';
import { Builder, type RecordObject } from './builder';
import { ValueCells, cellsOutput, isTagged } from './cells';

export interface Tagged {
  section: string;
  fields: RecordObject;
}

/** Few enough that they are garbage before a collection has to move them. */
const BATCH_LENGTH = 512;

function pathOf(input: LayoutInput): string | undefined {
  const { file } = Object(input) as { file?: unknown };
  return typeof file === 'string' ? file : undefined;
}

function looksLikePath(input: LayoutInput): boolean {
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

function openInput(input: LayoutInput, layout: Layout, signal: AbortSignal | undefined): Input {
  if (typeof input === 'string' || ArrayBuffer.isView(input)) return memoryInput(inputBytes(input, layout));
  const path = pathOf(input);
  if (path !== undefined) return fileInput(path);
  if (Symbol.asyncIterator in Object(input)) return streamInput(input as AsyncIterable<unknown>, layout, signal);
  throw wrongCall('invalid-option', 'the input must be text, bytes, a stream or { file: path }');
}

export class ObjectReader {
  private template: Template | undefined;
  private readonly builders: Builder[];

  constructor(private readonly blueprint: Blueprint) {
    this.builders = [...blueprint.shape.entries.values()].map((entries) => new Builder(entries));
  }

  /** Gives the records a batch at a time: plain for a file of one kind, and otherwise `Tagged`. */
  async read(
    input: LayoutInput,
    options: ParseOptions,
    take: (batch: unknown[]) => void | Promise<void>,
  ): Promise<void> {
    const { origin, model, shape } = this.blueprint;
    let count = 0;
    const write = async (bytes: Uint8Array): Promise<void> => {
      for (const cells = new ValueCells(bytes); cells.hasMore;) {
        const batch = this.batch(cells, count);
        count += batch.length;
        await take(batch);
      }
    };
    const prepare = (): { template: Template; endpoints: Endpoints } => {
      const template = (this.template ??= templateOf(origin, { ...model, outputs: [cellsOutput(shape)] }));
      const [files] = fileEndpointsOfEach(template, [
        { input: pathOf(input), ...sidePaths({ rejects: options.rejects }) },
      ]);
      const endpoints: Endpoints = {
        rejects: files!.rejects,
        input: () => openInput(input, shape.layout, options.signal),
        output: () => ({ name: 'records', write, end: () => undefined }),
      };
      return { template: withOptionWarnings(template, 'parse', options, PARSE_OPTIONS), endpoints };
    };
    const hint = looksLikePath(input)
      ? { hint: "a string is the file's text; to read a path, pass { file: path }" }
      : {};
    await runInTerms(
      (diagnostic) => ({ ...diagnostic, ...(diagnostic.excerpt && diagnostic.severity === 'error' && hint) }),
      prepare,
      options,
    );
  }

  private batch(cells: ValueCells, before: number): unknown[] {
    const { shape } = this.blueprint;
    const hasTags = isTagged(shape);
    const batch: unknown[] = [];
    while (batch.length < BATCH_LENGTH && cells.hasMore) {
      const index = hasTags ? cells.digits() : 0;
      const fields = this.builders[index]!.build(cells, before + batch.length + 1);
      batch.push(shape.only ? fields : { section: shape.layout.sections[index]!.code, fields });
    }
    return batch;
  }
}
