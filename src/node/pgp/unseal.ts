import type { Message, PartialConfig, VerifyMessageResult } from 'openpgp';
import { FlatwrightError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Spool, Storage } from '../../base/storage/spool';
import { compressedPacket, refusedPackets } from './packets';
import { loadOpenPgp, type Keys } from './keys';
import { armorOfOneMessage, latin1, Trouble } from './message-source';

type StreamedMessage = Message<ReadableStream<Uint8Array | string>>;
type Signatures = VerifyMessageResult['signatures'];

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
  for (const { keyID, verified } of signatures) {
    const key = trusted.find((each) => each.getKeys(keyID).length > 0);
    try {
      if (key && (await verified)) return key.getFingerprint().toUpperCase();
    } catch (error) {
      const hint = 'unless the key has expired or is too weak, the file was altered: ask for it again';
      fault = new Fault('pgp-signature', `the signature does not hold (${(error as Error).message})`, { hint });
    }
  }
  throw fault;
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
  const options = { message, verificationKeys: keys.verify ?? [], format: 'binary', config } as const;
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
    // One answer for every kind of damage, so that a sender of altered files learns nothing about the content.
    const hint = 'it was altered or cut off on its way, or has more than one message: ask for the file again';
    throw new Fault('pgp-integrity', 'the file fails its integrity check', { hint });
  }
}
