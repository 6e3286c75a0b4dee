// All that the page asks of the engine.
import { isLayoutFile } from '../../../language/template/xml';
import { TemplateError } from '../../../base/diagnostics/errors';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { Fault } from '../../../base/diagnostics/fault';
import { DraftRunner } from '../../../tools/init/engine';
import { likeliestLayout } from '../../../tools/init/known-layout';
import { draftTemplate } from '../../../tools/init/draft';
import { defaultOutput, templateOf } from '../../../tools/init/default-output';
import { START_LENGTH, type Sample } from '../../../tools/init/sample';
import type { Plan } from '../../../engine/plan/plan';
import { specificationHtml } from '../../../tools/doc';
import type { Located, TemplateModel } from '../../../language/template/model';
import { layoutToXml, templateToXml } from '../../../language/template/to-xml';
import type { Inspection, RecordContent } from '../inspection';
import { LARGEST_INSPECTED } from '../messages';
import type { TemplateAnalysis } from '../outline';
import { analyse, previewed, type Values } from './analyse';
import { convertFile, listFaults, type Converted, type PreviewProgress } from './convert';
import { isError, planFor } from './examine';
import { draftJoin, type DraftedJoin } from './further-input';
import { GuideServices } from './guide';
import { InspectedFile } from './inspect';
import { readStart } from './file-source';
import { Library, SHIPPED, type Project } from './library';
import { outputIn } from './shipped-output';
import { importFor, type Choice, type ImportedLayout } from './specification';
import { decodeTemplate, encodeTemplate, type Spelling } from './template-bytes';

/** A draft finds trailers and totals only in a file that it reads to the end. */
const DRAFTED_WHOLE = 8 * 1024 * 1024;

export class Services extends GuideServices {
  private readonly library = new Library();
  private sample: Sample | undefined;
  private inspected: InspectedFile | undefined;

  constructor(private readonly onProgress: (progress: PreviewProgress) => void) {
    super();
  }

  async useSample(file: File | undefined): Promise<void> {
    this.sample = file && (await previewOf(file));
  }

  async analyse(project: Project, values: Values): Promise<TemplateAnalysis> {
    return analyse({ ...project, loaded: await this.library.load(project) }, this.sample, values);
  }

  forgetFiles(): void {
    this.library.forget();
  }

  async draft(file: File, like?: File): Promise<{ xml: string; notes: string[] }> {
    const read = (each: File): Promise<Sample> =>
      readStart(each, each.size > DRAFTED_WHOLE && !isXlsx(each) ? START_LENGTH : Math.max(DRAFTED_WHOLE, each.size));
    const given = await read(file);
    const { name, isPassed } = (await likeliestLayout(new DraftRunner(SHIPPED, limits), given)) ?? {};
    // A guessed layout would take a damaged bank file without a word.
    if (name !== undefined && !isPassed && !like)
      return { xml: await this.startFrom(name), notes: [`${file.name} starts like the layout ${name}, but breaks it`] };
    const { xml, notes } = await draftTemplate(given, {
      layouts: SHIPPED,
      workbooks: true,
      like: like && (await read(like)),
    });
    const unseen = 'only the start of this large file was read: if it ends with a trailer, add a section for it';
    return { xml, notes: given.complete ? notes : [unseen, ...notes] };
  }

  async draftJoin(file: File, stem: string, taken: { code: string | undefined }[]): Promise<DraftedJoin> {
    return draftJoin(await readStart(file, isXlsx(file) ? Infinity : DRAFTED_WHOLE), stem, taken);
  }

  /** In the shipped layout that the file is in or starts like; or else in a guessed one. */
  async inspect(file: File, now: string): Promise<Inspection> {
    const sample = await readStart(file, LARGEST_INSPECTED);
    if (!sample.complete)
      throw new Fault('too-large', `${file.name} is too large to be shown here`, {
        hint: 'flatwright check takes a file of any size',
      });
    const known = (await likeliestLayout(new DraftRunner(SHIPPED, limits), sample))?.name;
    const plan = known
      ? await this.shippedPlan(known)
      : planFor({ ...(await draftTemplate(sample, { workbooks: true })).model, outputs: [] });
    return (this.inspected = await InspectedFile.open(plan, sample, known, now)).inspection;
  }

  recordContents(indexes: number[]): (RecordContent | undefined)[] {
    return indexes.map((index) => this.inspected?.contentOf(index));
  }

  /** The shipped templates that make a file of a table. */
  targets(): { file: string; xml: string; title: string; text: string }[] {
    return this.layouts().flatMap(({ name, title }) => {
      const xml = SHIPPED.find((each) => each.name === `csv-to-${name}`)?.content;
      return xml ? [{ file: `csv-to-${name}.xml`, xml, title, text: /<!--\s*(.*?)\.\s/s.exec(xml)?.[1] ?? '' }] : [];
    });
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

  async outputIn(name: string): Promise<string> {
    return outputIn(
      name,
      await this.shippedPlan(name),
      SHIPPED.find((each) => each.name === `${name}-to-csv`)?.content,
    );
  }

  /** The input with its layout file merged in, as a layout that stands alone. */
  async wholeInput(project: Project): Promise<string> {
    const { input, parameters, lookups } = await this.modelOf(project);
    // Those that the template itself declares stay where they are.
    const isOwn = ({ place }: Located): boolean => isLayoutFile(project.xml) || place?.file !== project.file;
    return layoutToXml(input, { parameters: parameters.filter(isOwn), lookups: lookups.filter(isOwn) });
  }

  /** A template that reads the input of this one, or this layout file, and writes it in a plain way. */
  async plainTemplate(project: Project, format?: string): Promise<string> {
    const model = await this.modelOf(project);
    const output = defaultOutput(model.input);
    return templateToXml({ ...model, outputs: [format ? { ...output, format } : output] });
  }

  importLayout(file: File, side: 'input' | 'output', choice: Choice): Promise<ImportedLayout> {
    return importFor(file, side === 'input' ? this.sample : undefined, choice);
  }

  async specification(project: Project): Promise<string> {
    const plan = await this.planOf(project);
    return specificationHtml(plan, plan.model.name ?? project.file.replace(/^.*[/\\]|\.xml$/gi, ''));
  }

  async convert(project: Project, file: File, values: Values, setsAside: boolean = false): Promise<Converted> {
    return convertFile(await this.planOf(project), file, { ...values, setsAside }, this.onProgress);
  }

  async listFaults(project: Project, file: File, values: Values): Promise<Diagnostic[]> {
    return listFaults(await this.planOf(project), file, values);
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

  protected async planOf(project: Project): Promise<Plan> {
    const { model, diagnostics } = await this.library.load(project);
    if (!model || diagnostics.some(isError)) throw new TemplateError(diagnostics.filter(isError));
    return planFor(model);
  }
}

const isXlsx = ({ name }: File): boolean => /\.xlsx$/i.test(name);

/** A workbook is read from its end, so it is taken whole. */
async function previewOf(file: File): Promise<Sample> {
  return isXlsx(file) ? readStart(file, Infinity) : previewed(await readStart(file, START_LENGTH));
}
