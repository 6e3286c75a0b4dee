import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { exists, namesIn, writeDurably } from '../../shared/durable';

const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;

/** The content that each route has converted: a file for each digest, which names the run. */
export class Digests {
  private readonly folder: string;

  constructor(state: string) {
    this.folder = join(state, 'digests');
  }

  path(route: string, digest: string): string {
    return join(this.folder, route, digest);
  }

  async runOf(route: string, digest: string): Promise<string | undefined> {
    return exists(this.path(route, digest)) ? readFile(this.path(route, digest), 'utf8') : undefined;
  }

  add(route: string, digest: string, run: string): Promise<void> {
    return writeDurably(this.path(route, digest), run);
  }

  async forgetOlder(days: number): Promise<void> {
    for (const route of await namesIn(this.folder)) {
      for (const digest of await namesIn(join(this.folder, route))) {
        const stats = await stat(this.path(route, digest)).catch(() => undefined);
        if (stats && Date.now() - stats.mtimeMs > days * DAY_MILLISECONDS) await rm(this.path(route, digest));
      }
    }
  }
}
