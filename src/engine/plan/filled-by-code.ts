// What `check` says of output fields that have only a code.
import { Fault } from '../../base/diagnostics/fault';
import { nearest } from '../../base/diagnostics/suggest';
import type { Syntax } from '../../language/formula/expression';
import type { Field, Section } from '../../language/layout/layout';
import { append, sameCode } from '../collections';
import type { Site } from './site';
import { namedFields } from './names';
import { originOf, report, type Planner } from './planner';

const HINT = 'give it a source, a formula or a value';

export function noteFilledByCode({ input, output, origin }: Site, field: Field, syntax: Syntax | undefined): void {
  const { planner, side } = input;
  if (syntax?.kind === 'reference') {
    const source = syntax.section === undefined ? syntax.name : `${syntax.section}|${syntax.name}`;
    return report(
      planner,
      origin,
      new Fault('filled-by-code', `filled from ${source}, which has the same code`),
      'note',
    );
  }
  const codes = namedFields(side.layout.sections).map((other) => other.code!);
  const isAmbiguous = codes.some((code) => sameCode(code, field.code));
  if (isAmbiguous || (field.model.default ?? field.model.declares) !== undefined) return;
  const close = nearest(field.code!, codes);
  const hint = close ? `did you mean source="${close}"?` : HINT;
  if (field.model.required)
    report(planner, origin, new Fault('unfilled-field', 'it is required, but nothing fills it', { hint }));
  else if (output.side.layout.model.layout !== undefined) append(planner.unfilled, field.section, field);
  else
    report(
      planner,
      origin,
      new Fault('unfilled-field', 'nothing fills it, so it is written blank', { hint }),
      'warning',
    );
}

/** A partner's layout has many fields that a mapping need not fill, so those of one section are one warning. */
export function warnOfUnfilled(planner: Planner, section: Section): void {
  const codes = planner.unfilled.get(section)?.map(({ code }) => code);
  if (!codes) return;
  const message = `nothing fills ${codes.join(', ')}, so ${codes.length > 1 ? 'they are' : 'it is'} written blank`;
  const hint = `${codes.length > 1 ? HINT.replace(' it ', ' each ') : HINT}; value="" says that blank is meant`;
  report(planner, originOf(section.code, section.model), new Fault('unfilled-field', message, { hint }), 'warning');
}
