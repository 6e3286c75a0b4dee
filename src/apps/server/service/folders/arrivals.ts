import { parse } from 'node:path';
import picomatch from 'picomatch';
import type { RouteSettings } from '../configuration/configuration';
import type { InboxEntry } from './boxes';

export interface Arrival extends InboxEntry {
  marker?: string;
}

export interface Look {
  /** The oldest comes first. */
  ready: Arrival[];
  /** Those that still lack their marker, or have not been the same for long enough. */
  incomplete: number;
  /** Those that cannot be taken. */
  unfit: InboxEntry[];
}

/** Hidden files, those of Windows' Explorer, and what transfer programs and office suites call a file that they are still writing. */
export const isUnfinished = (name: string): boolean =>
  /^\.|^~\$|\.(?:tmp|part|partial|filepart|crdownload)$|^(?:thumbs\.db|desktop\.ini)$/i.test(name);

/** A marker that is kept on a server would also vouch for the next file of that name, while it is being written. */
export const goesByMarkerAlone = ({ marker, pull }: RouteSettings): boolean => !!marker && pull?.after !== 'keep';

/** Tells which files in an inbox are complete. It goes by what it sees, since a share's clock may differ. */
export class Arrivals {
  private seen = new Map<string, { stamp: string; since: number }>();
  private readonly matches: (name: string) => boolean;

  constructor(private readonly route: RouteSettings) {
    const matches = picomatch(route.pattern, { nocase: true, windows: false });
    // A glob matches no line break, and such a name must not be overlooked.
    this.matches = (name): boolean => matches(name.replace(/[\n\r\u2028\u2029]/g, ' '));
  }

  look(entries: InboxEntry[], now = performance.now()): Look {
    const { marker, stableSeconds } = this.route;
    const ending = marker?.slice(marker.indexOf('}') + 1).toLowerCase();
    const names = new Map(entries.map(({ name }) => [name.toLowerCase(), name]));
    const look: Look = { ready: [], incomplete: 0, unfit: [] };
    const earlier = this.seen;
    this.seen = new Map();
    for (const entry of entries) {
      const { name, stamp } = entry;
      if (isUnfinished(name) || !this.matches(name) || (ending && name.toLowerCase().endsWith(ending))) continue;
      const since = earlier.get(name)?.stamp === stamp ? earlier.get(name)!.since : now;
      this.seen.set(name, { stamp, since });
      const base = marker?.startsWith('{stem}') ? parse(name).name : name;
      const found = ending && names.get(base.toLowerCase() + ending);
      const isStable = goesByMarkerAlone(this.route) || now - since >= stableSeconds * 1000;
      if (entry.unfit) look.unfit.push(entry);
      else if (isStable && (found || !ending)) look.ready.push({ ...entry, marker: found });
      else look.incomplete++;
    }
    look.ready.sort((left, right) => left.modified - right.modified || (left.name < right.name ? -1 : 1));
    return look;
  }
}
