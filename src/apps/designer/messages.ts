// What the page and its server say to each other. They ship together, so none of it is a public interface.
import type { Code } from '../../base/diagnostics/diagnostic';

export const TOKEN_HEADER = 'x-flatwright-token';
/** A case is kept with the template for years, and is run at every change. */
export const LARGEST_CASE = 16 * 1024 * 1024;

/** A file that is looked at is kept whole, to be decoded as it is scrolled through. */
export const LARGEST_INSPECTED = 32 * 1024 * 1024;

/** Bytes as base64. */
export type Encoded = string;

export interface DesignerRefusal {
  code: Code;
  message: string;
  hint?: string;
}

/** A layout or lookup file that a template names, or the reason why it cannot be had. */
export interface Dependency {
  reference: string;
  from: string | undefined;
  found?: { file: string; content: Encoded };
  refusal?: DesignerRefusal;
}

export interface Session {
  folder: string;
  /** A file to look at. */
  data?: { name: string; content: Encoded };
  /** `content` is absent if the file is yet to be made. `digest` is absent unless it lies at `path`. */
  template?: { path: string; content?: Encoded; digest?: string };
}

export interface ServerCalls {
  session(request: object): Session;
  dependencies(request: { path: string; xml: string }): Dependency[];
  /** `replaces` is the digest of the file as the page knows it, or true for whatever is there. */
  template(request: { path: string; content: Encoded; replaces?: string | true }): { digest: string };
  case(request: { template: string; name: string; files: Record<string, Encoded> }): { folder: string };
}

export function toBase64(bytes: Uint8Array): Encoded {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

export function fromBase64(text: Encoded): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
