import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadConfiguration } from '../../../src/apps/server/service/configuration/load';
import { workplace } from '../cli/command';
import { gnuPg, hasGnuPg, PASSPHRASE } from '../../node/pgp/gnupg';
import { folderWith, ORDERS, ORDERS_CSV, ordersTemplate } from '../../node/run/fixtures';

const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');
const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);
const FILES = { 'acme.xml': ordersTemplate(), 'orders.txt': ORDERS };

function expectToRun(folder, script) {
  const { status, stderr } = folder.shell(`set -e\n${script}`);
  expect(status, stderr).toBe(0);
  return stderr;
}

describe('the examples', () => {
  it.each(['operations', 'encryption', 'rollout'])('of configurations in %s are valid', (name) => {
    expect(blocks(name, 'json')).not.toEqual([]);
    for (const text of blocks(name, 'json')) loadConfiguration(folderWith({ 'c.json': text }).path('c.json'));
  });

  it('of a first service run', () => {
    const folder = workplace(FILES);
    const hurry = `sed -i.old 's/"stableSeconds": 5/"stableSeconds": 0/' flatwright.json`;
    expectToRun(folder, blocks('operations', 'sh')[0].replace('--init', `--init; ${hurry}`));
    expect(folder.read('outbox/acme/orders.csv')).toBe(ORDERS_CSV);
  });

  it('of rollout run', () => {
    const folder = workplace({
      'flatwright.json': blocks('rollout', 'json')[0],
      'templates/acme.xml': ordersTemplate(),
      'templates/acme.cases/first/input.txt': ORDERS,
      'templates/acme.cases/first/expected.csv': ORDERS_CSV,
    });
    expect(expectToRun(folder, blocks('rollout', 'sh').join(''))).toContain('version 2026.03.1 is in use, pinned');
  });

  it.skipIf(!hasGnuPg)('of encryption run', ({ onTestFinished }) => {
    const { gpg, path, close } = gnuPg();
    onTestFinished(close);
    const folder = workplace({
      ...FILES,
      'orders.txt.pgp': gpg('--sign -u partner@ --encrypt -r us@', ORDERS),
      'ours.key': readFileSync(path('us.key')),
      'acme.pub': readFileSync(path('partner.pub')),
    });
    expectToRun(folder, `export PASSPHRASE='${PASSPHRASE}'\n${blocks('encryption', 'sh')[0]}`);
    expect(folder.read('orders.csv')).toBe(ORDERS_CSV);
    expect(`${gpg('--decrypt', readFileSync(folder.path('orders.csv.pgp')))}`).toBe(ORDERS_CSV);
  });
});

it('names every setting of the schema', () => {
  const names = [];
  JSON.parse(readFileSync('schemas/service.schema.json', 'utf8'), (key, value) => {
    if (key === 'properties') names.push(...Object.keys(value));
    return value;
  });
  const pages = ['operations', 'encryption', 'rollout'].map(page).join('');
  expect(names.filter((name) => !new RegExp(`[\`"]${name}[\`"]`).test(pages))).toEqual(['$schema']);
});
