import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasGnuPg = spawnSync('gpg', ['--version']).status === 0;
if (!hasGnuPg) console.warn('gpg is not installed, so the tests against GnuPG are skipped');

export const PASSPHRASE = 'correct horse';

/** A GnuPG home of its own with the keys `us`, `partner` and `stranger`, each exported to NAME.key and NAME.pub. */
export function gnuPg() {
  const home = mkdtempSync(join(tmpdir(), 'gpg-'));
  // The usual cost of a passphrase would be most of the tests' time.
  writeFileSync(join(home, 'gpg-agent.conf'), 's2k-count 65536\n');
  const common = ['--homedir', home, '--batch', '--pinentry-mode', 'loopback', '--disable-dirmngr'];
  const gpg = (line, input = '', passphrase = PASSPHRASE) =>
    execFileSync('gpg', [...common, '--passphrase', passphrase, ...line.split(' ')], {
      input,
      stdio: 'pipe',
      maxBuffer: 1 << 28,
    });
  const path = (name) => join(home, name);
  for (const name of ['us', 'partner', 'stranger']) {
    gpg(`--quick-generate-key <${name}@example.invalid> future-default`, '', name === 'us' ? PASSPHRASE : '');
    writeFileSync(path(`${name}.key`), gpg(`--armor --export-secret-keys <${name}@example.invalid>`));
    writeFileSync(path(`${name}.pub`), gpg(`--export <${name}@example.invalid>`));
  }
  writeFileSync(path('passphrase'), `${PASSPHRASE}\n`);
  return {
    gpg,
    path,
    fingerprint: (name) => /^fpr:+(\w+)/m.exec(`${gpg(`--with-colons --fingerprint ${name}@`)}`)[1],
    close() {
      spawnSync('gpgconf', ['--homedir', home, '--kill', 'all']);
      rmSync(home, { recursive: true, force: true });
    },
  };
}
