import { unlessFault } from '../../base/diagnostics/fault';

/** How the loader reaches the files that a template names. */
export interface TemplateFiles {
  /** A layout, lookup or schema file named in file `from`; throws Fault if missing or outside its folder and the search path. */
  read(
    reference: string,
    from: string | undefined,
    kind: 'layout' | 'lookup' | 'schema',
  ): { file: string; bytes: Uint8Array };
}

export type CopybookFinder = (name: string, from: string) => { file: string; bytes: Uint8Array } | undefined;

export function copybookFinder(files: TemplateFiles): CopybookFinder {
  return (name, from) => {
    const found = unlessFault(() => files.read(name, from, 'layout'));
    return found?.file.endsWith('.xml') ? undefined : found;
  };
}
