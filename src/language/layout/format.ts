// What the language needs to know of a file format. The formats themselves stand above it, and are handed in.
import type { LayoutModel } from '../template/model';
import type { Resolution } from './resolution';

/** Plain data. Code outside a format's folder asks for these, never for its name. */
export interface Traits {
  /** As a template says it. For messages, and for writing templates. */
  name: string;
  /** As a specification says it. */
  title: string;
  extension: string;
  mediaType: string;
  /** Of the layout's properties that only some formats have a use for, those that this one uses. */
  properties: readonly (keyof LayoutModel)[];
  /** The file is text, so encodings and line ends apply to it. */
  isText: boolean;
  /** The file is one document: a record of it cannot stand alone. */
  isDocument: boolean;
  /** A field is a range of positions. Otherwise it is one value of its record. */
  hasPositions: boolean;
  /** Values stand in columns, which may have headings. */
  hasColumns: boolean;
  /** A delimiter parts the values, and qualifiers protect them. */
  hasDelimiters: boolean;
  /** Records are known by a tag, and one that is passed over still counts as a record. */
  hasSegments?: true;
  /** Each value carries its name, so values may come in any order or be left out. */
  hasKeys: boolean;
  /** It has numbers of its own, to which a layout's decimal mark and grouping do not apply. */
  hasNumbers: boolean;
  /** A day with no time may have an offset from UTC. */
  hasZonedDays: boolean;
  /** Groups and sections are nested elements, found by their paths. */
  isTree: boolean;
  /** An empty field is not written at all. */
  omitsEmpty?: true;
  /** What repeats stands in an array. */
  hasArrays: boolean;
}

export interface LayoutFormat extends Traits {
  /** The format that this layout really has, where one name stands for several. */
  variantFor?(model: LayoutModel): LayoutFormat | undefined;
  /** Its own checks of a layout, once that is resolved. */
  check?(resolution: Resolution): void;
}

/** For a format to start from, so that it states only the traits that it has. */
export const NO_TRAITS = {
  properties: [],
  isText: false,
  isDocument: false,
  hasPositions: false,
  hasColumns: false,
  hasDelimiters: false,
  hasKeys: false,
  hasNumbers: false,
  hasZonedDays: false,
  isTree: false,
  hasArrays: false,
};

/** By name. */
export type Formats = Readonly<Record<string, LayoutFormat>>;

/** Without a format, `delimited` asks least of the fields, so one mistake does not look like many. */
export function formatNamed<Format>(formats: Readonly<Record<string, Format>>, name: string | undefined): Format {
  return formats[name ?? 'delimited']!;
}

/** As a `delimiter`: any run of spaces and tabs. */
export const WHITESPACE = 'whitespace';
