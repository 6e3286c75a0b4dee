import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A path inside the installed package, whether this code runs from a bundle or from source. */
export function packagePath(...names: string[]): string {
  let folder = __dirname;
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...names);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}
