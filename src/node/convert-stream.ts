/// <reference types="node" preserve="true" />
import type { Duplex } from 'node:stream';
import type { Layout } from '../language/layout/layout';
import { loadStream } from './builtins';
import { wrongCall } from './failures';
import { fileEndpointsOfEach, sidePaths } from './file-endpoints';
import { streamedBytes, type Input } from './input/input';
import { resolveTemplate } from './load/open-template';
import type { TemplateSource } from './load/template';
import type { FileOptions } from './options';
import type { Destination } from './output/destination';
import { isSplit } from './output/output-paths';
import type { Report } from './report';
import { run } from './run';
import { CONVERT_OPTIONS, withOptionWarnings } from './unknown-options';

export interface ConvertStream extends Duplex {
  /** Settles before the stream ends or fails. It need not be awaited. */
  readonly report: Promise<Report>;
}

/** Joins the engine, which pulls its input and awaits its output, to a stream that is pushed and pulled. */
class StreamBridge {
  readonly stream: Duplex;
  private readonly stopper = new AbortController();
  readonly signal = this.stopper.signal;
  /** The chunk that the writer waits on; `null` is the end. */
  private offered: { chunk: unknown; taken(): void } | undefined;
  private wanted = false;
  private readonly sleepers: (() => void)[] = [];

  constructor(signal: AbortSignal | undefined) {
    this.stream = new (loadStream().Duplex)({
      signal,
      decodeStrings: false,
      write: (chunk: unknown, encoding, taken): void => {
        // A string in any other encoding, such as base64, stands for bytes.
        const isBytes = typeof chunk === 'string' && !/^utf-?8$/i.test(encoding);
        this.offer(isBytes ? Buffer.from(chunk, encoding) : chunk, taken);
      },
      final: (taken): void => this.offer(null, taken),
      read: (): void => {
        this.wanted = true;
        this.wake();
      },
      destroy: (error, done): void => {
        this.stopper.abort(error ?? undefined);
        this.wake();
        done(error);
      },
    });
  }

  input(layout: Layout): Input {
    return { name: 'input', repeatable: false, open: () => streamedBytes(this.chunks(), layout) };
  }

  destination(): Destination {
    const write = async (bytes: Uint8Array): Promise<void> => {
      if (bytes.length === 0) return;
      this.wanted = false;
      if (!this.stream.push(Buffer.from(bytes))) await this.until(() => this.wanted);
    };
    return { name: 'output', write, end: () => undefined };
  }

  private async *chunks(): AsyncGenerator<unknown> {
    for (;;) {
      await this.until(() => this.offered !== undefined);
      const { chunk, taken } = this.offered!;
      this.offered = undefined;
      if (chunk !== null) yield chunk;
      taken();
      if (chunk === null) return;
    }
  }

  private offer(chunk: unknown, taken: () => void): void {
    this.offered = { chunk, taken };
    this.wake();
  }

  private wake(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }

  private async until(ready: () => boolean): Promise<void> {
    while (!ready() && !this.signal.aborted) await new Promise<void>((resolve) => this.sleepers.push(resolve));
    this.signal.throwIfAborted();
  }
}

async function runOn(bridge: StreamBridge, template: TemplateSource, options: FileOptions): Promise<Report> {
  const loaded = withOptionWarnings(resolveTemplate(template, options), 'convertStream', options, CONVERT_OPTIONS);
  const { plan } = loaded.contents;
  if (plan.outputs.length > 1 || isSplit(plan, 0)) {
    throw wrongCall('missing-output', 'a stream carries one file, but the template writes several', 'use convertFile');
  }
  const [endpoints] = fileEndpointsOfEach(loaded, [sidePaths(options)]);
  return run(
    loaded,
    { ...endpoints, input: () => bridge.input(plan.input), output: () => bridge.destination() },
    { ...options, signal: bridge.signal },
  );
}

/** A stream that takes the input and gives the output. Its output can be trusted only if it ends without an error. */
export function convertStream(template: TemplateSource, options: FileOptions = {}): ConvertStream {
  const bridge = new StreamBridge(options.signal);
  const report = runOn(bridge, template, options);
  report.then(
    () => bridge.stream.push(null),
    (error: Error) => bridge.stream.destroy(error),
  );
  return Object.assign(bridge.stream, { report });
}
