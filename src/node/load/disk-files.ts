import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import type { TemplateFiles } from '../../language/template/files';
import { errorCode, ifPossible } from '../failures';
import { candidates, isFile, isInside, suggestFile } from './search-path';

/** Reads a template, layout or lookup file whole, if it is within its limit. */
export function readWithin(file: string, limit: 'templateSize' | 'lookupSize', limits: Limits): Uint8Array {
  try {
    if (statSync(file).size <= limits[limit]) return readFileSync(file);
  } catch (error) {
    const hint = 'check the rights on the file';
    throw new Fault('unreadable-file', `cannot read ${file} (${errorCode(error)})`, { hint });
  }
  throw limitFault(limits, limit, `${file} is too large`);
}

/** The files that one template may read: those in its own folder and on the search path, after symbolic links. */
export class DiskFiles implements TemplateFiles {
  readonly used = new Map<string, Uint8Array>();

  /** `template` is the template's path, and is absent for XML given as text. */
  constructor(
    private readonly template: string | undefined,
    private readonly searchPath: readonly string[],
    private readonly limits: Limits,
  ) {}

  read(
    reference: string,
    from: string | undefined,
    kind: 'layout' | 'lookup' | 'schema',
  ): { file: string; bytes: Uint8Array } {
    const file = this.find(reference, from !== undefined && this.used.has(from) ? from : this.template, kind);
    const bytes =
      this.used.get(file) ?? readWithin(file, kind === 'lookup' ? 'lookupSize' : 'templateSize', this.limits);
    this.used.set(file, bytes);
    return { file, bytes };
  }

  private find(reference: string, from: string | undefined, kind: string): string {
    const folders = from === undefined ? this.searchPath : [dirname(from), ...this.searchPath];
    const allowed = this.template === undefined ? this.searchPath : [dirname(this.template), ...this.searchPath];
    // Judged by name first, so that a template cannot learn which files exist elsewhere.
    const permitted = candidates(reference, folders).filter((path) => allowed.some((root) => isInside(root, path)));
    const found = permitted.filter(isFile);
    // A template named after the layout that it uses does not mean itself.
    const file = found.find((path) => from === undefined || resolve(path) !== resolve(from)) ?? found[0];
    if (file !== undefined) {
      const real = realpathSync.native(file);
      if (allowed.some((root) => ifPossible(() => isInside(realpathSync.native(root), real)))) return file;
    } else if (permitted.includes(candidates(reference, folders)[0]!)) {
      const message = `the ${kind} file ${quoted(reference)} is neither beside the template nor on the search path`;
      throw new Fault('missing-file', message, { hint: suggestFile(reference, folders) });
    }
    throw new Fault('outside-folder', `${quoted(reference)} is outside the template's folder and the search path`, {
      hint: 'move the file beside the template, or add its folder with --templates DIR',
    });
  }
}
