// What a folder of templates must pass, both where it is packed and on each machine before the switch.
import { readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { titleOf } from '../../../tools/test/find-cases';
import { runCases } from '../../../tools/test/run-cases';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { DataError } from '../../../base/diagnostics/errors';
import type { Limits } from '../../../base/diagnostics/limits';
import { wrongCall } from '../../../node/failures';
import { openTemplate } from '../../../node/load/open-template';
import { loadPlugins } from '../../../node/load/plugins';
import { isInside } from '../../../node/load/search-path';
import type { LoadOptions } from '../../../node/options';
import { packagePath } from '../../../node/package-files';
import { isBundlePath } from './bundle';

export interface BundleExamination {
  folder: string;
  limits?: Partial<Limits>;
  plugins?: string[];
}

export interface BundleFindings {
  cases: number;
  /** The templates that have no case. */
  untested: string[];
}

/** A file from elsewhere on the search path would be neither signed nor the same on every machine. */
function loadSelfContained(folder: string, file: string, options: LoadOptions): boolean {
  const { plan, used } = openTemplate(join(folder, file), options).contents;
  for (const path of used.keys()) {
    // A bundle holds no code: each machine has its plugins installed.
    if (options.pluginFiles?.has(path)) continue;
    if (isBundlePath(relative(folder, path).replaceAll(sep, '/')) || isInside(packagePath('templates'), path)) continue;
    const hint = `move it into ${folder}, under a name that does not begin with a dot`;
    throw wrongCall('outside-bundle', `${file} uses ${path}, which is not part of the bundle`, hint);
  }
  return plan.outputs.length > 0;
}

/** Throws unless every template loads and every case passes. */
export async function examine({ folder, limits, plugins = [] }: BundleExamination): Promise<BundleFindings> {
  const options = { templates: folder, limits, ...(await loadPlugins(plugins)) };
  const files = readdirSync(folder).filter((file) => /^[^.].*\.xml$/s.test(file));
  const templates = files.sort().filter((file) => loadSelfContained(folder, file, options));
  const { cases } = await runCases(folder, options);
  const faults = cases
    .filter(({ status }) => status === 'failed')
    .flatMap(({ template, name, diagnostics }): Diagnostic[] => {
      const message = `the case ${titleOf({ template: relative(folder, template), name })} fails`;
      return [{ severity: 'error', code: 'bundle-case-failed', message }, ...diagnostics];
    });
  if (faults.length > 0) throw new DataError(faults);
  const tested = new Set(cases.map(({ template }) => relative(folder, template)));
  return { cases: cases.length, untested: templates.filter((file) => !tested.has(file)) };
}
