// The numbers or dates that a field's texts may stand for.
import type { FieldModel } from '../../../language/template/model';
import { valueToText } from '../../../base/values/text';
import type { Exact, Value } from '../../../base/values/value';
import { datePatterns, parseAll } from '../records/dates';

export interface Texts {
  field: FieldModel;
  texts: string[];
}

function present({ field, texts }: Texts): string[] {
  return texts.map((text) => (text === field.null ? '' : text));
}

/** With `settled`, the texts are in the default form, whatever the field says. */
export function asNumbers(given: Texts, settled: boolean): (Exact | null)[] | undefined {
  const { type = 'Char', decimal, sign, scale, usage } = given.field;
  const texts = present(given);
  if ((usage && !settled) || texts.every((text) => text === '')) return undefined;
  if (type !== 'Numeric' && !texts.every((text) => /^\d*$/.test(text))) return undefined;
  return parseAll(texts, { type: 'Numeric', ...(!settled && { decimal, sign, scale }) }) as
    (Exact | null)[] | undefined;
}

/** Each pattern that fits, the field's own first. */
export function asDates(given: Texts): { format: string; dates: Value[]; shown: string[] }[] {
  const texts = present(given);
  return datePatterns(texts.filter(Boolean))
    .sort((left, right) => Number(right === given.field.format) - Number(left === given.field.format))
    .map((format) => {
      const dates = parseAll(texts, { type: 'Date', format })!;
      return { format, dates, shown: dates.map(valueToText) };
    });
}
