// The start of a document as a list of its elements, for showing it beside a layout.
import { Fault } from '../../base/diagnostics/fault';
import type { Field, Path, Section } from '../../language/layout/layout';
import { joinBytes } from '../read/bytes';
import { decodeLeniently } from '../read/charset';
import type { Reopened } from './copier';
import { repeats, type PathStep } from './steps';
import type { Tokenizer, TreeHandler } from './tokenizer';

/** An element, or an attribute, which is named `@name`. */
export interface DocumentElement {
  name: string;
  parent: DocumentElement | undefined;
  line: number;
  column: number;
  /** Absent if it holds only other elements. */
  text: string | undefined;
  /** What the layout has at it. */
  sections: Section[];
  fields: Field[];
}

export interface DocumentStart {
  elements: DocumentElement[];
  /** If the document was cut: one that ends after its last whole detail, since a header waits for its element's end. */
  closed?: Uint8Array;
}

export function pathBetween(outer: DocumentElement, inner: DocumentElement): Path {
  return inner === outer ? [] : [...pathBetween(outer, inner.parent!), inner.name];
}

class Lister implements TreeHandler {
  readonly listens = true;
  readonly elements: DocumentElement[] = [];
  /** After the latest detail: its end, the number of elements, and what would close the document. */
  cut: { offset: number; count: number; ending: string } | undefined;
  private current: DocumentElement | undefined;
  private readonly steps: (PathStep | undefined)[];

  constructor(
    document: PathStep,
    private readonly tokenizer: Tokenizer,
  ) {
    this.steps = [document];
  }

  open(name: string): void {
    const step = this.steps.at(-1)?.children.get(name);
    this.steps.push(step);
    this.current = this.add(name, step?.nodes.filter((node) => node.kind === 'section') ?? [], step?.fields ?? []);
  }

  attribute(name: string, bytes: Uint8Array, start: number, end: number): void {
    const fields = this.steps.at(-1)?.attributes.get(name) ?? [];
    this.add(`@${name}`, [], fields).text = decodeLeniently(undefined, bytes.subarray(start, end));
  }

  text(bytes: Uint8Array, start: number, end: number): void {
    this.current!.text = (this.current!.text ?? '') + decodeLeniently(undefined, bytes.subarray(start, end));
  }

  close(): void {
    const { elements, tokenizer } = this;
    const element = this.current!;
    const last = elements.at(-1)!;
    const isLeaf = last === element || (last.parent === element && last.name.startsWith('@'));
    element.text = isLeaf ? (element.text ?? '') : element.text?.trim() || undefined;
    this.current = element.parent;
    if (this.steps.pop()?.nodes.some(repeats))
      this.cut = { offset: tokenizer.endOffset, count: elements.length, ending: tokenizer.ending };
  }

  private add(name: string, sections: Section[], fields: Field[]): DocumentElement {
    const { line, column } = this.tokenizer;
    const element = { name, parent: this.current, line, column, text: undefined, sections, fields };
    this.elements.push(element);
    return element;
  }
}

/** It stops at a fault, which reading the document reports. */
export async function listElements(
  document: PathStep,
  reopen: () => Promise<Reopened>,
  isWhole: boolean,
): Promise<DocumentStart> {
  let lister: Lister | undefined;
  try {
    const { tokenizer, text, encoding, mark } = await reopen();
    const chunks: Uint8Array[] = [];
    tokenizer.handler = lister = new Lister(document, tokenizer);
    for await (const chunk of text) {
      chunks.push(chunk.slice());
      tokenizer.write(chunk);
    }
    if (isWhole) tokenizer.close();
    const { elements, cut } = lister;
    if (isWhole || !cut) return { elements };
    const kept = decodeLeniently(undefined, joinBytes(chunks).subarray(0, cut.offset));
    return { elements: elements.slice(0, cut.count), closed: joinBytes([mark, encoding.encode(kept + cut.ending)]) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { elements: lister?.elements ?? [] };
  }
}
