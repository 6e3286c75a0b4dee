import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { entryOf } from '../collections';
import type { OutputGroup } from '../plan/plan-types';

interface Seen {
  /** Since the group around it started. */
  values: Set<string>;
  latest: string | undefined;
  /** In the whole run. */
  count: number;
  characters: number;
}

/** The values that `by` groups have had, to notice one that comes back. */
export class SeenKeys {
  /** At most one for each group. */
  readonly warnings: Diagnostic[] = [];
  private readonly groups = new Map<OutputGroup, Seen>();

  of(group: OutputGroup): Seen {
    return entryOf(this.groups, group, () => ({ values: new Set(), latest: undefined, count: 0, characters: 0 }));
  }
}
