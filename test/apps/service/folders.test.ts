import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { SystemError } from '../../../src';
import { Arrivals } from '../../../src/apps/server/service/folders/arrivals';
import { BAD_ORDER, ORDERS, ORDERS_CSV, ordersTemplate, output, refusal, sha256, SPLIT } from '../../node/run/fixtures';
import { order, orderCsv, site, until } from './harness';

const statuses = (runs) => Object.fromEntries(runs.map(({ file, status }) => [file, status]));

describe('a drop folder', () => {
  it('archives a good file with its receipt, and fails a bad one with the reason', async () => {
    const { once, read, list, kept } = site({}, { 'inbox/acme/a.txt': ORDERS, 'inbox/acme/b.txt': BAD_ORDER });
    const { runs, problems } = await once();
    expect([statuses(runs), problems]).toEqual([{ 'a.txt': 'converted', 'b.txt': 'failed' }, []]);
    expect([list('inbox/acme'), list('outbox/acme'), list('state/jobs')]).toEqual([[], ['a.csv'], []]);
    expect(read('outbox/acme/a.csv')).toBe(ORDERS_CSV);
    expect(kept('archive/acme').read('a.txt')).toBe(ORDERS);
    const receipt = JSON.parse(kept('archive/acme').read('receipt.json'));
    const schema = JSON.parse(readFileSync('schemas/report.schema.json', 'utf8'));
    expect(new Ajv({ strict: false }).validate(schema, receipt)).toBe(true);
    expect(receipt).toMatchObject({ service: { route: 'acme' }, files: { outputs: [{ sha256: sha256(ORDERS_CSV) }] } });
    expect(kept('failed/acme').files).toEqual(['b.txt', 'reason.json', 'reason.txt']);
    expect(kept('failed/acme').read('reason.txt')).toContain('b.txt:1:9: order|Amount: "0x100"');
    expect(read('log/flatwright.log')).toContain('b.txt: failed: line 1: order|Amount: invalid number');
    expect(read('log/flatwright.log')).not.toMatch(/0x100|Alan/);
  });

  it('fails a file with a warning only on a strict route', async () => {
    const template = `<setting><input format="csv"><section code="r" isdetail="true"><field code="A"/></section></input>
      <output format="csv"><section each="r"><field code="A" size="3" overflow="truncate"/></section></output></setting>`;
    const routes = { lax: { template: 'acme' }, acme: { strict: true } };
    const inbox = { 'inbox/lax/a.txt': 'Grace\n', 'inbox/acme/b.txt': 'Grace\n', 'inbox/acme/c.txt': 'Ada\n' };
    const { once, list, kept } = site({ routes }, { 'templates/acme.xml': template, ...inbox });
    expect(statuses((await once()).runs)).toEqual({ 'a.txt': 'converted', 'b.txt': 'failed', 'c.txt': 'converted' });
    expect(list('outbox/acme')).toEqual(['c.csv']);
    expect(kept('failed/acme').read('reason.txt')).toContain('the run is strict');
  });

  it("joins each file to the route's inputs, as they are by then", async () => {
    const template = `<setting><input format="csv"><section code="order" isdetail="true"><field code="Customer"/></section></input>
      <input code="customers" format="csv" key="Id" on="Customer">
        <section code="customer" isdetail="true"><field code="Id"/><field code="Name"/></section></input>
      <output format="csv"><section each="order"><field code="Name"/></section></output></setting>`;
    const files = { 'templates/acme.xml': template, 'lists/customers.csv': 'c1,Alder\n', 'inbox/acme/a.txt': 'c1\n' };
    const { once, drop, read, kept } = site(
      { routes: { acme: { inputs: { customers: 'lists/customers.csv' } } } },
      files,
    );
    await once();
    const { inputs } = JSON.parse(kept('archive/acme').read('receipt.json')).files;
    expect(inputs).toMatchObject([{ code: 'customers', sha256: sha256('c1,Alder\n') }]);
    drop('lists/customers.csv', 'c1,Birch\nc2,Cedar\n');
    drop('inbox/acme/b.txt', 'c2\nc1\n');
    await once();
    expect([read('outbox/acme/a.csv'), read('outbox/acme/b.csv')]).toEqual(['Alder\n', 'Cedar\nBirch\n']);
  });

  it("shows formulas and names the clock in the route's zone", async () => {
    const template = `<setting zone="Europe/Paris"><input format="csv"><section code="r" isdetail="true"><field code="A"/></section></input>
      <output format="csv"><section each="r"><field code="Day" formula="TODAY()"/></section></output></setting>`;
    // These two never have the same date.
    const zones = { east: 'Pacific/Kiritimati', west: 'Pacific/Pago_Pago' };
    const routes = { east: { template: 'acme' }, west: { template: 'acme', zone: zones.west } };
    const defaults = { zone: zones.east, outputName: '{date}.csv' };
    const files = { 'templates/acme.xml': template, 'inbox/east/a.txt': 'a\n', 'inbox/west/a.txt': 'a\n' };
    const { once, read, list, kept } = site({ defaults, routes }, files);
    await once();
    for (const [route, timeZone] of Object.entries(zones)) {
      const { now } = JSON.parse(kept(`archive/${route}`).read('receipt.json'));
      const day = new Date(now).toLocaleDateString('sv', { timeZone });
      const [name] = list(`outbox/${route}`);
      expect([name.replace(/\D/g, ''), read(`outbox/${route}/${name}`)]).toEqual([day.replaceAll('-', ''), `${day}\n`]);
    }
  });

  it('knows a repeat by its digest, also after a restart', async () => {
    const { once, drop, list, configure } = site({}, { 'inbox/acme/a.txt': ORDERS });
    await once();
    for (const [repeats, status] of Object.entries({ fail: 'failed', skip: 'skipped', convert: 'converted' })) {
      configure({ defaults: { repeats } });
      drop(`inbox/acme/${repeats}.txt`, ORDERS);
      expect((await once()).runs.map((run) => run.status)).toEqual([status]);
    }
    expect(list('outbox/acme')).toEqual(['a.csv', 'convert.csv']);
  });

  it('overwrites an output only when asked', async () => {
    const names = ['fail', 'number', 'overwrite'];
    const routes = Object.fromEntries(names.map((existing) => [existing, { template: 'acme', existing }]));
    const { once, drop, read, list, kept } = site({ routes });
    for (const name of names) drop(`outbox/${name}/a.csv`, 'old');
    for (const name of names) drop(`inbox/${name}/a.txt`, ORDERS);
    await once();
    expect(names.map((name) => list(`outbox/${name}`).map((file) => [file, read(`outbox/${name}/${file}`)]))).toEqual([
      [['a.csv', 'old']],
      [
        ['a-2.csv', ORDERS_CSV],
        ['a.csv', 'old'],
      ],
      [['a.csv', ORDERS_CSV]],
    ]);
    expect(kept('failed/fail').read('reason.txt')).toContain('its output a.csv is already in');
  });

  it('splits, sets rejects aside, and keeps an input that is named like its own files', async () => {
    const routes = { acme: { maxRejects: 1, outputName: '{stem}-{part}.csv' } };
    const { once, list, kept } = site(
      { routes },
      { 'templates/acme.xml': SPLIT, 'inbox/acme/rejects': ORDERS + BAD_ORDER },
    );
    expect(statuses((await once()).runs)).toEqual({ rejects: 'rejects' });
    expect(list('outbox/acme')).toEqual(['rejects-Ada.csv', 'rejects-Grace.csv']);
    expect(kept('archive/acme').files).toEqual(['input-rejects', 'receipt.json', 'rejects']);
    expect(kept('archive/acme').read('rejects')).toBe(BAD_ORDER);
  });

  it('takes only complete, matching, regular files', async () => {
    const inbox = ['a.TXT', 'a.done', 'unmarked.txt', 'other.dat', 'other.done', 'link.done', '.hidden.txt'];
    const files = Object.fromEntries(inbox.map((name, index) => [`inbox/acme/${name}`, order(index)]));
    const { once, list, path } = site({ defaults: { pattern: '*.txt', marker: '{stem}.done' } }, files);
    symlinkSync(path('inbox/acme/other.dat'), path('inbox/acme/link.txt'));
    const { problems } = await once();
    expect(list('outbox/acme')).toEqual(['a.csv']);
    expect(list('inbox/acme')).toEqual([...inbox.slice(2), 'link.txt'].sort());
    expect(problems[0].faults[0].message).toMatch(/^link.txt is left in .* it is not a regular file$/);
  });

  it('waits until a file has stopped growing', () => {
    const arrivals = new Arrivals({ pattern: '*', stableSeconds: 5 });
    const ready = (stamp, seconds) => arrivals.look([{ name: 'a', stamp, modified: 0 }], seconds * 1000).ready.length;
    expect([ready('1', 0), ready('2', 4), ready('2', 8), ready('2', 9)]).toEqual([0, 0, 0, 1]);
  });

  it('loads plugins', async () => {
    const { once, read } = site(
      { plugins: ['twice.mjs'] },
      {
        'twice.mjs':
          "export const functions = { TWICE: { parameters: ['Char'], returns: 'Char', evaluate: (text) => text + text } };",
        'templates/acme.xml': ordersTemplate(output('', '<field code="Both" formula="TWICE(Name)"/>')),
        'inbox/acme/a.txt': ORDERS,
      },
    );
    expect((await once()).problems).toEqual([]);
    expect(read('outbox/acme/a.csv')).toBe('AdaAda\nGraceGrace\n');
  });

  it('tells of files that no route takes', async () => {
    const { once, path } = site({}, { 'inbox/acne/a.txt': ORDERS, 'inbox/b.txt': ORDERS });
    const subjects = (await once()).problems.map(({ subject }) => subject);
    expect(subjects).toEqual([`inbox ${path('inbox')}`, `inbox ${path('inbox/acne')}`]);
  });

  it('keeps a file through a failure that is not its own, and converts it later', async () => {
    const template = ordersTemplate(`<param code="Bank"/>${output()}`);
    const { once, configure, list } = site({}, { 'templates/acme.xml': template, 'inbox/acme/a.txt': ORDERS });
    expect((await once()).codes).toEqual(['missing-parameter']);
    configure({ defaults: { params: { Bank: 'north' }, outputName: '{Bank}-{stem}.csv' } });
    expect((await once()).problems).toEqual([]);
    expect([list('outbox/acme'), list('failed')]).toEqual([['north-a.csv'], []]);
  });
});

