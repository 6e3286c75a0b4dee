import type { Key, PrivateKey } from 'openpgp';
import { wrongCall } from '../failures';
import { optionalPackage } from '../optional-package';
import { savedText, secretBytes, secretText, type Secret } from '../secret';
import type { PgpSettings } from './settings';

export const loadOpenPgp = (): typeof import('openpgp') =>
  optionalPackage('openpgp@6', 'OpenPGP', () => require('openpgp'));

export interface Keys {
  decrypt?: PrivateKey[];
  verify?: Key[];
  encrypt?: Key[];
  sign?: PrivateKey[];
  armor?: boolean;
}

const ARMORED_KEY = /-----BEGIN PGP \w+ KEY BLOCK-----[^]*?-----END PGP \w+ KEY BLOCK-----/g;

async function parseKeys(secret: Secret, role: string): Promise<Key[]> {
  const { readKeys } = loadOpenPgp();
  const bytes = secretBytes(secret, role);
  // The library reads only the first of several blocks.
  const blocks = savedText(bytes).match(ARMORED_KEY);
  const reads = blocks?.map((armoredKeys) => readKeys({ armoredKeys })) ?? [readKeys({ binaryKeys: bytes })];
  // The library's reason is left out, since it can quote the key.
  const keys = (await Promise.all(reads).catch(() => [])).flat();
  if (keys.length > 0) return keys;
  throw wrongCall('pgp-key', `${role} is not an OpenPGP key`, 'export it with gpg --export or --export-secret-keys');
}

async function unlock(key: Key, role: string, passphrase: Secret | undefined): Promise<PrivateKey> {
  if (!key.isPrivate()) throw wrongCall('pgp-key', `${role} is public`, 'export it with gpg --export-secret-keys');
  if (key.isDecrypted()) return key;
  if (passphrase === undefined) {
    throw wrongCall('pgp-key', `${role} needs a passphrase`, 'give --passphrase, or pgp.passphrase in a route');
  }
  const unlocking = loadOpenPgp().decryptKey({ privateKey: key, passphrase: secretText(passphrase, 'the passphrase') });
  return unlocking.catch(() => Promise.reject(wrongCall('pgp-key', `the passphrase does not unlock ${role}`)));
}

/** An expired or revoked key is a mistake in the call, and must not be blamed on the data. */
async function checkUsable(keys: Key[] | undefined, use: 'getEncryptionKey' | 'getSigningKey'): Promise<void> {
  for (const key of keys ?? []) {
    await key[use]().catch(({ message }: Error) => {
      const name = key.getFingerprint().toUpperCase();
      throw wrongCall('pgp-key', `the key ${name} cannot be used (${message})`, 'replace it with a current one');
    });
  }
}

export async function loadKeys(pgp: PgpSettings): Promise<Keys> {
  const read = async (secrets: Secret[] | undefined, role: string): Promise<Key[] | undefined> =>
    secrets && (await Promise.all(secrets.map((secret) => parseKeys(secret, role)))).flat();
  const readPrivate = async (secrets: Secret[] | undefined, role: string): Promise<PrivateKey[] | undefined> => {
    const keys = await read(secrets, role);
    return keys && Promise.all(keys.map((key) => unlock(key, role, pgp.passphrase)));
  };
  const keys = {
    decrypt: await readPrivate(pgp.decrypt, 'the key to decrypt with'),
    verify: await read(pgp.verify, 'the key to verify with'),
    encrypt: await read(pgp.encrypt, 'the key to encrypt to'),
    sign: await readPrivate(pgp.sign, 'the key to sign with'),
    armor: pgp.armor,
  };
  await checkUsable(keys.encrypt, 'getEncryptionKey');
  await checkUsable(keys.sign, 'getSigningKey');
  return keys;
}
