import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { choose, CHROMIUM, CLI, design, launch, onRuler, settled } from './browser.mjs';
import { INVOICES, invoices, PAYROLL, payrollCsv, payrollWorkbook } from './samples';
import { shipped } from './support';

const ORDERS =
  '000012Harbor, Inc 20260105000012550\n000013Maple Dairy 20260107000099900\n000014<b>Fern</b> 20260117000001905\n';
const TEMPLATE = `<setting ver="1.0">
  <!-- agreed with the bank -->
  <input>
    <format>fixed width</format>
    <header>
      <code>order</code>
      <isdetail>true</isdetail>
      <field><code>Id</code><size>6</size></field>
      <field><code>Name</code><size>12</size></field>
      <field><code>Placed</code><size>8</size><type>Date</type><format>YYYYMMDD</format></field>
      <field><code>Amount</code><size>9</size><type>Numeric</type></field>
    </header>
  </input>
  <output format='csv' encoding="windows-1250">
    <section code="row" isdetail="yes"><field code="Id"/><field code="Amount"/><field code="Unit" value="zł"/></section>
  </output>
</setting>
`;

if (!CHROMIUM) console.warn('The designer is not tested in a browser: chromium is not on the PATH.');

describe.skipIf(!CHROMIUM)('the designer in a browser', { timeout: 180_000 }, () => {
  let browser, page, folder, server, failures;
  const at = (name) => join(folder, name);
  const file = (name, content) => (writeFileSync(at(name), content), at(name));
  const command = (...words) => execFileSync(process.execPath, [CLI, ...words], { cwd: folder, stdio: 'pipe' });
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const labelled = (name) => page.getByLabel(name, { exact: true });
  const press = async (key) => (await page.keyboard.press(key), settled(page));
  const click = async (target) => (await (typeof target === 'string' ? button(target) : target).click(), settled(page));
  const step = (name) => click(page.getByRole('navigation').getByRole('button', { name }));
  const result = () =>
    page
      .locator('.result .line')
      .evaluateAll((lines) =>
        lines.map((line) => [...line.querySelectorAll('.cell')].map((cell) => cell.textContent).join('')),
      );

  async function enter(label, text) {
    await labelled(label).click();
    await page.keyboard.press('Control+a');
    await page.keyboard.type(text);
    await press('Enter');
  }

  async function downloaded(name) {
    const download = page.waitForEvent('download');
    await button(name).click();
    return readFileSync(await (await download).path());
  }

  async function open(...words) {
    server = await design(folder, ...words);
    await page.goto(server.url);
    await settled(page);
  }

  async function edit() {
    await open(file('acme.xml', TEMPLATE));
    await choose(page, /Drop the file/, file('orders.txt', ORDERS));
    await click('Edit the template');
  }

  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser.close());
  beforeEach(async () => {
    folder = mkdtempSync(join(tmpdir(), 'designer-'));
    page = await browser.newPage({ viewport: { width: 1500, height: 1000 } });
    failures = [];
    page.on('pageerror', (error) => failures.push(error.stack));
    page.on(
      'request',
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || failures.push(request.url()),
    );
  });
  afterEach(async () => {
    await page.close();
    await server.stop();
    rmSync(folder, { recursive: true });
    expect(failures).toEqual([]);
  });

  test('clicks and typing make a fixed-to-CSV template with a total, and the command gives the same bytes', async () => {
    await open();
    await click(button(/^Map to a layout/));
    await choose(page, /Drop a sample/, file('orders.txt', ORDERS));
    await click('Start from…');
    await click(button(/^Blank fixed width/));
    for (const position of [6, 15, 26]) await page.mouse.click(...(await onRuler(page, position)));
    await settled(page);
    await page.mouse.move(...(await onRuler(page, 15)));
    await page.mouse.down();
    await page.mouse.move(...(await onRuler(page, 18)));
    await page.mouse.up();
    for (const [index, name] of ['Id', 'Name', 'Placed', 'Amount'].entries())
      await enter(`Name of field ${index + 1}`, name);
    await labelled('Type of field 3').selectOption('Date');
    await enter('Format of field 3', 'YYYYMMDD');
    await labelled('Type of field 4').selectOption('Numeric');
    await enter('Decimals of field 4', '2');

    await step('Output');
    await click('Total');
    await click('Add the total');
    await enter('Format', '#,##0.00');
    const expected = [
      'Id,Name,Placed,Amount',
      '000012,"Harbor, Inc",2026-01-05,125.50',
      '000013,Maple Dairy,2026-01-07,999.00',
      '000014,<b>Fern</b>,2026-01-17,19.05',
      'TOTAL,"1,143.55"',
    ];
    expect(await result()).toEqual(expected);

    await step('Save');
    await click('Save the template');
    await click('Convert orders.txt');
    const bytes = await downloaded(/^Download orders\.csv/);
    expect(bytes.toString()).toBe(`${expected.join('\n')}\n`);
    expect(command('convert', 'orders.xml', 'orders.txt')).toEqual(bytes);

    await click('Save the case');
    expect(readFileSync(at('orders.cases/orders/expected.csv'))).toEqual(bytes);
    expect(() => command('test', 'orders.xml')).not.toThrow();
    file('orders.cases/orders/expected.csv', 'other\n');
    expect(() => command('test', 'orders.xml')).toThrow();
    expect((await downloaded('Export the specification')).toString()).toContain('SUM(detail|Amount)');
  });

  test('forms and XML follow each other in one history, and the saved file differs only by the edits', async () => {
    await edit();
    await enter('Decimals of field 4', '2');
    await click(page.locator('.xml .token-value', { hasText: '"zł"' }));
    expect(await labelled('Constant').inputValue()).toBe('zł');
    await page.keyboard.press('Control+End');
    await page.keyboard.insertText('<!-- checked -->');
    await labelled('Column ruler').focus();
    for (const key of [...Array(5).fill('ArrowRight'), 'Shift+ArrowLeft']) await press(key);
    expect((await result())[0]).toBe('00001,125.50,zł');
    await press('Control+z');
    expect((await result())[0]).toBe('000012,125.50,zł');
    await press('Control+z');
    await press('Control+z');
    expect(await labelled('Decimals of field 4').inputValue()).toBe('');
    await press('Control+Shift+z');
    await press('Control+Shift+z');
    file('acme.xml', 'changed by someone else');
    await page.keyboard.press('Control+s');
    await page.getByText('acme.xml was changed on disk').waitFor();
    await click('Replace it');
    expect(readFileSync(at('acme.xml'), 'utf8')).toBe(
      `${TEMPLATE.replace('Numeric</type>', '$&<scale>2</scale>')}<!-- checked -->`,
    );
  });

  test('fields are mapped by dragging, by keyboard and by formula, and values and errors lead to their source', async () => {
    await edit();
    await step('Output');
    await button('order|Placed').dragTo(labelled('section row'));
    await settled(page);
    await labelled('row|Unit').focus();
    await button('order|Name').focus();
    await press('Enter');
    expect((await result())[1]).toBe('000013,99900,Maple Dairy,2026-01-07');

    await click('Formula');
    await enter('Formula', 'order|Nmae');
    expect(await page.locator('.formula .cm-lintRange-error').textContent()).toContain('Nmae');
    await press('Control+a');
    for (const start of ['UPP', 'order|Na']) {
      await page.keyboard.type(start);
      await page.getByRole('option', { name: new RegExp(`^${start.replace('|', '\\|')}`), selected: true }).waitFor();
      await press('Enter');
    }
    await step('Preview');
    await click(page.locator('.result .cell', { hasText: 'MAPLE DAIRY' }));
    expect(await page.locator('.sample .cell.strong').allTextContents()).toEqual(['Maple Dairy ']);

    await choose(page, /orders\.txt/, file('bad.txt', ORDERS.replace('20260107', '20260230')));
    await click(button(/is not a date/));
    expect(await page.locator('.sample .marked .cell.wrong').allTextContents()).toEqual(['20260230']);
    expect(await labelled('Name').inputValue()).toBe('Placed');
  });

  test('as static files, it converts for an operator, and offers nothing of a file that fails', async () => {
    const types = { js: 'text/javascript', css: 'text/css', html: 'text/html' };
    const host = createServer(({ url }, response) => {
      const name = basename(url.split('?')[0]);
      const path = join(name.endsWith('.xml') ? folder : join(dirname(CLI), 'designer'), name);
      response.writeHead(existsSync(path) ? 200 : 404, {
        'content-type': types[name.split('.').pop()] ?? 'text/plain',
      });
      response.end(existsSync(path) ? readFileSync(path) : '');
    });
    await once(host.listen(0, '127.0.0.1'), 'listening');
    server = { stop: () => host.close() };
    await page.goto(`http://127.0.0.1:${host.address().port}/tools/index.html`);
    // More than is read at once.
    const many = ORDERS.repeat(20_000);
    await click(button(/^Convert with a saved/));
    await choose(page, /Drop the template/, [file('acme.xml', TEMPLATE), file('many.txt.gz', gzipSync(many))]);
    command('convert', 'acme.xml', 'many.txt.gz', '-o', 'many.csv');
    expect((await downloaded(/^Download many\.csv/)).equals(readFileSync(at('many.csv')))).toBe(true);

    await page.goto(`${page.url()}?template=acme.xml`);
    await choose(page, /Drop the file/, file('bad.txt', many + ORDERS.replace('12550', '1255X')));
    expect(await page.getByRole('alert').textContent()).toMatch(/not converted.*order\|Amount.*bad\.txt:60001/);
    expect(await button(/^Download/).count()).toBe(0);
    await click(button(/^Set the bad records aside/));
    expect((await downloaded(/^Download bad-rejects/)).toString()).toBe('000012Harbor, Inc 2026010500001255X\n');
  });

  test('XML is a sample, and is shown as a tree in which a click adds a field', async () => {
    const layout = '<input format="xml" path="r"><section code="a" isdetail="true"><field code="n"/></section></input>';
    await open(
      file(
        'acme.xml',
        `<setting>${layout}<output format="csv"><section each="a"><field code="n"/></section></output></setting>`,
      ),
    );
    await choose(page, /Drop the file/, file('data.xml', '<r><a><n>1</n><to city="Erie"/></a><a><n>2</n></a></r>'));
    await click('Edit the template');
    await click('Add a field for to/@city');
    expect(await labelled('Path of field 2').inputValue()).toBe('to/@city');
    await click(page.locator('.result .cell', { hasText: '2' }));
    expect(await page.locator('.tree .cell.strong').allTextContents()).toEqual(['2']);
    await click(page.locator('.tree .twist').nth(1));
    expect(await page.locator('.tree .element').allTextContents()).toEqual(['r', 'a', 'a', 'n']);
  });

  test('a payroll workbook becomes a NACHA file in 15 actions or fewer, and its CSV is caught with lost zeros', async () => {
    await open();
    await page.evaluate(() => {
      // A box that is typed in counts once, however many keys it takes.
      const typedIn = new Set();
      globalThis.actions = 0;
      addEventListener('click', ({ isTrusted }) => (globalThis.actions += Number(isTrusted)), true);
      addEventListener(
        'input',
        ({ target }) => typedIn.has(target) || (typedIn.add(target), globalThis.actions++),
        true,
      );
    });
    await click(button(/^Make a bank file/));
    await click(button(/^NACHA/));
    await choose(page, /Drop your table/, file('payroll.xlsx', await payrollWorkbook()));
    const details = { 'Company name': 'Acme Tools', 'Company id': '1234567890', 'Bank routing': '121000358' };
    for (const [label, value] of Object.entries(details)) {
      await labelled(label).click();
      await page.keyboard.insertText(value);
    }
    await settled(page);
    expect(await page.getByRole('status').textContent()).toContain('4 rows, amount 11,243.72 in total');
    const made = await downloaded(/^Download payroll/);
    await click('Save the template');
    const CHOOSING_THE_FILE = 1;
    expect((await page.evaluate('actions')) + CHOOSING_THE_FILE).toBeLessThanOrEqual(15);
    command('check', '--strict', 'nacha', file('payroll.ach', made));
    const entries = (bytes) => bytes.toString().match(/^6.*/gm);
    expect(entries(made).map((entry) => entry.slice(3, 39))).toEqual(
      PAYROLL.map(
        ([, , routing, account, , pay]) =>
          routing + account.padEnd(17) + pay.toFixed(2).replace('.', '').padStart(10, '0'),
      ),
    );
    expect(entries(command('convert', 'payroll-to-nacha.xml', 'payroll.xlsx'))).toEqual(entries(made));

    await choose(page, 'payroll.xlsx', file('payroll.csv', payrollCsv()));
    expect(await button(/^Download/).count()).toBe(0);
    expect(await page.locator('.causes .error').allTextContents()).toEqual([
      expect.stringMatching(/leading zeros.*021000021/),
      expect.stringMatching(/leading zeros.*011000138/),
    ]);
    await click('Restore the zeros of 2 values');
    expect(await page.locator('.causes .warning', { hasText: 'Account Number' }).allTextContents()).toEqual([
      expect.stringContaining('538524520 is shorter'),
    ]);
    await enter('Account Number in row 4', '0538524520');
    await page.reload();
    await settled(page);
    expect(entries(await downloaded(/^Download payroll/))).toEqual(entries(made));
  });

  test('an operator sees all faults of a file at once, and a bank file that is a cent off is never green', async () => {
    await open(file('invoices.xml', INVOICES));
    await choose(page, /Drop the file/, file('invoices-bad.txt', invoices()));
    await page.getByText('The file was not converted').waitFor();
    const places = await page.getByRole('alert').locator('.message.error code').allTextContents();
    expect([...new Set(places.map((place) => place.split(':')[1]))]).toEqual(['18', '89', '121']);
    await server.stop();
    await page.goto('about:blank');
    const off = shipped('samples/payroll.ach')
      .toString()
      .replace(/(?<=^6.{37})\d/m, (digit) => `${digit ^ 1}`);
    await open(file('off.ach', off));
    expect(await page.getByRole('status').textContent()).toMatch(/^NACHA ACH: \d errors?/);
    await click(page.locator('.record-line', { hasText: 'Entry' }).first());
    await page.getByText('credit to a checking account').waitFor();
    await click('Convert it…');
    expect(await page.locator('.status').textContent()).toMatch(/^\d errors?/);
  });

  test('a sample is recognised, and a copybook becomes the target', async () => {
    await open();
    const text = readFileSync(file('payroll.ach', shipped('samples/payroll.ach')), 'utf8');
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'payroll.ach'));
      return transfer;
    }, text);
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await settled(page);
    await click('Copy it here to change it');
    await labelled('Column ruler').waitFor();
    expect(await result()).toEqual(command('convert', 'nacha-to-csv', 'payroll.ach').toString().trimEnd().split('\n'));
    await step('Output');
    await click('Target…');
    await choose(page, /^A copybook/, file('pay.cpy', '       01 PAY.\n          05 RECEIVER-NAME PIC X(22).\n'));
    expect(await page.locator('.target .suggestion').allTextContents()).toEqual([
      expect.stringContaining('|ReceiverName'),
    ]);
  });
});
