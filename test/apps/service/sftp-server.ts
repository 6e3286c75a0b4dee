import { spawn } from 'node:child_process';
import { createHash, generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { onTestFinished } from 'vitest';

export const SFTP_PROGRAM = ['/usr/lib/openssh/sftp-server', '/usr/libexec/sftp-server'].find(existsSync);
if (!SFTP_PROGRAM) console.warn("OpenSSH's sftp-server is not installed, so the tests of SFTP are skipped");

export const PASSWORD = 'open sesame';

export const [DENIED, FAILURE] = [3, 4];

const REQUESTS = { 3: 'open', 4: 'close', 5: 'read', 6: 'write', 7: 'stat', 11: 'list', 13: 'remove', 18: 'rename' };
const [VERSION, STATUS, HANDLE, NAMES, EXTENDED] = [2, 101, 102, 104, 200];

export const newKey = (namedCurve = 'prime256v1') =>
  generateKeyPairSync('ec', { namedCurve }).privateKey.export({ type: 'sec1', format: 'pem' });

function fingerprintOf(key) {
  const digest = createHash('sha256').update(ssh2.utils.parseKey(key).getPublicSSH()).digest('base64');
  return `SHA256:${digest.replace('=', '')}`;
}

const number = (value) => Buffer.of(value >>> 24, value >>> 16, value >>> 8, value);
const sized = (...parts) => Buffer.concat([number(Buffer.concat(parts).length), ...parts]);

/** Reads the fields of a packet that follow its type and its id. */
function fieldsOf(packet) {
  let position = 5;
  const take = (count) => packet.subarray(position, (position += count));
  const integer = () => take(4).readUInt32BE();
  return { take, integer, bytes: () => take(integer()) };
}

function onPackets(stream, handle) {
  let held = Buffer.alloc(0);
  stream.on('data', (bytes) => {
    held = Buffer.concat([held, bytes]);
    for (let end; held.length >= 4 && held.length >= (end = 4 + held.readUInt32BE()); held = held.subarray(end)) {
      handle(held.subarray(4, end));
    }
  });
}

/** OpenSSH gives each name a line of text, and 32 bytes of attributes that end with the time of change. */
function restyled(packet, listing) {
  const { take, integer, bytes } = fieldsOf(packet);
  const entries = Array.from({ length: integer() }, () => {
    const [name, line, attributes] = [bytes(), bytes(), take(32)];
    if (listing === 'bare') return [sized(name), sized(name), number(0)];
    if (listing === 'no lines') return [sized(name), sized(), attributes];
    return [sized(name), sized(line), attributes.subarray(0, 28), number(attributes.readUInt32BE(28) - 3600)];
  });
  return Buffer.concat([packet.subarray(0, 9), ...entries.flat()]);
}

/** Passes packets between a client and OpenSSH's program, and lets `state` interfere. */
function relay(folder, state, client, channel) {
  const program = spawn(SFTP_PROGRAM, ['-d', folder], { stdio: ['pipe', 'pipe', 'ignore'] });
  const [pending, opened] = [new Map(), new Map()];
  let isCut = false;
  const cut = () => void ((isCut = true), program.kill(), client.end());
  const isOver = ({ length }) => (state.cutAfter -= length) <= 0 && (state.cutAfter = Infinity);
  function requestOf(packet) {
    const { integer, bytes } = fieldsOf(packet);
    const isRename = packet[0] === EXTENDED && `${bytes()}`.startsWith('posix-rename');
    const type = isRename ? 'rename' : REQUESTS[packet[0]];
    if (!type) return undefined;
    if (['close', 'read', 'write'].includes(type)) return { ...opened.get(bytes().toString('hex')), type };
    const path = join(folder, `${bytes()}`);
    return {
      type,
      path,
      to: type === 'rename' && join(folder, `${bytes()}`),
      writes: type === 'open' && integer() > 1,
    };
  }
  onPackets(channel, (packet) => {
    if (isCut) return;
    const request = requestOf(packet);
    const verdict = request && state.before?.(request);
    if (verdict === 'cut' || isOver(packet)) return cut();
    if (verdict)
      return channel.write(sized(Buffer.of(STATUS), packet.subarray(1, 5), number(verdict), sized(), sized()));
    pending.set(packet.readUInt32BE(1), request);
    program.stdin.write(sized(packet));
  });
  onPackets(program.stdout, (packet) => {
    if (isCut) return;
    if (packet[0] === VERSION) return channel.write(sized(state.noExtensions ? packet.subarray(0, 5) : packet));
    const request = pending.get(packet.readUInt32BE(1));
    if (packet[0] === HANDLE) opened.set(fieldsOf(packet).bytes().toString('hex'), request?.type === 'open' && request);
    if ((request && state.after?.(request) === 'cut') || isOver(packet)) return cut();
    channel.write(sized(packet[0] === NAMES && state.listing ? restyled(packet, state.listing) : packet));
  });
  program.stdin.on('error', () => undefined);
  client.on('close', () => program.kill());
}

/**
 * OpenSSH's own SFTP program behind an SSH server on loopback. Its `state` makes it behave as other servers do:
 * - `before(request)` may give a status to refuse with, or 'cut' to drop the connection; `after(request)` may give 'cut'.
 * - `cutAfter` drops one connection after so many bytes.
 * - `listing` is 'bare', 'no lines' or 'other times'; `noExtensions` leaves only the plain rename.
 * - `login(attempt)` takes the place of the usual check.
 */
export async function sftpServer(folder, { hostKeys = [newKey()], algorithms } = {}) {
  const clientKey = newKey();
  const state = { logins: 0, cutAfter: Infinity };
  const allowed = ssh2.utils.parseKey(clientKey).getPublicSSH();
  const server = new ssh2.Server({ hostKeys, algorithms }, (client) => {
    client.setNoDelay(true);
    client
      .on('error', () => undefined)
      .on('authentication', (login) => {
        state.logins++;
        if (state.login) state.login(login);
        else if (login.password === PASSWORD || login.key?.data.equals(allowed)) login.accept();
        else login.reject();
      })
      .on('session', (accept) => accept().on('subsystem', (open) => relay(folder, state, client, open())));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const address = { host: '127.0.0.1', port: server.address().port, user: 'acme' };
  return { state, clientKey, settings: { ...address, hostKeys: [fingerprintOf(hostKeys.at(-1))] } };
}
