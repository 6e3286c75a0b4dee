import type { Message, PartialConfig, VerifyMessageResult } from 'openpgp';
import { FlatwrightError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Spool, Storage } from '../../base/storage/spool';
import { latestNow, loadOpenPgp, SKEW_MINUTES, unusableKey, type Keys } from './keys';
import { compressedPacket, refusedPackets, armorOfOneMessage, latin1, Trouble } from './message-source';

type StreamedMessage = Message<ReadableStream<Uint8Array | string>>;
type Signatures = VerifyMessageResult['signatures'];

type SessionKeyPacket = { sessionKeyAlgorithm: number | null; sessionKey: Uint8Array | null };

/** By their numbers in RFC 9580, 9.3. */
const CIPHERS: Record<number, string> = { 1: 'IDEA', 4: 'Blowfish', 8: 'AES-192', 10: 'Twofish' };

export interface Unsealed {
  content: Spool;
  signedBy: string | undefined;
}

/** Copies, since the library holds on to a chunk while the next is read into the same buffer. */
async function* resumed(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(first);
  for await (const chunk of rest) yield new Uint8Array(chunk);
}

async function readMessage(
  input: AsyncGenerator<Uint8Array>,
  config: PartialConfig,
  trouble: Trouble,
): Promise<{ message: StreamedMessage; chunks: AsyncIterator<unknown> }> {
  const library = loadOpenPgp();
  const head = ((await input.next()).value as Uint8Array | undefined) ?? new Uint8Array();
  const first = head.subarray(latin1(head.subarray(0, 3)) === '\xef\xbb\xbf' ? 3 : 0);
  if (latin1(first.subarray(0, 100)).includes('BEGIN PGP SIGNED MESSAGE')) {
    const hint = 'ask for gpg --sign, since --clearsign does not protect line ends and trailing spaces';
    throw new Fault('pgp-invalid', 'the file has a cleartext signature', { hint });
  }
  try {
    const bytes = resumed(first, input);
    // Every OpenPGP packet starts with this bit, and armour never does.
    if (first[0]! & 0x80) {
      return { message: await library.readMessage({ binaryMessage: trouble.streamOf(bytes), config }), chunks: bytes };
    }
    const text = armorOfOneMessage(bytes);
    return { message: await library.readMessage({ armoredMessage: trouble.streamOf(text), config }), chunks: text };
  } catch {
    trouble.throwKept();
    const hint = 'ask the sender to encrypt or sign it as agreed, and to transfer it in binary mode';
    throw new Fault('pgp-invalid', 'the file is not an OpenPGP message, or is damaged', { hint });
  }
}

function checkRecipients(message: StreamedMessage, keys: Keys): void {
  const recipients = message.getEncryptionKeyIDs();
  const names = recipients.map((id) => id.toHex().toUpperCase()).join(', ');
  if (!keys.decrypt) {
    if (recipients.length === 0) return;
    throw new Fault('pgp-wrong-key', `the file is encrypted to ${names}`, { hint: 'give a key to decrypt with' });
  }
  const own = keys.decrypt.flatMap((key) => key.getKeyIDs());
  if (recipients.some((id) => own.some((each) => id.equals(each, true)))) return;
  const cause = names ? `is encrypted to ${names}, which is not a key that was given` : 'is not encrypted to a key';
  throw new Fault('pgp-wrong-key', `the file ${cause}`, { hint: 'send the sender your current public key' });
}

/** The fingerprint of a trusted key whose signature holds. */
async function signerOf(signatures: Signatures, trusted: NonNullable<Keys['verify']>): Promise<string> {
  const names = signatures.map(({ keyID }) => keyID.toHex().toUpperCase()).join(', ');
  let fault = new Fault(
    'pgp-signature',
    names ? `the file is signed by ${names}, which is not a key that was given` : 'the file is not signed',
    { hint: 'ask the sender to sign it with the agreed key' },
  );
  let keyFailure: Error | undefined;
  for (const { keyID, verified, signature } of signatures) {
    const key = trusted.find((each) => each.getKeys(keyID).length > 0);
    try {
      if (key && (await verified)) return key.getFingerprint().toUpperCase();
    } catch (error) {
      const { message } = error as Error;
      const made = (await signature).packets[0]!.created!;
      const ofKey = await key!.getSigningKey(keyID, made).then(
        () => undefined,
        (each: Error) => each,
      );
      // The library looks at the key only once the signature is right, so a forgery cannot pass for a fault of the key.
      if (ofKey && (ofKey.message === message || message.includes('eckey-utils'))) {
        const hint = "get the sender's current key; to fail the files that this one signs, stop verifying with it";
        keyFailure = unusableKey(key!, error as Error, hint);
      }
      fault = signatureFault(message, made);
    }
  }
  throw keyFailure ?? fault;
}

