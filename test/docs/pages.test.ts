import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../node/run/fixtures';
import { followPage } from '../support/console-page';

test.each([
  ['README.md', '.'],
  ['examples/README.md', 'examples'],
  ['docs/tutorial.md', '.'],
  ['docs/mapping.md', '.'],
  ['docs/recipes.md', '.'],
  ['docs/joins.md', '.'],
  ['docs/rejects.md', '.'],
  ['docs/xml.md', '.'],
  ['docs/json.md', '.'],
  ['docs/tagged.md', '.'],
])('the commands of %s print what it shows', (page, start) => {
  const folder = folderWith();
  for (const name of ['examples', 'templates']) cpSync(name, folder.path(name), { recursive: true });
  expect(followPage(page, folder.path(start))).toBeGreaterThan(0);
});

const pages = readdirSync('docs', { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));

function anchorsOf(page) {
  const headings = readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm);
  return [...headings].map(([, words]) =>
    words
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link between pages leads somewhere', () => {
  const broken = ['README.md', 'examples/README.md', ...pages].flatMap((page) => {
    const links = readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g);
    return [...links].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    });
  });
  expect(broken).toEqual([]);
});

test('the README names every page, and the examples their every folder', () => {
  const [readme, examples] = ['README.md', 'examples/README.md'].map((page) => readFileSync(page, 'utf8'));
  const folders = readdirSync('examples').filter((name) => name !== 'README.md');
  expect(pages.filter((page) => !readme.includes(`(${page})`))).toEqual([]);
  expect(folders.filter((name) => !examples.includes(`(${name})`))).toEqual([]);
});
