// Which fields are masked.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { TemplateError } from '../../base/diagnostics/errors';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Field } from '../../language/layout/layout';
import { fieldsReadBy } from '../../engine/trace/sources';
import { sameCode } from '../../engine/collections';
import type { Plan } from '../../engine/plan/plan-types';
import { shapingFormulasOf } from '../sample/formulas';

function whyNot(plan: Plan, field: Field): string | undefined {
  const { model, derived, section, type, custom } = field;
  const behind = (): string[] =>
    fieldsReadBy(plan, plan.reading.fieldCells.get(field)?.map(({ formula }) => formula) ?? [], true).map(
      ({ label }) => label,
    );
  if (derived !== undefined) return `it is not in the file, but computed from ${behind().join(', ') || 'other fields'}`;
  if (model.control !== undefined) return 'it is a control, which is computed anew from the masked fields';
  if ((model.identifier ?? model.value) !== undefined) return 'it is the same in every record';
  if (field.path.at(-1) === '@xmlns') return 'it is a namespace, which says what the document is';
  if (type === 'Boolean') return 'it has only two values, so a mask would hide nothing';
  if (custom) return 'its type is not one that Flatwright knows';
  const counts = section.blocks.some(({ repeat }) => repeat.kind === 'field' && repeat.field === field);
  const shapes = counts || fieldsReadBy(plan, shapingFormulasOf(plan.reading), true).includes(field);
  return shapes ? 'it decides which section a record is, or which fields it has' : undefined;
}

/** A name is `section|Field`, or a code alone for that field in every section. */
export function chooseFields(plan: Plan, names: string[]): Set<Field> {
  const fields = plan.input.sections.flatMap((section) => section.fields).filter(({ code }) => code !== undefined);
  const diagnostics: Diagnostic[] = [];
  const chosen = names.flatMap((name) => {
    const named = fields.filter(({ code, label }) => sameCode(code, name) || sameCode(label, name));
    const stored = named.filter(
      ({ derived, model }) => (derived ?? model.control ?? model.identifier ?? model.value) === undefined,
    );
    const wanted = stored.length > 0 ? stored : named;
    if (named.length === 0) {
      const hint = suggest(name, [...new Set(fields.map(({ code, label }) => (name.includes('|') ? label : code!)))]);
      diagnostics.push({
        severity: 'error',
        code: 'unknown-field',
        message: `there is no field ${quoted(name)}`,
        hint,
      });
    }
    for (const field of wanted) {
      const reason = whyNot(plan, field);
      const where = { field: field.label, place: field.model.place };
      if (reason)
        diagnostics.push({
          severity: 'error',
          code: 'not-maskable',
          message: `it cannot be masked: ${reason}`,
          ...where,
          hint: 'leave it out, or name only the sections meant, as in section|Field',
        });
    }
    return wanted;
  });
  if (diagnostics.length > 0) throw new TemplateError(diagnostics);
  return new Set(chosen);
}
