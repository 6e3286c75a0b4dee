// Opens an SFTP session. Only a server that shows a pinned key is told a credential.
import { createHash } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import type { Algorithms, AuthenticationType, AuthHandlerMiddleware, Prompt, SFTPWrapper } from 'ssh2';
import type SftpClient from 'ssh2-sftp-client';
import { optionalPackage, serviceFailure } from '../../../../node/failures';
import { secretBytes, secretText } from '../../../../node/secret';
import type { SftpSettings } from '../configuration/configuration';

export interface SftpSession {
  client: SftpClient;
  sftp: SFTPWrapper;
  socket: Socket;
}

interface HostKey {
  fingerprint: string;
  /** The signature algorithms under which a server shows this key. */
  algorithms: string[];
}

/** Those that `legacyAlgorithms` may name, and how the library says that none of a kind was agreed. */
const LEGACY = {
  kex: {
    failure: /no matching key exchange/,
    names: ['diffie-hellman-group-exchange-sha1', 'diffie-hellman-group14-sha1', 'diffie-hellman-group1-sha1'],
  },
  serverHostKey: { failure: /no matching host key/, names: ['ssh-dss'] },
  cipher: { failure: /no matching \S+ cipher/, names: ['aes256-cbc', 'aes192-cbc', 'aes128-cbc', '3des-cbc'] },
  hmac: {
    failure: /no matching \S+ MAC/,
    names: ['hmac-sha2-256-96', 'hmac-sha2-512-96', 'hmac-sha1-96', 'hmac-md5', 'hmac-md5-96'],
  },
};
/** A server lists its algorithms in the clear, within this many bytes. */
const GREETING_SIZE = 16 * 1024;

const loadClient = (): typeof SftpClient =>
  optionalPackage('ssh2-sftp-client@12', 'SFTP', () => require('ssh2-sftp-client'));

export const ignore = (): void => undefined;
export const reasonOf = (error: unknown): string => (error as Error).message.replace(/^(?:\w+: )+/, '');

function hostKeyOf(blob: Buffer): HostKey {
  const type = blob.toString('latin1', 4, 4 + blob.readUInt32BE());
  return {
    fingerprint: `SHA256:${createHash('sha256').update(blob).digest('base64').slice(0, -1)}`,
    algorithms: type === 'ssh-rsa' ? ['rsa-sha2-512', 'rsa-sha2-256', type] : [type],
  };
}

function algorithmsOf({ legacyAlgorithms = [] }: SftpSettings, unpinned: HostKey[]): Algorithms {
  const changes = Object.entries(LEGACY).map(([kind, { names }]) => {
    const append = names.filter((name) => legacyAlgorithms.includes(name));
    return [kind, { append, remove: kind === 'serverHostKey' ? unpinned.flatMap((key) => key.algorithms) : [] }];
  });
  return Object.fromEntries(changes) as Algorithms;
}

function legacyHint(reason: string, greeting: string): string | undefined {
  const names = Object.values(LEGACY).find(({ failure }) => failure.test(reason))?.names;
  const name = names?.find((each) => new RegExp(`${each}[,\\0]`).test(greeting));
  return name && `ask the server's owner for current algorithms; until then, add "${name}" to legacyAlgorithms`;
}

/** Tries each method once, when the server asks for it, so that one which wants a key and then a password gets both. */
function methodChooser({ password, privateKey }: SftpSettings): AuthHandlerMiddleware {
  const untried = new Set<AuthenticationType>(['none']);
  if (password) untried.add('password');
  if (privateKey) untried.add('publickey');
  if (password) untried.add('keyboard-interactive');
  return (wanted: AuthenticationType[] | null, _partly, next) => {
    const method = [...untried].find((each) => !wanted?.length || wanted.includes(each));
    if (method) untried.delete(method);
    (next as (method: AuthenticationType | false) => void)(method ?? false);
  };
}

/** The password answers the first hidden prompt alone. A later one asks for a code, or for a new password. */
function answerPrompts(client: SftpClient, password: string | undefined, unanswered: string[]): void {
  let left = password;
  const answer = ({ prompt, echo }: Prompt): string => {
    const given = echo ? undefined : left;
    if (given === undefined) unanswered.push(JSON.stringify(prompt.trim()));
    else left = undefined;
    return given ?? '';
  };
  type Finish = (answers: string[]) => void;
  client.on('keyboard-interactive', (_name, _text, _language, prompts: Prompt[], finish: Finish) =>
    finish(prompts.map(answer)),
  );
}

/** Gives the server's key instead, if that is not pinned. */
async function tryLogin(settings: SftpSettings, place: string, unpinned: HostKey[]): Promise<SftpSession | HostKey> {
  const { host, port = 22, user, hostKeys, password, privateKey, passphrase, timeoutSeconds = 60 } = settings;
  const client = new (loadClient())('flatwright', { error: ignore, end: ignore, close: ignore });
  const credentials = {
    password: password && secretText(password, 'the SFTP password'),
    privateKey: privateKey && secretBytes(privateKey, 'the SFTP key'),
    passphrase: passphrase && secretText(passphrase, "the SFTP key's passphrase"),
  };
  const socket = connect({ host, port, noDelay: true, timeout: timeoutSeconds * 1000 }).on('error', ignore);
  socket.on('timeout', () => socket.destroy(new Error('the server fell silent')));
  const unanswered: string[] = [];
  answerPrompts(client, credentials.password, unanswered);
  let shown: HostKey | undefined;
  let greeting = '';
  const listen = (bytes: Buffer): void => void (greeting.length < GREETING_SIZE && (greeting += bytes.toString()));
  try {
    const connecting = client.connect({
      ...credentials,
      sock: socket,
      host,
      username: user,
      hostVerifier: (blob: Buffer) => hostKeys.includes((shown = hostKeyOf(blob)).fingerprint),
      algorithms: algorithmsOf(settings, unpinned),
      authHandler: methodChooser(settings),
      tryKeyboard: true,
      readyTimeout: 0,
    });
    socket.on('data', listen);
    return { client, socket, sftp: await connecting };
  } catch (error) {
    socket.destroy();
    if (shown && !hostKeys.includes(shown.fingerprint)) return shown;
    if (!shown && unpinned.length > 0) throw notPinned(host, unpinned);
    const hint =
      unanswered.length > 0
        ? `the server also asks ${unanswered[0]}: ask its owner for a login that needs no person`
        : legacyHint(reasonOf(error), greeting);
    throw serviceFailure('sftp-connection', `cannot connect to ${place}: ${reasonOf(error)}`, hint);
  } finally {
    socket.off('data', listen);
  }
}

function notPinned(host: string, keys: HostKey[]): Error {
  const shown = keys.map(({ fingerprint }) => fingerprint).join(' and ');
  const message = `${host} shows the ${keys.length > 1 ? `keys ${shown}, which are` : `key ${shown}, which is`} not pinned`;
  const hint = "confirm the key with the server's owner by another way, and only then add it to hostKeys";
  return serviceFailure('sftp-host-key', message, hint);
}

/** A server shows one key to a connection, and a fingerprint does not tell its type, so each type is asked for in turn. */
export async function logIn(settings: SftpSettings, place: string): Promise<SftpSession> {
  const unpinned: HostKey[] = [];
  for (;;) {
    const outcome = await tryLogin(settings, place, unpinned);
    if ('sftp' in outcome) return outcome;
    if (unpinned.some(({ algorithms }) => algorithms[0] === outcome.algorithms[0]))
      throw notPinned(settings.host, unpinned);
    unpinned.push(outcome);
  }
}
