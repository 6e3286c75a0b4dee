// The template as plain data. XML and the code API both produce it. A property that is not set is absent: defaults
// and inheritance are applied in layout/. Escapes are decoded and keywords are in their one canonical spelling.
import type { Place } from '../../base/diagnostics/diagnostic';
import type { Rounding } from '../../base/values/exact';
import type { Sign } from '../../base/values/sign';

export interface Located {
  place?: Place;
  /** Where each property was written, by property name. */
  places?: Record<string, Place>;
  /** The codes of warnings that are meant here, comma-separated. */
  allow?: string;
}

export interface Described extends Located {
  code?: string;
  name?: string;
  remarks?: string;
}

export type Align = 'left' | 'right' | 'center';
export type Trim = 'true' | 'false' | 'left' | 'right';
export type Overflow = 'error' | 'truncate' | 'extend';
export type Quote = 'auto' | 'always' | 'nonempty' | 'never';

export type Usage = 'display' | 'packed' | 'unsigned-packed' | 'binary' | 'float' | 'ibm-float';

/** The properties that a field inherits from the nearest block, section, group or layout. */
export interface Style {
  align?: Align;
  pad?: string;
  trim?: Trim;
  overflow?: Overflow;
  quote?: Quote;
  decimal?: string;
  grouping?: string;
  rounding?: Rounding;
  /** The language of month and weekday names. */
  locale?: string;
}

export interface Repeatable {
  /** Where it stands in XML or JSON, from its parent. */
  path?: string;
  /** The code of an earlier sibling, where it starts too. */
  redefines?: string;
  /** A count in digits, the code of an earlier field that holds the count, or `*`. */
  repeat?: string;
  /** The most repetitions that a counted repeat may have. */
  max?: number;
  /** `all`: room for `max` repetitions is there whatever the count says. */
  stored?: 'used' | 'all';
  /** It is present, and takes space, only if this holds for earlier fields of its own record. */
  when?: string;
}

export type Severity = 'error' | 'warning' | 'error-in-writing';

/** An `assert` with a name and words of its own. A field may have several. */
export interface RuleModel extends Described {
  code: string;
  /** A template leaves it out to change a rule of its layout file. */
  assert?: string;
  severity?: Severity;
  message?: string;
  hint?: string;
}

export interface FieldModel extends Described, Style, Repeatable {
  kind: 'field';
  heading?: string;
  /** Other headings, comma-separated. */
  aliases?: string;
  /** Its column, from 1. */
  column?: number;
  fill?: 'down';
  /** Further patterns for reading, between bars. */
  accept?: string;
  /** The only currency sign that a number may have. */
  currency?: string;
  /** `Char`, `Numeric`, `Date`, `Boolean`, or the name of a type that the calling program supplies. */
  type?: string;
  start?: number;
  end?: number;
  size?: number;
  /** In place of `size`: `*`, or the code of the field that holds it. */
  sizeFrom?: string;
  /** In place of `scale`: the code of the field that holds it. */
  scaleFrom?: string;
  /** It takes what this regular expression matches at its place. */
  match?: string;
  /** The character of the layout for which the field holds the file's own. */
  declares?: string;
  format?: string;
  /** Implied decimals. Below zero: implied trailing zeros. */
  scale?: number;
  /** The digits that a packed or binary field may hold, where fewer than its bytes allow. */
  digits?: number;
  pivot?: number;
  sign?: Sign;
  usage?: Usage;
  encoding?: string;
  null?: string;
  default?: string;
  required?: boolean;
  pattern?: string;
  /** Comma-separated. */
  values?: string;
  /** A condition on this layout's own records that must hold, in reading and in writing. */
  assert?: string;
  severity?: Severity;
  rules?: RuleModel[];
  invalid?: 'error' | 'blank' | 'keep';
  identifier?: string;
  value?: string;
  /** Delimited: the value runs to the end of the record, delimiters included. */
  greedy?: boolean;
  source?: string[];
  formula?: string;
  control?: string;
  /** Output only, set by merging: the layout file's `formula`. It speaks of the layout's records and takes no space. */
  derived?: string;
}

/** `<fields>` inside a section. `use` is already expanded: the block holds a copy of the declared members. */
export interface BlockModel extends Described, Style, Repeatable {
  kind: 'fields';
  start?: number;
  /** The block is one value, and this parts its components. */
  delimiter?: string;
  members: MemberModel[];
}

export type MemberModel = FieldModel | BlockModel;

export interface NodeProperties extends Described, Style {
  path?: string;
  isdetail?: boolean;
  min?: number;
  max?: number;
  when?: string;
  /** Comma-separated. */
  each?: string;
  printremarks?: boolean;
  /** Output only, set by merging: the layout file's `when`, which what is written must satisfy. */
  verify?: string;
  /** Output only, set by merging: it may be absent and the template does not name it, so it is never written. */
  omitted?: boolean;
}

