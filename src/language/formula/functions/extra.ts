import { DataError } from '../../../base/diagnostics/errors';
import { Fault } from '../../../base/diagnostics/fault';
import type { ExtraFunction } from '../../../base/values/extensions';
import type { Value } from '../../../base/values/value';
import { typeOfValue } from '../comparison';
import { TYPE_NOUNS } from './arguments';
import { required, type FunctionDescriptor } from './descriptor';

function evaluateExtra(name: string, extra: ExtraFunction, values: Value[]): Value {
  let result: Value;
  try {
    result = extra.evaluate(values.map((value) => (value === '' ? null : value))) ?? null;
  } catch (error) {
    if (error instanceof DataError) throw error;
    throw new Fault('function-failed', `${name} failed: ${error instanceof Error ? error.message : String(error)}`);
  }
  if (result === null || result === '' || typeOfValue(result) === extra.returns) return result;
  throw new Fault('function-failed', `${name} is declared to return ${TYPE_NOUNS[extra.returns]}, but did not`);
}

/** Describes a function of the calling program. */
export function describeExtra(name: string, extra: ExtraFunction): FunctionDescriptor {
  return {
    name,
    group: 'extra',
    parameters: extra.parameters.map((type) => required(type, type)),
    returns: extra.returns,
    summary: 'Supplied by the calling program.',
    example: [`${name}(${extra.parameters.join(', ')})`],
    paths: { evaluate: (...values: Value[]) => evaluateExtra(name, extra, values), takesEmpty: true },
  };
}
