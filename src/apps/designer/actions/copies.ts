// Output fields that only pass an input field on under its own name, as a draft makes them. They follow that field.
import { sameCode } from '../../../engine/collections';
import { fieldsOf, type FieldOutline } from '../outline';
import type { Editing } from './editing';

export function copiesOf(editing: Editing, field: FieldOutline): FieldOutline[] {
  return editing.outline.outputs.flatMap(fieldsOf).filter((each) => {
    const { sources, properties, code } = each;
    const isPlain = sources.length === 1 && sources[0]!.key === field.key && properties.formula === undefined;
    return isPlain && sameCode(code, field.code) && editing.isFree(each);
  });
}

/** A name that a draft or a break gave, and that nobody can be relying on. */
export function isPlaceholder(code: string | undefined): boolean {
  return /^((Field|Column|Text|Digits|Number|Amount|Date|Time|Flag)\d+|Text|Digits|Number|Date|Time|Flag)$/.test(
    code ?? '',
  );
}
