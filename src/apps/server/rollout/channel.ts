// Where bundles are published: a folder, or a web server in front of one. It holds VERSION.bundle for each version,
// and a file `latest` that names one. Nothing in it is trusted.
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode, wrongCall, serviceFailure } from '../../../node/failures';
import { savedText, secretText, type Secret } from '../../../node/secret';
import { isVersion, LARGEST_BUNDLE } from './bundle';

export const LATEST = 'latest';
export const bundleName = (version: string): string => `${version}.bundle`;
export const isUrl = (place: string): boolean => /^https?:\/\//i.test(place);

const TIMEOUT_MILLISECONDS = 120_000;
const LONGEST_POINTER = 200;

class Unavailable extends Error {}

export class Channel {
  /** Without the query, which may hold a secret. */
  readonly place: string;

  constructor(
    private readonly settings: { from: string; token?: Secret },
    private readonly signal?: AbortSignal,
  ) {
    const { from } = settings;
    if (isUrl(from) && (!URL.canParse(from) || new URL(from).username)) {
      throw wrongCall('invalid-configuration', 'rollout.from is not an address without a user', 'use rollout.token');
    }
    this.place = isUrl(from) ? from.replace(/\/?(?:[?#].*)?$/s, '') : from;
  }

  async latest(): Promise<string> {
    const version = savedText(await this.read(LATEST, LONGEST_POINTER)).trim();
    if (isVersion(version)) return version;
    throw serviceFailure('bundle-unavailable', `${LATEST} in ${this.place} names no version`, 'pack again');
  }

  bundle(version: string): Promise<Buffer> {
    return this.read(bundleName(version), LARGEST_BUNDLE);
  }

  private async read(name: string, most: number): Promise<Buffer> {
    const { from, token } = this.settings;
    const authorization = token && `Bearer ${secretText(token, 'the token for bundles')}`;
    try {
      if (isUrl(from)) return await this.download(name, most, authorization);
      if ((await stat(join(from, name))).size > most) throw new Unavailable('it is too large');
      return await readFile(join(from, name));
    } catch (error) {
      const { cause, name: kind, message } = error as Error;
      const why = error instanceof Unavailable ? message : (errorCode(cause ?? error) ?? kind);
      const hint = 'check rollout.from, and that the bundle is published there';
      throw serviceFailure('bundle-unavailable', `cannot get ${name} from ${this.place} (${why})`, hint);
    }
  }

  private async download(name: string, most: number, authorization: string | undefined): Promise<Buffer> {
    const stopper = new AbortController();
    const stop = (): void => stopper.abort(new Unavailable('it took too long'));
    const timer = setTimeout(stop, TIMEOUT_MILLISECONDS);
    this.signal?.addEventListener('abort', stop);
    try {
      const url = `${this.place}/${encodeURIComponent(name)}${new URL(this.settings.from).search}`;
      const headers = { 'cache-control': 'no-cache', ...(authorization && { authorization }) };
      const response = await fetch(url, { headers, signal: stopper.signal });
      if (!response.ok) throw new Unavailable(`status ${response.status}`);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        if ((size += chunk.length) > most) throw new Unavailable('it is too large');
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener('abort', stop);
      // Lets go of an answer that was not read.
      stop();
    }
  }
}
