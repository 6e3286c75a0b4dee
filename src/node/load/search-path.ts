import { readdirSync, statSync } from 'node:fs';
import { delimiter, extname, isAbsolute, join, relative, sep } from 'node:path';
import { suggest } from '../../base/diagnostics/suggest';
import { ifPossible } from '../failures';
import type { LoadOptions } from '../options';
import { packagePath } from '../package-files';

/** The folders in which a name is looked for, in order. */
export function searchPath(templates: LoadOptions['templates'] = []): string[] {
  const fromEnvironment = process.env.FLATWRIGHT_TEMPLATES?.split(delimiter).filter(Boolean) ?? [];
  return [templates, fromEnvironment, 'templates', packagePath('templates')].flat();
}

export function isFile(path: string): boolean {
  return ifPossible(() => statSync(path, { throwIfNoEntry: false })?.isFile()) === true;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Every path that a name may stand for, in order. */
export function candidates(name: string, folders: readonly string[]): string[] {
  const paths = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
  return paths.flatMap((path) => (extname(path) === '.xml' ? [path] : [path, `${path}.xml`]));
}

/** A hint for a name that is in none of the folders. */
export function suggestFile(name: string, folders: readonly string[]): string | undefined {
  const extension = extname(name);
  const names = folders
    .flatMap((folder) => ifPossible(() => readdirSync(folder)) ?? [])
    .filter((file) => extname(file) === (extension || '.xml'))
    .map((file) => (extension ? file : file.slice(0, -'.xml'.length)));
  return suggest(name, names);
}
