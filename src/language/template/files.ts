/** How the loader reaches the files that a template names. */
export interface TemplateFiles {
  /** A layout, lookup or schema file named in file `from`; throws Fault if missing or outside its folder and the search path. */
  read(
    reference: string,
    from: string | undefined,
    kind: 'layout' | 'lookup' | 'schema',
  ): { file: string; bytes: Uint8Array };
}
