// The folder that the designer was started in: the only place where it writes.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import { Fault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import { quoted } from '../../../base/diagnostics/suggest';
import { loadOptions } from '../../../engine/compile';
import type { TemplateFiles } from '../../../language/template/files';
import { loadModel } from '../../../language/template/load';
import { rootName } from '../../../language/template/xml';
import { DiskFiles, readWithin } from '../../../node/load/disk-files';
import { isFile, isInside } from '../../../node/load/search-path';
import { realTarget } from '../../../node/output/file-destination';
import { casesFolderOf, isCaseName, roleOf, SETTINGS_FILE } from '../../../tools/test/case-format';
import { saveFiles } from '../../../tools/test/save-files';
import { LARGEST_INSPECTED, type Dependency, type ServerCalls, type Session } from '../messages';

type Request<Call extends keyof ServerCalls> = Parameters<ServerCalls[Call]>[0];

function digestOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** An .xml file with no root element is a template that is yet to be written. */
export function isDataFile(path: string): boolean {
  if (!isFile(path)) return false;
  const [start, descriptor] = [Buffer.alloc(64 * 1024), openSync(path, 'r')];
  try {
    const root = rootName(start.toString('latin1', 0, readSync(descriptor, start)).replace(/[^\t-~]/g, ''));
    return root === undefined ? !/\.xml$/i.test(path) : !/^(setting|layout)$/i.test(root);
  } finally {
    closeSync(descriptor);
  }
}

function dataIn(path: string): Session['data'] {
  const [name, hint] = [basename(path), 'flatwright check takes a file of any size'];
  if (statSync(path).size > LARGEST_INSPECTED)
    throw new Fault('too-large', `${name} is too large to be shown here`, { hint });
  return { name, content: readFileSync(path, 'base64') };
}

export class Folder {
  private readonly root: string;
  private readonly template: string | undefined;

  /** The template may lie elsewhere. It is then read there, and a copy is what gets saved. */
  constructor(
    root: string,
    template: string | undefined,
    private readonly searchPath: readonly string[],
    private readonly data?: string,
  ) {
    this.root = realTarget(resolve(root));
    this.template = template === undefined ? undefined : resolve(this.root, template);
  }

  session(): Session {
    const { root: folder, template } = this;
    if (template === undefined) return { folder, data: this.data === undefined ? undefined : dataIn(this.data) };
    const path = this.isOwn(template) ? relative(folder, realTarget(template)) : basename(template);
    if (!isFile(template)) return { folder, template: { path } };
    const bytes = Buffer.from(readWithin(template, 'templateSize', limits));
    const digest = this.isOwn(template) ? digestOf(bytes) : undefined;
    return { folder, template: { path, content: bytes.toString('base64'), digest } };
  }

  /** The files that the command would read for this template, by the same rules. */
  dependencies({ path, xml }: Request<'dependencies'>): Dependency[] {
    const { template } = this;
    const isForeign = template !== undefined && !this.isOwn(template) && path === basename(template);
    const disk = new DiskFiles(isForeign ? template : this.templateAt(path), this.searchPath, limits);
    const dependencies: Dependency[] = [];
    const read: TemplateFiles['read'] = (reference, from, kind) => {
      try {
        const { file, bytes } = disk.read(reference, from, kind);
        dependencies.push({ reference, from, found: { file, content: Buffer.from(bytes).toString('base64') } });
        return { file, bytes };
      } catch (error) {
        if (error instanceof Fault) dependencies.push({ reference, from, refusal: error.worded() });
        throw error;
      }
    };
    loadModel({ file: path, content: xml }, loadOptions({ files: { read }, limits }));
    return dependencies;
  }

  async saveTemplate({ path, content, replaces }: Request<'template'>): Promise<{ digest: string }> {
    const [target, bytes] = [this.templateAt(path), Buffer.from(content, 'base64')];
    if (existsSync(target) && !isFile(target)) throw new Fault('not-a-file', `${quoted(path)} is not a file`);
    if (isFile(target) && replaces !== true && replaces !== digestOf(readFileSync(target))) {
      throw new Fault(
        'file-exists',
        `${path} ${replaces ? 'was changed on disk since it was opened' : 'already exists'}`,
      );
    }
    await saveFiles(new Map([[target, bytes]]));
    return { digest: digestOf(bytes) };
  }

  /** A case appears whole or not at all, and never replaces another. */
  async saveCase({ template, name, files }: Request<'case'>): Promise<{ folder: string }> {
    const isCaseFile = (file: string): boolean =>
      !/[/\\:]/.test(file) && (file === SETTINGS_FILE || roleOf(file) !== undefined);
    const stray = name !== '' && isCaseName(name) ? Object.keys(files).find((file) => !isCaseFile(file)) : name;
    if (stray !== undefined) {
      const hint = 'use letters, digits and hyphens';
      throw new Fault('invalid-name', `${quoted(stray)} cannot be a name in a case`, { hint });
    }
    const target = this.inside(join(casesFolderOf(this.templateAt(template)), name));
    const folder = relative(this.root, target);
    if (existsSync(target)) throw new Fault('case-exists', `${folder} already exists`, { hint: 'choose another name' });
    await saveFiles(
      new Map(Object.entries(files).map(([file, content]) => [join(target, file), Buffer.from(content, 'base64')])),
    );
    return { folder };
  }

  private isOwn(path: string): boolean {
    return isInside(this.root, realTarget(path));
  }

  /** Links are followed first, so that none leads out. */
  private inside(path: string): string {
    const target = realTarget(resolve(this.root, path));
    const isHidden = relative(this.root, target).split(sep).includes('.git');
    if (this.isOwn(target) && !isHidden) return target;
    throw new Fault('outside-folder', `${quoted(path)} is outside the folder that the designer was started in`, {
      hint: `give a name inside ${this.root}, or download the file`,
    });
  }

  private templateAt(path: string): string {
    const target = this.inside(path);
    if (/\.xml$/i.test(target) || (this.template !== undefined && target === realTarget(this.template))) return target;
    throw new Fault('invalid-name', `${quoted(path)} is not a template's name`, { hint: 'end it with .xml' });
  }
}
