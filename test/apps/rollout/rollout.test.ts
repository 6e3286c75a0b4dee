import { existsSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DataError, SystemError, TemplateError } from '../../../src';
import { openBundle, sealBundle } from '../../../src/apps/server/rollout/bundle';
import { examine } from '../../../src/apps/server/rollout/examine';
import { Installation } from '../../../src/apps/server/rollout/installation';
import { readPrivateKey, readPublicKey, writeKeyPair } from '../../../src/apps/server/rollout/keys';
import { pack } from '../../../src/apps/server/rollout/pack';
import { loadConfiguration } from '../../../src/apps/server/service/configuration/load';
import { ORDERS, ordersTemplate, output, refusal } from '../../node/run/fixtures';
import { mockServer, order, site, until } from '../service/harness';

/** Templates that write their version for each record. */
const sources = (version, expected = `${version}\n${version}\n`) => ({
  'acme.xml': ordersTemplate(output('', `<field code="Version" formula="'${version}'"/>`)),
  'acme.cases/first/input.txt': ORDERS,
  'acme.cases/first/expected.csv': expected,
});

function fleet(rollout = {}) {
  const folders = site({ rollout: { from: 'channel', keys: ['file:release.pub'], pollSeconds: 0.02, ...rollout } });
  const { path, drop } = folders;
  for (const name of ['release', 'other']) writeKeyPair(path(name));
  const machine = new Installation(loadConfiguration(path('flatwright.json')), examine);
  return {
    ...folders,
    machine,
    version: () => machine.selection().current?.version,
    publish(version, files = sources(version), key = 'release') {
      for (const [name, content] of Object.entries(files)) drop(`source/${name}`, content);
      return pack({ folder: path('source'), channel: path('channel'), key: path(`${key}.key`), version });
    },
    /** Signs what `pack` would refuse. */
    force(version, files) {
      const contents = new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));
      const bundle = { version, created: '2999-01-01T00:00:00.000Z', files: contents };
      drop(`channel/${version}.bundle`, sealBundle(bundle, readPrivateKey(path('release.key'))));
      drop('channel/latest', version);
    },
  };
}

describe('packing', () => {
  it('publishes nothing unless there are cases, and they pass', async () => {
    const { publish, list } = fleet();
    await refusal(publish('v1', { 'acme.xml': ordersTemplate() }), TemplateError, 'no-cases');
    await refusal(publish('v1', sources('v1', 'other\n')), DataError, 'bundle-case-failed');
    await refusal(publish('v1', { ...sources('v1'), 'b.xml': '<setting' }), TemplateError, 'invalid-xml');
    expect(list('channel')).toEqual([]);
    expect(await publish('v1', { 'b.xml': ordersTemplate() })).toMatchObject({ cases: 1, untested: ['b.xml'] });
    await refusal(publish('v1'), TemplateError, 'output-exists');
    await refusal(publish('../v2'), TemplateError, 'invalid-option');
  });

  it('refuses private keys, links and files that would be left out', async () => {
    const [first, second, third] = [fleet(), fleet(), fleet()];
    await refusal(first.publish('v1', { a: first.read('release.key') }), TemplateError, 'unfit-for-bundle');
    await second.publish('v1');
    symlinkSync(second.path('release.pub'), second.path('source/link'));
    await refusal(second.publish('v2'), TemplateError, 'unfit-for-bundle');
    const files = {
      '.a.xml':
        '<layout ver="1.0" format="fixed"><section code="a" isdetail="true"><field code="Id" size="1"/></section></layout>',
    };
    files['b.xml'] = `<setting ver="1.0"><input layout=".a.xml"/>${output('', '<field code="Id"/>')}</setting>`;
    await refusal(third.publish('v1', files), TemplateError, 'outside-bundle');
  });

  it('keeps the private key private', () => {
    const { path } = fleet();
    expect(statSync(path('release.key')).mode & 0o077).toBe(0);
    expect(() => writeKeyPair(path('release'))).toThrow('exists already');
    expect(() => readPublicKey(path('release.key'))).toThrow('is private');
  });
});

describe('a bundle', () => {
  it('is refused if any byte is changed, cut off or added', async () => {
    const { publish, path } = fleet();
    const bytes = readFileSync((await publish('v1')).file);
    const keys = [readPublicKey(path('release.pub'))];
    expect([...openBundle('b', bytes, keys).files.keys()]).toEqual(Object.keys(sources('v1')).sort());
    for (let at = 0; at < bytes.length; at++) {
      expect(() => openBundle('b', Buffer.from(bytes.with(at, bytes[at] ^ 1)), keys)).toThrow(DataError);
    }
    for (const other of [bytes.subarray(0, -1), Buffer.concat([bytes, Buffer.of(0)]), Buffer.of()]) {
      expect(() => openBundle('b', other, keys)).toThrow(DataError);
    }
  });

  it('of format 1 opens', () => {
    const keys = [readPublicKey(`${__dirname}/format-1.pub`)];
    const { version, files } = openBundle('b', readFileSync(`${__dirname}/format-1.bundle`), keys);
    expect([version, `${files.get('acme.cases/first/input.txt')}`]).toEqual(['1.0', ORDERS]);
  });
});

