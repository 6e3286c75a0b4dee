// The types of a layout's records, worked out from its definition.
import type { Block, Field, Group, Section } from './parts';

/** Shows an intersection as one object. */
type Plain<Type> = { [Key in keyof Type]: Type[Key] } & {};
type Repeats = { repeat: number | string };
type Many = { many: true };

/** The keys of a record, as a union. `need` is whether `generate` must be given it. */
type Entries<Member, Absent = never> =
  Member extends Field<infer Code, infer Value, infer Given, infer Options>
    ? {
        code: Code;
        value: Options extends Repeats ? Value[] : Value | (string extends Value ? never : Absent);
        given: Options extends Repeats ? readonly (Given | null)[] : Given;
        need: [Absent] extends [never] ? Need<Options> : 'optional';
      }
    : Member extends Block<infer Options extends { fields: readonly unknown[] }>
      ? Options extends Repeats & { code: infer Code extends string }
        ? { code: Code; value: Fields<Options>[]; given: readonly GivenFields<Options>[]; need: 'optional' }
        : Entries<Options['fields'][number], Options extends { when: string } ? null : Absent>
      : never;

type Need<Options> = Options extends { control: string }
  ? 'control'
  : Options extends { identifier: string } | { value: string } | { formula: string } | { default: unknown }
    ? 'filled'
    : Options extends { when: string }
      ? 'optional'
      : Options extends { required: true }
        ? 'required'
        : 'optional';

type Entry = { code: string; value: unknown; given: unknown; need: string };
type EntriesOf<Options> = Options extends { fields: readonly (infer Member)[] }
  ? Extract<Entries<Member>, Entry>
  : never;

export type Fields<Options> = Plain<{ [Each in EntriesOf<Options> as Each['code']]: Each['value'] }>;

export type GivenFields<Options> = Plain<
  { [Each in EntriesOf<Options> as Each['need'] extends 'required' ? Each['code'] : never]: Each['given'] } & {
    [Each in EntriesOf<Options> as Each['need'] extends 'required' ? never : Each['code']]?: Each['given'] | null;
  }
>;

/** One, by itself or in an array. */
type One<Item> = Item | readonly Item[];

/** One, or several at once or as they come. */
type Several<Item> = Item | Iterable<Item> | AsyncIterable<Item>;

type Part = { code: string; options: unknown };
type PartsOf<Options> = Options extends { sections: readonly (infer Each extends Part)[] } ? Each : never;
type ValueOf<Each extends Part> = Each extends { kind: 'section' } ? Fields<Each['options']> : Tree<Each['options']>;
type GivenOf<Each extends Part> = Each extends { kind: 'section' }
  ? GivenFields<Each['options']>
  : GivenTree<Each['options']>;

type MayBeAbsent<Each extends Part, Parent> = Each['options'] extends Many
  ? false
  : Parent extends { choice: true }
    ? true
    : Each['options'] extends { optional: true }
      ? true
      : false;

/** A section of nothing but constants and controls need not be given, nor a trailer with no required field. */
type IsMade<Needs, IsFirst> = [Needs] extends ['filled' | 'control']
  ? true
  : IsFirst extends true
    ? false
    : 'required' extends Needs
      ? false
      : 'control' extends Needs
        ? true
        : false;

type MayBeLeftOut<Each extends Part, Parent> = Each['options'] extends Many
  ? true
  : MayBeAbsent<Each, Parent> extends true
    ? true
    : Each extends { kind: 'section' }
      ? IsMade<
          EntriesOf<Each['options']>['need'],
          Parent extends { sections: readonly [{ code: Each['code'] }, ...unknown[]] } ? true : false
        >
      : false;

export type Tree<Options> = Plain<
  {
    [
      Each in PartsOf<Options> as MayBeAbsent<Each, Options> extends true ? never : Each['code']
    ]: Each['options'] extends Many ? ValueOf<Each>[] : ValueOf<Each>;
  } & { [Each in PartsOf<Options> as MayBeAbsent<Each, Options> extends true ? Each['code'] : never]?: ValueOf<Each> }
>;

export type GivenTree<Options> = Plain<
  {
    [Each in PartsOf<Options> as MayBeLeftOut<Each, Options> extends true ? never : Each['code']]: One<GivenOf<Each>>;
  } & {
    [
      Each in PartsOf<Options> as MayBeLeftOut<Each, Options> extends true ? Each['code'] : never
    ]?: Each['options'] extends Many ? Several<GivenOf<Each>> : One<GivenOf<Each>>;
  }
>;

type Tagged<Each, Side> =
  Each extends Section<infer Code, infer Options>
    ? { section: Code; fields: Side extends 'given' ? GivenFields<Options> : Fields<Options> }
    : Each extends Group<string, infer Options>
      ? Tagged<PartsOf<Options>, Side>
      : never;

type ListTypes<Options> = { parsed: Fields<Options>[]; record: Fields<Options>; given: Several<GivenFields<Options>> };

type TreeTypes<Options> = {
  parsed: Tree<Options>;
  record: Tagged<PartsOf<Options>, 'value'>;
  given:
    GivenTree<Options> | Iterable<Tagged<PartsOf<Options>, 'given'>> | AsyncIterable<Tagged<PartsOf<Options>, 'given'>>;
};

export type Inferred<Definition> = Definition extends { fields: readonly unknown[] }
  ? ListTypes<Definition>
  : Definition extends { sections: readonly [Section<string, infer Options extends Many>] }
    ? ListTypes<Options>
    : TreeTypes<Definition>;
