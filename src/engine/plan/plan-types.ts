// The plan: a template with every name resolved and every formula checked, and with nothing of any one run in it.
import type { Assertion } from '../../language/template/rules';
import type { Place } from '../../base/diagnostics/diagnostic';
import type { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Expression, Syntax } from '../../language/formula/expression';
import type { Block, Field, Group, Layout, Node, Section } from '../../language/layout/layout';
import type { ParameterModel, TemplateModel, Trim } from '../../language/template/model';
import type { Value, ValueType } from '../../base/values/value';
import type { Observer } from '../observer';
import type { Item } from './tree';

export type Formula = Expression<Leaf>;

export type Leaf = LeafSource & {
  /** Of a value of another detail: it has none if that is rejected. See `Side.rejections`. */
  rejection?: Cell;
};

type LeafSource =
  | { kind: 'cell'; cell: Cell }
  /** Decoded on the spot: a field that repeats or overlaps, or one of a record whose section is still in question. */
  | { kind: 'decode'; field: Field; trim: Trim | undefined }
  | { kind: 'line'; section: Section }
  | { kind: 'index'; block: Block }
  /** `formula`, at chosen repetitions of the blocks, outermost first. */
  | { kind: 'within'; choices: { block: Block; index: Formula }[]; formula: Formula }
  /** The case for the input item that is at hand, where that may be one of several. */
  | { kind: 'driven'; cases: Map<Item, Formula> }
  /** The place in the file of a record whose section is still in question. */
  | { kind: 'arrival' }
  /** With `ahead`, the final result, from an earlier pass; without, the result so far. See also `replayedTotals`. */
  | { kind: 'aggregate'; accumulator: Accumulator; ahead: boolean; isReplayed?: boolean }
  /** An aggregate over the repetitions in the current record, computed on the spot. */
  | { kind: 'repetitions'; accumulator: Accumulator; from: Section | Block };

/** A value that is computed in one place and read in others. */
export interface Cell {
  kind: 'field' | 'position' | 'presence' | 'rejection' | 'parameter' | 'capture' | 'collected' | 'joined';
  /** Whose records it comes from; absent if it is the same for the whole run. */
  side?: Side;
  /** What computes it. */
  node?: Node;
  field?: Field;
  trim?: Trim;
  formula?: Formula;
  /** Of a capture: the formula that asks for it. */
  origin?: Origin;
  /** It is read after its own record has gone by. */
  carried: boolean;
}

/** The name of a function whose descriptor has an `aggregate`. */
export type AggregateName = Uppercase<string>;

/**
 * Besides the aggregates: `occurrences` counts its feeds, `first` and `latest` keep a value even if it is empty,
 * `records` is the place reached in its scope, and `rows` keeps the values of every record for an output block.
 */
export type AccumulatorName = AggregateName | 'occurrences' | 'first' | 'latest' | 'records' | 'rows';

export interface Accumulator {
  name: AccumulatorName;
  /** Of its argument. */
  type: ValueType | undefined;
  side: Side;
  /** It starts anew with each occurrence of this group of its side, or with each output record of this section. */
  scope: Node;
  /** Fed by the records of its own side, or (in an output's formulas) by the input records that reach its scope. */
  fedBy: 'own' | 'input';
  feeds: Feed[];
  /** Whether anything reads it as it goes, and whether anything needs its final result ahead. */
  readRunning: boolean;
  readAhead: boolean;
  /** It is the input's, but leaves out rejected records as an output's would. */
  skipsRejects?: boolean;
  /** It serves only a `Doubt`, so its faults are none of the run's. */
  isAdvisory?: boolean;
  origin: Origin;
}

export interface Feed {
  accumulator: Accumulator;
  trigger: Item;
  values: Formula[];
  condition: Formula | undefined;
}

/** Where a formula stands, for messages. */
export interface Origin {
  label: string;
  place: Place | undefined;
}

/** A formula as it was written. The spans of its syntax are the very objects that its checked form has. */
export interface ParsedFormula {
  text: string;
  syntax: Syntax;
  origin: Origin;
}

/** A condition that must hold. */
export interface Check {
  kind: 'control' | 'assert' | 'verify';
  section: Section;
  field: Field | undefined;
  text: string;
  /** With a `warning` the run goes on, so nothing may rest on the check. */
  severity: 'error' | 'warning';
  /** The `<rule>` or `assert` that it comes from. */
  rule?: Assertion;
  /** For a control: what the field should hold. Otherwise the condition. */
  formula: Formula;
  /** For a control or an assertion: what the field does hold. */
  actual: Formula | undefined;
  /** For one that waits for the end of a group: whether its record was there. */
  presence?: Cell;
  origin: Origin;
}

/** What happens at each occurrence of an item, in an order in which every value is ready before it is used. */
export type Step =
  | { kind: 'cell'; cell: Cell }
  | { kind: 'feed'; feed: Feed }
  | { kind: 'check'; check: Check }
  | { kind: 'join' | 'index'; join: Join };

/** A further input, and what the main one asks of it. */
export interface Join {
  code: string;
  side: InputPlan;
  /** Its section that has the `key`. */
  keyed: Section;
  key: Formula[];
  /** The main input's section that is looked up, by `on`. */
  host: Section;
  on: Formula[];
  isOptional: boolean;
  /** What an output is written for with `each` on the keyed section. */
  standIn: Section;
  /** A pair of cells has the value for the host's partner, and that for the stand-in. */
  isMatched: [Cell, Cell];
  values: { formula: Formula; cells: [Cell, Cell] }[];
  /** From its records that occur once in the file. */
  constants: { formula: Formula; cell: Cell }[];
}

