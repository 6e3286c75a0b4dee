import { site } from './harness';
import { PASSWORD, sftpServer } from './sftp-server';

/** A service, and a server with the folders `remote/in` and `remote/out`. `route` chooses from `pull` and `push`. */
export async function partner(files, route, server = {}) {
  const folders = site({}, { password: PASSWORD, wrong: 'not it', 'remote/out/.keep': '', ...files });
  const { state, settings, clientKey } = await sftpServer(folders.path('remote'), server);
  folders.drop('key', clientKey);
  const pull = { ...settings, password: 'file:password', folder: 'in' };
  const push = { ...settings, privateKey: 'file:key', folder: 'out' };
  const use = (choose) => folders.configure({ routes: { acme: choose({ pull, push }) } });
  use(route);
  return { ...folders, state, use };
}