describe('a running service', () => {
  it('adds a partner, and follows its template, with no restart', async () => {
    const { start, drop, read, list } = site();
    const { events } = await start();
    drop('templates/new.xml', '<setting');
    drop('inbox/new/a.txt', order(1));
    await until(() => expect(events.map(({ subject }) => subject)).toContain('template new'));
    expect(list('inbox/new')).toEqual(['a.txt']);
    drop('templates/new.xml', ordersTemplate());
    await until(() => expect(read('outbox/new/a.csv')).toBe(orderCsv(1)));
    drop('templates/new.xml', ordersTemplate(output('', '<field code="Id"/>')));
    drop('inbox/new/b.txt', order(2));
    await until(() => expect(read('outbox/new/b.csv')).toBe('2\n'));
  });

  it('takes files when their schedule comes, and with --once at any time', async () => {
    const routes = { acme: { schedule: '* * * * * *' }, far: { template: 'acme', schedule: '0 0 0 1 1 * 2999' } };
    const { start, once, list } = site({ routes }, { 'inbox/acme/a.txt': ORDERS, 'inbox/far/a.txt': ORDERS });
    const { stop } = await start();
    await until(() => expect(list('outbox/acme')).toEqual(['a.csv']));
    await stop();
    expect(list('inbox/far')).toEqual(['a.txt']);
    await once();
    expect(list('outbox/far')).toEqual(['a.csv']);
  });

  it('refuses a second service on its state', async () => {
    const { start, once } = site();
    await start();
    await refusal(once(), SystemError, 'already-running');
  });

  it('stops when its lock is taken away', async () => {
    const { start, path, read } = site();
    const { ended } = await start();
    rmSync(path('state/lock'), { recursive: true });
    await refusal(ended, SystemError, 'lock-lost');
    expect(read('log/flatwright.log')).toContain('the service cannot go on (lock-lost)');
  });
});

describe('the state', () => {
  it('is refused in a later format', async () => {
    await refusal(site({}, { 'state/state.json': '{"formatVersion":2}' }).once(), SystemError, 'unknown-state');
  });

  it('is resumed from format 1', async () => {
    const { once, drop, path, read } = site();
    const job = { formatVersion: 1, id: 'r', route: 'acme', step: 'convert', file: 'a.txt', stamp: '' };
    drop('state/jobs/r/input', ORDERS);
    drop('state/jobs/r/out/a.csv', 'half');
    writeFileSync(path('state/jobs/r/job.json'), JSON.stringify({ ...job, started: '2026-01-31T00:00:00.000Z' }));
    await once();
    expect([read('outbox/acme/a.csv'), read('archive/acme/r/a.txt')]).toEqual([ORDERS_CSV, ORDERS]);
  });
});
