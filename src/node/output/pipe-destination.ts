import { closeSync } from 'node:fs';
import { writePipe } from '../descriptors';
import { ifPossible, systemFailure } from '../failures';
import { isGzipName } from '../gzip';
import type { Destination } from './destination';

const HELD_BACK = 8 * 1024 * 1024;

/** Standard output, a pipe or a device. Its first bytes are held back, so that a small run that fails sends none. */
export class PipeDestination implements Destination {
  readonly gzip: boolean;
  leaked = false;
  private held: Uint8Array[] = [];
  private size = 0;

  constructor(
    readonly name: string,
    private readonly descriptor: number,
    private owned: boolean,
  ) {
    this.gzip = isGzipName(name);
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (this.size <= HELD_BACK) return void this.held.push(Buffer.from(bytes));
    await this.flush();
    await this.send(bytes);
  }

  end(): void {
    // What is held back waits for the end of the whole run.
  }

  async flush(): Promise<void> {
    if (this.held.length > 0) await this.send(Buffer.concat(this.held.splice(0)));
  }

  settle(): void {
    if (this.owned) ifPossible(() => closeSync(this.descriptor));
    this.owned = false;
  }

  discard(): void {
    this.held = [];
  }

  private async send(bytes: Uint8Array): Promise<void> {
    const before = this.leaked;
    this.leaked = true;
    try {
      await writePipe(this.descriptor, bytes);
    } catch (error) {
      this.leaked = before;
      throw systemFailure(error, `write ${this.name}`);
    }
  }
}