/** One layout, and what formulas ask of its own records. */
export interface Side {
  layout: Layout;
  steps: Map<Item, Step[]>;
  /** Checks that wait for the end of a group. */
  closingChecks: Map<Group, Check[]>;
  /** What must be emptied when a group starts, so that an absent record is not taken for the one before. */
  cleared: Map<Group, Set<Cell | Section>>;
  fieldCells: Map<Field, Cell[]>;
  /** Places in the file: of a section's latest record, and of the last record before a group. */
  positions: Map<Node, Cell>;
  presences: Map<Node, Cell>;
  /** For the details that others take values from: broken while the latest is rejected, and else empty. */
  rejections: Map<Node, Cell>;
  /** Sections whose record is decoded again after it was read. */
  revisited: Set<Section>;
  accumulators: Accumulator[];
  /** `when` of blocks. */
  presentIf: Map<Block, Formula>;
}

export interface InputPlan extends Side {
  /** For each section: its own `when`, and that of each group which it can start. */
  conditions: Map<Section, Map<Node, Formula>>;
  /** For blocks whose `repeat` names a derived field: its value, computed straight from the record. */
  derivedCounts: Map<Block, Formula>;
  /** `skipwhen` */
  skips?: { condition: Formula; origin: Origin };
  /** Leading sections that the outputs hear of only when their group ends. See `postponement.ts`. */
  postponed: Set<Node>;
  /** Sections that some output reads. */
  used: Set<Section>;
  /** Of the main input: the further ones. */
  joins: Join[];
  /** Of a further input: its own join. */
  indexed?: Join;
}

interface OutputBase {
  parent: OutputGroup | undefined;
  /** Input items: it is written for each of them, or with `by` may start anew at each. Empty if it occurs once. */
  drivers: Item[];
  when: Formula | undefined;
  /** The input item whose occurrence it is written for, and when. */
  subject: Item;
  moment: 'enter' | 'exit';
}

export interface OutputSection extends OutputBase {
  kind: 'section';
  node: Section;
  /** Only the first record with these values is written. */
  distinct?: Formula[];
}

export interface Limit {
  text: string;
  origin: Origin;
  condition: Formula;
  /** They are in no side's list, since nothing else feeds or resets them. */
  accumulators: Accumulator[];
  /** All that it rests on, apart from those. */
  reads: Formula[];
}

export interface OutputGroup extends OutputBase {
  kind: 'group';
  node: Group;
  children: OutputNode[];
  /** True from the start if it has `by` or `limit`; `keys` are set once those are planned. */
  isKeyGroup: boolean;
  keys: Formula[];
  limit?: Limit;
  /** What its sections see of a run's first record. */
  captures: Cell[];
  /** Running totals that its later streams show but do not feed. Their results are kept with each event. */
  replayedTotals: Accumulator[];
}

export type OutputNode = OutputSection | OutputGroup;

/** What fills the repetitions of an output block. */
export type BlockSource = { kind: 'block'; block: Block } | { kind: 'rows'; accumulator: Accumulator; cells: Cell[] };

export interface SortLevel {
  /** Groups that the output keeps together, outermost first; the last level is what is sorted. */
  nodes: Node[];
  /** Groups around the nodes that are taken apart, but whose header or trailer is added up. That moves with their first. */
  scattered: Node[];
  /** Details beside the nodes that have their own value of `split`, the first key. In the others they follow a node. */
  followers: Node[];
  /** With `cell`, the key's value is kept there for the output to read. */
  keys: { formula: Formula; descending: boolean; cell?: Cell }[];
}

/** A slip that only the data can show. */
export type Doubt = { origin: Origin } & (
  | { kind: 'rounded-total'; total: Formula; ofDetails: Formula; detail: Field }
  | { kind: 'differing-value'; capture: Cell; field: Field }
  /** A part of the `when` of `gated`: as the first record of a `by` group makes it, and as the record at hand would. */
  | { kind: 'differing-condition'; gated: OutputNode; first: Formula; current: Formula; field: Field }
  | { kind: 'filtered-total'; trigger: Item; isStray: Formula; fault: Fault }
  | { kind: 'returning-key' }
);

export interface OutputPlan extends Side {
  index: number;
  root: OutputGroup;
  nodes: Map<Node, OutputNode>;
  /** Every field's cell; the formula in it gives the value before it is written. */
  values: Map<Field, Cell>;
  blockSources: Map<Block, BlockSource | undefined>;
  /** The feeds that take in the input which reaches each node. */
  inputFeeds: Map<OutputNode, Feed[]>;
  sort: SortLevel[] | undefined;
  /** The longest line that each section's records may take. */
  wraps: Map<Section, Formula>;
  doubts: Map<Node, Doubt[]>;
}

export interface Parameter {
  model: ParameterModel;
  type: ValueType;
  cell: Cell;
  parse(text: string): Value;
}

export interface Plan {
  model: TemplateModel;
  limits: Limits;
  input: Layout;
  reading: InputPlan;
  outputs: OutputPlan[];
  parameters: Parameter[];
  clock: { today: Cell; now: Cell };
  /** A formula is here once for each time that it was parsed. */
  parsed: ParsedFormula[];
  observer?: Observer;
}
