import { readFileSync } from 'node:fs';
import * as openpgp from 'openpgp';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DataError, TemplateError } from '../../../src';
import { fileEndpointsOfEach } from '../../../src/node/file-endpoints';
import { openTemplate } from '../../../src/node/load/open-template';
import { runWithPgp } from '../../../src/node/pgp/run-with-pgp';
import { site } from '../../apps/service/harness';
import { folderWith, ORDERS, ORDERS_CSV, ordersTemplate, refusal } from '../run/fixtures';
import { gnuPg, hasGnuPg } from './gnupg';

const template = openTemplate(ordersTemplate());
const [MINUTE, DAY] = [60_000, 86_400_000];
const at = (offset) => new Date(Date.now() + offset);

/** `roles` gives the text of each key file. */
async function convert(input, roles) {
  const files = Object.entries(roles).flatMap(([role, keys]) => keys.map((key, index) => [role + index, key]));
  const { path, read } = folderWith({ input, ...Object.fromEntries(files) });
  const pgp = Object.entries(roles).map(([role, keys]) => [role, keys.map((_, index) => path(role + index))]);
  const [endpoints] = fileEndpointsOfEach(template, [{ input: path('input'), outputs: [path('out')] }]);
  await runWithPgp(template, endpoints, {}, Object.fromEntries(pgp));
  return read('out');
}

const userIDs = [{ email: 'partner@example.invalid' }];
const newKey = async () => (await openpgp.generateKey({ userIDs, date: at(-9 * DAY), format: 'object' })).privateKey;
const publicOf = (key) => key.toPublic().armor();
const message = () => openpgp.createMessage({ binary: Buffer.from(ORDERS) });
const signed = async (key, date = at(0)) => openpgp.sign({ message: await message(), signingKeys: key, date });

/** A copy of the key, made five days ago or later, that ends after so many days of its life. */
async function lasting(privateKey, days, date = at(-5 * DAY)) {
  const options = { privateKey, userIDs, keyExpirationTime: (days * DAY) / 1000, date, format: 'object' };
  return publicOf((await openpgp.reformatKey(options)).privateKey);
}

it('honours a revocation wherever it stands among the copies of a key', async () => {
  const key = await newKey();
  const [old, revoked] = [publicOf(key), publicOf(await key.revoke())];
  for (const copies of [[old, revoked], [revoked, old], [old + revoked]]) {
    await refusal(convert(await signed(key), { verify: copies }), TemplateError, 'pgp-key');
  }
  await refusal(
    convert(await signed(key), { verify: [old], decrypt: [(await key.revoke()).armor()], sign: [key.armor()] }),
    TemplateError,
    'pgp-key',
  );
});

it('decrypts with a subkey that only a later copy has', async () => {
  const key = await newKey();
  const later = await key.addSubkey({ date: at(-DAY) });
  const sealed = await openpgp.encrypt({ message: await message(), encryptionKeys: later });
  expect(await convert(sealed, { decrypt: [key.armor(), later.armor()] })).toBe(ORDERS_CSV);
});

it("holds a route while the sender's key has expired, and goes on when the renewal is added", async () => {
  const key = await newKey();
  const expired = await lasting(key, 7);
  const files = { 'inbox/acme/a.txt.asc': await signed(key), key: expired };
  const { once, drop, list } = site({ routes: { acme: { pgp: { verify: ['file:key'] } } } }, files);
  expect([(await once()).codes, list('failed')]).toEqual([['pgp-key'], []]);
  drop('key', expired + (await lasting(key, 99, at(-DAY))));
  expect([(await once()).codes, list('outbox/acme')]).toEqual([[], ['a.csv']]);
});

it('accepts what a key signed before it expired, and fails an altered file whatever its key', async () => {
  const key = await newKey();
  const verify = [await lasting(key, 7)];
  expect(await convert(await signed(key, at(-3 * DAY)), { verify })).toBe(ORDERS_CSV);
  const altered = Buffer.from(await openpgp.sign({ message: await message(), signingKeys: key, format: 'binary' }));
  altered.write('9', altered.indexOf('01050'));
  await refusal(convert(altered, { verify }), DataError, 'pgp-signature');
});

it("allows the sender's clock to be a few minutes ahead", async () => {
  const key = await newKey();
  const verify = [publicOf(key)];
  expect(await convert(await signed(key, at(4 * MINUTE)), { verify })).toBe(ORDERS_CSV);
  const error = await refusal(convert(await signed(key, at(60 * MINUTE)), { verify }), DataError, 'pgp-signature');
  expect(error.message).toContain('more than 5 minutes ahead');
});

describe.skipIf(!hasGnuPg)('what is not supported', () => {
  let home;
  beforeAll(() => void (home = gnuPg()));
  afterAll(() => home.close());

  it.each([
    ['CAMELLIA256', 'Camellia'],
    ['IDEA', 'IDEA'],
    ['TWOFISH', 'Twofish'],
  ])('names the cipher %s', async (option, name) => {
    const sealed = home.gpg(`--cipher-algo ${option} --encrypt -r partner@`, ORDERS);
    const decrypt = [readFileSync(home.path('partner.key'))];
    expect((await refusal(convert(sealed, { decrypt }), DataError, 'pgp-unsupported')).message).toContain(name);
  });

  it.each(['brainpoolP256r1', 'secp256k1'])('names the curve %s', async (curve) => {
    const { gpg, fingerprint } = home;
    gpg(`--quick-generate-key <${curve}@example.invalid> ${curve}`, '', '');
    gpg(`--quick-add-key ${fingerprint(curve)} ${curve} encr`, '', '');
    const [key, secret] = [gpg(`--export ${curve}@`), gpg(`--export-secret-keys ${curve}@`)];
    for (const [input, roles] of [
      [gpg(`--sign -u ${curve}@`, ORDERS), { verify: [key] }],
      [gpg(`--encrypt -r ${curve}@`, ORDERS), { decrypt: [secret] }],
      [ORDERS, { encrypt: [key] }],
    ]) {
      expect((await refusal(convert(input, roles), TemplateError)).message).toContain(curve);
    }
  });
});
