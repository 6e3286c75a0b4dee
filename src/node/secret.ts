import { readFileSync } from 'node:fs';
import { errorCode, wrongCall } from './failures';

/** Where a secret is: `env:NAME`, `file:PATH` or a bare path. Only this, never the secret, is stored or shown. */
export type Secret = string;

/** `role` is such as "the passphrase". The place is not named, since it may be a secret given in its stead. */
export function secretBytes(secret: Secret, role: string): Buffer {
  if (secret.startsWith('env:')) {
    const value = process.env[secret.slice('env:'.length)];
    if (value) return Buffer.from(value);
    throw wrongCall('missing-secret', `the environment variable for ${role} is not set`, 'set it, or name a file');
  }
  try {
    return readFileSync(secret.replace(/^file:/, ''));
  } catch (error) {
    const hint = 'check the path and the rights on the file; for an environment variable, write env:NAME';
    throw wrongCall('missing-secret', `cannot read the file for ${role} (${errorCode(error)})`, hint);
  }
}

/** Notepad may add a byte-order mark, and PowerShell's `>` writes UTF-16. */
export function savedText(bytes: Buffer): string {
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8').replace(/^\ufeff/, '');
}

/** Without the line end that an editor adds. */
export function secretText(secret: Secret, role: string): string {
  return savedText(secretBytes(secret, role)).replace(/\r?\n$/, '');
}
