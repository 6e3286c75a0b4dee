import type { CustomType } from '../load/custom';

export type DataKind = 'text' | 'integer' | 'bigint' | 'decimal' | 'float' | 'money' | 'date' | 'boolean' | 'custom';

/** How a field's value looks in JavaScript. The file is the same whatever its form. */
export interface DataForm {
  kind: DataKind;
  /** Money: its point is not written. */
  implied?: boolean;
  /** Money: its decimals. */
  places?: number;
  /** Money: it is a whole number of the smallest unit. */
  cents?: boolean;
  custom?: CustomType;
  read?(value: unknown): unknown;
  write?(value: unknown): unknown;
}

export const KIND_OF_TYPE = { Char: 'text', Numeric: 'decimal', Date: 'date', Boolean: 'boolean' } as const;
