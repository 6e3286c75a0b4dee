/** How the loader reaches the files that a template names. */
export interface TemplateFiles {
  /** A layout or lookup file named in file `from`; throws Fault if missing or outside its folder and the search path. */
  read(reference: string, from: string | undefined, kind: 'layout' | 'lookup'): { file: string; bytes: Uint8Array };
}
