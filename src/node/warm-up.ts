// For tests of the built package, whose inputs are too short to be compiled otherwise. Threads inherit the variable.
import { Machine } from '../vm/machine';

export function applyWarmUp(): void {
  const given = process.env.FLATWRIGHT_WARM_UP ?? '';
  if (/^\d+$/.test(given)) Machine.warmUp = Number(given);
}
