// Every code that a diagnostic can have. An entry is what the manual says of it; or that, and then the details that
// such a fault carries, with `?` after those that only some do. After a change, run scripts/codes.mjs.
import type * as calls from './calls';
import type * as records from './records';
import type * as server from './server';
import type * as template from './template';
import type * as tools from './tools';
import type * as values from './values';

type Area = typeof values | typeof records | typeof template | typeof calls | typeof tools | typeof server;
type Group<Each = Area> = Each extends Area ? Each[keyof Each] : never;

export type KnownCode<Each = Group> = Each extends object ? keyof Each : never;
/** The details that a fault of this code must have, among others with their `?`. None for a code that is known only at run time. */
export type RequiredOf<Name extends string, Each = Group> =
  Each extends Record<Name, readonly [string, ...infer Listed]> ? Listed[number] : never;

type Unmarked<Listed> = Listed extends `${infer Parameter}?` ? Parameter : Listed;

/** The details that a fault of this code may have. */
export type ParametersOf<Name extends string> = Name extends string ? Unmarked<RequiredOf<Name>> : never;
