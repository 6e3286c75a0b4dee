import { DataError } from '../../base/diagnostics/errors';
import { emitCondition } from '../../language/formula/emit';
import type { CodegenContext, Observer } from '../../engine/observer';
import { emitStepwise, type Around } from '../../engine/trace/stepwise';
import { withPlan, type Template } from '../../node/load/template';
import { valueToText } from '../../base/values/text';
import { CoveragePoints, type CoveragePoint } from './coverage-points';
import { produce, type CaseRun } from './produce';
import type { TemplateCoverage } from './results';

function observerOf(points: CoveragePoints): Observer {
  // Validation only tries records, and passes over the choices that decide whether they are written.
  const emitMark = ({ code, pass }: CodegenContext, find: () => CoveragePoint | undefined): void => {
    if (pass.kind === 'validate') return;
    code.slow(() => {
      const point = find();
      if (point) point.isReached = true;
    });
  };
  const around =
    (context: CodegenContext): Around =>
    (_part, emit, within) => {
      const branch = within && points.branchOf(within.call, within.index);
      if (branch) emitMark(context, () => branch);
      const slot = emit();
      if (within?.call.table && within.index === 1) {
        const entries = points.entries.get(within.call.table.code.toLowerCase());
        emitMark(context, () => entries?.get(valueToText(context.code.machine.slots.get(slot))));
      }
      return slot;
    };
  return {
    inputRecord: (context, _frame, section) => emitMark(context, () => points.sections.get(section)),
    outputRecord: (context, _frame, { node }) => emitMark(context, () => points.sections.get(node)),
    formulas: {
      emitValue: (context, _frame, emitter, formula) => emitStepwise(emitter, formula, around(context)),
      emitTest(context, _frame, emitter, formula, otherwise) {
        const { code } = context;
        const leaf = emitStepwise(emitter, formula, around(context));
        const outcomes = points.outcomesOf(formula);
        if (outcomes) emitMark(context, () => outcomes[Number(code.machine.slots.get(leaf) === true)]);
        emitCondition(
          { code, leaf: (slot) => slot },
          { kind: 'leaf', leaf, type: 'Boolean', span: formula.span },
          otherwise,
        );
      },
    },
  };
}

/** What the cases of one template reach. It has runs of its own, so that cases are judged on the plain engine. */
export class Coverage {
  private readonly points: CoveragePoints;
  private readonly observed: Template;

  constructor(template: Template) {
    const { plan, name, kind } = template.contents;
    this.points = new CoveragePoints(plan, name, kind === 'layout');
    this.observed = withPlan(template, { ...plan, observer: observerOf(this.points) });
  }

  /** A case that ends in an error covers what it reached until then. */
  async add(trial: CaseRun): Promise<void> {
    try {
      await produce(this.observed, trial);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
    }
  }

  result(template: string): TemplateCoverage {
    const { all } = this.points;
    const gaps = all
      .filter(({ isReached }) => !isReached)
      .map(({ isReached: _isReached, ...gap }) => gap)
      .sort(
        ({ place: left }, { place: right }) =>
          (left?.file ?? '').localeCompare(right?.file ?? '', 'en') || (left?.line ?? 0) - (right?.line ?? 0),
      );
    const [total, reached] = [all.length, all.length - gaps.length];
    return { template, reached, total, percent: total === 0 ? 100 : Math.floor((1000 * reached) / total) / 10, gaps };
  }
}
