import { createHash } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import { posix } from 'node:path';
import type SftpClient from 'ssh2-sftp-client';
import { FlatwrightError } from '../../../../base/diagnostics/errors';
import { optionalPackage } from '../../../../node/optional-package';
import { secretBytes, secretText } from '../../../../node/secret';
import type { SftpSettings } from '../configuration/configuration';
import { serviceFailure } from '../../shared/failures';

const loadClient = (): typeof SftpClient =>
  optionalPackage('ssh2-sftp-client@12', 'SFTP', () => require('ssh2-sftp-client'));

const fingerprint = (key: Buffer): string => `SHA256:${createHash('sha256').update(key).digest('base64').slice(0, -1)}`;
const ignore = (): void => undefined;
const causeOf = (error: unknown): string => (error as Error).message.replace(/^(?:\w+: )+/, '');

function credentials({ password, privateKey, passphrase }: SftpSettings): SftpClient.ConnectOptions {
  return {
    password: password && secretText(password, 'the SFTP password'),
    privateKey: privateKey && secretBytes(privateKey, 'the SFTP key'),
    passphrase: passphrase && secretText(passphrase, "the SFTP key's passphrase"),
  };
}

/** Opens on first use, and again after it has closed. Only a server that shows a pinned key is told the password. */
export class Connection {
  readonly place: string;
  private session: { client: SftpClient; socket: Socket } | undefined;

  constructor(private readonly settings: SftpSettings) {
    const { user, host, port = 22, folder } = settings;
    this.place = `sftp://${user}@${host}:${port}/${folder.replace(/^\//, '')}`;
  }

  path(name: string): string {
    return posix.join(this.settings.folder, name);
  }

  /** `action` is such as "list the files". */
  async use<Result>(action: string, work: (client: SftpClient) => Promise<Result>): Promise<Result> {
    if (!this.session || this.session.socket.destroyed) this.session = await this.open();
    const { client, socket } = this.session;
    let lost = ignore;
    try {
      // A transfer that loses its connection does not always end by itself.
      return await new Promise<Result>((resolve, reject) => {
        lost = (): void => reject(new Error('the connection was lost, or the server fell silent'));
        socket.once('close', lost);
        work(client).then(resolve, reject);
      });
    } catch (error) {
      if (error instanceof FlatwrightError) throw error;
      throw serviceFailure('sftp-failure', `cannot ${action} at ${this.place}: ${causeOf(error)}`);
    } finally {
      socket.off('close', lost);
    }
  }

  async close(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    if (session && !session.socket.destroyed) await session.client.end().catch(ignore);
    session?.socket.destroy();
  }

  private async open(): Promise<{ client: SftpClient; socket: Socket }> {
    const { host, port = 22, user, hostKeys, timeoutSeconds = 60 } = this.settings;
    const client = new (loadClient())('flatwright', { error: ignore, end: ignore, close: ignore });
    const login = credentials(this.settings);
    const socket = connect({ host, port, noDelay: true, timeout: timeoutSeconds * 1000 }).on('error', ignore);
    socket.on('timeout', () => socket.destroy(new Error('the server fell silent')));
    let shown: string | undefined;
    const hostVerifier = (key: Buffer): boolean => hostKeys.includes((shown = fingerprint(key)));
    try {
      await client.connect({ ...login, sock: socket, host, username: user, hostVerifier, readyTimeout: 0 });
      return { client, socket };
    } catch (error) {
      socket.destroy();
      if (shown === undefined || hostKeys.includes(shown)) {
        throw serviceFailure('sftp-connection', `cannot connect to ${this.place}: ${causeOf(error)}`);
      }
      const hint = "confirm the key with the server's owner by another way, and only then add it to hostKeys";
      throw serviceFailure('sftp-host-key', `${host} shows the key ${shown}, which is not pinned`, hint);
    }
  }
}
