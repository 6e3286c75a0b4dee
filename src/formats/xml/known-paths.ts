// The fast path of the XML tokenizer. A document has few paths. Once the tokenizer and its handler have dealt with one,
// the kernel takes whole elements there (`kernel/read/elements.ts`), and lists only what the handler wants of them.
import * as Descriptor from '../../vm/kernel/shared/tree-descriptors';
import { HEAP_START } from '../../vm/kernel/shared/memory-map';
import { kernelModule } from '../../vm/machine';
import type { Interest, Shortcut } from '../tree/tokenizer';
import type { Name } from './names';

const PAGE = 65536;
/** So many of the bytes at hand are shown to the kernel. */
const WINDOW = 2 * PAGE;
const LONGEST_NAME = 128;
const SLACK = 2 * LONGEST_NAME;
/** `<a/>` may give three events. */
const MOST_EVENT_BYTES = (WINDOW / 4) * 3 * Descriptor.EVENT_SIZE;
const MOST_PATHS = 4096;
/** Siblings are searched one by one, and each attribute has a bit. */
const MOST_CHILDREN = 256;
export const MOST_ATTRIBUTES = 32;

const SCAN = HEAP_START;
const DOCUMENT = SCAN + 2 * Descriptor.SCAN_SIZE;
const EVENTS = DOCUMENT + WINDOW + SLACK;
const PATHS = EVENTS + MOST_EVENT_BYTES + SLACK;
const END = PATHS + MOST_PATHS * (Descriptor.PATH_NAME + LONGEST_NAME) + SLACK;

interface Scanner {
  buffer: ArrayBuffer;
  takeElements: (scan: number, parent: number) => void;
}

/** A memory costs more than a short document does, so that of the last document is kept for the next. */
let spare: Scanner | undefined;

function createScanner(): Scanner {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(END / PAGE) });
  const { exports } = new WebAssembly.Instance(kernelModule(), { env: { memory } });
  return { buffer: memory.buffer, takeElements: exports.takeElements as Scanner['takeElements'] };
}

export class KnownPath {
  readonly children = new Map<string, KnownPath>();
  readonly attributes = new Set<string>();

  constructor(
    readonly address: number,
    readonly hasText: boolean,
  ) {}
}

export class KnownPaths {
  /** After `take`. */
  line = 0;
  lineOrigin = 0;
  readonly document: KnownPath;
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  private readonly floats: Float64Array;
  private readonly scanner = spare ?? createScanner();
  private top = PATHS;
  private count = 0;

  constructor(private readonly shortcut: Shortcut) {
    const { buffer } = this.scanner;
    spare = undefined;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float64Array(buffer);
    this.document = new KnownPath(this.top, true);
    this.top += Descriptor.PATH_NAME;
  }

  /** For the element that the handler has just been told of. Only one that `mayBeTaken` is told to the kernel. */
  addElement(parent: KnownPath, name: Name, mayBeTaken: boolean): KnownPath | undefined {
    if (!this.hasRoomFor(name) || parent.children.size >= MOST_CHILDREN) return undefined;
    const interest = this.shortcut.interestInElement();
    const address = this.describe(name, interest, Number(interest.isBranch));
    if (mayBeTaken && !interest.wantsNamespace) this.link(parent.address + Descriptor.PATH_FIRST_CHILD, address);
    const path = new KnownPath(address, interest.text !== 0);
    parent.children.set(name.text, path);
    return path;
  }

  addAttribute({ attributes, address }: KnownPath, name: Name): void {
    if (attributes.has(name.text) || !this.hasRoomFor(name) || attributes.size >= MOST_ATTRIBUTES) return;
    const interest = { bounds: 0, text: this.shortcut.interestInAttribute(name.local) };
    this.link(address + Descriptor.PATH_FIRST_ATTRIBUTE, this.describe(name, interest, 1 << attributes.size));
    attributes.add(name.text);
  }

  /** Gives the kernel the bytes at hand. */
  show(bytes: Uint8Array, end: number): void {
    const length = Math.min(end, WINDOW);
    this.bytes.set(bytes.subarray(0, length), DOCUMENT);
    this.bytes.fill(0, DOCUMENT + length, DOCUMENT + length + SLACK);
  }

  /** Takes children of `parent` from `from` on, and gives their end. `base` is the offset of the bytes at hand. */
  take(parent: KnownPath, from: number, line: number, lineOrigin: number, base: number): number {
    const { words, floats, shortcut } = this;
    if (parent.hasText || from >= WINDOW || !shortcut.hasRoomFor(MOST_EVENT_BYTES)) return from;
    words[(SCAN + Descriptor.SCAN_POSITION) >> 2] = DOCUMENT + from;
    words[(SCAN + Descriptor.SCAN_EVENTS) >> 2] = EVENTS;
    floats[(SCAN + Descriptor.SCAN_LINE) >> 3] = line;
    floats[(SCAN + Descriptor.SCAN_LINE_ORIGIN) >> 3] = DOCUMENT + lineOrigin;
    this.scanner.takeElements(SCAN, parent.address);
    this.line = floats[(SCAN + Descriptor.SCAN_LINE) >> 3]!;
    this.lineOrigin = floats[(SCAN + Descriptor.SCAN_LINE_ORIGIN) >> 3]! - DOCUMENT;
    shortcut.replay(words, EVENTS >> 2, words[(SCAN + Descriptor.SCAN_EVENTS) >> 2]! >> 2, base - DOCUMENT);
    return words[(SCAN + Descriptor.SCAN_POSITION) >> 2]! - DOCUMENT;
  }

  /** After the document. */
  release(): void {
    this.bytes.fill(0, PATHS, this.top);
    spare = this.scanner;
  }

  private hasRoomFor({ bytes }: Name): boolean {
    return this.count < MOST_PATHS && bytes.length <= LONGEST_NAME;
  }

  private describe({ bytes, surplus }: Name, interest: Pick<Interest, 'bounds' | 'text'>, detail: number): number {
    const { top, words } = this;
    words[(top + Descriptor.PATH_NAME_LENGTH) >> 2] = bytes.length;
    words[(top + Descriptor.PATH_SURPLUS) >> 2] = surplus;
    words[(top + Descriptor.PATH_BOUNDS_EVENT) >> 2] = interest.bounds;
    words[(top + Descriptor.PATH_TEXT_EVENT) >> 2] = interest.text;
    words[(top + Descriptor.PATH_DETAIL) >> 2] = detail;
    this.bytes.set(bytes, top + Descriptor.PATH_NAME);
    this.top += Descriptor.PATH_NAME + ((bytes.length + 3) & ~3);
    this.count++;
    return top;
  }

  private link(list: number, address: number): void {
    this.words[(address + Descriptor.PATH_SIBLING) >> 2] = this.words[list >> 2]!;
    this.words[list >> 2] = address;
  }
}
