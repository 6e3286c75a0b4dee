import { spawn } from 'node:child_process';
import { createHash, generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import ssh2 from 'ssh2';
import { onTestFinished } from 'vitest';

export const SFTP_PROGRAM = ['/usr/lib/openssh/sftp-server', '/usr/libexec/sftp-server'].find(existsSync);
if (!SFTP_PROGRAM) console.warn("OpenSSH's sftp-server is not installed, so the tests of SFTP are skipped");

export const PASSWORD = 'open sesame';

const newKey = () =>
  generateKeyPairSync('ec', { namedCurve: 'prime256v1' }).privateKey.export({ type: 'sec1', format: 'pem' });

/** OpenSSH's own SFTP program behind an SSH server on loopback. `cutAfter` drops one connection after so many bytes. */
export async function sftpServer(folder) {
  const [hostKey, clientKey] = [newKey(), newKey()];
  const state = { logins: 0, cutAfter: Infinity };
  const allowed = ssh2.utils.parseKey(clientKey).getPublicSSH();
  const serve = (client, channel) => {
    const program = spawn(SFTP_PROGRAM, ['-d', folder], { stdio: ['pipe', 'pipe', 'ignore'] });
    const count = ({ length }) => {
      if ((state.cutAfter -= length) > 0) return;
      state.cutAfter = Infinity;
      program.kill();
      client.end();
    };
    channel.on('data', count).pipe(program.stdin.on('error', () => undefined));
    program.stdout.on('data', count).pipe(channel);
    client.on('close', () => program.kill());
  };
  const server = new ssh2.Server({ hostKeys: [hostKey] }, (client) => {
    client.setNoDelay(true);
    client
      .on('error', () => undefined)
      .on('authentication', (login) => {
        state.logins++;
        if (login.password === PASSWORD || login.key?.data.equals(allowed)) login.accept();
        else login.reject();
      })
      .on('session', (accept) => accept().on('subsystem', (open) => serve(client, open())));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const digest = createHash('sha256').update(ssh2.utils.parseKey(hostKey).getPublicSSH()).digest('base64');
  const address = { host: '127.0.0.1', port: server.address().port, user: 'acme' };
  return { state, clientKey, settings: { ...address, hostKeys: [`SHA256:${digest.replace('=', '')}`] } };
}
