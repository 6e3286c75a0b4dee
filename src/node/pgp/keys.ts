import type { Key, PrivateKey } from 'openpgp';
import { wrongCall, missingPackage, optionalPackage } from '../failures';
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

/** A partner's clock may be this far ahead of ours. */
export const SKEW_MINUTES = 5;
export const latestNow = (): Date => new Date(Date.now() + SKEW_MINUTES * 60_000);

const ARMORED_KEY = /-----BEGIN PGP \w+ KEY BLOCK-----[^]*?-----END PGP \w+ KEY BLOCK-----/g;

async function parseKeys(secret: Secret, role: string): Promise<Key[]> {
  const { readKeys } = loadOpenPgp();
  const bytes = secretBytes(secret, role);
  // The library reads only the first of several blocks.
  const blocks = savedText(bytes).match(ARMORED_KEY);
  const reads = blocks?.map((armoredKeys) => readKeys({ armoredKeys })) ?? [readKeys({ binaryKeys: bytes })];
  // The library's reason is left out, since it can quote the key.
  let reason = '';
  const keys = (await Promise.all(reads).catch((error: Error) => ((reason = error.message), []))).flat();
  if (keys.length > 0) return keys;
  if (/unknown curve/i.test(reason))
    throw wrongCall('pgp-key', `${role} is on a curve that is not supported`, 'use an RSA, Curve25519 or NIST key');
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

/** A key that has expired, is revoked or is not supported is a mistake in the call, and must not be blamed on the data. */
export function unusableKey(key: Key, { message }: Error, hint = 'replace it with a current one'): Error {
  const name = `the key ${key.getFingerprint().toUpperCase()}`;
  const curves = new Set(key.getKeys().flatMap((each) => each.getAlgorithmInfo().curve ?? []));
  const curved = curves.size > 0 ? `${name}, on the curve ${[...curves].join(' and ')},` : name;
  // The library needs this package for some curves, and does not install it.
  if (message.includes('eckey-utils')) return missingPackage('eckey-utils', curved);
  return wrongCall('pgp-key', `${/curve/i.test(message) ? curved : name} cannot be used (${message})`, hint);
}

async function checkUsable(keys: Key[] | undefined, use: 'getEncryptionKey' | 'getSigningKey'): Promise<void> {
  for (const key of keys ?? []) {
    await key[use]().catch((error: Error) => Promise.reject(unusableKey(key, error)));
  }
}

/** One key for each fingerprint, with all that any copy knows: a revocation or a renewal counts wherever it stands. */
async function merged<Kind extends Key>(keys: Kind[] | undefined, all: Key[]): Promise<Kind[] | undefined> {
  const found = new Map<string, Kind>();
  for (const key of keys ?? []) {
    if (found.has(key.getFingerprint())) continue;
    // Private copies come first, so that a subkey arrives with its secret.
    const copies = [...keys!, ...all].filter((copy) => copy !== key && copy.getFingerprint() === key.getFingerprint());
    let whole: Key = key;
    for (const copy of new Set(copies)) {
      const hasSecrets = keys!.includes(copy as Kind) && key.isPrivate();
      whole = await whole.update(hasSecrets ? copy : copy.toPublic(), latestNow());
    }
    // A subkey of which only the public half was given cannot decrypt or sign.
    if (key.isPrivate()) whole.subkeys = whole.subkeys.filter(({ keyPacket }) => 'privateParams' in keyPacket);
    found.set(key.getFingerprint(), whole as Kind);
  }
  return keys && [...found.values()];
}

export async function loadKeys(pgp: PgpSettings): Promise<Keys> {
  const read = async (secrets: Secret[] | undefined, role: string): Promise<Key[] | undefined> =>
    secrets && (await Promise.all(secrets.map((secret) => parseKeys(secret, role)))).flat();
  const readPrivate = async (secrets: Secret[] | undefined, role: string): Promise<PrivateKey[] | undefined> => {
    const keys = await read(secrets, role);
    return keys && Promise.all(keys.map((key) => unlock(key, role, pgp.passphrase)));
  };
  const readPublic = async (secrets: Secret[] | undefined, role: string): Promise<Key[] | undefined> =>
    (await read(secrets, role))?.map((key) => key.toPublic());
  const decrypt = await readPrivate(pgp.decrypt, 'the key to decrypt with');
  const verify = await readPublic(pgp.verify, 'the key to verify with');
  const encrypt = await readPublic(pgp.encrypt, 'the key to encrypt to');
  const sign = await readPrivate(pgp.sign, 'the key to sign with');
  const all = [decrypt, verify, encrypt, sign].flatMap((each): Key[] => each ?? []);
  const keys = {
    decrypt: await merged(decrypt, all),
    verify: await merged(verify, all),
    encrypt: await merged(encrypt, all),
    sign: await merged(sign, all),
    armor: pgp.armor,
  };
  await checkUsable(keys.encrypt, 'getEncryptionKey');
  await checkUsable(keys.sign, 'getSigningKey');
  return keys;
}
