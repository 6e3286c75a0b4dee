import type { Limits } from '../../../../base/diagnostics/limits';
import type { PgpSettings } from '../../../../node/pgp/settings';
import type { Report } from '../../../../node/report';
import type { Counting } from '../../shared/counters';

export interface TemplateTask {
  /** The template's name, without `.xml`. */
  template: string;
  /** The folder of templates, which comes before those that ship with Flatwright. */
  templates: string;
  limits?: Partial<Limits>;
  plugins?: string[];
}

/** One conversion from a file to files. It is plain data with absolute paths, and is safe to run twice. */
export interface ConversionTask extends TemplateTask {
  input: string;
  /** What messages, formulas and `{file}` call the input. */
  inputName: string;
  gzip?: boolean;
  /** A folder of this task's own. The report names each output by its path in it. */
  outFolder: string;
  name?: string;
  rejects?: string;
  maxRejects?: number;
  strict?: boolean;
  inputs?: Record<string, string>;
  params?: Record<string, string>;
  now: string;
  zone?: string;
  sha256?: string;
  threads?: number;
  pgp?: PgpSettings;
  /** The address of a queue whose workers do it. */
  queue?: string;
}

/** Every route and request converts through one of these. It throws what `run` throws; the report has digests. */
export type Converter = (task: ConversionTask, signal?: AbortSignal) => Promise<Report>;

export interface TemplateFacts {
  /** False for a layout. */
  converts: boolean;
  parameters: { code: string; type?: string; default?: string }[];
  counting: Counting;
  outputs: { code: string; mediaType: string; split: boolean }[];
  /** The files that it was loaded from, and their `stampOf` then. */
  files: string[];
  stamp: string | undefined;
}