function signatureFault(reason: string, made: Date): Fault {
  if (reason === 'Signature creation time is in the future') {
    const message = `the signature is dated ${made.toISOString()}, more than ${SKEW_MINUTES} minutes ahead`;
    return new Fault('pgp-signature', message, { hint: "check this machine's clock, and the sender's" });
  }
  const hint = 'unless its algorithm is too weak, the file was altered: ask for it again';
  return new Fault('pgp-signature', `the signature does not hold (${reason})`, { hint });
}

/** Throws if the file could not be opened because of its cipher, or of the key that it is encrypted to. */
async function checkSupported(message: StreamedMessage, keys: Keys, { message: reason }: Error): Promise<void> {
  const tag = loadOpenPgp().enums.packet.publicKeyEncryptedSessionKey;
  const packets = [...message.packets.filterByTag(tag)] as unknown as SessionKeyPacket[];
  const number = packets.find((each) => each.sessionKeyAlgorithm)?.sessionKeyAlgorithm;
  const named = /Unsupported cipher|non-preferred symmetric/.test(reason) && CIPHERS[number ?? 0];
  // The library does not keep a number that it does not know. Those of Camellia are the only others in use.
  const cipher =
    named ||
    (!number &&
      packets.length > 0 &&
      packets.every((each) => !each.sessionKey) &&
      /Invalid enum value/.test(reason) &&
      'Camellia or an unknown cipher');
  if (cipher) {
    const cause = reason.includes('non-preferred') ? 'which your key does not list' : 'which is not supported';
    const hint = 'ask the sender to use AES, as with gpg --cipher-algo AES256';
    throw new Fault('pgp-unsupported', `the file is encrypted with ${cipher}, ${cause}`, { hint });
  }
  for (const id of message.getEncryptionKeyIDs().filter((each) => !/^0+$/.test(each.toHex()))) {
    const key = keys.decrypt?.find((each) => each.getKeys(id).length > 0);
    await key?.getDecryptionKeys(id, null).catch((error: Error) => {
      if (reason.includes(error.message)) throw unusableKey(key, error);
    });
  }
}

/** Reads the whole input, and gives what is inside only if all of it is intact. */
export async function unseal(
  input: AsyncGenerator<Uint8Array>,
  storage: Storage,
  keys: Keys,
  limits: Limits,
): Promise<Unsealed> {
  const library = loadOpenPgp();
  const [content, packed, trouble] = [storage.createSpool(), storage.createSpool(), new Trouble()];
  // The library would otherwise hold the whole file in memory. The spool holds it back instead.
  const compressed = compressedPacket(packed, trouble);
  const config = { allowUnauthenticatedStream: true, additionalAllowedPackets: [compressed, ...refusedPackets()] };
  const { message, chunks } = await readMessage(input, { additionalAllowedPackets: [compressed] }, trouble);
  checkRecipients(message, keys);
  const options = {
    message,
    verificationKeys: keys.verify ?? [],
    format: 'binary',
    date: latestNow(),
    config,
  } as const;
  try {
    const { data, signatures } = keys.decrypt
      ? await library.decrypt({ ...options, decryptionKeys: keys.decrypt })
      : await library.verify(options);
    for await (const chunk of data as AsyncIterable<Uint8Array>) {
      content.append(chunk);
      if (content.size <= limits.decompressedSize) continue;
      throw limitFault(limits, 'decompressedSize', 'the file unpacks to too many bytes');
    }
    while (!(await chunks.next()).done);
    trouble.throwKept();
    packed.clear();
    return { content, signedBy: keys.verify && (await signerOf(signatures, keys.verify)) };
  } catch (error) {
    if (error instanceof Fault || error instanceof FlatwrightError) throw error;
    trouble.throwKept();
    await checkSupported(message, keys, error as Error);
    // One answer for every kind of damage, so that a sender of altered files learns nothing about the content.
    const hint = 'it was altered or cut off on its way, or has more than one message: ask for the file again';
    throw new Fault('pgp-integrity', 'the file fails its integrity check', { hint });
  }
}
