import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { entryOf } from '../collections';

const MOST_KEYS = 10_000;
const MOST_CHARACTERS = 4 * 1024 * 1024;

/** A `by` group starts with a value. It `isFresh` if the group around it has started anew since the last. */
export interface KeyEvent {
  group: string;
  text: string;
  isFresh: boolean;
}

interface Seen {
  /** Since the group around it started. */
  values: Set<string>;
  latest: string | undefined;
  /** In the whole run. */
  count: number;
  characters: number;
  isFinished: boolean;
}

/** The values that `by` groups have had, to notice one that comes back. */
export class SeenKeys {
  /** At most one for each group. */
  readonly warnings: Diagnostic[] = [];
  private groups = new Map<string, Seen>();

  /** With `isShared`, a program goes on to the end, since its state must equal that of one with a `KeyLog`. */
  constructor(private readonly isShared: boolean = false) {}

  /** Whether a program need tell no more of a group: a value has come back, or too many have been seen. */
  mayStop(group: string): boolean {
    return !this.isShared && this.groups.get(group)?.isFinished === true;
  }

  /** True if the value is the first of its group to come back. */
  take({ group, text, isFresh }: KeyEvent): boolean {
    const create = (): Seen => ({ values: new Set(), latest: undefined, count: 0, characters: 0, isFinished: false });
    const seen = entryOf(this.groups, group, create);
    if (seen.isFinished) return false;
    if (isFresh) seen.values.clear();
    // A record of a neighbouring section ends a group, which then goes on with the same value.
    const isBack = seen.values.has(text) && text !== seen.latest;
    seen.values.add((seen.latest = text));
    seen.isFinished = isBack || ++seen.count >= MOST_KEYS || (seen.characters += text.length) >= MOST_CHARACTERS;
    return isBack;
  }

  /** Takes all the events or none. */
  takeIfNoneReturns(events: KeyEvent[]): boolean {
    const open = events.filter(({ group }) => !this.groups.get(group)?.isFinished);
    if (open.length === 0) return true;
    const before = structuredClone(this.groups);
    if (!open.some((event) => this.take(event))) return true;
    this.groups = before;
    return false;
  }
}

/** For a part of a file, which cannot tell what came before it. It keeps as many events as could matter. */
export class KeyLog extends SeenKeys {
  readonly events: KeyEvent[] = [];
  private readonly sizes = new Map<string, { count: number; characters: number }>();

  override take(event: KeyEvent): boolean {
    const size = entryOf(this.sizes, event.group, () => ({ count: 0, characters: 0 }));
    if (size.count++ < MOST_KEYS && size.characters < MOST_CHARACTERS) this.events.push(event);
    size.characters += event.text.length;
    return false;
  }
}
