import { exists } from '../../shared/durable';
import type { SftpSettings } from '../configuration/configuration';
import type { Outbox, OutgoingFile } from '../folders/boxes';
import { readUpload, saveUpload, type Upload } from '../state/uploads';
import { Connection } from './connection';
import { deliveryUnknown, Transfer } from './transfer';

const NO_RENAMES = 'if the server allows no hidden names or no renames, set upload to "direct"';

/** Uploads under a hidden name and then renames, or else under the final name. */
export class SftpOutbox implements Outbox {
  readonly place: string;
  private readonly connection: Connection;
  private readonly direct: boolean;

  constructor(settings: SftpSettings) {
    this.connection = new Connection(settings);
    this.place = this.connection.place;
    this.direct = settings.upload === 'direct';
  }

  has(name: string): Promise<boolean> {
    return this.connection.use(`look for ${name}`, async (folder) => !!(await folder.stat(name)));
  }

  async stage(outgoing: OutgoingFile): Promise<void> {
    const upload = readUpload(outgoing.progress) ?? { step: 'waiting' };
    if (this.direct && upload.step === 'waiting') return saveUpload(outgoing.progress, upload);
    await this.advance(`upload ${outgoing.name}`, outgoing, upload, (transfer) => transfer.stage());
  }

  async publish(outgoing: OutgoingFile, overwrite: boolean): Promise<void> {
    // It moves to the archive only once it is delivered.
    if (!exists(outgoing.path)) return;
    // A job that was staged before uploads were recorded may have come as far as its rename.
    const upload = readUpload(outgoing.progress) ?? { step: 'renaming' };
    const action = `deliver ${outgoing.name}`;
    return this.advance(action, outgoing, upload, (transfer) => transfer.publish(this.direct, overwrite));
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async advance(
    action: string,
    outgoing: OutgoingFile,
    upload: Upload,
    work: (transfer: Transfer) => Promise<void>,
  ): Promise<void> {
    const { place } = this;
    if (upload.step === 'delivered') return;
    if (upload.step === 'unknown') throw deliveryUnknown(outgoing.run, upload, place);
    const hint = this.direct ? undefined : NO_RENAMES;
    await this.connection.use(action, (folder) => work(new Transfer(folder, place, outgoing, upload)), hint);
  }
}
