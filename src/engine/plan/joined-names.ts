// How the main input's formulas see a further input. Its sections are not in the main layout: its keyed section has a
// stand-in there, which comes after all else, and each of its fields has an alias at the record that it is seen from.
import type { Field, Layout, Section } from '../../language/layout/layout';
import { memoized } from '../collections';
import type { Cell, Formula } from './plan-types';

/** In place of a field's code, it asks what `MATCHED` does. No template can spell it. */
export const MATCHED = '\0matched';

export interface JoinedNames {
  /** The code of the input. */
  code: string;
  layout: Layout;
  keyed: Section;
  standIn: Section;
  /** With `isListed`, the field of the record that is being listed; else that of the main record's partner. */
  aliasOf(field: Field | typeof MATCHED, isListed: boolean): Field;
}

export const joinedTo = memoized<Layout, JoinedNames[]>(() => []);

/** What gives the value of each alias. */
export const aliases = new WeakMap<Field, { input: JoinedNames; value(trim: Cell['trim']): Formula }>();
