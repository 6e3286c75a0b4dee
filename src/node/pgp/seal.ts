import type { Target } from '../../engine/execute/job';
import { loadOpenPgp, type Keys } from './keys';

async function pump(plain: ReadableStream<Uint8Array>, keys: Keys, target: Target): Promise<void> {
  const library = loadOpenPgp();
  const message = await library.createMessage({ binary: plain });
  // The library's overloads do not take a union of formats.
  const options = { message, format: (keys.armor ? 'armored' : 'binary') as 'binary' };
  const sealed = keys.encrypt
    ? await library.encrypt({ ...options, encryptionKeys: keys.encrypt, signingKeys: keys.sign })
    : await library.sign({ ...options, signingKeys: keys.sign! });
  for await (const chunk of sealed as AsyncIterable<Uint8Array | string>) {
    await target.write(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
  }
  await target.end();
}

/** Encrypts and signs bytes on their way to the target. */
export function sealInto(target: Target, keys: Keys): Target {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  const pumping = pump(readable, keys, target);
  // Nobody reads after a failure, so the write that waits is failed from here.
  let failure: Promise<void> | undefined;
  let interrupt: ((error: unknown) => void) | undefined;
  pumping.catch((error: unknown) => {
    failure = pumping;
    interrupt?.(error);
  });
  return {
    write: (bytes) =>
      failure ??
      new Promise((resolve, reject) => {
        interrupt = reject;
        writer.write(new Uint8Array(bytes)).then(resolve, reject);
      }),
    async end() {
      await Promise.all([pumping, writer.close()]);
    },
  };
}