export interface SectionModel extends NodeProperties {
  kind: 'section';
  size?: number;
  rest?: 'error' | 'ignore';
  /** Delimited: `blank` lets a record leave off its last fields. */
  missing?: 'error' | 'blank';
  trailing?: 'keep' | 'omit';
  /** What a template adds to the layout file takes its place. */
  placeholder?: boolean;
  /** Output: formulas, comma-separated. Only the first record with each value is written. */
  distinct?: string;
  members: MemberModel[];
}

export interface GroupModel extends NodeProperties {
  kind: 'group';
  choice?: boolean;
  /** Formulas, comma-separated. */
  by?: string;
  /** Output: a condition on aggregates, which each occurrence keeps. */
  limit?: string;
  /** `whole`: a bad record takes this group with it to the rejects, although the group has controls. */
  reject?: 'whole';
  unknown?: 'error' | 'skip';
  children: NodeModel[];
}

export type NodeModel = SectionModel | GroupModel;

export interface LayoutModel extends Described, Style {
  format?: string;
  /** The layout file that is already merged in, as the template names it. */
  layout?: string;
  encoding?: string;
  /** The character set that the format prescribes. */
  charset?: string;
  /** What the layout cannot tell about a file, in words. */
  unverified?: string;
  /** Output: start with a byte-order mark. */
  bom?: boolean;
  finalnewline?: boolean;
  /** `lf`, `crlf`, `cr`, `none`, `rdw`, `bdw`, or the characters themselves. */
  newline?: string;
  /** Output: the Boolean parameter that turns LF into CRLF. */
  crlf?: string;
  rdw?: ('exclusive' | 'little-endian' | 'fullword')[];
  delimiter?: string;
  terminator?: string;
  /** `none`, or the character. */
  qualifier?: string;
  escape?: string;
  ignore?: string;
  headings?: boolean;
  skip?: number;
  /** Bytes at the start and at the end of the file that belong to no record. */
  skipstart?: number;
  skipend?: number;
  comment?: string;
  /** A condition on `LINE()`. */
  skipwhen?: string;
  /** What becomes of a record that fits no section. */
  unknown?: 'error' | 'skip';
  /** The distance between tab stops. */
  tabs?: number;
  /** Delimited: a record whose first value is this goes on with the values of the record before it. */
  continuation?: string;
  /** Not in a template. Set by `write`, where a value that its field's `when` keeps out is a fault. */
  lossless?: boolean;
  /** Output: a formula for the longest line. Longer records go on in continuation records. */
  wrap?: string;
  /** Delimited: the characters that close a record; another may follow on the same line. */
  endmark?: string;
  /** Delimited: it makes the next character data. */
  release?: string;
  trailing?: 'keep' | 'omit';
  /** A regular expression for the first line of each record. */
  starts?: string;
  widths?: 'chars' | 'bytes';
  block?: number;
  filler?: string;
  /** A further input: the formulas that tell its records apart, and those of the main input that must equal them. */
  key?: string;
  on?: string;
  unmatched?: 'error' | 'blank';
  sort?: string;
  /** Output: a formula; each of its values gets a file of its own. */
  split?: string;
  /** Output: a condition on aggregates, which each file keeps. */
  limit?: string;
  spreadsheet?: boolean;
  /** JSON: each record is `{"section": code, "fields": {...}}`. */
  tagged?: boolean;
  /** xlsx: the sheet's name, or its number from 1. */
  sheet?: string;
  /** XML, JSON: the element that holds all else. */
  path?: string;
  namespace?: string;
  /** Output: spaces for each level. */
  indent?: number;
  schema?: string;
  /** Not in a template: `schema` and what it takes in, already read. */
  schemaFiles?: { name: string; file: string; text: string }[];
  children: NodeModel[];
}

export interface ParameterModel extends Described {
  code: string;
  type?: string;
  format?: string;
  accept?: string;
  default?: string;
  counter?: 'continuous' | 'daily';
  /** The highest value of a counter. */
  max?: number;
}

/** A lookup file is already read: `entries` holds its rows. */
export interface LookupModel extends Described {
  code: string;
  file?: string;
  key?: string;
  value?: string;
  entries: (Located & { key: string; value: string })[];
}

/** A template; or a layout file, which has an input and no outputs. */
export interface TemplateModel extends Described {
  ver?: string;
  /** The zone of the clock, unless the run names one. */
  zone?: string;
  parameters: ParameterModel[];
  lookups: LookupModel[];
  input: LayoutModel;
  /** The further inputs, which are joined to that one. */
  inputs?: LayoutModel[];
  outputs: LayoutModel[];
}

/** Where `property` was written, or else where its owner was. */
export function placeOf(owner: Located, property?: string): Place | undefined {
  return (property === undefined ? undefined : owner.places?.[property]) ?? owner.place;
}
