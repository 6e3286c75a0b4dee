import { wrongCall } from '../failures';
import type { Secret } from '../secret';

export interface PgpSettings {
  /** Private keys. The input must be encrypted to one of them. */
  decrypt?: Secret[];
  /** Public keys. The input must be signed by one of them. */
  verify?: Secret[];
  /** Public keys. Each of them can open the outputs. */
  encrypt?: Secret[];
  /** Private keys that sign the outputs. */
  sign?: Secret[];
  passphrase?: Secret;
  armor?: boolean;
}

export const unsealsInput = (pgp: PgpSettings): boolean => Boolean(pgp.decrypt ?? pgp.verify);
export const sealsOutputs = (pgp: PgpSettings): boolean => Boolean(pgp.encrypt ?? pgp.sign);

/** The name of what is inside a PGP file. */
export const plainName = (name: string): string => name.replace(/(?<=[^/\\])\.(?:pgp|gpg|asc)$/i, '');

/** What the default name of an output gains. */
export function sealedEnding(pgp: PgpSettings): string {
  if (!sealsOutputs(pgp)) return '';
  return pgp.armor ? '.asc' : '.pgp';
}

/** A name that ends in .gz is enough to pack a file, so a user may expect as much of .pgp, and send it in the clear. */
export function checkSealedName(path: string, pgp: PgpSettings): void {
  if (sealsOutputs(pgp) || !/\.(?:pgp|gpg)$/i.test(path)) return;
  const hint = 'give --encrypt KEY, or pgp.encrypt in a route; or choose another name';
  throw wrongCall('pgp-missing', `${path} would not be encrypted, in spite of its name`, hint);
}
