import { readdirSync, statSync, readFileSync } from 'node:fs';
import { basename, dirname, join, normalize, relative, resolve, sep } from 'node:path';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { TemplateError } from '../../base/diagnostics/errors';
import { Fault, explainingFault } from '../../base/diagnostics/fault';
import { say } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { attempt, ifPossible, wrongCall } from '../../node/failures';
import { findTemplate } from '../../node/load/open-template';
import { isFile, searchPath } from '../../node/load/search-path';
import { withoutDirection } from '../../node/output/output-paths';
import { savedText } from '../../node/secret';
import {
  CASES_SUFFIX,
  casesFolderOf,
  roleOf,
  SETTINGS_FILE,
  isBackup,
  parseSettings,
  stemOf,
  type CaseSettings,
} from './case-format';
import type { CasesOptions } from './results';

export interface StoredCase {
  template: string;
  name: string;
  folder: string;
}

/** Near misses of `acme.cases`, such as `acme.case`, `acme-cases` and `acme.Cases`. */
const MISNAMED = /[._ -](test[._ -]?)?cases?$/i;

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
  const stem = casesFolder.endsWith(CASES_SUFFIX)
    ? casesFolder.slice(0, -CASES_SUFFIX.length)
    : casesFolder.replace(MISNAMED, '');
  return [`${stem}.xml`, `${stem}.XML`, stem].find(isFile) ?? `${stem}.xml`;
}

/** The folders at or below this one that hold an input and what is expected of it. */
function caseFolders(folder: string): string[] {
  const entries = entriesOf(folder);
  const roles = entries.map(({ name }) => (name === SETTINGS_FILE ? 'expected' : roleOf(name)));
  const below = entries
    .filter((entry) => entry.isDirectory() && !entry.name.endsWith(CASES_SUFFIX))
    .flatMap(({ name }) => caseFolders(join(folder, name)));
  return roles.includes('input') && roles.includes('expected') ? [folder, ...below] : below;
}

/** A case in the wrong place is run all the same, since its owner believes that it is. */
function casesIn(casesFolder: string): StoredCase[] {
  const template = templateOf(casesFolder);
  const children = entriesOf(casesFolder).map(({ name }) => join(casesFolder, name));
  const placed = casesFolder.endsWith(CASES_SUFFIX) ? children.filter(isFolder) : [];
  const found = caseFolders(casesFolder);
  const holdsOnlyCases = (folder: string): boolean =>
    found.some((each) => each.startsWith(folder + sep)) && !entriesOf(folder).some(({ name }) => roleOf(name));
  return [...new Set([...placed.filter((folder) => !holdsOnlyCases(folder)), ...found])].map((folder) => ({
    template,
    name: relative(casesFolder, folder) || '.',
    folder,
  }));
}

export function placeWarnings({ template, folder }: StoredCase): Diagnostic[] {
  const home = dirname(resolve(folder));
  if (home.endsWith(CASES_SUFFIX) && resolve(templateOf(home)) === resolve(template)) return [];
  const hint = `give each case a folder of its own, right inside ${casesFolderOf(template)}`;
  return [{ severity: 'warning', code: 'misplaced-case', message: `the case in ${folder} is out of place`, hint }];
}

function isCasesFolder(path: string): boolean {
  return (path.endsWith(CASES_SUFFIX) || (MISNAMED.test(path) && isFile(templateOf(path)))) && isFolder(path);
}

/** Links to folders are not followed, since they may form a loop. */
function casesBelow(folder: string): StoredCase[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    const below = (): StoredCase[] => (entry.isDirectory() && !path.endsWith(CASES_SUFFIX) ? casesBelow(path) : []);
    return [...below(), ...(isCasesFolder(path) ? casesIn(path) : [])];
  });
}

function casesAt(given: string, options: CasesOptions): StoredCase[] {
  if (!isFolder(given)) {
    const template = findTemplate(given, searchPath(options.templates));
    const folder = casesFolderOf(template);
    const misnamed = (ifPossible(() => entriesOf(dirname(template))) ?? [])
      .map(({ name }) => join(dirname(template), name))
      .filter(
        (path) => !path.endsWith(CASES_SUFFIX) && isCasesFolder(path) && templateOf(path) === normalize(template),
      );
    return [...(isFolder(folder) ? [folder] : []), ...misnamed].flatMap(casesIn);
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

/** The files of a case, by their names in its folder. */
export interface CaseFiles {
  folder: string;
  settings: CaseSettings;
  input: string;
  /** `input-*`: those that a template has further inputs for are read. */
  further: string[];
  /** `expected.*` and `rejects.*`, by stem. */
  expected: Map<string, string>;
}

export function readBytes(path: string): Uint8Array {
  return attempt(`read ${path}`, () => readFileSync(path));
}

function mistake(file: string, { code, message, details }: Fault): TemplateError {
  return new TemplateError([{ severity: 'error', code, message, place: { file, line: 0 }, hint: say(details.hint) }]);
}

function readSettings(path: string): CaseSettings {
  const text = savedText(Buffer.from(readBytes(path)));
  return explainingFault(
    (fault) => mistake(path, fault),
    () => parseSettings(text),
  );
}

export function readCase(folder: string): CaseFiles {
  const names = attempt(`read ${folder}`, () => readdirSync(folder)).sort();
  const expected = new Map<string, string>();
  const refuse = (message: string, hint: string): Error =>
    mistake(folder, new Fault('invalid-case', message, { hint }));
  for (const name of names.filter(roleOf)) {
    // A stored name may hold a direction control of its part unescaped.
    const stem = withoutDirection(stemOf(name));
    const twin = expected.get(stem);
    if (twin) throw refuse(`it has both ${twin} and ${name}`, 'remove one of them');
    expected.set(stem, name);
  }
  const input = expected.get('input');
  if (!input) throw refuse('it has no input', 'add a file named input, with any extension');
  expected.delete('input');
  const settings = names.includes(SETTINGS_FILE) ? readSettings(join(folder, SETTINGS_FILE)) : {};
  const output = [...expected.values()].find((name) => roleOf(name) === 'expected');
  if (settings.error && output) {
    throw refuse(`it expects both an error and ${output}`, `remove the file, or "error" from ${SETTINGS_FILE}`);
  }
  return {
    folder,
    settings,
    input,
    further: names.filter((name) => name.startsWith('input-') && !isBackup(name)),
    expected,
  };
}
