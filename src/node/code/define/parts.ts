// The parts that a layout is made of. They are plain descriptions: nothing is checked until `defineLayout`.
import type { DataForm } from '../form';
import type { GroupOptions, MemberOptions, NodeOptions, RecordOptions } from './options';

/** What the compiler knows of a field: its value in reading, what `generate` takes for it, and its options. */
export interface Field<Code extends string = string, Value = unknown, Given = unknown, Options = unknown> {
  readonly kind: 'field';
  readonly code: Code;
  readonly options: Options;
  /** Never set: it only carries the types. */
  readonly types?: { value: Value; given: Given };
  /** @internal */
  readonly form: DataForm;
}

export interface TransformableField<Code extends string, Value, Given, Options> extends Field<
  Code,
  Value,
  Given,
  Options
> {
  /** Changes the value after reading, before writing, or both. Neither function sees `null` or `undefined`. */
  transform<Read = NonNullable<Value>, Written = Read, Keys extends 'read' | 'write' = never>(
    functions: { read?(value: NonNullable<Value>): Read; write?(value: Written): Given | null } & Record<Keys, unknown>,
  ): Field<Code, Read | Extract<Value, null>, 'write' extends Keys ? Written : Given, Options>;
}

export interface Spacer {
  readonly kind: 'spacer';
  readonly options: unknown;
}

export interface Block<Options = { fields: readonly Member[] }> {
  readonly kind: 'block';
  readonly options: Options;
}

/** It has no type arguments, since the compiler would take hints from them for a field's own. */
export interface Member {
  readonly kind: 'field' | 'spacer' | 'block';
}

export interface Section<Code extends string = string, Options = { fields: readonly Member[] }> {
  readonly kind: 'section';
  readonly code: Code;
  readonly options: Options;
}

export interface Group<Code extends string = string, Options = { sections: readonly Part[] }> {
  readonly kind: 'group';
  readonly code: Code;
  readonly options: Options;
}

export interface Part {
  readonly kind: 'section' | 'group';
}

/** Makes a misspelt option fail to compile, which inference alone does not. */
export type Only<Options, Known> = Options &
  Known & { [Key in keyof Options as Key extends keyof Known ? never : Key]: never };

export interface BlockDefinition extends MemberOptions {
  /** For a block that repeats: the key of its array. */
  code?: string;
  /** The block is one value, and this parts its fields. */
  delimiter?: string;
  fields: readonly Member[];
}

export interface SectionDefinition extends NodeOptions, RecordOptions {
  fields: readonly Member[];
}

export interface GroupDefinition extends GroupOptions {
  sections: readonly Part[];
}

/** Fields to use in several sections, to give the same options, or to repeat together. */
export function block<const Options extends BlockDefinition>(options: Only<Options, BlockDefinition>): Block<Options> {
  return { kind: 'block', options };
}

/** One kind of record. */
export function section<const Code extends string, const Options extends SectionDefinition>(
  code: Code,
  options: Only<Options, SectionDefinition>,
): Section<Code, Options> {
  return { kind: 'section', code, options };
}

/** Sections and groups that belong together, such as a batch. */
export function group<const Code extends string, const Options extends GroupDefinition>(
  code: Code,
  options: Only<Options, GroupDefinition>,
): Group<Code, Options> {
  return { kind: 'group', code, options };
}
