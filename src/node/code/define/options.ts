// What can be said of each part of a layout in code. Unless a comment says otherwise, an option is the XML property.
import type { Limits } from '../../../base/diagnostics/limits';
import type { Sign } from '../../../base/values/sign';
import type { FieldModel, LayoutModel, Repeatable, Style, Usage } from '../../../language/template/model';
import type { Custom } from '../../load/custom';

/** A field takes these from the nearest block, section, group or layout that sets them. */
export interface StyleOptions extends Omit<Style, 'trim'> {
  trim?: boolean | 'left' | 'right';
}

interface Allowing {
  /** The codes of warnings that are meant here, and are not given. */
  allow?: string | readonly string[];
}

interface Described extends Allowing {
  name?: string;
  remarks?: string;
}

export interface MemberOptions extends StyleOptions, Described, Omit<Repeatable, 'repeat'> {
  /** Its rank in the record, where that is not the order of declaration. */
  position?: number;
  start?: number;
  /** A count, the code of an earlier field that holds the count, or `*`. The value is then an array. */
  repeat?: number | string;
}

export interface FieldOptions extends MemberOptions {
  /** A number, `*`, or the code of an earlier field that holds it. */
  size?: number | string;
  match?: string;
  declares?: string;
  end?: number;
  heading?: string;
  aliases?: string | readonly string[];
  column?: number;
  fill?: 'down';
  required?: boolean;
  default?: string | number | bigint | boolean;
  null?: string;
  identifier?: string;
  value?: string;
  pattern?: string;
  values?: readonly (string | number)[];
  assert?: string;
  severity?: FieldModel['severity'];
  invalid?: 'error' | 'blank';
  formula?: string;
  control?: string;
  greedy?: boolean;
}

export interface FormatOptions extends FieldOptions {
  format?: string;
  accept?: string | readonly string[];
}

export interface IntegerOptions extends FormatOptions {
  sign?: Sign;
  usage?: Usage;
  digits?: number;
}

export interface DecimalOptions extends IntegerOptions {
  /** A number, or the code of the field that holds it. */
  scale?: number | string;
}

export interface MoneyOptions extends IntegerOptions {
  /** The currency's decimals; 2 by default. */
  places?: number;
  /** The value is a whole number of the smallest unit: 1999, not `'19.99'`. */
  cents?: boolean;
}

export interface DateOptions extends FormatOptions {
  pivot?: number;
}

export interface SpacerOptions extends Pick<
  FieldOptions,
  'position' | 'start' | 'value' | 'identifier' | 'remarks' | 'allow'
> {
  size?: number;
}

export interface NodeOptions extends StyleOptions, Described {
  path?: string;
  /** It repeats, so its value is an array. */
  many?: boolean;
  /** It may be absent. */
  optional?: boolean;
  /** With `many`: the least and the most times that it occurs. */
  min?: number;
  max?: number;
  /** Which lines belong here: a function of the line, a regular expression, or a formula. */
  when?: ((line: string) => boolean) | RegExp | string;
}

export interface RecordOptions {
  size?: number;
  rest?: 'error' | 'ignore';
  missing?: 'error' | 'blank';
  trailing?: 'keep' | 'omit';
}

export interface GroupOptions extends NodeOptions {
  choice?: boolean;
  reject?: 'whole';
  unknown?: 'error' | 'skip';
}

type NotInCode =
  | 'children'
  | 'layout'
  | 'sort'
  | 'split'
  | 'limit'
  | 'key'
  | 'on'
  | 'unmatched'
  | 'trim'
  | 'code'
  | 'place'
  | 'places'
  | 'allow';

export interface LayoutOptions extends StyleOptions, Allowing, Omit<LayoutModel, NotInCode>, Custom {
  limits?: Partial<Limits>;
}
