import * as records from '../../../base/diagnostics/catalogue/records';
import * as template from '../../../base/diagnostics/catalogue/template';
import * as values from '../../../base/diagnostics/catalogue/values';
import { quoted, nearest } from '../../../base/diagnostics/suggest';
import { allowedCodes, allowingElements } from '../../../language/template/allow';
import { placeOf } from '../../../language/template/model';
import type { SlipPlanner } from './slip-planner';

/** A misspelt code would allow nothing. */
export function warnOfUnknownCodes({ model, diagnostics }: SlipPlanner): void {
  const owners = allowingElements(model);
  if (owners.length === 0) return;
  // With invalid="blank" or "keep", a value that cannot be read gives a warning with the code of its error.
  const known = [records.WARNINGS, template.WARNINGS, values.WARNINGS, values.ERRORS].flatMap(Object.keys);
  for (const owner of owners) {
    for (const code of allowedCodes(owner).filter((each) => !known.includes(each))) {
      const isError = Object.hasOwn(records.ERRORS, code) || Object.hasOwn(template.ERRORS, code);
      const close = isError ? undefined : nearest(code, known);
      diagnostics.push({
        severity: 'warning',
        code: 'unknown-warning',
        message: isError ? `${code} is an error, which cannot be allowed` : `no warning has the code ${quoted(code)}`,
        place: placeOf(owner, 'allow'),
        hint: close ? `did you mean ${close}?` : 'remove it from allow',
      });
    }
  }
}
