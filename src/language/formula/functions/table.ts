import { AGGREGATE_FUNCTIONS } from './aggregates';
import { CHECK_DIGIT_FUNCTIONS } from './check-digits';
import { CONVERSION_FUNCTIONS } from './conversion';
import { DATE_FUNCTIONS } from './date';
import type { Aggregate, FunctionDescriptor } from './descriptor';
import { DIGEST_FUNCTIONS } from './digests';
import { LOGIC_FUNCTIONS } from './logic';
import { NUMBER_FUNCTIONS } from './number';
import { REWRITING_FUNCTIONS } from './rewriting';
import { SCOPED_FUNCTIONS } from './scoped';
import { TEXT_FUNCTIONS } from './text';
import { TIME_FUNCTIONS } from './times';
import { WORKDAY_FUNCTIONS } from './workdays';

/** Every function and operator of the language, by its name in capitals. */
export const FUNCTIONS: ReadonlyMap<string, FunctionDescriptor> = new Map(
  [
    ...TEXT_FUNCTIONS,
    ...REWRITING_FUNCTIONS,
    ...NUMBER_FUNCTIONS,
    ...DATE_FUNCTIONS,
    ...TIME_FUNCTIONS,
    ...WORKDAY_FUNCTIONS,
    ...CONVERSION_FUNCTIONS,
    ...LOGIC_FUNCTIONS,
    ...CHECK_DIGIT_FUNCTIONS,
    ...DIGEST_FUNCTIONS,
    ...AGGREGATE_FUNCTIONS,
    ...SCOPED_FUNCTIONS,
  ].map((descriptor) => [descriptor.name, descriptor]),
);

/** Nothing, unless the function is an aggregate. */
export function aggregateOf(name: string): Aggregate | undefined {
  return FUNCTIONS.get(name)?.aggregate;
}
