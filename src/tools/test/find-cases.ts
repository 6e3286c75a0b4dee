import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import { quoted } from '../../base/diagnostics/suggest';
import { attempt, ifPossible, wrongCall } from '../../node/failures';
import { findTemplate } from '../../node/load/open-template';
import { isFile, searchPath } from '../../node/load/search-path';
import { CASES_SUFFIX, casesFolderOf } from './case-format';
import type { CasesOptions } from './options';

export interface StoredCase {
  template: string;
  name: string;
  folder: string;
}

export function isFolder(path: string): boolean {
  return ifPossible(() => statSync(path).isDirectory()) === true;
}

/** `acme/first-run` */
export function titleOf({ template, name }: Pick<StoredCase, 'template' | 'name'>): string {
  return `${template.replace(/\.xml$/i, '').replaceAll('\\', '/')}/${name}`;
}

function entriesOf(folder: string): { name: string; isDirectory(): boolean }[] {
  return attempt(`read ${folder}`, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((left, right) => (left.name < right.name ? -1 : 1));
}

/** A template that is missing is still named, so that its cases fail and are not passed over. */
function templateOf(casesFolder: string): string {
  const stem = casesFolder.slice(0, -CASES_SUFFIX.length);
  return [`${stem}.xml`, `${stem}.XML`, stem].find(isFile) ?? `${stem}.xml`;
}

function casesIn(casesFolder: string): StoredCase[] {
  const template = templateOf(casesFolder);
  return entriesOf(casesFolder)
    .map(({ name }) => ({ template, name, folder: join(casesFolder, name) }))
    .filter(({ folder }) => isFolder(folder));
}

/** Links to folders are not followed, since they may form a loop. */
function casesBelow(folder: string): StoredCase[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.endsWith(CASES_SUFFIX) && isFolder(path)) return casesIn(path);
    return entry.isDirectory() ? casesBelow(path) : [];
  });
}

function casesAt(given: string, options: CasesOptions): StoredCase[] {
  if (!isFolder(given)) {
    const folder = casesFolderOf(findTemplate(given, searchPath(options.templates)));
    return isFolder(folder) ? casesIn(folder) : [];
  }
  const isInCases = [resolve(given), dirname(resolve(given))].some((path) => path.endsWith(CASES_SUFFIX));
  const plain = normalize(given).replace(/(?<=.)[/\\]$/, '');
  const path = isInCases && !plain.includes(CASES_SUFFIX) ? resolve(given) : plain;
  if (path.endsWith(CASES_SUFFIX)) return casesIn(path);
  return isInCases ? [{ template: templateOf(dirname(path)), name: basename(path), folder: path }] : casesBelow(path);
}

/** Each path is a template, its cases, one case or a folder to search. One that leads to no case is a wrong call. */
export function findCases(paths: string | readonly string[], options: CasesOptions = {}): StoredCase[] {
  const found = new Map<string, StoredCase>();
  for (const path of paths.length === 0 ? ['.'] : [paths].flat()) {
    const cases = casesAt(path, options);
    if (cases.length === 0) {
      const hint = 'add one with: flatwright test TEMPLATE --add FILE';
      throw wrongCall('no-cases', `no test cases were found for ${quoted(path)}`, hint);
    }
    for (const each of cases) if (!found.has(resolve(each.folder))) found.set(resolve(each.folder), each);
  }
  const { filter = '' } = options;
  const chosen = [...found.values()].filter((each) => titleOf(each).toLowerCase().includes(filter.toLowerCase()));
  if (chosen.length > 0) return chosen;
  const hint = `the filter is a part of a name such as ${titleOf([...found.values()][0]!)}`;
  throw wrongCall('no-cases', `no test case matches ${quoted(filter)}`, hint);
}
