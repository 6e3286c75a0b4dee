// Every operation of the machine, with its operands.
//
// What an instruction means is its slow path, which the emitter gives with it. Its fast form is found by the name that
// it has here: inline code in `compiler/forms`, for the usual values, and a routine that `kernel/index.ts` exports.

/**
 * - `label`: where it may jump. It comes first, and is the only operand that a kernel routine is not given.
 * - `slot`: the address of a value. A view of a record and a stream of records start with the record's slot.
 * - `address`: that of a descriptor, a table or a buffer, as laid out in `kernel/shared`.
 * - `integer`: a signed 32-bit constant.
 */
export type OperandKind = 'label' | 'slot' | 'address' | 'integer';
export type Signature = readonly ('target: label' | `${string}: ${Exclude<OperandKind, 'label'>}`)[];

const UNARY = ['result: slot', 'value: slot'] as const;
const BINARY = ['result: slot', 'left: slot', 'right: slot'] as const;
const RANGE = ['target: label', 'count: slot', 'lowest: integer', 'highest: integer'] as const;
const PICTURED = [...UNARY, 'picture: address', 'length: integer', 'parts: integer', 'pivot: integer'] as const;
/** A byte for each of some days, which is 1 if it is open. The first is counted from 1970-01-01. */
const CALENDAR = ['openDays: address', 'firstDay: integer', 'length: integer'] as const;
/** The field is `offset` positions or cells past the count in `base`, which is 0 if the offset is all. */
const PLACE = ['view: slot', 'offset: integer', 'size: integer', 'field: address', 'base: slot'] as const;
export const READ = ['result: slot', ...PLACE] as const;
/** A cell describes how a value stands in its record: one for text and empty values, and one for the field's type. */
export const WRITE = ['buffer: address', 'value: slot', 'textCell: address', 'typedCell: address'] as const;

