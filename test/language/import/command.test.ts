import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { CLI, workplace } from '../../apps/cli/command';

const COPYBOOK = '01 PAY.\n  05 NAME PIC X(4).\n  05 PAID PIC 9(3)V99.\n';
const template = (input, output) => `<setting><input layout="${input}"/><output layout="${output}"/></setting>`;

it('writes a layout, and does not write over one unasked', () => {
  const { run } = workplace({ 'pay.cpy': COPYBOOK });
  expect(run('import pay.cpy --newline crlf -o pay.xml')).toMatchObject({
    status: 0,
    stderr: 'pay.cpy is a copybook: 1 section with 2 fields\n',
  });
  expect(run('write pay.xml', '{"section":"PAY","fields":{"NAME":"Ada","PAID":1.5}}').stdout).toBe('Ada 00150\r\n');
  expect(run('import - -o pay.xml', COPYBOOK)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
});

it('takes a copybook or a definition table wherever a layout is named', () => {
  const { run } = workplace({
    'pay.cpy': COPYBOOK,
    'bank.txt': 'FIELD NAME  FORMAT\nPAID 9(4)V99\nNAME A(5)\n',
    'pay.xml': template('pay.cpy', 'bank.txt'),
  });
  expect(run('convert pay.xml', 'Ada 00150\n').stdout).toBe('   150Ada  \n');
  expect(run('read pay.cpy', 'Ada 00150\n').stdout).toBe('{"section":"PAY","fields":{"NAME":"Ada","PAID":1.50}}\n');
});

it("shows a named copybook's mistakes at its own lines", () => {
  const { run } = workplace({
    'pay.cpy': COPYBOOK.replace('V99', 'V99 CMP-3'),
    'table.csv': 'Name,Length\nA,1\n',
    'pay.xml': template('pay.cpy', 'table.csv'),
  });
  const { status, stderr } = run('convert pay.xml');
  expect(status).toBe(2);
  expect(stderr).toMatch(/pay\.cpy:3:23: PAID: "CMP-3" is not a clause\n.*\n.*\n {2}hint: did you mean COMP-3\?/);
  expect(stderr).toMatch(/table\.csv:1: a specification table cannot serve/);
});

it('keeps the importer out of the bundles that every conversion loads', () => {
  const holdsImporter = (bundle) => readFileSync(join(dirname(CLI), bundle), 'utf8').includes('SYNCHRONIZED');
  const script = 'require("./index.js"); Object.keys(require.cache).map((file) => path.basename(file)).join()';
  const library = `${execFileSync(process.execPath, ['-p', script], { cwd: dirname(CLI) })}`.trim().split(',');
  expect(['cli-convert.js', ...library, 'named-layout.js'].filter(holdsImporter)).toEqual(['named-layout.js']);
});
