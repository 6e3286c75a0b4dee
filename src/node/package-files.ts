import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { name, version } from '../../package.json';

/** Taken at build time, since an application that bundles the library leaves our manifest behind. */
export const PACKAGE_VERSION: string = version;

let root: string | undefined;

/** These files together are ours alone, and looking for them is quicker than reading a manifest. */
function isPackage(folder: string): boolean {
  return ['template.xsd', 'report.schema.json'].every((file) => existsSync(join(folder, 'schemas', file)));
}

/** In a bundled application it is where the package is installed, or would be: never the application's own folder. */
function findRoot(): string {
  const start = typeof __dirname === 'string' ? __dirname : resolve();
  for (let folder = start; ; folder = dirname(folder)) {
    const found = [folder, join(folder, 'node_modules', name)].find(isPackage);
    if (found !== undefined) return found;
    if (dirname(folder) === folder) return join(start, 'node_modules', name);
  }
}

/** A path inside the installed package, whether this code runs from a bundle or from source. */
export function packagePath(...names: string[]): string {
  return join((root ??= findRoot()), ...names);
}

/** Whether this code is the installed package's own, so that the package's other scripts are of the same build. */
export function runsFromPackage(): boolean {
  return typeof __dirname === 'string' && __dirname.startsWith(packagePath());
}
