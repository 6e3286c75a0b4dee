import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const ORDERS = '001Ada  01050\n002Grace00225\n';
export const ORDERS_CSV = '1,Ada,10.50\n2,Grace,2.25\n';
export const BAD_ORDER = '003Alan 0x100\n';

export const ORDER_SECTION = `<section code="order" isdetail="true">
  <field code="Id" type="Numeric" size="3" pad="0"/>
  <field code="Name" size="5"/>
  <field code="Amount" type="Numeric" size="5" scale="2" pad="0"/>
</section>`;
export const ORDERS_LAYOUT = `<layout ver="1.0" format="fixed">${ORDER_SECTION}</layout>`;

export const output = (properties = '', fields = '<field code="Id"/><field code="Name"/><field code="Amount"/>') =>
  `<output format="csv" ${properties}><section code="row" isdetail="true">${fields}</section></output>`;

export const ordersTemplate = (outputs = output(), inputProperties = '') =>
  `<setting ver="1.0">\n<input format="fixed" ${inputProperties}>${ORDER_SECTION}</input>\n${outputs}\n</setting>\n`;

/** Each record needs the file's total, so the input is read twice. */
export const TWO_PASSES = ordersTemplate(output('', '<field code="Rest" formula="SUM(order|Amount) - Amount"/>'));
export const TWO_OUTPUTS = ordersTemplate(output('code="all"') + output('code="names"', '<field code="Name"/>'));
export const SPLIT = ordersTemplate(output('split="order|Name"', '<field code="Id"/>'));

export const sha256 = (content) => createHash('sha256').update(content).digest('hex');

/** A folder with these files, which goes when the test ends. */
export function folderWith(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'flatwright-test-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  return {
    root,
    path,
    read: (name) => readFileSync(path(name), 'utf8'),
    list: (name = '.') => readdirSync(path(name)).sort(),
  };
}

/** Expects an error of this class whose first diagnostic has this code, and returns it. */
export async function refusal(promise, kind, code) {
  const error = await promise.then(
    () => expect.unreachable('it did not fail'),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(kind);
  if (code) expect(error.diagnostics[0].code).toBe(code);
  return error;
}
