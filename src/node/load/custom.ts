// Types and functions of the calling program, in the form that it writes them.

type TypeName = 'Char' | 'Numeric' | 'Date' | 'Boolean';

/* eslint-disable @typescript-eslint/no-explicit-any -- the values' types follow from `type` and `parameters` */

/**
 * A kind of field that Flatwright lacks. A Numeric value is decimal text, such as `'19.99'`, and a Date is ISO text.
 * Throw an Error to refuse a value. Neither function sees an empty value, and either may be called twice for one.
 */
export interface CustomType<Value = any> {
  /** What formulas take the value for; `Char` by default. */
  type?: TypeName;
  /** Takes the field's text without its padding. */
  parse(text: string): Value | null;
  /** Gives the field's text without its padding. */
  format(value: Value): string;
}

/** A function for formulas. Values are as for a `CustomType`; an empty one is `null`. */
export interface CustomFunction {
  parameters: readonly TypeName[];
  returns: TypeName;
  evaluate(...values: any[]): string | number | bigint | boolean | null | undefined;
}

/** Code that a template may name. A plugin file exports the same two members. */
export interface Custom {
  types?: Readonly<Record<string, CustomType>>;
  functions?: Readonly<Record<string, CustomFunction>>;
  /** @internal The modules that they come from, by path: no output may replace one, and a receipt lists them. */
  pluginFiles?: ReadonlyMap<string, Uint8Array>;
}
