// The bundles on one machine. Each is unpacked into a folder of its own, which then never changes, and one small file
// says which is in use. Replacing that file is the switch.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Fault } from '../../../base/diagnostics/fault';
import { systemFailure, wrongCall, wrongInput } from '../../../node/failures';
import type { Secret } from '../../../node/secret';
import { exists, makeFolder, namesIn, writeDurably, readState, writeState } from '../shared/durable';
import { Lock } from '../shared/lock';
import { checkVersion, openBundle, type Release } from './bundle';
import { bundleName, Channel } from './channel';
import type { BundleExamination } from './examine';
import { readPublicKey } from './keys';

export interface RolloutSettings {
  /** A folder or a URL. */
  from: string;
  keys: Secret[];
  token?: Secret;
  pollSeconds: number;
}

/** What an installation needs of the service's configuration. */
interface Configuration extends Pick<BundleExamination, 'limits' | 'plugins'> {
  folders: { state: string };
  rollout?: RolloutSettings;
}

export interface Selection {
  current?: Release;
  /** Those that were in use before, the last first. */
  earlier: Release[];
  /** The newest that was ever in use. */
  newest?: Release;
  /** A pin keeps out every other version; a rollback, all up to the newest. */
  hold?: 'pinned' | 'rolled-back';
}

const KEPT = 5;
/** For about a minute, while the service or a command makes another change. */
const LOCK_TRIES = 600;

export class Installation {
  private readonly root: string;
  private readonly settings: RolloutSettings;
  private readonly channel: Channel;

  constructor(
    private readonly configuration: Configuration,
    private readonly examine: (examination: BundleExamination) => Promise<unknown>,
    signal?: AbortSignal,
  ) {
    const hint = 'add "rollout": { "from": FOLDER_OR_URL, "keys": ["file:NAME.pub"] }';
    if (!configuration.rollout) throw wrongCall('invalid-configuration', 'the configuration has no rollout', hint);
    this.settings = configuration.rollout;
    this.root = join(configuration.folders.state, 'templates');
    this.channel = new Channel(this.settings, signal);
  }

  selection(): Selection {
    const path = join(this.root, 'selection.json');
    return exists(path) ? readState(path) : { earlier: [] };
  }

  folderOf(version: string): string {
    return join(this.root, 'versions', version);
  }

  /** Switches to the channel's latest bundle, unless there is a hold. */
  async pull(): Promise<Selection> {
    if (this.selection().hold === 'pinned') return this.selection();
    const latest = await this.channel.latest();
    const isSettled = ({ current, newest, hold }: Selection): boolean =>
      hold === 'pinned' || latest === (hold ? newest : current)?.version;
    if (isSettled(this.selection())) return this.selection();
    return this.change(async (selection) => {
      if (isSettled(selection)) return selection;
      const release = await this.obtain(latest, selection);
      const { newest } = selection;
      if (!newest || release.created >= newest.created) return this.switched(selection, release, undefined);
      // Whoever can write to the channel could otherwise bring back any bundle that was ever signed.
      const message = `it is older than ${newest.version}, which this machine has had`;
      const hint = 'pack its templates again as a new version, or pin it';
      throw wrongInput(bundleName(latest), new Fault('bundle-stale', message, { hint }));
    });
  }

  /** Without a version, the current one. */
  pin(version?: string): Promise<Selection> {
    return this.change(async (selection) => {
      const wanted = version ?? selection.current?.version;
      if (wanted === undefined) throw wrongCall('no-bundle', 'no bundle is in use yet', 'name a version');
      checkVersion(wanted);
      return this.switched(selection, await this.obtain(wanted, selection), 'pinned');
    });
  }

  /** The next pull goes to the latest bundle, also after a rollback. */
  unpin(): Promise<Selection> {
    return this.change(async (selection) => ({ ...selection, hold: undefined }));
  }

  rollBack(): Promise<Selection> {
    return this.change(async (selection) => {
      const [previous] = selection.earlier;
      if (!previous) throw wrongCall('no-bundle', 'this machine has no earlier bundle', 'pin a version by its name');
      return this.switched({ ...selection, current: undefined }, previous, selection.hold ?? 'rolled-back');
    });
  }

  /** Whatever `decide` throws leaves the selection as it was. */
  private async change(decide: (selection: Selection) => Promise<Selection>): Promise<Selection> {
    let lock: Lock | undefined;
    try {
      await makeFolder(this.configuration.folders.state, 0o700);
      lock = await Lock.take(this.root, LOCK_TRIES);
      await this.removeUnused();
      const selection = await decide(this.selection());
      await writeState(join(this.root, 'selection.json'), selection);
      return selection;
    } catch (error) {
      throw systemFailure(error, `use ${this.root}`);
    } finally {
      lock?.release();
    }
  }

  /** Old versions, refused ones, and what a kill left half unpacked. */
  private async removeUnused(): Promise<void> {
    const { current, earlier } = this.selection();
    for (const name of await namesIn(this.folderOf(''))) {
      if ([current, ...earlier].some((release) => release?.version === name)) continue;
      await rm(this.folderOf(name), { recursive: true, force: true });
    }
  }

  private async obtain(version: string, { current, earlier }: Selection): Promise<Release> {
    const known = [current, ...earlier].find((release) => release?.version === version);
    if (known) return known;
    const keys = this.settings.keys.map(readPublicKey);
    const bundle = openBundle(bundleName(version), await this.channel.bundle(version), keys);
    if (bundle.version !== version) {
      const fault = new Fault('bundle-invalid', `it is signed as version ${bundle.version}`, {
        hint: 'do not rename it',
      });
      throw wrongInput(bundleName(version), fault);
    }
    for (const [path, content] of bundle.files) await writeDurably(join(this.folderOf(version), path), content);
    return { version, created: bundle.created };
  }

  /** The cases run here too, since this machine may have another Flatwright than the one that packed them. */
  private async switched(selection: Selection, release: Release, hold: Selection['hold']): Promise<Selection> {
    const { current, earlier, newest } = selection;
    const { limits, plugins } = this.configuration;
    await this.examine({ folder: this.folderOf(release.version), limits, plugins });
    const others = [current ?? [], earlier].flat().filter(({ version }) => version !== release.version);
    const isNewest = !newest || release.created > newest.created;
    return { current: release, earlier: others.slice(0, KEPT), newest: isNewest ? release : newest, hold };
  }
}
