// Runs the fitted template on the rows as they now stand, and says of each fault which cell or parameter it is about.
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../../../base/diagnostics/errors';
import { memoized } from '../../../../engine/collections';
import type { Plan } from '../../../../engine/plan/plan';
import { fieldsReadBy } from '../../../../engine/trace/sources';
import type { TemplateModel } from '../../../../language/template/model';
import { sourceOf } from '../../../../tools/init/sample';
import { asCsv, clearest, type Assignments, type Review, type Sheet } from '../../guide';
import type { Values } from '../analyse';
import { convertFile } from '../convert';
import { findAll, isError, planFor } from '../examine';
import { doubtEqualRows, doubtShortNumbers, doubtUnusedSides, findLostZeros } from './doubts';
import { columnsOf, fallbackOf } from './target';

/** The rows are handed over as plain CSV, whatever file they came from. */
function forRows(model: TemplateModel): TemplateModel {
  const {
    escape: _e,
    newline: _n,
    qualifier: _q,
    sheet: _t,
    skip: _s,
    skipwhen: _w,
    comment: _c,
    ...input
  } = model.input;
  return { ...model, input: { ...input, format: 'delimited', delimiter: ',', encoding: 'utf-8' } };
}

const plansOf = memoized((model: TemplateModel): { whole: Plan; rowsOnly: Plan } => {
  const parameters = model.parameters.map((parameter) => ({ ...parameter, default: fallbackOf(parameter) ?? '' }));
  return { whole: planFor(forRows(model)), rowsOnly: planFor(forRows({ ...model, parameters, outputs: [] })) };
});

/** The input field or else the parameter that a faulty value came from. */
function causeOf(plan: Plan, { field: label, message }: Diagnostic): { field?: string; parameter?: string } {
  const columns = columnsOf(plan);
  const own = columns.find((field) => field.label === label);
  if (own) return { field: own.code! };
  const written = plan.outputs.flatMap(({ values }) => [...values]).find(([field]) => field.label === label);
  const source = fieldsReadBy(plan, [written?.[1].formula], true).find((field) => columns.includes(field));
  if (source) return { field: source.code! };
  const text = written ? `${written[0].model.formula ?? written[0].model.source}` : `${label} ${message}`;
  const codes = plan.parameters.map(({ model }) => model.code);
  const names = [...text.matchAll(/\bparam(?:\||eter )"?([\p{L}\p{N}_]+)/giu)].map(([, name]) => name!.toLowerCase());
  return { parameter: codes.find((code) => names.includes(code.toLowerCase())) };
}

/** Without all parameters, only the rows are checked. */
export async function review(
  model: TemplateModel,
  sheet: Sheet,
  assignments: Assignments,
  values: Values,
): Promise<Review> {
  const isGiven = model.parameters.every(
    (parameter) => (values.parameters[parameter.code] ?? fallbackOf(parameter)) !== undefined,
  );
  const width = sheet.headings.length;
  const taken = sheet.rows.flatMap((row, index) => (row.isSetAside ? [] : [{ ...row, index }]));
  const lines = [
    sheet.headings,
    ...taken.map(({ cells }) => (cells.slice(width).join('') ? cells : cells.slice(0, width))),
  ].map((cells) => asCsv([cells]));
  // A cell may hold line ends, so a row is known by the line on which it starts.
  const rowAt = [undefined, ...lines.flatMap((text, at) => text.match(/\r\n?|\n/g)!.map(() => taken[at - 1]?.index))];
  const bytes = new TextEncoder().encode(lines.join(''));
  const found: Review = { findings: [], parameters: {}, general: [] };
  const check = async (plan: Plan, parameters: Values['parameters']): Promise<boolean> => {
    const source = sourceOf(sheet.name, bytes);
    const { diagnostics, wasRead } = await findAll(plan, { ...values, parameters, source, fastPath: false }).then(
      (findings) => ({ ...findings, wasRead: true }),
      (error: unknown) => {
        if (error instanceof FlatwrightError) return { diagnostics: error.diagnostics, wasRead: false };
        throw error;
      },
    );
    for (const diagnostic of diagnostics) {
      const { field, parameter } = causeOf(plan, diagnostic);
      const row = diagnostic.place?.file === sheet.name ? rowAt[diagnostic.place.line] : undefined;
      const column = assignments[field ?? '']?.column;
      if (parameter !== undefined) {
        found.parameters[parameter] = clearest([found.parameters[parameter] ?? diagnostic, diagnostic]);
      } else if (row !== undefined) found.findings.push({ row, column, diagnostic });
      else found.general.push({ ...diagnostic, place: undefined, excerpt: undefined });
    }
    return wasRead;
  };
  const { whole: plan, rowsOnly } = plansOf(model);
  if (!isGiven || !(await check(plan, values.parameters))) await check(rowsOnly, {});
  const used = Object.values(assignments).map(({ column }) => column);
  for (const { index, faults = [], originals } of taken)
    for (const { column, diagnostic } of faults)
      if (column === undefined ? !originals : used.includes(column) && originals?.[column] === undefined)
        found.findings.push({ row: index, column, diagnostic });
  await findLostZeros(plan, sheet, assignments, found.findings);
  found.findings.push(...(await doubtShortNumbers(plan, sheet, assignments, found.findings)), ...doubtEqualRows(sheet));
  found.general.push(...doubtUnusedSides(sheet, assignments));
  found.findings.sort((one, other) => one.row - other.row);
  const all = [
    ...found.findings.map(({ diagnostic }) => diagnostic),
    ...Object.values(found.parameters),
    ...found.general,
  ];
  if (!isGiven || all.some(isError)) return found;
  const file = new File([bytes], sheet.name);
  const { files, outcome } = await convertFile(
    plan,
    file,
    { ...values, setsAside: false, amounts: true },
    () => undefined,
  );
  const totals = columnsOf(plan).flatMap(({ label, code }) => {
    const amount = outcome.amounts.find(({ field }) => field === label);
    return amount && assignments[code!]?.column !== undefined ? [{ code: code!, total: amount.converted }] : [];
  });
  return { ...found, result: { count: outcome.records.converted, totals, files } };
}
