/// <reference types="node" preserve="true" />
import type { Readable } from 'node:stream';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { TemplateError } from '../../base/diagnostics/errors';
import { loadStream } from '../builtins';
import { wrongCall } from '../failures';
import { fileEndpointsOfEach } from '../file-endpoints';
import { MemoryDestination } from '../output/destination';
import type { Report } from '../report';
import { layoutToXml } from '../../language/template/to-xml';
import { findEncoding } from '../../base/values/encoding';
import type { Blueprint } from './blueprint';
import { handOver, oneByOne } from './handover';
import type { GenerateOptions, LayoutInput, ParseOptions } from './options';
import { Nesting } from './read/nesting';
import { ObjectReader, type Tagged } from './read/reader';
import { ObjectWriter } from './write/writer';

export interface LayoutTypes {
  /** What `parse` gives. */
  parsed: unknown;
  /** What `records` yields. */
  record: unknown;
  /** What `generate` takes. */
  given: unknown;
}

/** For a layout that the compiler has not seen, as for `JSON.parse`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type UnknownTypes = Record<keyof LayoutTypes, any>;

/** The types of a layout: `Infer<typeof layout>['record']`. */
export type Infer<Of> = Of extends Layout<infer Types> ? Types : never;

/** A file's description, which reads such files into objects and writes them. It serves any number of calls at once. */
export class Layout<Types extends LayoutTypes = UnknownTypes> {
  readonly warnings: readonly Diagnostic[];
  readonly #blueprint: Blueprint;
  #reader: ObjectReader | undefined;
  #writer: ObjectWriter | undefined;

  /** @internal */
  constructor(blueprint: Blueprint) {
    this.#blueprint = blueprint;
    this.warnings = blueprint.origin.diagnostics.filter(({ severity }) => severity === 'warning');
  }

  /** Reads and verifies a whole file: an object by section, or an array for a file of one kind of record. */
  async parse(input: LayoutInput, options: ParseOptions = {}): Promise<Types['parsed']> {
    const { only, layout } = this.#blueprint.shape;
    const list: unknown[] = [];
    const nesting = only ? undefined : new Nesting(layout);
    await this.#reading().read(input, options, (batch) => {
      for (const record of batch) {
        if (nesting) nesting.add(record as Tagged);
        else list.push(record);
      }
    });
    return nesting?.tree ?? list;
  }

  /** The records in the file's order, in constant memory. The file is valid only if the loop ends without an error. */
  records(input: LayoutInput, options: ParseOptions = {}): AsyncIterableIterator<Types['record']> {
    return oneByOne(
      handOver<unknown[]>((give, signal) => this.#reading().read(input, { ...options, signal }, give), options.signal),
    );
  }

  /** The file's text, with its constants and controls filled in. */
  async generate(data: Types['given'], options: GenerateOptions = {}): Promise<string> {
    const { format, model, sections } = this.#blueprint.shape.layout;
    const hasBinaryField = sections.some(({ fields }) =>
      fields.some((field) => (field.model.usage ?? 'display') !== 'display'),
    );
    if (hasBinaryField || !format.isText || model.newline === 'rdw' || model.newline === 'bdw')
      throw wrongCall(
        'not-text',
        "this layout's files are not text",
        'use generateBytes, generateFile or generateStream',
      );
    const decoder = findEncoding(model.encoding ?? model.charset ?? 'utf-8').createDecoder();
    return decoder.push(await this.generateBytes(data, options)) + decoder.end();
  }

  /** The file's bytes, in the layout's encoding. */
  async generateBytes(data: Types['given'], options: GenerateOptions = {}): Promise<Uint8Array> {
    const memory = new MemoryDestination('output');
    await this.#writing().write(data, options, () => () => memory);
    return memory.bytes;
  }

  /** Writes a file of any size, which appears under its name only when it is complete. */
  async generateFile(path: string, data: Types['given'], options: GenerateOptions = {}): Promise<Report> {
    if (typeof path !== 'string' || path === '') throw wrongCall('invalid-option', 'generateFile takes the path first');
    return this.#writing().write(
      data,
      options,
      (template) => fileEndpointsOfEach(template, [{ outputs: [path] }])[0]!.output,
    );
  }

  /** The file's bytes as they are made. They can be trusted only if the stream ends without an error. */
  generateStream(data: Types['given'], options: GenerateOptions = {}): Readable {
    const chunks = handOver<Uint8Array>((give, signal) => {
      const write = (bytes: Uint8Array): Promise<void> | undefined =>
        bytes.length > 0 ? give(Buffer.from(bytes)) : undefined;
      return this.#writing().write(data, { ...options, signal }, () => () => ({
        name: 'the stream',
        write,
        end: () => undefined,
      }));
    }, options.signal);
    return loadStream().Readable.from(chunks, { objectMode: false });
  }

  /** The layout as an XML layout file. Transforms and JavaScript types are not part of that. */
  toXml(): string {
    const { model, codeOnly } = this.#blueprint;
    if (codeOnly.length === 0) return layoutToXml(model.input, model);
    throw new TemplateError(
      codeOnly.map(({ label, what, hint }) => {
        return { severity: 'error', code: 'not-writable', message: `${label} cannot be written as XML: ${what}`, hint };
      }),
    );
  }

  #reading(): ObjectReader {
    return (this.#reader ??= new ObjectReader(this.#blueprint));
  }

  #writing(): ObjectWriter {
    return (this.#writer ??= new ObjectWriter(this.#blueprint));
  }
}
