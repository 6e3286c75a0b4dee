// The built designer in a real browser, for the tests and the benchmark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

export const CHROMIUM = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

export function launch() {
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}

/** Runs `flatwright design` in a folder. */
export async function design(folder, ...words) {
  const child = spawn(process.execPath, [CLI, 'design', '--no-open', ...words], { cwd: folder });
  const ended = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), ended]);
  if (!String(line).startsWith('http')) throw new Error(`flatwright design failed: ${child.stderr.read()}`);
  return { url: String(line).trim(), stop: () => (child.kill(), ended) };
}

/** Waits until the page shows the outcome of all that was done to it. */
export async function settled(page) {
  await page.evaluate('new Promise(requestAnimationFrame)');
  await page.locator('.app[aria-busy="false"]').waitFor();
}

/** Clicks something that asks for files, and gives them. */
export async function choose(page, name, files) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name }).click();
  await (await chooser).setFiles(files);
  await settled(page);
}

/** The point on the ruler that lies after a position. */
export async function onRuler(page, position) {
  const ruler = page.getByRole('slider', { name: 'Column ruler' });
  const { x, y, width, height } = await ruler.boundingBox();
  return [x + (width * position) / Number(await ruler.getAttribute('aria-valuemax')), y + height / 2];
}
