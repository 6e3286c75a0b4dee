import { stat } from 'node:fs/promises';
import type { SftpSettings } from '../configuration/configuration';
import type { Outbox, OutgoingFile } from '../folders/boxes';
import { nameTaken } from '../folders/local-boxes';
import { partName } from '../../shared/durable';
import { Connection } from './connection';

/** Uploads under a hidden name, and then renames. Once that name is gone, the output has been delivered. */
export class SftpOutbox implements Outbox {
  readonly place: string;
  private readonly connection: Connection;

  constructor(settings: SftpSettings) {
    this.connection = new Connection(settings);
    this.place = this.connection.place;
  }

  has(name: string): Promise<boolean> {
    return this.connection.use(
      `look for ${name}`,
      async (client) => !!(await client.exists(this.connection.path(name))),
    );
  }

  stage({ path, name, key }: OutgoingFile): Promise<void> {
    const part = this.connection.path(partName(key));
    return this.connection.use(`upload ${name}`, async (client) => {
      await client.put(path, part);
      if ((await client.stat(part)).size !== (await stat(path)).size) throw new Error('only part of it arrived');
    });
  }

  publish({ name, key }: OutgoingFile, overwrite: boolean): Promise<void> {
    const [part, target] = [this.connection.path(partName(key)), this.connection.path(name)];
    return this.connection.use(`rename the upload to ${name}`, async (client) => {
      if (!(await client.exists(part))) return;
      if (await client.exists(target)) {
        if (!overwrite) throw nameTaken(name, this.place);
        // Not every server can rename over a file.
        await client.delete(target);
      }
      await client.rename(part, target);
    });
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
