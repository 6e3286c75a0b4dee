import type { FieldModel } from '../../../language/template/model';
import type { AlignedSource } from './align';
import type { Texts } from './readings';

/** An output field, and what it might be filled from. */
export interface Question extends Texts {
  /** Those whose names are most like the field's come first. */
  sources: AlignedSource[];
  fixed: boolean;
  /** Which sides are in a known layout. */
  settled: { input: boolean; output: boolean };
}

export interface Filling {
  /** A reference, or a formula. */
  expression: string;
  /** What the output field must then have; `undefined` takes a property off. */
  properties?: Partial<FieldModel>;
  /** What the comparison has shown about an input field. */
  lesson?: { field: FieldModel; properties: Partial<FieldModel> };
  doubt?: string;
}

export const UNTYPED: Partial<FieldModel> = {
  type: undefined,
  format: undefined,
  scale: undefined,
  sign: undefined,
  pad: undefined,
  decimal: undefined,
  null: undefined,
};

export function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
