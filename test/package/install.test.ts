import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ORDERS, ORDERS_CSV, ordersTemplate } from '../node/run/fixtures';

const root = resolve(__dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'flatwright-package-'));
const sh = (cwd, command, ...parameters) => execFileSync(command, parameters, { cwd, encoding: 'utf8', stdio: 'pipe' });
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** It packs the last build, if there is one: installing from git shows that the package builds itself. */
function packed() {
  const isBuilt = existsSync(join(root, 'dist/index.js'));
  sh(root, 'npm', 'pack', `--ignore-scripts=${isBuilt}`, '--pack-destination', scratch);
  const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return join(scratch, `${name}-${version}.tgz`);
}

/** A repository of the files as they are now, committed or not, with nothing built. */
function repository() {
  const folder = join(scratch, 'repository');
  const files = sh(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  sh(folder, 'git', 'init', '-q');
  sh(folder, 'git', 'add', '.');
  sh(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Snapshot');
  return `git+${pathToFileURL(folder)}`;
}

const USE = "convert('orders.xml', readFileSync('orders.txt')).then(({ text }) => process.stdout.write(text));";
const TYPED = `import { convert, convertStream, DataError, loadTemplate, type Report } from 'flatwright';
export async function use(): Promise<Report> {
  convertStream(await loadTemplate('orders.xml')).pipe(process.stdout);
  const { report } = await convert('orders.xml', '', { params: { Day: '2026-01-31' } });
  return report;
}
export const codes = (error: DataError): string[] => error.diagnostics.map(({ code }) => code);
`;

/** It needs the importer and packages that are loaded late. */
const BUNDLED_TEMPLATE = `<setting ver="1.0"><input layout="pay.cpy"/><output format="delimited"><section code="row" isdetail="true">
  <field code="Who" formula="PAY|WHO"/>
  <field code="Third" formula="ROUND(PAY|PAID / 3, 2)"/>
  <field code="Digest" formula="LEN(SHA256(PAY|WHO)) = 64"/>
</section></output></setting>`;

describe.each([
  ['npm pack', packed],
  ['a git URL', repository],
])('installed from %s', (_, source) => {
  const project = join(scratch, source.name + '-user');
  const node = (file, code) => {
    writeFileSync(join(project, file), code);
    return sh(project, process.execPath, file);
  };
  const flatwright = (...parameters) => sh(project, join(project, 'node_modules/.bin/flatwright'), ...parameters);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    writeFileSync(join(project, 'orders.xml'), ordersTemplate());
    writeFileSync(join(project, 'orders.txt'), ORDERS);
    sh(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source());
  });

  it('converts with the command', () => {
    expect(flatwright('convert', 'orders.xml', 'orders.txt')).toBe(ORDERS_CSV);
  });

  it('finds a shipped layout by name', () => {
    const { status, stderr } = spawnSync('node_modules/.bin/flatwright', ['check', 'nacha'], { cwd: project });
    expect([status, `${stderr}`]).toEqual([0, expect.stringContaining('the layout is valid')]);
  });

  it('converts with import and with require', () => {
    const imports = "import { convert } from 'flatwright'; import { readFileSync } from 'node:fs';";
    const requires = "const { convert } = require('flatwright'); const { readFileSync } = require('node:fs');";
    expect(node('use.mjs', imports + USE)).toBe(ORDERS_CSV);
    expect(node('use.cjs', requires + USE)).toBe(ORDERS_CSV);
  });

  it('shares its classes between import and require', () => {
    const code = `import { DataError } from 'flatwright'; import { createRequire } from 'node:module';
      console.log(typeof DataError, DataError === createRequire(import.meta.url)('flatwright').DataError);`;
    expect(node('same.mjs', code)).toBe('function true\n');
  });

  it('takes under 30 MB', () => {
    expect(parseInt(sh(project, 'du', '-sk', 'node_modules'))).toBeLessThan(30_000_000 / 1024);
  });

  it('runs the commands that load other packages', () => {
    flatwright('sample', 'nacha', '-o', 'sample.ach');
    writeFileSync(join(project, 'mask.key'), 'a key that is long enough to be taken');
    flatwright('mask', 'nacha', 'sample.ach', '-f', 'Amount', '--key-file', 'mask.key', '-o', 'masked.ach');
    expect(flatwright('convert', 'nacha-to-csv', 'masked.ach')).toContain('Amount');
    expect(flatwright('doc', 'nacha')).toContain('EntryHash');
    const everyBundle = `for (const file of fs.readdirSync(dist = 'node_modules/flatwright/dist'))
      if (/^(apps|node|vendor|testing)/.test(file)) console.log(Object.keys(require('./' + dist + '/' + file)).length > 0);`;
    expect(new Set(sh(project, process.execPath, '-e', everyBundle).trim().split('\n'))).toEqual(new Set(['true']));
  });

  it.each([
    ['cjs', ''],
    ['esm', "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);"],
  ])('converts, with a receipt, in an application that esbuild bundles as %s', (format, banner) => {
    const application = mkdtempSync(join(scratch, 'application-'));
    writeFileSync(join(application, 'package.json'), '{ "name": "application", "version": "9.9.9" }');
    writeFileSync(
      join(application, 'pay.cpy'),
      '       01 PAY.\n          05 WHO PIC X(3).\n          05 PAID PIC 9(6).\n',
    );
    writeFileSync(join(application, 'pay.txt'), 'Ann260131\n');
    writeFileSync(join(application, 'pay.xml'), BUNDLED_TEMPLATE);
    const contents =
      "import { convertFile } from 'flatwright'; convertFile('pay.xml', 'pay.txt', 'pay.csv', { receipt: 'pay.json' });";
    const outfile = join(application, format === 'esm' ? 'main.mjs' : 'main.js');
    buildSync({
      stdin: { contents, resolveDir: project },
      bundle: true,
      platform: 'node',
      format,
      banner: { js: banner },
      outfile,
    });
    sh(application, process.execPath, outfile);
    const read = (folder, file) => readFileSync(join(folder, file), 'utf8');
    expect(read(application, 'pay.csv')).toBe('Ann,86710.33,true\n');
    expect(JSON.parse(read(application, 'pay.json')).flatwright).toBe(JSON.parse(read(root, 'package.json')).version);
  });

  it('has types for both, which refuse a wrong option', () => {
    for (const file of ['typed.mts', 'typed.cts']) writeFileSync(join(project, file), TYPED);
    writeFileSync(join(project, 'wrong.mts'), TYPED.replace('params', 'parms'));
    const options = ['--noEmit', '--strict', '--module', 'node16', '--target', 'es2022'];
    const compiler = join(root, 'node_modules/.bin/tsc');
    const { stdout } = spawnSync(compiler, [...options, 'typed.mts', 'typed.cts', 'wrong.mts'], { cwd: project });
    expect(`${stdout}`.trim().split('\n')).toEqual([expect.stringMatching(/^wrong\.mts.*'parms'/)]);
  });
});

it('has a lock file that names no registry', () => {
  expect(readFileSync(join(root, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