describe('a machine', () => {
  it('keeps the last good version, whatever is wrong with the next', async () => {
    const { publish, force, machine, version, drop, path } = fleet();
    await publish('v0');
    await publish('v1');
    await machine.pull();
    const refuses = async (code, kind = DataError) => {
      await refusal(machine.pull(), kind, code);
      expect(version()).toBe('v1');
    };
    await publish('v2', sources('v2'), 'other');
    await refuses('bundle-signature');
    const bytes = readFileSync((await publish('v3')).file);
    drop('channel/v3.bundle', bytes.with(-9, bytes.at(-9) ^ 1));
    await refuses('bundle-signature');
    drop('channel/latest', 'v0');
    await refuses('bundle-stale');
    drop('channel/latest', 'v4');
    await refuses('bundle-unavailable', SystemError);
    drop('channel/v4.bundle', bytes);
    await refuses('bundle-invalid');
    force('v5', sources('v5', 'other\n'));
    await refuses('bundle-case-failed');
    force('v6', { ...sources('v6'), '../outside': '' });
    await refuses('bundle-invalid');
    expect(existsSync(path('state/templates/versions/outside'))).toBe(false);
  });

  it('rolls back until a newer bundle comes, and stays on a pin until it is taken off', async () => {
    const { publish, machine } = fleet();
    const pulled = async (version) => (version && (await publish(version)), (await machine.pull()).current.version);
    await publish('v0');
    expect(await pulled('v1')).toBe('v1');
    await refusal(machine.rollBack(), TemplateError, 'no-bundle');
    expect(await pulled('v2')).toBe('v2');
    await machine.rollBack();
    expect([await pulled(), await pulled('v3')]).toEqual(['v1', 'v3']);
    await machine.pin('v0');
    expect(await pulled('v4')).toBe('v0');
    await machine.unpin();
    expect(await pulled()).toBe('v4');
    expect(machine.selection().earlier.map(({ version }) => version)).toEqual(['v0', 'v3', 'v1']);
  });

  it('pulls from a URL with a token, and shows neither that nor the query', async () => {
    const url = await mockServer(({ url: target, headers }, response) => {
      const [, name] = /^\/bundles\/([\w.]+)\?sig=hush$/.exec(target) ?? [];
      if (name && headers.authorization === 'Bearer right') response.end(readFileSync(path(`channel/${name}`)));
      else response.writeHead(403).end();
    });
    const { publish, machine, path, drop } = fleet({ from: `${url}/bundles/?sig=hush`, token: 'file:token' });
    await publish('v1');
    drop('token', 'wrong');
    const { message } = await refusal(machine.pull(), SystemError, 'bundle-unavailable');
    expect(message).toContain(`cannot get latest from ${url}/bundles (status 403)`);
    drop('token', 'right');
    expect((await machine.pull()).current.version).toBe('v1');
  });
});

describe('the service', () => {
  it('follows bundles and rollbacks while it runs, and names the version in each receipt', async () => {
    const { publish, force, machine, start, drop, read, list, kept } = fleet();
    await publish('v1');
    const { events, runs } = await start();
    const converts = async (number, version) => {
      await until(() => expect(events.findLast(({ event }) => event === 'templates').version).toBe(version));
      drop(`inbox/acme/${number}.txt`, order(number));
      await until(() => expect(runs).toHaveLength(number));
      const { service } = JSON.parse(kept('archive/acme', list('archive/acme').length - 1).read('receipt.json'));
      expect([read(`outbox/acme/${number}.csv`), service.templatesVersion]).toEqual([`${version}\n`, version]);
    };
    await converts(1, 'v1');
    await publish('v2');
    await converts(2, 'v2');
    await machine.rollBack();
    await converts(3, 'v1');
    force('v3', sources('v3', 'other\n'));
    await until(() => expect(events.map(({ text }) => text).join()).toContain('the case acme/first fails'));
    await converts(4, 'v1');
  });

  it('does not start before it has had a good bundle, and then needs no channel', async () => {
    const { once, publish, drop, list } = fleet();
    await refusal(fleet().once(), SystemError, 'bundle-unavailable');
    await publish('v1');
    await once();
    drop('channel/latest', 'gone');
    drop('inbox/acme/a.txt', ORDERS);
    expect([(await once()).codes, list('outbox/acme')]).toEqual([['bundle-unavailable'], ['a.csv']]);
  });
});
