// One output's way to a server. A partner may take a file, or clear it away, at any moment and without a trace. So an
// output counts as delivered only on the server's word or on seeing it there, and is sent again only while our own
// unfinished copy is still there. In every other case a person must ask the partner.
import { statSync } from 'node:fs';
import { serviceFailure } from '../../../../node/failures';
import { partName, exists } from '../../shared/durable';
import type { SftpSettings } from '../configuration/configuration';
import type { OutgoingFile, Outbox } from '../folders/boxes';
import { nameTaken } from '../folders/local-boxes';
import { saveUpload, readUpload, type Upload } from '../state/uploads';
import { Connection } from './connection';
import { falseIfRefused, isRefusal, type RemoteFile, type RemoteFolder } from './remote-folder';

export function deliveryUnknown(run: string, { name, reason }: Upload, place: string): Error {
  const message = `${name} may or may not have reached ${place}: ${reason}`;
  const hint = `ask the server's owner; then run flatwright serve --arrived ${run}, or --resend ${run}`;
  return serviceFailure('delivery-unknown', message, hint);
}

export class Transfer {
  private readonly part: string;

  constructor(
    private readonly folder: RemoteFolder,
    private readonly place: string,
    private readonly outgoing: OutgoingFile,
    private upload: Upload,
  ) {
    this.part = partName(outgoing.key);
  }

  private get size(): number {
    return statSync(this.outgoing.path).size;
  }

  /** Leaves the whole output under its hidden name. */
  async stage(): Promise<void> {
    const { step } = this.upload;
    if (step === 'writing' || step === 'uploaded') {
      const when = step === 'writing' ? 'after its upload was cut short' : 'before it was renamed';
      if (!(await this.folder.stat(this.part))) await this.hold(`its hidden copy went from the server ${when}`);
      if (step === 'uploaded') return;
    }
    await this.write(this.part, {});
    const copy = await this.folder.stat(this.part);
    if (!copy) await this.hold('the server took it under its hidden name, and so needs "upload": "direct"');
    if (!this.isWhole(copy!)) throw new Error('only part of it arrived');
    await this.record({ step: 'uploaded' });
  }

  /** An upload that is under way ends in the manner in which it began. */
  async publish(direct: boolean, overwrite: boolean): Promise<void> {
    const isDirect = this.upload.step === 'waiting' ? direct : this.upload.direct;
    await (isDirect ? this.writeDirectly(overwrite) : this.rename(overwrite));
    await this.record({ step: 'delivered' });
  }

  private async writeDirectly(overwrite: boolean): Promise<void> {
    const { name } = this.outgoing;
    const { step, replaces } = this.upload;
    // A folder that may only be written to tells nothing, and then a file in it can only be overwritten.
    const looking = this.folder.stat(name);
    const there = (await (overwrite ? looking.catch(falseIfRefused) : looking)) || undefined;
    if (step === 'writing') {
      // It may be whole and yet never have been closed, which is what such a server waits for.
      if (this.hasArrived(there)) await this.hold('all of it is there, but the server did not confirm its end');
      const isUnfinished = there && there.stamp !== replaces && there.size! < this.size;
      if (!isUnfinished) await this.hold('its upload was cut short, and the server does not show it');
    } else if (there && !overwrite && !(step === 'opening' && there.size === 0)) throw nameTaken(name, this.place);
    await this.write(name, { direct: true, replaces: there?.stamp });
  }

  private async write(name: string, facts: Omit<Upload, 'step'>): Promise<void> {
    // What was sent at an earlier try stays on record. An empty file is whole as soon as it is opened.
    const wasBegun = this.upload.step === 'writing';
    if (!wasBegun) await this.record({ ...facts, step: this.size === 0 ? 'writing' : 'opening' });
    let isOpen = false;
    try {
      await this.folder.upload(this.outgoing.path, name, () => {
        isOpen = true;
        return this.record({ ...facts, step: 'writing' });
      });
    } catch (error) {
      if (isRefusal(error) && isOpen) await this.withdraw(name);
      else if (isRefusal(error) && !wasBegun) await this.record({ step: 'waiting' });
      throw error;
    }
  }

  private async rename(overwrite: boolean): Promise<void> {
    const { folder, part } = this;
    const { name, key } = this.outgoing;
    const aside = partName(`${key}-old`);
    if (this.upload.step !== 'renaming') await this.stage();
    if (this.upload.step !== 'renaming' || (await folder.stat(part))) {
      const earlier = await folder.stat(name);
      if (earlier && !overwrite) throw nameTaken(name, this.place);
      await this.record({ step: 'renaming', replaces: earlier?.stamp ?? this.upload.replaces });
      try {
        if (!earlier || !(await folder.replace(part, name))) {
          // The earlier file is only moved aside, so that it can come back.
          if (earlier) await folder.rename(name, aside);
          await folder.rename(part, name);
        }
      } catch (error) {
        if (!isRefusal(error)) throw error;
        // A server that renames by copying may fail when the copy is made.
        if (!this.hasArrived(await folder.stat(name))) throw await this.undoRename(aside).then(() => error);
        await folder.remove(part).catch(falseIfRefused);
      }
    } else if (!this.hasArrived(await folder.stat(name))) {
      await this.hold('its rename was not confirmed, and the server shows it under neither name');
    }
    if (this.upload.replaces) await folder.remove(aside).catch(falseIfRefused);
  }

  private async undoRename(aside: string): Promise<void> {
    const { folder } = this;
    if (this.upload.replaces && (await folder.stat(aside))) await folder.rename(aside, this.outgoing.name);
    await this.record({ step: 'uploaded' });
    await this.withdraw(this.part);
  }

  /** A copy that we have deleted ourselves has not been taken, so the output can safely be sent again. */
  private async withdraw(name: string): Promise<void> {
    if (await this.folder.remove(name).catch(falseIfRefused)) await this.record({ step: 'waiting' });
  }

  private isWhole({ size = this.size }: RemoteFile): boolean {
    return size === this.size;
  }

  private hasArrived(file: RemoteFile | undefined): boolean {
    return file?.size === this.size && file.stamp !== this.upload.replaces;
  }

  private record(upload: Upload): Promise<void> {
    return saveUpload(this.outgoing.progress, (this.upload = upload));
  }

  private async hold(reason: string): Promise<never> {
    await this.record({ step: 'unknown', name: this.outgoing.name, reason });
    throw deliveryUnknown(this.outgoing.run, this.upload, this.place);
  }
}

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
