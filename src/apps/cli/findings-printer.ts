import { visible, visibleJson } from '../../base/diagnostics/render';
import type { MessageFlags } from './messages';
import { print } from './terminal';

const FULL = 64 * 1024;

/** What `diff`, `compare` and `explain` find is their data, so it goes to standard output: as text, or as JSON Lines. */
export class FindingsPrinter {
  private pending = '';

  constructor(private readonly flags: MessageFlags) {}

  add(lines: () => string[], data: () => object): void {
    for (const line of this.flags.json ? [visibleJson(JSON.stringify(data()))] : lines().map(visible))
      this.pending += `${line}\n`;
    if (this.pending.length > FULL) this.flush();
  }

  flush(): void {
    print(1, this.pending);
    this.pending = '';
  }
}
