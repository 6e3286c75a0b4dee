import type { Field } from '../../language/layout/layout';
import { formulaScope } from './formula-scope';
import { isSelfFilled } from './output-fields';
import type { Formula } from './plan-types';
import { check, parse } from './planner';
import type { Site } from './site';

/** The length of a value, for the field that holds its size where the template does not fill that itself. */
export function heldSize(site: Site, field: Field): Formula | undefined {
  const sized = field.section.fields.find(({ sizedBy }) => sizedBy === field);
  if (
    sized?.code === undefined ||
    isSelfFilled(field) ||
    field.model.formula !== undefined ||
    field.model.source?.length
  )
    return undefined;
  const { planner } = site.input;
  return check(planner, site.origin, parse(planner, site.origin, `LEN(@[${sized.code}])`), formulaScope(site));
}
