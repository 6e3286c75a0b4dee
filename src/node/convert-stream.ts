/// <reference types="node" preserve="true" />
import type { Duplex } from 'node:stream';
import { wrongCall } from './failures';
import { fileEndpointsOfEach, sidePaths } from './file-endpoints';
import { resolveTemplate } from './load/open-template';
import type { TemplateSource } from './load/template';
import type { FileOptions } from './options';
import { isSplit } from './output/output-paths';
import type { Report } from './report';
import { run } from './run';
import { StreamBridge } from './stream-bridge';
import { CONVERT_OPTIONS, withOptionWarnings } from './unknown-options';

export interface ConvertStream extends Duplex {
  /** Settles before the stream ends or fails. It need not be awaited. */
  readonly report: Promise<Report>;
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
