import type { Slot } from '../../vm/slots';
import type { OutputGroup } from '../plan/plan-types';
import type { Instance } from './instance';

/** The values of the current occurrence's keys, or those of the record at hand. */
export function keySlots(instance: Instance, group: OutputGroup, what: 'key' | 'next key' = 'key'): Slot[] {
  return group.keys.map((_, index) => instance.slot(group, `${what} ${index + 1}`));
}
