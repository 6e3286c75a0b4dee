import type { Spool, Storage } from '../../base/storage/spool';
import { damaged, type Archive } from './archive';
import { CellText } from './cell-text';
import { parsePart } from './parse-part';

/** About this many characters are kept, or read back, together. */
const PAGE_LENGTH = 16 * 1024;
const PAGES_IN_MEMORY = 1024;
/** What a string costs in memory beyond its characters. */
const OVERHEAD = 16;

interface Page {
  first: number;
  start: number;
  length: number;
}

/** The texts that cells refer to by number, in pages of which only so many stay in memory. */
export class SharedStrings {
  private readonly pages: Page[] = [];
  /** In the order in which they were loaded. */
  private readonly loaded = new Map<Page, string[]>();
  private readonly spool: Spool;
  private open: string[] = [];
  private openLength = 0;
  private count = 0;

  constructor(
    storage: Storage,
    private readonly pagesInMemory: number = PAGES_IN_MEMORY,
  ) {
    this.spool = storage.createSpool();
  }

  async load(archive: Archive, path: string): Promise<void> {
    const text = new CellText(archive.limits);
    await parsePart(archive, path, {
      open: (name) => text.open(name),
      text: (piece) => text.add(piece),
      close: (name) => (name === 'si' ? this.add(text.take()) : text.close(name)),
    });
  }

  add(text: string): void {
    this.open.push(text);
    this.count++;
    this.openLength += text.length + OVERHEAD;
    if (this.openLength < PAGE_LENGTH) return;
    const bytes = new TextEncoder().encode(JSON.stringify(this.open));
    this.pages.push({ first: this.count - this.open.length, start: this.spool.size, length: bytes.length });
    this.spool.append(bytes);
    [this.open, this.openLength] = [[], 0];
  }

  get(index: number): string {
    if (!Number.isInteger(index) || index < 0 || index >= this.count)
      throw damaged('a cell refers to a text that it lacks');
    const firstOpen = this.count - this.open.length;
    if (index >= firstOpen) return this.open[index - firstOpen]!;
    let [low, high] = [0, this.pages.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.pages[middle]!.first <= index) low = middle;
      else high = middle - 1;
    }
    const page = this.pages[low]!;
    return (this.loaded.get(page) ?? this.read(page))[index - page.first]!;
  }

  clear(): void {
    this.spool.clear();
  }

  private read(page: Page): string[] {
    const bytes = new Uint8Array(page.length);
    this.spool.read(page.start, bytes);
    const texts = JSON.parse(new TextDecoder().decode(bytes)) as string[];
    if (this.loaded.size >= this.pagesInMemory) this.loaded.delete(this.loaded.keys().next().value!);
    this.loaded.set(page, texts);
    return texts;
  }
}
