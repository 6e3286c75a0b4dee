import { fileEncoding } from '../formats/write/charset';
import { findEncoding } from '../base/values/encoding';
import { sameCode } from '../engine/collections';
import type { OutputName } from '../engine/execute/job';
import { wrongCall } from './failures';
import { fileEndpointsOfEach, sidePaths } from './file-endpoints';
import { memoryInput, inputBytes } from './input/input';
import { resolveTemplate } from './load/open-template';
import type { TemplateSource } from './load/template';
import type { ConvertOptions, FileOptions } from './options';
import { MemoryDestination } from './output/destination';
import { pathsByOutput } from './output/output-paths';
import type { Report } from './report';
import { run } from './run';
import { CONVERT_OPTIONS, withOptionWarnings } from './unknown-options';

export interface ConvertedOutput {
  /** The code of the template's output. */
  readonly code: string | undefined;
  /** The value of its `split` formula. */
  readonly part: string | undefined;
  readonly bytes: Uint8Array;
  /** The bytes, decoded by the output's encoding on first use. */
  readonly text: string;
}

/** `text` and `bytes` are those of the first of `outputs`. */
export interface ConvertResult extends Pick<ConvertedOutput, 'text' | 'bytes'> {
  readonly outputs: readonly ConvertedOutput[];
  /** The records that were set aside, as they stood in the input. */
  readonly rejects: Uint8Array | undefined;
  readonly report: Report;
}

function convertedOutput({ code, part }: OutputName, bytes: Uint8Array, encoding = 'utf-8'): ConvertedOutput {
  let text: string | undefined;
  const decode = (): string => {
    const decoder = findEncoding(encoding).createDecoder();
    return decoder.push(bytes) + decoder.end();
  };
  return {
    code,
    part,
    bytes,
    get text(): string {
      return (text ??= decode());
    },
  };
}

/** Converts a string or bytes in memory. */
export async function convert(
  template: TemplateSource,
  input: string | Uint8Array,
  options: ConvertOptions = {},
): Promise<ConvertResult> {
  if (typeof options.rejects === 'string' || typeof options.receipt === 'string') {
    throw wrongCall('invalid-option', 'convert writes no files', 'set rejects or receipt to true, or use convertFile');
  }
  const loaded = withOptionWarnings(resolveTemplate(template, options), 'convert', options, CONVERT_OPTIONS);
  const { plan } = loaded.contents;
  const opened: { name: OutputName; memory: MemoryDestination }[] = [];
  const rejects = options.rejects ? new MemoryDestination('rejects') : undefined;
  const output = (name: OutputName): MemoryDestination => {
    const memory = new MemoryDestination('output');
    opened.push({ name, memory });
    return memory;
  };
  const source = memoryInput(inputBytes(input, plan.input));
  const further = Object.entries(options.inputs ?? {}).map(([code, content]) => {
    const join = plan.reading.joins.find((each) => sameCode(each.code, code));
    return [code, inputBytes(content, join?.side.layout ?? plan.input)] as const;
  });
  const report = await run(
    loaded,
    { input: () => source, output, rejects: rejects && ((): MemoryDestination => rejects) },
    { ...options, inputs: Object.fromEntries(further) },
  );
  const outputs = opened
    .sort((left, right) => left.name.index - right.name.index)
    .map(({ name, memory }) =>
      convertedOutput(name, memory.bytes, fileEncoding(plan.outputs[name.index]!.layout).name),
    );
  return {
    get text(): string {
      return outputs[0]?.text ?? '';
    },
    bytes: outputs[0]?.bytes ?? new Uint8Array(),
    outputs,
    rejects: rejects?.bytes,
    report,
  };
}

/**
 * Converts a file of any size. The output appears under its name only when it is complete.
 *
 * @param output A path, or a path for each output by its code. The path of a split output holds `{part}`.
 */
export async function convertFile(
  template: TemplateSource,
  input: string,
  output: string | Readonly<Record<string, string>>,
  options: FileOptions = {},
): Promise<Report> {
  if (typeof input !== 'string' || !output) throw wrongCall('invalid-option', 'the input and output must be paths');
  const loaded = withOptionWarnings(resolveTemplate(template, options), 'convertFile', options, CONVERT_OPTIONS);
  const outputs = pathsByOutput(loaded.contents.plan, output);
  const [endpoints] = fileEndpointsOfEach(loaded, [{ input, outputs, ...sidePaths(options) }]);
  return run(loaded, endpoints!, options);
}
