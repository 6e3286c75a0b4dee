import { FlatwrightError } from '../../../../base/diagnostics/errors';
import { Fault } from '../../../../base/diagnostics/fault';
import { serviceFailure } from '../../../../node/failures';
import type { SftpSettings } from '../configuration/configuration';
import { ignore, logIn, reasonOf, type SftpSession } from './login';
import { isRefusal, RemoteFolder } from './remote-folder';

/** How long work that has lost its connection is given to end what it is doing on this machine. */
const SETTLE_MILLISECONDS = 2000;

/** Opens on first use, and again after it has closed. */
export class Connection {
  readonly place: string;
  private session: SftpSession | undefined;

  constructor(private readonly settings: SftpSettings) {
    const { user, host, port = 22, folder } = settings;
    this.place = `sftp://${user}@${host}:${port}/${folder.replace(/^\//, '')}`;
  }

  /** `action` is such as "list the files". `hint` is for when the server refuses. */
  async use<Result>(action: string, work: (folder: RemoteFolder) => Promise<Result>, hint?: string): Promise<Result> {
    if (!this.session || this.session.socket.destroyed) this.session = await logIn(this.settings, this.place);
    const { sftp, socket } = this.session;
    let lost = ignore;
    let timer: NodeJS.Timeout | undefined;
    try {
      // A request that is made after the connection is lost never ends by itself.
      return await new Promise<Result>((resolve, reject) => {
        const error = new Error('the connection was lost, or the server fell silent');
        lost = (): void => void (timer = setTimeout(reject, SETTLE_MILLISECONDS, error));
        socket.once('close', lost);
        work(new RemoteFolder(sftp, this.settings.folder)).then(resolve, reject);
      });
    } catch (error) {
      if (error instanceof FlatwrightError || error instanceof Fault || 'syscall' in (error as Error)) throw error;
      const message = `cannot ${action} at ${this.place}: ${reasonOf(error)}`;
      throw serviceFailure('sftp-failure', message, isRefusal(error) ? hint : undefined);
    } finally {
      socket.off('close', lost);
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    if (session && !session.socket.destroyed) await session.client.end().catch(ignore);
    session?.socket.destroy();
  }
}
