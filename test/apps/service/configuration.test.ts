import { describe, expect, it } from 'vitest';
import { routeSettings } from '../../../src/apps/server/service/configuration/configuration';
import { loadConfiguration } from '../../../src/apps/server/service/configuration/load';
import { workplace } from '../cli/command';
import { BAD_ORDER, folderWith, ORDERS, ORDERS_CSV, ordersTemplate } from '../../node/run/fixtures';

const load = (content) => loadConfiguration(folderWith({ 'c.json': content }).path('c.json'));
const sftp = `"host": "localhost", "user": "u", "folder": "/", "hostKeys": ["SHA256:${'a'.repeat(43)}"]`;

describe('the configuration', () => {
  it.each([
    ['"defaults": { "patern": "*" }', /:2:15: defaults has no setting "patern"\n.*did you mean pattern/],
    ['"defaults": { "existing": "keep" }', /must be one of fail, number, overwrite/],
    ['"defaults": { "outputName": "day/{stem}.csv" }', /outputName must be a file's name that has no folder/],
    ['"defaults": { "marker": ".done" }', /such as \{file\}.done/],
    ['"defaults": { "schedule": "nightly" }', /is not a cron expression/],
    ['"defaults": { "schedule": "0 0 30 2 *" }', /never comes/],
    ['"defaults": { "timeZone": "Mars" }', /is not a time zone/],
    ['"routes": { "a": { "zone": "Mars" } }', /is not a time zone/],
    ['"routes": { "../up": {} }', /must be named like a folder/],
    ['"routes": { "a": {}, "a": {} }', /"a" is given twice/],
    ['"routes": { "a": { "inbox": "x", "outbox": "x" } }', /the outbox is the inbox/],
    ['"routes": { "a": { "inbox": "x" }, "b": { "inbox": "x" } }', /takes the same files/],
    [`"routes": { "a": { "pull": { ${sftp} } } }`, /no way to log in/],
    ['"routes": { "a": { "push": { "host": "localhost" } } }', /lacks the setting hostKeys/],
    ['"folders": { "state": "inbox/state" }', /within the inbox/],
    ['"http": { "host": "0.0.0.0" }', /needs a token/],
    ['"http": { "port": "80" }', /must be a whole number/],
    ['"limits": { "recordLenght": 5 }', /did you mean recordLength/],
    ['"folders": { "inbox": "C:\\inbox" }', /in a path, write \\ as \//],
  ])('refuses %s', (settings, message) => {
    expect(() => load(`{ "formatVersion": 1,\n${settings} }`)).toThrow(message);
  });

  it('refuses another format, and an empty file', () => {
    expect(() => load('{ "formatVersion": 2 }')).toThrow('reads only formatVersion 1');
    expect(() => load('')).toThrow('this is not JSON');
  });

  it('refuses a pasted secret without showing it', () => {
    const loading = () => load('{ "formatVersion": 1, "http": { "token": "hunter2hunter2hunter2" } }');
    expect(loading).toThrow('must be env:NAME or file:PATH');
    expect(loading).not.toThrow('hunter2');
  });

  it('is read as Windows saves it, with comments, and with paths relative to itself', () => {
    const text = `\ufeff{ // for the bank\r\n"formatVersion": 1, "defaults": { "pgp": { "verify": ["file:a.pub"] } },
      "routes": { "a": { "inbox": "in", "pgp": { "sign": ["env:KEY"] } } }, }`;
    const { path } = folderWith({ 'c.json': Buffer.from(text, 'utf16le') });
    expect(routeSettings(loadConfiguration(path('c.json')), 'a')).toMatchObject({
      inbox: path('in'),
      outbox: path('outbox/a'),
      pgp: { verify: [`file:${path('a.pub')}`], sign: ['env:KEY'] },
    });
  });
});

it('gives the worst exit code with --once', () => {
  const { run, read } = workplace({
    'flatwright.json': '{ "formatVersion": 1, "defaults": { "stableSeconds": 0 } }',
    'templates/t.xml': ordersTemplate(),
    'inbox/t/a.txt': BAD_ORDER,
    'inbox/t/b.txt': ORDERS,
  });
  const { status, stderr } = run('serve --once');
  expect([status, stderr]).toEqual([1, expect.stringContaining('t: b.txt: converted: 2 read, 2 written')]);
  expect(read('outbox/t/b.csv')).toBe(ORDERS_CSV);
});
