// All that the page asks of the engine.
import { isLayoutFile } from '../../../language/template/xml';
import { TemplateError } from '../../../base/diagnostics/errors';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import { draftTemplate } from '../../../tools/init/draft';
import { defaultOutput, templateOf } from '../../../tools/init/default-output';
import { START_LENGTH, type Sample } from '../../../tools/init/sample';
import { createPlan, type Plan } from '../../../engine/plan/plan';
import { repeats } from '../../../engine/plan/tree';
import { specificationHtml } from '../../../tools/doc';
import type { Located, TemplateModel } from '../../../language/template/model';
import { layoutToXml, templateToXml } from '../../../language/template/to-xml';
import { NO_EXTENSIONS as extensions } from '../../../base/values/extensions';
import type { TemplateAnalysis } from '../outline';
import { analyse, previewed, type Values } from './analyse';
import { convertFile, type Converted, type PreviewProgress } from './convert';
import { readStart } from './file-source';
import { Library, SHIPPED, type Project } from './library';
import { importFor } from './specification';
import { decodeTemplate, encodeTemplate, type Spelling } from './template-bytes';

/** A draft finds trailers and totals only in a file that it reads to the end. */
const DRAFTED_WHOLE = 8 * 1024 * 1024;

export class Services {
  private readonly library = new Library();
  private sample: Sample | undefined;

  constructor(private readonly onProgress: (progress: PreviewProgress) => void) {}

  async useSample(file: File | undefined): Promise<void> {
    this.sample = file && previewed(await readStart(file, START_LENGTH));
  }

  async analyse(project: Project, values: Values): Promise<TemplateAnalysis> {
    return analyse({ ...project, loaded: await this.library.load(project) }, this.sample, values);
  }

  forgetFiles(): void {
    this.library.forget();
  }

  async draft(file: File, like?: File): Promise<{ xml: string; notes: string[] }> {
    const read = (each: File): Promise<Sample> =>
      readStart(each, each.size > DRAFTED_WHOLE ? START_LENGTH : DRAFTED_WHOLE);
    const given = await read(file);
    const { xml, notes } = await draftTemplate(given, { layouts: SHIPPED, like: like && (await read(like)) });
    const unseen = 'only the start of this large file was read: if it ends with a trailer, add a section for it';
    return { xml, notes: given.complete ? notes : [unseen, ...notes] };
  }

  /** The shipped layouts. */
  layouts(): { name: string; title: string }[] {
    return SHIPPED.flatMap(({ name, content }) => {
      const title = /<layout [^>]*name="([^"]*)"/.exec(content)?.[1];
      return title === undefined ? [] : [{ name, title }];
    });
  }

  /** A template that reads a shipped layout, and writes it in a plain way. */
  async startFrom(name: string): Promise<string> {
    const ready = SHIPPED.find((each) => each.name === `${name}-to-csv`);
    if (ready) return ready.content;
    const { model } = await this.shippedPlan(name);
    return templateToXml(templateOf({ layout: name, children: [] }, defaultOutput(model.input)));
  }

  /** An output in a shipped layout. It names the main record, which would otherwise be left out. */
  async outputIn(name: string): Promise<string> {
    const { code } = (await this.shippedPlan(name)).input.sections.find(repeats)!;
    return `<output layout="${name}">\n  <section code="${code}"/>\n</output>`;
  }

  /** The input with its layout file merged in, as a layout that stands alone. */
  async wholeInput(project: Project): Promise<string> {
    const { input, parameters, lookups } = await this.modelOf(project);
    // Those that the template itself declares stay where they are.
    const isOwn = ({ place }: Located): boolean => isLayoutFile(project.xml) || place?.file !== project.file;
    return layoutToXml(input, { parameters: parameters.filter(isOwn), lookups: lookups.filter(isOwn) });
  }

  /** A template that reads the input of this one, or this layout file, and writes it in a plain way. */
  async plainTemplate(project: Project): Promise<string> {
    const model = await this.modelOf(project);
    return templateToXml({ ...model, outputs: [defaultOutput(model.input)] });
  }

  importLayout(file: File, side: 'input' | 'output'): Promise<{ xml: string; notes: string[] }> {
    return importFor(file, side === 'input' ? this.sample : undefined);
  }

  async specification(project: Project): Promise<string> {
    const plan = await this.planOf(project);
    return specificationHtml(plan, plan.model.name ?? project.file.replace(/^.*[/\\]|\.xml$/gi, ''));
  }

  async convert(project: Project, file: File, values: Values, setsAside: boolean = false): Promise<Converted> {
    return convertFile(await this.planOf(project), file, { ...values, setsAside }, this.onProgress);
  }

  decodeTemplate(file: string, bytes: Uint8Array): { xml: string; spelling: Spelling } {
    return decodeTemplate(file, bytes, this.library);
  }

  encodeTemplate(xml: string, spelling: Spelling): Uint8Array<ArrayBuffer> {
    return encodeTemplate(xml, spelling);
  }

  private shippedPlan(name: string): Promise<Plan> {
    return this.planOf({ file: 'layout.xml', xml: `<layout layout="${name}"/>`, token: undefined, companions: [] });
  }

  private async modelOf(project: Project): Promise<TemplateModel> {
    const { model, diagnostics } = await this.library.load(project);
    if (!model) throw new TemplateError(diagnostics);
    return model;
  }

  private async planOf(project: Project): Promise<Plan> {
    const { model, diagnostics: loading } = await this.library.load(project);
    const planned = model && createPlan(model, { limits, extensions });
    const errors = [...loading, ...(planned?.diagnostics ?? [])].filter(({ severity }) => severity === 'error');
    if (!planned || errors.length > 0) throw new TemplateError(errors);
    return planned.plan;
  }
}
