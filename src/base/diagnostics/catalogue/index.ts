// Every code that a diagnostic can have, with what the manual says of it. scripts/codes.mjs writes docs/codes.md from it.
import type * as calls from './calls';
import type * as records from './records';
import type * as server from './server';
import type * as template from './template';
import type * as tools from './tools';
import type * as values from './values';

type Area = typeof values | typeof records | typeof template | typeof calls | typeof tools | typeof server;
type Entries<Each = Area> = Each extends Area ? Each[keyof Each] : never;
/** The codes whose entry is a `Kind`. */
type CodesOf<Kind, Each = Entries> = Each extends object
  ? { [Name in keyof Each]: Each[Name] extends Kind ? Name : never }[keyof Each]
  : never;

export type KnownCode = CodesOf<unknown>;
