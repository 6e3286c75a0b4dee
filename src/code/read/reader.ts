// The kernel writes the records of a chunk as JSON, and one JSON.parse makes them objects. Exact numbers go as strings.
import { readingModel } from '../../mapping/mirror';
import { fileRoutes, sidePaths } from '../../run/file-route';
import type { Template } from '../../run/load/template';
import type { Route } from '../../run/run';
import type { SectionModel } from '../../template/model';
import { allMembers } from '../../template/tree';
import { templateOf, type Blueprint } from '../blueprint';
import type { Kind } from '../form';
import type { LayoutInput, ParseOptions } from '../options';
import { runInTerms } from '../running';
import { fieldEntries } from '../shape';
import { worded } from '../wording';
import { openInput, pathOf } from './input';
import { finisherOf, type Fields, type Finisher } from './values';

export interface Tagged {
  section: string;
  fields: Fields;
}

const AS_TEXT: Kind[] = ['decimal', 'money', 'bigint'];

function readingTemplate({ origin, model, shape }: Blueprint): Template {
  const mirror = readingModel(model);
  const output = mirror.outputs[0]!;
  for (const section of shape.layout.sections) {
    const exact = fieldEntries(shape.entries.get(section)!).filter(({ form }) => AS_TEXT.includes(form.kind));
    const codes = new Set(exact.map(({ code }) => code));
    for (const member of allMembers((output.children[section.index] as SectionModel).members))
      if (member.kind === 'field' && codes.has(member.code!)) member.type = 'Char';
  }
  return templateOf(origin, { ...mirror, outputs: [{ ...output, tagged: !shape.only, newline: ',' }] });
}

export class Reader {
  private template: Template | undefined;
  private readonly finishers: Map<string, Finisher>;

  constructor(private readonly blueprint: Blueprint) {
    const sections = [...blueprint.shape.entries];
    this.finishers = new Map(sections.map(([{ code }, entries]) => [code, finisherOf(entries)]));
  }

  /** Gives the records a batch at a time: plain for a file of one kind, and otherwise `Tagged`. */
  async read(
    input: LayoutInput,
    options: ParseOptions,
    take: (batch: unknown[]) => void | Promise<void>,
  ): Promise<void> {
    const { shape, isCode } = this.blueprint;
    let count = 0;
    const write = (bytes: Uint8Array): void | Promise<void> => {
      if (bytes.length === 0) return undefined;
      const batch = parseBatch(bytes);
      this.finish(batch, count);
      count += batch.length;
      return take(batch);
    };
    const prepare = (): { template: Template; route: Route } => {
      const template = (this.template ??= readingTemplate(this.blueprint));
      const [files] = fileRoutes(template, [{ input: pathOf(input), ...sidePaths({ rejects: options.rejects }) }]);
      const route: Route = {
        rejects: files!.rejects,
        input: () => openInput(input, shape.layout, options.signal),
        output: () => ({ name: 'records', write, end: () => undefined }),
      };
      return { template, route };
    };
    await runInTerms((diagnostic) => worded(diagnostic, isCode), prepare, options);
  }

  private finish(batch: unknown[], before: number): void {
    const { only } = this.blueprint.shape;
    let record = before;
    if (only) {
      const finish = this.finishers.get(only.code)!;
      for (const fields of batch) finish(fields as Fields, ++record);
    } else {
      for (const { section, fields } of batch as Tagged[]) this.finishers.get(section)!(fields, ++record);
    }
  }
}

/** The bytes are whole records, each followed by a comma. */
function parseBatch(bytes: Uint8Array): unknown[] {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length - 1).toString();
  return JSON.parse(`[${text}]`) as unknown[];
}
