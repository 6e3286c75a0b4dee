import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DataError, TemplateError } from '../../../src';
import { runWithPgp } from '../../../src/node/pgp/run-with-pgp';
import { fileEndpointsOfEach } from '../../../src/node/file-endpoints';
import { openTemplate } from '../../../src/node/load/open-template';
import { workplace } from '../../apps/cli/command';
import { folderWith, ORDERS, ORDERS_CSV, ordersTemplate, refusal, sha256 } from '../run/fixtures';
import { site } from '../../apps/service/harness';
import { gnuPg, hasGnuPg } from './gnupg';

const SEALED = '--sign -u partner@ --encrypt -r us@';

describe.skipIf(!hasGnuPg)('OpenPGP', () => {
  let home, gpg, decrypt, verify;
  const template = openTemplate(ordersTemplate());
  beforeAll(() => {
    ({ gpg } = home = gnuPg());
    decrypt = { decrypt: [home.path('us.key')], passphrase: home.path('passphrase') };
    verify = { verify: [home.path('partner.pub')] };
  });
  afterAll(() => home.close());

  async function convert(bytes, pgp, [input, output] = ['in.pgp', 'out']) {
    const { path, list } = folderWith({ [input]: bytes });
    const [endpoints] = fileEndpointsOfEach(template, [{ input: path(input), outputs: [path(output)] }]);
    const report = await runWithPgp(template, endpoints, { receipt: true }, pgp).catch((error) => {
      expect(list()).toEqual([input]);
      throw error;
    });
    return { report, bytes: readFileSync(path(output)), text: readFileSync(path(output), 'utf8') };
  }

  it.each(['-z 0', '--armor', '--compress-algo zip', '--compress-algo bzip2', '--textmode', '--throw-keyids'])(
    'reads what GnuPG seals with %s',
    async (option) => {
      const sealed = gpg(`${option} ${SEALED}`, ORDERS);
      const { text, report } = await convert(sealed, { ...decrypt, ...verify });
      expect(text).toBe(ORDERS_CSV);
      expect([report.files.input.sha256, report.files.content.signedBy]).toEqual([
        sha256(sealed),
        home.fingerprint('partner'),
      ]);
    },
  );

  it('reads a file that is only signed, or that holds gzip, or that has many chunks', async () => {
    expect((await convert(gpg('--sign -u partner@', ORDERS), verify)).text).toBe(ORDERS_CSV);
    expect((await convert(gpg(SEALED, gzipSync(ORDERS)), decrypt, ['in.gz.pgp', 'out'])).text).toBe(ORDERS_CSV);
    const { text } = await convert(gpg(`-z 0 ${SEALED}`, ORDERS.repeat(50_000)), { ...decrypt, ...verify });
    expect(text === ORDERS_CSV.repeat(50_000)).toBe(true);
  });

  it.each([false, true])('writes what GnuPG decrypts and verifies (armor: %s)', async (armor) => {
    const pgp = { encrypt: [home.path('partner.pub')], sign: decrypt.decrypt, passphrase: decrypt.passphrase, armor };
    const { bytes, text } = await convert(ORDERS.repeat(30_000), pgp, ['in', 'out.gz.pgp']);
    expect(text.startsWith('-----BEGIN PGP MESSAGE')).toBe(armor);
    const packed = gpg(`--status-file ${home.path('status')} --decrypt`, bytes);
    expect(`${gunzipSync(packed)}` === ORDERS_CSV.repeat(30_000)).toBe(true);
    expect(readFileSync(home.path('status'), 'utf8')).toContain(`VALIDSIG ${home.fingerprint('us')}`);
  });

  it('takes a key as PowerShell saves it', async () => {
    writeFileSync(
      home.path('saved'),
      Buffer.from(`\ufeff${gpg('-a --export partner@')}`.replaceAll('\n', '\r\n'), 'utf16le'),
    );
    expect((await convert(gpg('--sign -u partner@', ORDERS), { verify: [home.path('saved')] })).text).toBe(ORDERS_CSV);
  });

  it.each(['-z 0', '-z 6'])('releases nothing of an altered or cut file (%s)', async (option) => {
    const sealed = gpg(`${option} --encrypt -r partner@`, ORDERS + randomBytes(100).toString('hex'));
    const pgp = { decrypt: [home.path('partner.key')] };
    for (const at of [130, 180, sealed.length - 1]) {
      await refusal(convert(sealed.with(at, sealed[at] ^ 1), pgp), DataError, 'pgp-integrity');
      await refusal(convert(sealed.subarray(0, at), pgp), DataError, 'pgp-integrity');
    }
  });

  it('does not wait for ever when damage looks like another encrypted packet', async () => {
    const sealed = gpg('-z 0 --encrypt -r partner@', ORDERS);
    // After the session key come the packet's head, its version, a random prefix, and the content's first tag.
    const at = 2 + sealed[1] + 2 + 1 + 18;
    for (const tag of [9, 18, 20]) {
      const damaged = sealed.with(at, sealed[at] ^ 0xcb ^ (0xc0 | tag));
      await refusal(convert(damaged, { decrypt: [home.path('partner.key')] }), DataError, 'pgp-integrity');
    }
  });

  it.each([SEALED, `--armor ${SEALED}`, '--sign -u partner@'])('loses no second message after %s', async (line) => {
    const twice = Buffer.concat([gpg(line, ORDERS), gpg(line, ORDERS)]);
    await refusal(convert(twice, line.includes('encrypt') ? decrypt : verify), DataError);
  });

  it('refuses what lacks the agreed signature or encryption', async () => {
    const both = { ...decrypt, ...verify };
    const altered = gpg('-z 0 --sign -u partner@', ORDERS);
    altered.write('9', altered.indexOf('01050'));
    await refusal(convert(altered, verify), DataError, 'pgp-signature');
    await refusal(convert(gpg('--encrypt -r us@', ORDERS), both), DataError, 'pgp-signature');
    await refusal(convert(gpg('--sign -u stranger@ --encrypt -r us@', ORDERS), both), DataError, 'pgp-signature');
    await refusal(convert(gpg('--encrypt -r stranger@', ORDERS), both), DataError, 'pgp-wrong-key');
    await refusal(convert(gpg('--sign -u partner@', ORDERS), both), DataError, 'pgp-wrong-key');
    await refusal(convert(gpg('--clearsign -u partner@', ORDERS), verify), DataError, 'pgp-invalid');
    for (const plain of [ORDERS, '']) await refusal(convert(plain, both), DataError, 'pgp-invalid');
  });

  it('blames the call for a wrong key or passphrase, and shows neither', async () => {
    await refusal(convert('', { decrypt: verify.verify }), TemplateError, 'pgp-key');
    await refusal(convert('', { encrypt: [decrypt.passphrase] }), TemplateError, 'pgp-key');
    await refusal(convert('', { ...decrypt, passphrase: home.path('us.pub') }), TemplateError, 'pgp-key');
    const error = await refusal(convert('', { ...decrypt, passphrase: 'hunter2' }), TemplateError, 'missing-secret');
    expect(error.message).not.toContain('hunter2');
  });

  it('works in convert, which names the outputs', () => {
    const { run, path } = workplace({ 'a.txt.pgp': gpg(SEALED, ORDERS) });
    const keys = `--decrypt ${decrypt.decrypt} --passphrase ${decrypt.passphrase} --encrypt ${verify.verify}`;
    expect(run(`convert t.xml a.txt.pgp --out-dir out ${keys}`).status).toBe(0);
    expect(`${gpg('--decrypt', readFileSync(path('out/a.csv.pgp')))}`).toBe(ORDERS_CSV);
    expect(run('convert t.xml in.txt -o a.pgp').stderr).toContain('would not be encrypted');
  });

  it('works in a route, which knows content that was encrypted again', async () => {
    const pgp = { decrypt: [`file:${home.path('partner.key')}`], encrypt: [`file:${home.path('us.pub')}`] };
    const [first, second] = [1, 2].map(() => gpg('--encrypt -r partner@', ORDERS));
    const files = {
      'inbox/acme/a.txt.pgp': first,
      'inbox/acme/b.txt.pgp': second,
      'inbox/acme/c.pgp': first.subarray(0, -1),
    };
    const { once, path, list } = site({ routes: { acme: { pgp } } }, files);
    const { runs } = await once();
    expect(runs.map(({ faults }) => faults[0]?.code)).toEqual([undefined, 'repeat-delivery', 'pgp-integrity']);
    expect(list('outbox/acme')).toEqual(['a.csv.pgp']);
    expect(`${gpg('--decrypt', readFileSync(path('outbox/acme/a.csv.pgp')))}`).toBe(ORDERS_CSV);
  });
});
