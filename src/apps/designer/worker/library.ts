// The layout and lookup files that a template may name: those dropped on the page, then the server's, or with no server
// those that ship.
import { Fault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import { quoted } from '../../../base/diagnostics/suggest';
import { loadOptions } from '../../../engine/compile';
import type { TemplateFiles } from '../../../language/template/files';
import { loadModel, type Loaded } from '../../../language/template/load';
import { askServer } from '../ask-server';
import { fromBase64, type DesignerRefusal } from '../messages';

/** Filled in by the build. */
declare const SHIPPED_TEMPLATES: { name: string; content: string }[];

export const SHIPPED = SHIPPED_TEMPLATES;

/** A template, and all that is needed to load it. */
export interface Project {
  file: string;
  xml: string;
  token: string | undefined;
  /** Layout and lookup files that were dropped on the page. */
  companions: File[];
}

type Found = ReturnType<TemplateFiles['read']>;

function baseName(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}

export class Library implements TemplateFiles {
  private readonly served = new Map<string, Found | DesignerRefusal>();
  private readonly dropped = new Map<string, Found & { stamp: number }>();
  private isServed = false;
  private hasMissed = false;

  read(reference: string, from: string | undefined, kind: 'layout' | 'lookup' | 'schema'): Found {
    const name = baseName(reference);
    const known = this.dropped.get(name) ?? this.dropped.get(`${name}.xml`) ?? this.served.get(`${from}\0${reference}`);
    if (known && 'code' in known) throw new Fault(known.code, known.message, { hint: known.hint });
    if (known) return known;
    this.hasMissed = true;
    const shipped = SHIPPED.find((each) => each.name === reference.replace(/\.xml$/, ''));
    if (shipped && !this.isServed)
      return { file: `templates/${shipped.name}.xml`, bytes: new TextEncoder().encode(shipped.content) };
    const hint = 'drop it on the page together with the template';
    throw new Fault('missing-file', `the page does not have the ${kind} file ${quoted(reference)}`, { hint });
  }

  /** So that files which have changed on disk are read again. */
  forget(): void {
    this.served.clear();
  }

  async load({ file, xml, token, companions }: Project): Promise<Loaded> {
    for (const each of companions) {
      if (this.dropped.get(each.name)?.stamp === each.lastModified) continue;
      const bytes = new Uint8Array(await each.arrayBuffer());
      this.dropped.set(each.name, { file: each.name, bytes, stamp: each.lastModified });
    }
    const load = (): Loaded => loadModel({ file, content: xml }, loadOptions({ files: this, limits }));
    [this.isServed, this.hasMissed] = [token !== undefined, false];
    const loaded = load();
    if (!this.hasMissed || token === undefined) return loaded;
    const dependencies = await askServer(token, 'dependencies', { path: file, xml }).catch(() => []);
    for (const { reference, from, found, refusal } of dependencies)
      this.served.set(`${from}\0${reference}`, refusal ?? { file: found!.file, bytes: fromBase64(found!.content) });
    // If the server has stopped, the shipped layouts still serve.
    this.isServed = false;
    return load();
  }
}
