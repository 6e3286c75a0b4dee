import { TemplateError } from '../../base/diagnostics/errors';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Field, Layout } from '../../language/layout/layout';
import { sameCode } from '../../engine/collections';
import { isStored } from './read-records';

/** Each name is `section|field`, a field's code in whichever section has it, or `section|*`. */
export function chooseFields(layout: Layout, names: readonly string[], option: string): Set<Field> {
  const known = layout.sections
    .flatMap(({ fields }) => fields)
    .filter((field) => isStored(field) && field.code !== undefined);
  const chosen = names.flatMap((name) => {
    const found = known.filter(({ code, label, section }) =>
      [code, label, `${section.code}|*`].some((each) => sameCode(each, name)),
    );
    if (found.length > 0) return found;
    const hint = suggest(
      name,
      known.map(({ code, label }) => (name.includes('|') ? label : code!)),
    );
    const message = `${option} names ${quoted(name)}, but the layout stores no such field`;
    throw new TemplateError([{ severity: 'error', code: 'unknown-field', message, hint }]);
  });
  return new Set(chosen);
}
