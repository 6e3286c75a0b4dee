import type { CustomType } from '../../load/custom';
import type { DataForm } from '../form';
import type { DateOptions, DecimalOptions, FieldOptions, FormatOptions } from './options';
import type { IntegerOptions, MoneyOptions, SpacerOptions } from './options';
import type { Only, Spacer, TransformableField } from './parts';

type NoOptions = Record<never, never>;
type Rest<Options, Known> = [size?: number, options?: Only<Options, Known>] | [options: Only<Options, Known>];

type NeverEmpty = { required: true } | { default: unknown } | { identifier: string } | { value: string };
type OrEmpty<Value, Options, Empty = null> = Options extends { when: string }
  ? Value | Empty
  : Options extends NeverEmpty
    ? Value
    : Value | Empty;

type Listed<Options> = Options extends { values: readonly (infer Entry extends string)[] } ? Entry : string;
type Decimal = string | number | bigint;
type Money<Options> = Options extends { cents: true } ? number : string;
type GivenMoney<Options> = Options extends { cents: true } ? number | bigint : Decimal;
type CustomValue<Type extends CustomType> = Type extends { type: 'Numeric' | 'Date' }
  ? string
  : Type extends { type: 'Boolean' }
    ? boolean
    : ReturnType<Type['parse']>;

type Maker<Known, Value, Given = Value> = <const Code extends string, const Options extends object = NoOptions>(
  code: Code,
  ...rest: Rest<Options, Known>
) => TransformableField<Code, OrEmpty<Value, Options>, Given, Options>;

type MoneyMaker = <const Code extends string, const Options extends object = NoOptions>(
  code: Code,
  ...rest: Rest<Options, MoneyOptions>
) => TransformableField<Code, OrEmpty<Money<Options>, Options>, GivenMoney<Options>, Options>;

/** Each takes the field's code, then its size, its options or both. A blank field is `null`, but blank text is `''`. */
export interface FieldMakers {
  text<const Code extends string, const Options extends object = NoOptions>(
    code: Code,
    ...rest: Rest<Options, FieldOptions>
  ): TransformableField<Code, OrEmpty<Listed<Options>, Options, ''>, OrEmpty<Listed<Options>, Options, ''>, Options>;
  /** A `number`. One that a `number` cannot hold exactly is an error. */
  integer: Maker<IntegerOptions, number, number | bigint>;
  /** A whole number of any length. */
  bigint: Maker<IntegerOptions, bigint, number | bigint>;
  /** Exact decimal text, such as `'0.125'`. */
  decimal: Maker<DecimalOptions, string, Decimal>;
  /** The nearest `number`. For measurements, never for money. */
  float: Maker<DecimalOptions, number>;
  /** Exact decimal text: `19.99` in the file is `'19.99'`. */
  money: MoneyMaker;
  /** Exact decimal text: `1999` in the file is `'19.99'`. */
  impliedMoney: MoneyMaker;
  /** ISO text, such as `'2026-01-31'`, whatever the `format`. */
  date: Maker<DateOptions, string, string | Date>;
  boolean: Maker<FormatOptions, boolean>;
  /** What the type's `parse` gives. */
  custom<const Code extends string, const Type extends CustomType, const Options extends object = NoOptions>(
    code: Code,
    type: Type,
    ...rest: Rest<Options, FieldOptions>
  ): TransformableField<Code, OrEmpty<CustomValue<Type>, Options>, CustomValue<Type>, Options>;
  /** Positions that hold no value. */
  spacer(size?: number, options?: SpacerOptions): Spacer;
}

function withSize(size: unknown, options?: object): object {
  if (typeof size === 'object' && options === undefined) return { ...size };
  return size === undefined ? { ...options } : { ...options, size };
}

function maker(form: DataForm) {
  return (code: string, size?: unknown, given?: object): unknown => {
    const plain = { kind: 'field', code, options: withSize(size, given), form };
    const transform = ({ read, write }: Pick<DataForm, 'read' | 'write'>): unknown => ({
      ...plain,
      form: { ...form, read, write },
    });
    return { ...plain, transform };
  };
}

export const field = {
  text: maker({ kind: 'text' }),
  integer: maker({ kind: 'integer' }),
  bigint: maker({ kind: 'bigint' }),
  decimal: maker({ kind: 'decimal' }),
  float: maker({ kind: 'float' }),
  money: maker({ kind: 'money' }),
  impliedMoney: maker({ kind: 'money', implied: true }),
  date: maker({ kind: 'date' }),
  boolean: maker({ kind: 'boolean' }),
  custom: (code: string, custom: CustomType, size?: unknown, options?: object) =>
    maker({ kind: 'custom', custom })(code, size, options),
  spacer: (size?: number, options?: object) => ({ kind: 'spacer', options: withSize(size, options) }),
} as FieldMakers;
