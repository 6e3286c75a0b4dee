// A bundle is a line "flatwright-bundle FORMAT KEY SIGNATURE", a line of JSON that lists the files, and then their
// bytes as one gzip stream. The signature covers all but itself, and is checked before anything else is parsed.
import { createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Fault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import { ifPossible, wrongCall, wrongInput } from '../../../node/failures';
import { fingerprintOf } from './keys';

export interface Release {
  version: string;
  /** Orders the bundles of a channel. */
  created: string;
}

export interface Bundle extends Release {
  /** By their paths within the folder of templates, with `/`. */
  files: Map<string, Buffer>;
}

interface Manifest extends Release {
  files: { path: string; size: number }[];
}

const FORMAT_VERSION = '1';
const FIRST_LINE = /^(flatwright-bundle (\d+) )(?:([\da-f]{32}) ([\da-f]{128})\n)?/;

/** Of a bundle, and of its files together. Both are held in memory. */
export const LARGEST_BUNDLE = 512 * 1024 * 1024;

/** It names a file and a folder on every system. */
export const isVersion = (text: string): boolean => /^\w(?:[\w.+-]{0,62}\w)?$/.test(text);

export function checkVersion(version: string): void {
  if (isVersion(version)) return;
  const hint = 'use up to 64 letters, digits and . + - _, as in 2026.03.1';
  throw wrongCall('invalid-option', `${quoted(version)} cannot be a version`, hint);
}

/** It stays within its folder on every system, and is not hidden. */
export const isBundlePath = (path: string): boolean =>
  path.split('/').every((name) => /^[^.\\:\0][^\\:\0]*$/.test(name));

export function sealBundle({ version, created, files }: Bundle, privateKey: KeyObject): Buffer {
  const manifest: Manifest = {
    version,
    created,
    files: [...files].map(([path, { length }]) => ({ path, size: length })),
  };
  const head = `flatwright-bundle ${FORMAT_VERSION} ${fingerprintOf(createPublicKey(privateKey))}`;
  const body = [Buffer.from(`${JSON.stringify(manifest)}\n`), gzipSync(Buffer.concat([...files.values()]))];
  const signature = sign(null, Buffer.concat([Buffer.from(head), ...body]), privateKey).toString('hex');
  return Buffer.concat([Buffer.from(`${head} ${signature}\n`), ...body]);
}

function verifiedBody(bytes: Buffer, trusted: KeyObject[]): { body: Buffer; signedBy: string } {
  const [line, start, format, signedBy, signature] = FIRST_LINE.exec(bytes.toString('latin1', 0, 300)) ?? [];
  if (format !== undefined && format !== FORMAT_VERSION) {
    const message = `it has format ${format}, but this Flatwright knows only ${FORMAT_VERSION}`;
    throw new Fault('bundle-invalid', message, { hint: 'upgrade Flatwright' });
  }
  const hint = 'publish it again with flatwright templates pack, and copy it in binary mode';
  if (!signedBy) throw new Fault('bundle-invalid', 'it is not a bundle of templates', { hint });
  const key = trusted.find((each) => fingerprintOf(each) === signedBy);
  if (!key) {
    const message = `it is signed by the key ${signedBy}, which is not trusted`;
    throw new Fault('bundle-signature', message, { hint: 'if that key is yours, add its .pub file to the keys' });
  }
  const body = bytes.subarray(line!.length);
  const signed = Buffer.concat([Buffer.from(start + signedBy), body]);
  if (verify(null, signed, key, Buffer.from(signature!, 'hex'))) return { body, signedBy };
  throw new Fault('bundle-signature', 'its signature does not hold, so it was altered or cut off', { hint });
}

function unpack(body: Buffer): Bundle | undefined {
  const end = body.indexOf('\n');
  const { version, created, files: listed } = JSON.parse(body.toString('utf8', 0, end)) as Manifest;
  const content = gunzipSync(body.subarray(end + 1), { maxOutputLength: LARGEST_BUNDLE });
  let position = 0;
  const files = new Map(listed.map(({ path, size }) => [path, content.subarray(position, (position += size))]));
  const sound = isVersion(version) && position === content.length && [...files.keys()].every(isBundlePath);
  return sound ? { version, created, files } : undefined;
}

/** Throws a `DataError` unless a trusted key has signed these very bytes. */
export function openBundle(name: string, bytes: Buffer, trusted: KeyObject[]): Bundle & { signedBy: string } {
  try {
    const { body, signedBy } = verifiedBody(bytes, trusted);
    const bundle = ifPossible(() => unpack(body));
    if (bundle) return { ...bundle, signedBy };
    throw new Fault('bundle-invalid', 'it is signed, but was not made by flatwright templates pack');
  } catch (error) {
    throw error instanceof Fault ? wrongInput(name, error) : error;
  }
}

/** What a bundle says of itself, unverified. */
export function claimedCreation(bytes: Buffer): string | undefined {
  return /"created":"([^"]+)"/.exec(bytes.toString('latin1', 0, 1000))?.[1];
}
