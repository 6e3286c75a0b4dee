import type { Value, ValueType } from './value';

/** A field type supplied by the calling program. `parse` and `format` throw an Error to refuse a value. */
export interface FieldType {
  type: ValueType;
  parse(text: string): Value;
  format(value: Value): string;
}

/** A formula function supplied by the calling program. */
export interface ExtraFunction {
  parameters: ValueType[];
  returns: ValueType;
  evaluate(values: Value[]): Value;
}

/** Code that a template may name but never loads. Keys are in lower case. */
export interface Extensions {
  types: ReadonlyMap<string, FieldType>;
  functions: ReadonlyMap<string, ExtraFunction>;
}

export const NO_EXTENSIONS: Extensions = { types: new Map(), functions: new Map() };

/** How the name of a function starts that stands for a `when` written in JavaScript. */
export const PREDICATE = 'predicate_';
