// A layout with everything worked out: inherited styles, positions, parents and how often each part occurs.
import type { FieldType } from '../../base/values/extensions';
import type { Audience } from '../../base/diagnostics/phrase';
import type { ValueType } from '../../base/values/value';
import type { BlockModel, FieldModel, GroupModel, LayoutModel, SectionModel, Style } from '../template/model';

import type { LayoutFormat } from './format';

export type Direction = 'input' | 'output';

/** Names, from the block, section or group around it. Empty for its parent's own element. */
export type Path = readonly string[];

/** A value that has components: a block with a `delimiter`. */
export interface Composite {
  delimiter: string;
  label: string;
  /** Its place among the components of the composite around it, if there is one. */
  index: number;
  /** Its components: `Infinity` if the data decides. */
  count: number;
}

/** A step into a composite value. */
export interface Component {
  composite: Composite;
  /** From 0. */
  index: number;
  /** It is that of the first repetition, and the base says how many components lie before the current one. */
  moves: boolean;
}

export interface Field {
  kind: 'field';
  /** Absent on a spacer. */
  code: string | undefined;
  /** `section|field`, for messages. */
  label: string;
  model: FieldModel;
  /** What the field sets or inherits. Defaults that depend on the type are left to the reader and the writer. */
  style: Style;
  path: Path;
  section: Section;
  /** The innermost block around it that repeats or has a condition. */
  block: Block | undefined;
  /** Absent only on an output field that takes the type of its value; mapping/ fills it in before writing. */
  type: ValueType | undefined;
  custom: FieldType | undefined;
  /** The formula of a derived field, which takes no space. */
  derived: string | undefined;
  /** Positions (fixed) or values (otherwise) from the current base, counted from 0. See `Block.variable`. */
  offset: number;
  /** Fixed: its width. Otherwise a maximum, if there is one. */
  size: number | undefined;
  /** Fixed output: uncovered positions just before it. */
  gap: number;
  /** Input: it shares positions with another field, so it is parsed only when a formula reaches it. */
  overlaps: boolean;
  redefines?: Redefinition;
  /** Not in the template: JSON records keep the length of each array in such a field, just before the block. */
  hidden: boolean;
  /** The way to it within the value at `offset`, from the outside in. */
  components?: Component[];
  /** The fields that hold its size and its scale. */
  sizedBy?: Field;
  scaledBy?: Field;
}

/** On the first member of what redefines: the member where it starts, and its own last member. */
export interface Redefinition {
  of: Member;
  last: Member;
}

export type Repeat =
  | { kind: 'once' }
  | { kind: 'count'; count: number }
  | { kind: 'field'; field: Field; max: number | undefined; storedInFull: boolean }
  | { kind: 'rest' };

/**
 * Members that repeat or have a condition. A block that does neither is dissolved into its parent, and a field that
 * does either, or whose size varies, is wrapped in a block of its own, with `single` set.
 */
export interface Block {
  kind: 'block';
  code: string | undefined;
  label: string;
  model: BlockModel | FieldModel;
  section: Section;
  block: Block | undefined;
  single: boolean;
  path: Path;
  repeat: Repeat;
  when: string | undefined;
  /** Where its first repetition starts, from the current base. Its members count from their repetition's start. */
  offset: number;
  gap: number;
  members: Member[];
  /** Where a repetition ends, from the base that is current after its last member. */
  extent: number;
  /** Its length depends on the data, so the members after it count from its end: that is the new base. */
  variable: boolean;
  overlaps: boolean;
  redefines?: Redefinition;
  /** It repeats within the value at `offset`, from this component on. Its `extent` is then in `COMPONENT_STEP`s. */
  components?: Component[];
  /** It holds one field whose size the data decides, and `extent` leaves that out. */
  isMeasured?: boolean;
}

export type Member = Field | Block;

interface NodeBase {
  /** Only in a tree. */
  path?: Path;
  /** A node with no code in the template gets one such as `section 2`. */
  code: string;
  min: number;
  /** `Infinity` for no limit. */
  max: number;
  /** It is declared as repeating: `isdetail`, `each`, `by`, or a `max` above 1. */
  detail: boolean;
}

export interface Section extends NodeBase {
  kind: 'section';
  model: SectionModel;
  parent: Group;
  /** Its place in `Layout.sections`. */
  index: number;
  /** In template order; in a fixed output, in the order of their positions. */
  members: Member[];
  /** Every field, those in blocks included, in template order. */
  fields: Field[];
  blocks: Block[];
  /** Where the record ends, from the base that is current after its last member; the section's `size` included. */
  extent: number;
  /** Fixed output: uncovered positions after the last member. */
  gap: number;
  /** It holds a variable block, so `extent` is not its whole length. */
  variable: boolean;
}

export interface Group extends NodeBase {
  kind: 'group';
  model: GroupModel;
  /** Absent on the root, which stands for the file. */
  parent: Group | undefined;
  children: Node[];
}

export type Node = Section | Group;

export interface Layout {
  /** Whom its messages are worded for. */
  audience: Audience;
  side: Direction;
  format: LayoutFormat;
  model: LayoutModel;
  root: Group;
  /** In template order. */
  sections: Section[];
  /** In template order, without the root. */
  groups: Group[];
}
