import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Plan } from '../../engine/plan/plan';
import type { Extensions } from '../../base/values/extensions';
import { measureBytes } from '../measure';
import type { Report } from '../report';

type FileReports = Pick<Report['files'], 'template' | 'used'>;

/** @internal */
export interface TemplateContents {
  plan: Plan;
  kind: 'template' | 'layout';
  /** Warnings and notes. */
  diagnostics: Diagnostic[];
  name: string;
  /** Absent for XML given as text. */
  path: string | undefined;
  bytes: Uint8Array;
  /** Layout and lookup files, by path. */
  used: ReadonlyMap<string, Uint8Array>;
  /** Absent unless the template names a type or function of the calling program. They cannot reach another thread. */
  extensions?: Extensions;
}

/** A template that is loaded and checked. It can serve any number of conversions, at the same time too. */
export class Template {
  readonly warnings: readonly Diagnostic[];
  readonly #contents: TemplateContents;
  #digests: FileReports | undefined;

  /** @internal */
  constructor(contents: TemplateContents) {
    this.#contents = contents;
    this.warnings = contents.diagnostics.filter(({ severity }) => severity === 'warning');
  }

  /** @internal */
  get contents(): TemplateContents {
    return this.#contents;
  }

  /** @internal */
  describeFiles(hashed: boolean): FileReports {
    const { name, bytes, used } = this.#contents;
    const describe = (): FileReports => ({
      template: measureBytes(name, bytes, hashed),
      used: [...used].map(([file, content]) => measureBytes(file, content, hashed)),
    });
    return hashed ? structuredClone((this.#digests ??= describe())) : describe();
  }
}

/** XML text, a path, a name on the search path, or a loaded template. */
export type TemplateSource = string | Template;

/** @internal The template with another plan, such as its own with an observer. Run it on one thread. */
export function withPlan(template: Template, plan: Plan): Template {
  return new Template({ ...template.contents, plan });
}
