// The parts of a template that a case can reach. What its layout files hold is their own cases' business, except for
// the sections that the template reads or writes.
import type { Place } from '../../base/diagnostics/diagnostic';
import { quoted } from '../../base/diagnostics/suggest';
import { FUNCTIONS } from '../../language/formula/functions/table';
import type { Section } from '../../language/layout/layout';
import { entryOf, sameCode } from '../../engine/collections';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { partsOf } from '../../engine/plan/planner';
import { FormulaTexts, type WrittenFormula } from '../../engine/trace/formula-texts';
import { isOmitted } from '../../engine/plan/tree';
import type { CoverageGap } from './results';

export interface CoveragePoint extends CoverageGap {
  isReached: boolean;
}

const LONGEST = 60;
const brief = (text: string): string => (text.length > LONGEST ? `${text.slice(0, LONGEST - 3)}...` : text);

export class CoveragePoints {
  readonly sections = new Map<Section, CoveragePoint>();
  /** By the code of the lookup in lower case, then by key. */
  readonly entries = new Map<string, Map<string, CoveragePoint>>();
  /** A formula may be planned more than once, and is still one. */
  private readonly points = new Map<string, CoveragePoint>();
  private readonly branches = new Map<WrittenFormula, Map<number, CoveragePoint>>();
  private readonly conditions = new Map<WrittenFormula, [whenFalse: CoveragePoint, whenTrue: CoveragePoint]>();
  private readonly texts: FormulaTexts;

  /** `file` is the template's own name in places. A layout's outputs only serve to read it. */
  constructor(
    plan: Plan,
    private readonly file: string,
    isLayout: boolean,
  ) {
    this.texts = new FormulaTexts(plan);
    const outputs = isLayout ? [] : plan.outputs;
    for (const section of plan.input.sections) {
      if (section.model.place?.file === file || plan.reading.used.has(section)) this.addSection(section, 'read');
    }
    for (const section of outputs.flatMap(({ layout }) => layout.sections.filter((section) => !isOmitted(section))))
      this.addSection(section, 'written');
    for (const { nodes } of outputs) for (const { when } of nodes.values()) this.addCondition(when);
    for (const { presentIf, accumulators } of [plan.reading, ...outputs]) {
      for (const condition of presentIf.values()) this.addCondition(condition);
      for (const { feeds } of accumulators) this.addCondition(feeds[0]?.condition);
    }
    for (const written of this.texts.all) this.addBranches(written);
    for (const { code, entries, place } of plan.model.lookups.filter(({ code }) => !isCalendar(plan, code))) {
      const point = (key: string, own?: Place): CoveragePoint =>
        this.point('lookup', own ?? place, `lookup ${code}: the key ${quoted(key)} is never looked up`);
      this.entries.set(code.toLowerCase(), new Map(entries.map(({ key, place: own }) => [key, point(key, own)])));
    }
  }

  get all(): CoveragePoint[] {
    return [...this.points.values()];
  }

  branchOf(call: Formula & { kind: 'call' }, index: number): CoveragePoint | undefined {
    return this.branches.get(this.texts.ofCall(call)!)?.get(index);
  }

  outcomesOf(condition: Formula): [whenFalse: CoveragePoint, whenTrue: CoveragePoint] | undefined {
    return this.conditions.get(this.texts.of(condition)!);
  }

  private point(kind: CoveragePoint['kind'], place: Place | undefined, message: string, start = 0): CoveragePoint {
    return entryOf(this.points, JSON.stringify([place, message, start]), () => ({
      kind,
      place,
      message,
      isReached: false,
    }));
  }

  private addSection(section: Section, disposition: string): void {
    this.sections.set(
      section,
      this.point('section', section.model.place, `the section ${section.code} is never ${disposition}`),
    );
  }

  private addCondition(condition: Formula | undefined): void {
    const written = condition && this.texts.of(condition);
    if (written?.origin.place?.file !== this.file || condition!.kind === 'constant') return;
    const { origin, text, syntax } = written;
    const never = (truth: boolean): CoveragePoint =>
      this.point('condition', origin.place, `${origin.label}: ${brief(text)} is never ${truth}`, syntax.span.start);
    this.conditions.set(written, [never(false), never(true)]);
  }

  private addBranches(written: WrittenFormula): void {
    const { syntax, origin } = written;
    if (syntax.kind !== 'call' || origin.place?.file !== this.file) return;
    const parts = syntax.arguments.map((part) => brief(this.texts.of(part)?.text ?? ''));
    const points = (FUNCTIONS.get(syntax.name)?.branches?.(parts) ?? []).map(
      ([index, message]): [number, CoveragePoint] => [
        index,
        this.point('branch', origin.place, `${origin.label}: ${message}`, syntax.span.start),
      ],
    );
    this.branches.set(written, new Map(points));
  }
}

/** The keys of a calendar are not looked up one by one. */
function isCalendar({ parsed }: Plan, code: string): boolean {
  return parsed
    .flatMap(({ syntax }) => partsOf(syntax))
    .some((part) => {
      if (part.kind !== 'call' || FUNCTIONS.get(part.name)?.parameters.at(-1)?.type !== 'Calendar') return false;
      const last = part.arguments.at(-1);
      const name = last?.kind === 'literal' ? last.value : last?.kind === 'reference' && last.name;
      return typeof name === 'string' && sameCode(name, code);
    });
}