const SIGNATURES = {
  // Control. A count is a slot that the engine itself keeps a whole number in.
  /** Has no fast form. */
  Slow: [],
  Halt: [],
  Jump: ['target: label'],
  Call: ['target: label'],
  Return: [],
  Copy: UNARY,
  Clear: ['result: slot'],
  SetCount: ['count: slot', 'value: integer'],
  AddCount: ['count: slot', 'step: integer'],
  /** `left + right * factor` */
  CombineCounts: [...BINARY, 'factor: integer'],
  JumpIfBetween: RANGE,
  JumpUnlessBetween: RANGE,
  JumpUnlessBelow: ['target: label', 'count: slot', 'bound: slot'],
  JumpIfTag: ['target: label', 'value: slot', 'tag: integer'],
  JumpUnlessTag: ['target: label', 'value: slot', 'tag: integer'],
  /** Reclaims scratch space, if much of it is used. */
  Compact: [],

  // Entries, for spill files and sorters. The slots of a list are read or written, as `kernel/entries` describes.
  Pack: ['range: address', 'key: address', 'values: address'],
  /** These jump if there are no more entries. */
  Unpack: ['target: label', 'range: address', 'values: address'],
  /** The count that the next entry starts with. */
  PeekCount: ['target: label', 'range: address', 'count: slot'],
  /** Packs an entry into an index, or jumps if one there has its key. */
  AddToIndex: ['target: label', 'index: address', 'key: address', 'values: address'],
  /** Unpacks the entry that has the key, or jumps if there is none. */
  FindInIndex: ['target: label', 'index: address', 'key: address', 'values: address'],
  /** Has the entry with the key brought into the processor's cache, soon. */
  PrefetchFromIndex: ['index: address', 'key: address'],
  /** The word at `pointer` holds the address of the bits. */
  SetBit: ['pointer: address', 'number: slot'],

  // Formulas.
  /** Jumps if the comparison has one of the `Outcome` bits. */
  JumpOnOutcome: ['target: label', 'left: slot', 'right: slot', 'outcomes: integer'],
  JumpOnTruth: ['target: label', 'value: slot', 'truth: integer'],
  JumpOnBlank: ['target: label', 'value: slot', 'blank: integer'],
  JumpIfFound: ['target: label', 'result: slot', 'key: slot', 'table: address'],
  Add: BINARY,
  Subtract: BINARY,
  Multiply: BINARY,
  /** With `mayBeLong`, the limit on digits has room for a quotient that does not end. */
  Divide: [...BINARY, 'mayBeLong: integer'],
  Negate: UNARY,
  Absolute: UNARY,
  Modulo: BINARY,
  Round: [...UNARY, 'places: slot', 'rounding: integer'],
  RoundQuotient: [...BINARY, 'places: slot', 'rounding: integer'],
  /** Takes the right value if the comparison has this outcome, else the left. */
  Choose: [...BINARY, 'outcome: integer'],
  ToNumber: UNARY,
  ToText: UNARY,
  FormatNumber: [...UNARY, 'fewestDigits: integer', 'fewestPlaces: integer', 'mostPlaces: integer', 'grouped: integer'],
  /** The pivot is 0 if the year is in full. */
  FormatDate: PICTURED,
  ParseDate: PICTURED,
  Join: [...BINARY, 'longest: integer'],
  /** Changes the 26 ASCII letters from `firstLetter`, and other letters by the table. */
  ChangeCase: [...UNARY, 'firstLetter: integer', 'letters: address'],
  ProperCase: [...UNARY, 'upper: address', 'lower: address'],
  ToAscii: [...UNARY, 'letters: address'],
  ToAsciiOr: [...UNARY, 'replacement: slot', 'letters: address'],
  Trim: UNARY,
  Left: [...UNARY, 'count: slot'],
  Right: [...UNARY, 'count: slot'],
  Middle: [...UNARY, 'start: slot', 'count: slot'],
  Length: UNARY,
  Pad: [...UNARY, 'width: slot', 'pad: slot', 'longest: integer', 'onLeft: integer'],
  Mask: [...UNARY, 'kept: slot', 'cover: slot'],
  Replace: [...UNARY, 'old: slot', 'new: slot', 'longest: integer'],
  Split: [...UNARY, 'separator: slot', 'position: slot'],
  /** Some bits of the packed date. */
  DatePart: [...UNARY, 'shift: integer', 'mask: integer'],
  AddDays: [...UNARY, 'days: slot'],
  AddMonths: [...UNARY, 'months: slot'],
  DaysBetween: BINARY,
  Weekday: UNARY,
  AddWorkdays: [...UNARY, 'days: slot', ...CALENDAR],
  IsWorkday: [...UNARY, ...CALENDAR],
  Character: UNARY,
  Luhn: UNARY,
  AbaCheck: UNARY,
  AddToSum: ['sum: slot', 'value: slot'],
  AddToCount: ['count: slot', 'value: slot'],
  /** `overflow` is the part of the sum that outgrew it. */
  Total: ['result: slot', 'sum: slot', 'overflow: slot'],
  /** The value replaces the kept one if their comparison has one of the outcomes. */
  Keep: ['kept: slot', 'value: slot', 'outcomes: integer', 'takesText: integer'],

  // Reading.
  NextLine: ['stream: slot'],
  /** Also finds the row's cells. */
  NextRow: ['stream: slot'],
  /** A row that ends after so many values. */
  NextByCount: ['stream: slot'],
  NextByLength: ['stream: slot'],
  NextByLengthWord: ['stream: slot'],
  /** Copies a segment, and finds its cells. */
  NextSegment: ['stream: slot', 'rules: address'],
  /** A record of a tree. */
  NextEntries: ['stream: slot'],
  /** Takes records, as `CutBy` says, while they open with some bytes: eight of them, and then eight of a mask. */
  PassOver: ['stream: slot', 'cut: integer', 'opening: address'],
  /** Cuts a record whose length only its section tells. */
  CutWindow: ['stream: slot', 'length: integer', 'base: slot'],
  /** Readies the view of a copied record. */
  OpenFixed: ['view: slot'],
  SplitRow: ['view: slot'],
  /** Finds the cells of a JSON object. A key is a start, an end and a cell; a tag has a section in place of the cell. */
  SplitObject: ['view: slot', 'keys: address', 'cells: integer', 'tags: address'],
  SplitEntries: ['view: slot', 'members: address', 'membersEnd: address', 'table: address'],
  /** The separators, if any, are their number and then a position and a byte for each. */
  AcceptFixed: ['view: slot', 'length: integer', 'base: slot', 'ignoresRest: integer', 'separators: address'],
  AcceptRow: ['view: slot', 'fewest: integer', 'most: integer', 'base: slot'],
  // These jump unless what they name holds.
  FixedHasMore: ['target: label', 'view: slot', 'offset: integer', 'base: slot'],
  RowHasMore: ['target: label', 'view: slot', 'offset: integer', 'base: slot'],
  IsFiller: ['target: label', 'stream: slot'],
  IdentifyFixed: ['target: label', ...PLACE],
  IdentifyRow: ['target: label', ...PLACE],
  IdentifyComponent: ['target: label', ...PLACE, 'path: address'],
  /** Jumps if the segment does not start with a value of capitals and digits. */
  HasDamagedTag: ['target: label', 'view: slot'],
  IdentifyTag: ['target: label', 'view: slot', 'tags: address', 'section: integer'],
  /** `opens` is -1 if it does not matter which group the record starts. */
  IdentifyEntries: ['target: label', 'view: slot', 'section: integer', 'opens: integer'],
  /** Text that no rule applies to: only its padding comes off. */
  ReadFixedText: READ,
  ReadRowText: READ,
  /** Whatever the field's descriptor says. */
  ReadFixed: READ,
  ReadRow: READ,
  ReadComponent: [...READ, 'path: address'],
  ReadPacked: READ,
  ReadBinary: READ,
  ReadIeeeFloat: READ,
  ReadIbmFloat: READ,
  ReadLine: ['result: slot', 'record: slot', 'stream: slot'],

  // Writing.
  /** Declines unless the slot plainly holds a value. */
  Required: ['value: slot'],
  /** Declines unless the value is identical to one in a list of slots. */
  Among: ['value: slot', 'list: address', 'length: integer'],
  /** Declines if more than `longest` bytes remain. */
  TrimForCell: [...UNARY, 'sides: integer', 'longest: integer'],
  RoundForCell: [...UNARY, 'cell: address'],
  /** Copies a date that has just these parts. */
  KeepDate: [...UNARY, 'parts: integer'],
  /** Until the tally reaches `TRUNCATIONS_SHOWN` it only copies, and leaves the field's slow path to cut and to warn. */
  Truncate: [...UNARY, 'size: integer', 'counting: integer', 'tally: slot'],
  WriteText: WRITE,
  /** Digits, a point, and a minus or a sign punched over the last digit. It never needs quoting. */
  WriteNumber: WRITE,
  /** A number with any sign, separators or quoting. */
  WriteStyledNumber: WRITE,
  WritePacked: WRITE,
  WriteBinary: WRITE,
  WriteIeeeFloat: WRITE,
  WriteIbmFloat: WRITE,
  WriteDate: WRITE,
  /** Its typed cell is two spans: false and true. */
  WriteBoolean: WRITE,
  WriteConstant: ['buffer: address', 'bytes: address', 'length: integer'],
  /** Notes where a record starts, and leaves room for its length word. */
  OpenRecord: ['buffer: address', 'reserved: integer'],
  /** Declines if the record starts with the byte `blank`. */
  DropDelimiter: ['buffer: address', 'length: integer', 'blank: integer', 'reserved: integer'],
  /** Puts the separators that are in force in place of the open record's marks, and ends it. */
  FinishSegment: ['buffer: address', 'separators: slot', 'omits: integer', 'point: integer', 'ending: integer'],
  DropComma: ['buffer: address', 'comma: integer'],
  /** The size includes the length word. */
  PadRecord: ['buffer: address', 'size: integer', 'space: integer', 'countsCharacters: integer'],
  WriteLengthWord: ['buffer: address', 'uncounted: integer', 'longest: integer', 'littleEndian: integer'],
} as const satisfies Record<string, Signature>;

export type Signatures = typeof SIGNATURES;
export type OpcodeName = keyof Signatures;

export interface Opcode<Words extends Signature = Signature> {
  name: OpcodeName;
  signature: Words;
}

/** Operands as a tuple, in which a label is a `Target`. */
export type Operands<Words extends Signature, Target> = {
  -readonly [Index in keyof Words]: Signature[number] extends Words[Index]
    ? Target | number
    : Words[Index] extends `${string}: label`
      ? Target
      : number;
};

export const Op = Object.fromEntries(
  Object.entries(SIGNATURES).map(([name, signature]) => [name, { name, signature }]),
) as { readonly [Name in keyof Signatures]: Opcode<Signatures[Name]> };

export function jumps({ signature }: Opcode): boolean {
  return signature[0] === 'target: label';
}

export function operandsOf({ signature }: Opcode): [name: string, kind: OperandKind][] {
  return signature.map((operand) => operand.split(': ') as [string, OperandKind]);
}
