import { SystemError } from '../../base/diagnostics/errors';
import { add, compareExact, exactToText } from '../../base/values/exact';
import { whole, type Exact } from '../../base/values/value';
import type { Balance, ControlReport, Outcome } from './job';
import type { Disposition } from '../codegen/accounts';
import type { Field } from '../../language/layout/layout';
import { amountFields, sectionsShowing } from '../plan/amounts';
import type { Totals } from '../codegen/tallies';
import type { Plan } from '../plan/plan-types';

type Figures = Pick<Outcome, 'records' | 'sections' | 'amounts' | 'outputs' | 'controls' | 'truncations'>;

function mapBalance<Quantity>(quantity: (disposition: Disposition) => Quantity): Balance<Quantity> {
  return {
    read: quantity('read'),
    converted: quantity('converted'),
    filtered: quantity('filtered'),
    rejected: quantity('rejected'),
  };
}

/** The terms for a section or an amount. No output is released unless they add up. */
function balanceOf(totals: Totals, name: string): Balance<Exact> {
  const balance = mapBalance((disposition) => totals.get(`${disposition} ${name}`) ?? whole(0));
  if (compareExact(balance.read, add(add(balance.converted, balance.filtered), balance.rejected)) === 0) return balance;
  const { read, converted, filtered, rejected } = mapBalance((disposition) => exactToText(balance[disposition]));
  const message = `${name} does not add up: ${read} read, but ${converted} converted, ${filtered} filtered and ${rejected} rejected`;
  throw new SystemError([
    {
      severity: 'error',
      code: 'unbalanced',
      message,
      hint: 'this is a fault in Flatwright, not in your files: please report it',
    },
  ]);
}

function controlsOf(plan: Plan, count: (name: string) => number): ControlReport[] {
  return plan.input.sections.flatMap(({ fields }) =>
    fields.flatMap(({ label, model }) => {
      if (model.control === undefined) return [];
      return [
        {
          field: label,
          formula: model.control,
          verified: count(`verified ${label}`),
          unverified: count(`unverified ${label}`),
        },
      ];
    }),
  );
}

export function figuresOf(plan: Plan, totals: Totals, withAmounts: boolean): Figures {
  const count = (name: string): number => Number(totals.get(name)?.units ?? 0);
  const sum = (counts: number[]): number => counts.reduce((total, each) => total + each, 0);
  const sections = plan.input.sections.map(({ code }) => {
    const balance = balanceOf(totals, code);
    return { code, ...mapBalance((disposition) => Number(balance[disposition].units)) };
  });
  const isShown = (field: Field): boolean =>
    plan.outputs.length === 0 ||
    sectionsShowing(plan, field).some(({ output, section }) => count(`written ${output.index} ${section.code}`) > 0);
  const amounts = (withAmounts ? plan.input.sections.flatMap(amountFields) : []).map((field) => {
    const { label } = field;
    const counted = balanceOf(totals, `amount ${label}`);
    const balance = isShown(field)
      ? counted
      : { ...counted, converted: whole(0), filtered: add(counted.filtered, counted.converted) };
    const zero = { units: 0n, scale: balance.read.scale };
    return { field: label, ...mapBalance((disposition) => exactToText(add(balance[disposition], zero))) };
  });
  const outputs = plan.outputs.map(({ index, layout }) => {
    const written = layout.sections.map(({ code }) => ({ code, written: count(`written ${index} ${code}`) }));
    return { code: layout.model.code, written: sum(written.map((section) => section.written)), sections: written };
  });
  const labels = new Set(
    plan.outputs.flatMap(({ layout }) => layout.sections.flatMap(({ fields }) => fields.map(({ label }) => label))),
  );
  return {
    records: {
      ...mapBalance((disposition) => sum(sections.map((section) => section[disposition]))),
      written: sum(outputs.map((output) => output.written)),
      skipped: count('skipped'),
    },
    sections,
    amounts,
    outputs,
    controls: controlsOf(plan, count),
    truncations: [...labels]
      .map((field) => ({ field, count: count(`truncated ${field}`) }))
      .filter((entry) => entry.count > 0),
  };
}
