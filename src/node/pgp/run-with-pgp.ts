import { Fault } from '../../base/diagnostics/fault';
import type { Spool, Storage } from '../../base/storage/spool';
import type { Target } from '../../engine/execute/job';
import { readBack } from '../../engine/execute/rereading';
import { withDiskStorage } from '../disk-storage';
import { wrongInput } from '../failures';
import { isGzipName } from '../gzip';
import type { Input } from '../input/input';
import { Intake } from '../input/intake';
import type { Template } from '../load/template';
import { createPacer } from '../pacer';
import type { FileReport, Report } from '../report';
import { run, type Endpoints, type RunSettings } from '../run';
import { loadKeys, loadOpenPgp, type Keys } from './keys';
import { plainName, sealsOutputs, unsealsInput, type PgpSettings } from './settings';
import { unseal, type Unsealed } from './unseal';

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
function sealInto(target: Target, keys: Keys): Target {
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

function spoolInput(name: string, spool: Spool): Input {
  return { name, size: spool.size, repeatable: true, gzip: isGzipName(name), open: () => readBack(spool) };
}

function sealing(endpoints: Endpoints, keys: Keys): Endpoints {
  return {
    ...endpoints,
    async output(name, delivery) {
      const destination = await endpoints.output(name, delivery);
      const gzip = isGzipName(plainName(destination.name));
      return Object.assign(destination, { gzip, seal: (target: Target) => sealInto(target, keys) });
    },
  };
}

async function unsealInput(
  template: Template,
  input: Input,
  storage: Storage,
  keys: Keys,
  settings: RunSettings,
): Promise<Unsealed & { stored: FileReport }> {
  const { limits } = template.contents.plan;
  const expected = { ...settings, hashed: Boolean(settings.receipt) };
  const intake = new Intake({ ...input, gzip: false }, expected, limits, createPacer(settings.signal));
  try {
    await intake.verifyAhead();
    const unsealed = await unseal(intake.open() as AsyncGenerator<Uint8Array>, storage, keys, limits);
    return { ...unsealed, stored: await intake.finish() };
  } catch (error) {
    input.checkUnchanged?.();
    throw error instanceof Fault ? wrongInput(input.name, error) : error;
  } finally {
    input.close?.();
  }
}

/** As `run`. The whole input is decrypted and verified, into a file with no name, before its first record is read. */
export async function runWithPgp(
  template: Template,
  endpoints: Endpoints,
  settings: RunSettings,
  pgp: PgpSettings = {},
): Promise<Report> {
  if (!unsealsInput(pgp) && !sealsOutputs(pgp)) return run(template, endpoints, settings);
  const keys = await loadKeys(pgp);
  const sealed = sealsOutputs(pgp) ? sealing(endpoints, keys) : endpoints;
  if (!unsealsInput(pgp)) return run(template, sealed, settings);
  return withDiskStorage(async (storage) => {
    const { content, stored, signedBy } = await unsealInput(template, endpoints.input(), storage, keys, settings);
    const unsealed: Endpoints = {
      ...sealed,
      input: () => spoolInput(plainName(stored.name), content),
      describe: (files) => ({ ...files, input: stored, content: { ...files.input, signedBy } }),
    };
    return run(template, unsealed, { ...settings, sha256: undefined, expectedSize: undefined });
  });
}
