// What a template asks of a table, and the template as it must be to read one table.
import { Fault } from '../../../../base/diagnostics/fault';
import type { Plan } from '../../../../engine/plan/plan';
import { looseName, namesOf } from '../../../../formats/read/names';
import type { Field } from '../../../../language/layout/layout';
import type { ParameterModel } from '../../../../language/template/model';
import type { Assignments, Settings, Sheet, Target } from '../../guide';
import { XmlEdit, type Handle } from '../../xml/edit';
import { FILE_SETTINGS, READING_SETTINGS } from './sheet';

/** Whether its input is one kind of row under headings. */
function readsTable({ input, outputs, reading }: Plan): boolean {
  const [section, other] = input.sections;
  const isPlain = section?.fields.every(({ block }) => !block) === true && other === undefined;
  return input.model.headings === true && isPlain && outputs.length > 0 && reading.joins.length === 0;
}

export function columnsOf({ input }: Plan): Field[] {
  return input.sections[0]!.fields.filter(({ code, derived }) => code !== undefined && derived === undefined);
}

function isRequired({ type, model }: Field): boolean {
  return model.default === undefined && (model.required === true || type !== 'Char');
}

/** A page keeps no state, so a counter is at its start unless it is given. */
export function fallbackOf({ default: fallback, counter }: ParameterModel): string | undefined {
  return fallback ?? (counter === undefined ? undefined : '1');
}

export function describeTarget(plan: Plan): Target {
  if (!readsTable(plan))
    throw new Fault('not-a-table', 'this template does not read one table with headings', {
      hint: 'go back, and choose "Convert with a saved template"',
    });
  const { model, format } = plan.outputs[0]!.layout;
  return {
    // What follows a comma names a variant, which the parameters choose.
    title: model.name?.replace(/,.*/, '') ?? plan.model.name ?? format.title,
    unverified: model.unverified,
    columns: columnsOf(plan).map((field) => ({
      code: field.code!,
      type: field.type ?? 'Char',
      remarks: field.model.remarks,
      isRequired: isRequired(field),
      fallback: field.model.default?.trim() || undefined,
    })),
    parameters: plan.parameters.map(({ type, model }) => ({
      code: model.code,
      type,
      remarks: model.remarks,
      isRequired: fallbackOf(model) === undefined,
      fallback: fallbackOf(model),
      isLasting: type !== 'Date' && model.counter === undefined,
    })),
  };
}

export interface Fitting {
  sheet: Pick<Sheet, 'settings' | 'headings'>;
  assignments: Assignments;
  /** They become the defaults of their parameters. */
  remembered?: Settings;
}

/** The template's text, changed only in where it finds its columns and how it reads them. */
export function fitTemplate(xml: string, plan: Plan, { sheet, assignments, remembered = {} }: Fitting): string {
  const edit = new XmlEdit(xml);
  const named = (parent: Handle, kind: string, code: string): Handle | undefined =>
    edit.find(parent, [kind], true).find((each) => edit.get(each, 'code')?.toLowerCase() === code.toLowerCase());
  const input = edit.find(edit.root, ['input'])[0]!;
  for (const name of FILE_SETTINGS) edit.set(input, name, sheet.settings[name]);
  const headed = (name: string): number => sheet.headings.filter((each) => looseName(each) === looseName(name)).length;
  for (const field of columnsOf(plan)) {
    const code = field.code!;
    const section =
      edit.find(input, ['section'], true)[0] ??
      edit.insert({ inside: input }, { name: 'section', properties: { code: field.section.code } });
    const element =
      named(section, 'field', code) ?? edit.insert({ inside: section }, { name: 'field', properties: { code } });
    const { column, constant, reading } = assignments[code] ?? {};
    if (column === undefined) {
      if (constant?.trim()) {
        edit.set(element, 'default', constant.trim());
        for (const name of READING_SETTINGS) edit.set(element, name, undefined);
      } else if (!isRequired(field) && field.model.default === undefined) edit.set(element, 'default', ' ');
      edit.set(element, 'column', undefined);
      if (!namesOf(field).some(headed)) continue;
    }
    const heading = column === undefined ? `no column for ${code}` : sheet.headings[column]!;
    const isByNumber = column !== undefined && (looseName(heading) === '' || headed(heading) > 1);
    edit.set(element, 'aliases', undefined);
    edit.set(element, 'column', isByNumber ? column + 1 : undefined);
    edit.set(element, 'heading', isByNumber || (heading === code && !field.model.name) ? undefined : heading);
    if (reading && field.type !== 'Char') for (const name of READING_SETTINGS) edit.set(element, name, reading[name]);
  }
  for (const [code, value] of Object.entries(remembered)) {
    const element = named(edit.root, 'param', code);
    if (element) edit.set(element, 'default', value);
  }
  return edit.text;
}
