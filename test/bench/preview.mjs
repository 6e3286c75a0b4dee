// How long the designer's preview of 1,000 records takes to follow a keystroke: from the key event to the frame after
// the new value is in the page. Run it after `npm run build`: node test/bench/preview.mjs [EDITS]
/* global document, window, MutationObserver, requestAnimationFrame */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { choose, design, launch, settled } from '../apps/designer/browser.mjs';

const BUDGET = 100;
const RECORDS = 1000;
const edits = Number(process.argv[2] ?? 60);

const TEMPLATE = `<setting ver="1.0">
  <input format="fixed">
    <section code="order" isdetail="true">
      <field code="Id" size="10"/>
      <field code="Name" size="24"/>
      <field code="Region" size="2"/>
      <field code="Placed" size="8" type="Date" format="YYYYMMDD"/>
      <field code="Quantity" size="5" type="Numeric"/>
      <field code="Price" size="9" type="Numeric" scale="2"/>
    </section>
  </input>
  <output format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Tag" value="#"/>
      <field code="Id"/>
      <field code="Name" formula="UPPER(order|Name)"/>
      <field code="Region"/>
      <field code="Placed" format="MM/DD/YYYY"/>
      <field code="Quantity"/>
      <field code="Price"/>
      <field code="Amount" formula="order|Quantity * order|Price" format="0.00"/>
    </section>
    <section code="total"><field code="Total" formula="SUM(order|Quantity * order|Price)"/></section>
  </output>
</setting>
`;

function record(index) {
  const digits = (value, size) => String(value).padStart(size, '0');
  const day = `202603${digits(1 + (index % 28), 2)}`;
  return `${digits(index, 10)}${`Customer ${index}`.padEnd(24)}NY${day}${digits(index % 40, 5)}${digits(index * 37, 9)}\n`;
}

/** Runs in the page. It sets `window.timing` to a promise of the time that the next keystroke takes. */
function watchFor(text) {
  window.timing = new Promise((resolve) => {
    let start;
    window.addEventListener('keydown', ({ timeStamp }) => (start = timeStamp), { once: true, capture: true });
    const observer = new MutationObserver(() => {
      if (document.querySelector('.result .line:not(.plain) .cell').textContent !== text) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.querySelector('.result'), { subtree: true, childList: true, characterData: true });
  });
}

const folder = mkdtempSync(join(tmpdir(), 'preview-'));
writeFileSync(join(folder, 'orders.xml'), TEMPLATE);
writeFileSync(join(folder, 'orders.txt'), Array.from({ length: RECORDS }, (_, index) => record(index)).join(''));
const [server, browser] = await Promise.all([design(folder, 'orders.xml'), launch()]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(server.url);
  await choose(page, /Drop the file/, join(folder, 'orders.txt'));
  await page.getByRole('button', { name: 'Edit the template' }).click();
  await page.getByRole('button', { name: 'Preview' }).click();
  await page.getByText(`${(RECORDS + 1).toLocaleString('en-US')} records`).waitFor();
  await page.locator('.result .line:not(.plain) .cell').first().click();
  await page.getByLabel('Constant', { exact: true }).press('End');
  const times = [];
  for (let index = 0; index < edits; index++) {
    await settled(page);
    await page.evaluate(watchFor, index % 2 === 0 ? '#x,' : '#,');
    await page.keyboard.press(index % 2 === 0 ? 'x' : 'Backspace');
    times.push(await page.evaluate('window.timing'));
  }
  times.sort((first, second) => first - second);
  const [median, high, worst] = [0.5, 0.95, 1].map((share) => times[Math.ceil(share * times.length) - 1]);
  console.log(`${edits} edits of a template on ${RECORDS} records, from key to frame:`);
  console.log(`median ${median.toFixed(0)} ms, 95th percentile ${high.toFixed(0)} ms, worst ${worst.toFixed(0)} ms`);
  console.log(`the 95th percentile is ${(high / BUDGET).toFixed(2)} of the budget of ${BUDGET} ms`);
  if (high > BUDGET) process.exitCode = 1;
} finally {
  await Promise.all([browser.close(), server.stop()]);
  rmSync(folder, { recursive: true });
}
