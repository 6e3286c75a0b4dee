// Bundles are signed with Ed25519, which Node has built in. Keys are PEM files, as OpenSSL also makes them.
import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { attempt, ifPossible, wrongCall } from '../../../node/failures';
import { savedText, secretBytes, type Secret } from '../../../node/secret';

const hint = 'make a pair with flatwright templates keygen NAME';

export function fingerprintOf(publicKey: KeyObject): string {
  const encoded = publicKey.export({ type: 'spki', format: 'der' });
  return createHash('sha256').update(encoded).digest('hex').slice(0, 32);
}

/** Writes NAME.key and NAME.pub, and gives their fingerprint. */
export function writeKeyPair(name: string): string {
  const [privateFile, publicFile] = [`${name}.key`, `${name}.pub`];
  const taken = [privateFile, publicFile].find((file) => existsSync(file));
  if (taken) throw wrongCall('output-exists', `${taken} exists already`, 'choose another name');
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  attempt(`write ${privateFile}`, () => {
    writeFileSync(privateFile, privateKey.export({ type: 'pkcs8', format: 'pem' }), { flag: 'wx', mode: 0o600 });
    writeFileSync(publicFile, publicKey.export({ type: 'spki', format: 'pem' }), { flag: 'wx' });
  });
  return fingerprintOf(publicKey);
}

export function readPrivateKey(secret: Secret): KeyObject {
  const text = savedText(secretBytes(secret, 'the key to sign bundles with'));
  const key = ifPossible(() => createPrivateKey(text));
  if (key?.asymmetricKeyType === 'ed25519') return key;
  throw wrongCall('bundle-key', 'the key to sign bundles with is not an Ed25519 private key in plain PEM', hint);
}

export function readPublicKey(secret: Secret): KeyObject {
  const text = savedText(secretBytes(secret, 'a key to verify bundles with'));
  if (text.includes('PRIVATE KEY')) {
    const message = 'a key to verify bundles with is private, so this machine could sign for all';
    throw wrongCall('bundle-key', message, 'give the .pub file, and keep the .key file where you pack');
  }
  const key = ifPossible(() => createPublicKey(text));
  if (key?.asymmetricKeyType === 'ed25519') return key;
  throw wrongCall('bundle-key', 'a key to verify bundles with is not an Ed25519 public key in PEM', hint);
}
