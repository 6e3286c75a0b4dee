import type { Diagnostic } from '../../base/diagnostics/diagnostic';

/** Up to this many faults of one kind are each shown in full; more become one message with a count. */
const SHOWN_IN_FULL = 10;

export interface Finding {
  kind: string;
  count: number;
  first: Diagnostic[];
}

/** Diagnostics by kind, in bounded memory. Those of consecutive chunks of a file merge to those of the whole. */
export class Findings {
  private readonly kinds = new Map<string, Finding>();

  /** `kept` is how many of each kind are remembered as examples. */
  constructor(private readonly kept: number = SHOWN_IN_FULL) {}

  /** Hears each that is added, whether or not it is kept. */
  listener: ((diagnostic: Diagnostic) => void) | undefined;

  add(code: string, label: string | undefined, describe: () => Diagnostic): void {
    const finding = this.findingOf(`${code} ${label ?? ''}`);
    finding.count++;
    if (finding.first.length < this.kept) finding.first.push(describe());
    this.listener?.(describe());
  }

  /** For a kind that is also counted where no diagnostic is made. One that has no diagnostic at all is allowed. */
  recount(code: string, label: string, count: number): void {
    const finding = this.kinds.get(`${code} ${label}`);
    if (finding) finding.count = count;
  }

  merge(later: Finding[]): void {
    for (const { kind, count, first } of later) {
      const finding = this.findingOf(kind);
      finding.count += count;
      finding.first.push(...first.slice(0, this.kept - finding.first.length));
    }
  }

  /** Returns what forgets all that is added from now on. */
  markUndo(): () => void {
    const known = [...this.kinds.values()].map((finding) => ({ ...finding, first: [...finding.first] }));
    return () => {
      this.kinds.clear();
      this.merge(known);
    };
  }

  /** Gives what it holds, and forgets it. */
  take(): Finding[] {
    const findings = [...this.kinds.values()];
    this.kinds.clear();
    return findings;
  }

  /** How many messages `list` would give. */
  get length(): number {
    let length = 0;
    for (const { count } of this.kinds.values()) length += count > SHOWN_IN_FULL ? 1 : count;
    return length;
  }

  /** In the order of the file. With `alwaysCount`, even two of a kind are one message. */
  list(alwaysCount: boolean = false): Diagnostic[] {
    const diagnostics = [...this.kinds.values()].flatMap(({ count, first }) => {
      if (count <= (alwaysCount ? 1 : SHOWN_IN_FULL)) return first;
      const examples = first.slice(1).flatMap(({ place, value }) => (place ? [{ place, value }] : []));
      return [{ ...first[0]!, count, examples }];
    });
    const lineOf = (diagnostic: Diagnostic): number => diagnostic.place?.line ?? Number.MAX_SAFE_INTEGER;
    return diagnostics.sort((first, second) => lineOf(first) - lineOf(second));
  }

  private findingOf(kind: string): Finding {
    let finding = this.kinds.get(kind);
    if (!finding) this.kinds.set(kind, (finding = { kind, count: 0, first: [] }));
    return finding;
  }
}
