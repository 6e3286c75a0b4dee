import { fileEndpointsOfEach, sidePaths } from '../../file-endpoints';
import type { Template } from '../../load/template';
import type { Endpoints } from '../../run';
import { templateOf, type Blueprint } from '../blueprint';
import type { LayoutInput, ParseOptions } from '../options';
import { runInTerms } from '../running';
import { PARSE_OPTIONS, withOptionWarnings } from '../../unknown-options';
import { Builder, type RecordObject } from './builder';
import { ValueCells, cellsOutput, isTagged } from './cells';
import { looksLikePath, openInput, pathOf } from './input';

export interface Tagged {
  section: string;
  fields: RecordObject;
}

/** Few enough that they are garbage before a collection has to move them. */
const BATCH_LENGTH = 512;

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
