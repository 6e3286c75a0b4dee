// The steps of fitting a table to a template, as the page asks for them.
import { Fault } from '../../../../base/diagnostics/fault';
import type { Plan } from '../../../../engine/plan/plan';
import type { Assignment, Assignments, Review, Sheet, Target } from '../../guide';
import type { Values } from '../analyse';
import { readStart } from '../file-source';
import type { Project } from '../library';
import { matchColumns, readColumn } from './columns';
import { review } from './review';
import { readSheet } from './sheet';
import { columnsOf, describeTarget, fitTemplate, type Fitting } from './target';

/** All rows are kept in the page, and are checked again at each correction. */
const LARGEST_SHEET = 2 * 1024 * 1024;

export abstract class GuideServices {
  /** The template and its latest fitting, by their text: every keystroke needs both. */
  private readonly plans = new Map<string, Plan>();

  async target(project: Project): Promise<Target> {
    this.plans.clear();
    return describeTarget(await this.plannedOnce(project));
  }

  async readSheet(project: Project, file: File): Promise<{ sheet: Sheet; assignments: Assignments }> {
    const sample = await readStart(file, LARGEST_SHEET);
    if (!sample.complete)
      throw new Fault('too-large', `${file.name} is too large to be shown row by row`, {
        hint: 'save the template from a part of it, of 2 MB or less, and convert the whole with that template',
      });
    const sheet = await readSheet(sample);
    return { sheet, assignments: await matchColumns(await this.plannedOnce(project), sheet) };
  }

  async assignColumn(project: Project, sheet: Sheet, code: string, column: number): Promise<Assignment> {
    const plan = await this.plannedOnce(project);
    return (
      await readColumn(
        plan,
        sheet,
        columnsOf(plan).find((field) => field.code === code)!,
        column,
      )
    ).assignment;
  }

  async fitTemplate(project: Project, fitting: Fitting): Promise<string> {
    return fitTemplate(project.xml, await this.plannedOnce(project), fitting);
  }

  async review(project: Project, sheet: Sheet, assignments: Assignments, values: Values): Promise<Review> {
    const xml = await this.fitTemplate(project, { sheet, assignments });
    return review((await this.plannedOnce({ ...project, xml })).model, sheet, assignments, values);
  }

  protected abstract planOf(project: Project): Promise<Plan>;

  private async plannedOnce(project: Project): Promise<Plan> {
    const plan = this.plans.get(project.xml) ?? (await this.planOf(project));
    this.plans.delete(project.xml);
    this.plans.set(project.xml, plan);
    if (this.plans.size > 2) this.plans.delete(this.plans.keys().next().value!);
    return plan;
  }
}
