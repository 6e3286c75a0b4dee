import type { Configuration } from './configuration/configuration';

export interface TemplateSet {
  folder: string;
  /** Named in the receipt of every run that uses the set. */
  version?: string;
}

/** Where the service gets its templates. */
export interface TemplateStore {
  /** Asked before each look at the templates, so at least once for each poll. It must be quick, and not throw. */
  current(): TemplateSet;
  close?(): void | Promise<void>;
}

export async function openTemplateStore({ folders }: Configuration): Promise<TemplateStore> {
  return { current: () => ({ folder: folders.templates }) };
}
