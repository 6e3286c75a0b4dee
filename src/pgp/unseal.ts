import type { Message, VerifyMessageResult } from 'openpgp';
import { FlatwrightError } from '../diagnostics/errors';
import { Fault } from '../diagnostics/fault';
import { limitFault, type Limits } from '../diagnostics/limits';
import type { Spool } from '../storage/spool';
import { isBinary, loadOpenPgp, type Keys } from './keys';

type Chunks = AsyncIterator<Uint8Array>;
type Signatures = VerifyMessageResult['signatures'];

// The library would otherwise hold the whole file in memory. The spool holds it back instead.
const config = { allowUnauthenticatedStream: true };
const AGAIN = 'it was altered or cut off on its way: ask for the file again';

function streamOf<Chunk>(first: Uint8Array, rest: Chunks, copy: (bytes: Uint8Array) => Chunk): ReadableStream<Chunk> {
  return new ReadableStream({
    start: (controller) => controller.enqueue(copy(first)),
    async pull(controller) {
      const next = await rest.next();
      if (next.done) controller.close();
      else controller.enqueue(copy(next.value));
    },
  });
}

async function readMessage(chunks: Chunks): Promise<Message<ReadableStream<Uint8Array | string>>> {
  const library = loadOpenPgp();
  const first = ((await chunks.next()).value as Uint8Array | undefined) ?? new Uint8Array();
  const text = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
  if (text(first.subarray(0, 100)).includes('BEGIN PGP SIGNED MESSAGE')) {
    const hint = 'ask for gpg --sign, since --clearsign does not protect line ends and trailing spaces';
    throw new Fault('pgp-invalid', 'the file has a cleartext signature', { hint });
  }
  const reading = isBinary(first)
    ? library.readMessage({ binaryMessage: streamOf(first, chunks, (bytes) => new Uint8Array(bytes)), config })
    : library.readMessage({ armoredMessage: streamOf(first, chunks, text), config });
  return reading.catch((error: unknown) => {
    if (error instanceof FlatwrightError) throw error;
    const hint = 'ask the sender to encrypt or sign it as agreed, and to transfer it in binary mode';
    throw new Fault('pgp-invalid', 'the file is not an OpenPGP message, or is damaged', { hint });
  });
}

function checkRecipients(message: Message<ReadableStream<Uint8Array | string>>, keys: Keys): void {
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
      const hint = 'unless the key has expired, the file was altered: ask for it again';
      fault = new Fault('pgp-signature', `the signature does not hold (${(error as Error).message})`, { hint });
    }
  }
  throw fault;
}

/** Fills the spool with what is inside the message, and gives the signer. Until it returns, the spool is untrusted. */
export async function unseal(chunks: Chunks, spool: Spool, keys: Keys, limits: Limits): Promise<string | undefined> {
  const library = loadOpenPgp();
  const message = await readMessage(chunks);
  checkRecipients(message, keys);
  const options = { message, verificationKeys: keys.verify ?? [], format: 'binary', config } as const;
  try {
    const { data, signatures } = keys.decrypt
      ? await library.decrypt({ ...options, decryptionKeys: keys.decrypt })
      : await library.verify(options);
    for await (const chunk of data as AsyncIterable<Uint8Array>) {
      spool.append(chunk);
      if (spool.size <= limits.decompressedSize) continue;
      throw limitFault(limits, 'decompressedSize', 'the file unpacks to too many bytes');
    }
    return keys.verify && (await signerOf(signatures, keys.verify));
  } catch (error) {
    if (error instanceof Fault || error instanceof FlatwrightError) throw error;
    // One answer for every kind of damage, so that a sender of altered files learns nothing about the content.
    throw new Fault('pgp-integrity', 'the file fails its integrity check', { hint: AGAIN });
  }
}
