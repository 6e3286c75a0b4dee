import { Fault } from '../base/diagnostics/fault';
import { HEAP_START, SCRATCH_END, SCRATCH_COMPACT_AT, SCRATCH_TOP, SLACK } from './kernel/shared/memory-map';

const PAGE = 65536;

const FIRST_SCRATCH = 1024 * 1024;
/** Small enough that scratch text stays in the processor's cache. */
const COMPACT_AFTER = 256 * 1024;
/** Addresses must stay positive as 32-bit integers. */
const HIGHEST_ADDRESS = 2 ** 31 - PAGE;

/** The kernel's memory. Growing it replaces the views, so read them anew after anything that may allocate. */
export class Memory {
  /** Pages that are never touched cost nothing, and with this many an ordinary run never has to grow. */
  static firstPages = 160;

  readonly pages = new WebAssembly.Memory({ initial: Memory.firstPages });
  bytes = new Uint8Array(this.pages.buffer);
  words = new Int32Array(this.pages.buffer);
  floats = new Float64Array(this.pages.buffer);
  private top = HEAP_START;
  private scratchStart = 0;
  private readonly interned = new Map<string, number>();

  constructor() {
    this.replaceScratch(FIRST_SCRATCH);
  }

  /** The bytes allocated so far. */
  get size(): number {
    return this.top;
  }

  /** Zeroed bytes, aligned to 16, that are never freed. A region that outgrows them should at least double. */
  allocate(length: number, slack: number = SLACK): number {
    const address = this.top;
    const end = address + Math.ceil((length + slack) / 16) * 16;
    if (end > HIGHEST_ADDRESS) throw new Fault('out-of-memory', 'one record or value needs more than 2 GB of memory');
    this.top = end;
    if (end + SLACK > this.bytes.length) {
      // Each growth of a large memory sets off a full garbage collection, so it doubles.
      const wanted = Math.max(end + SLACK, Math.min(2 * this.bytes.length, HIGHEST_ADDRESS));
      this.pages.grow(Math.ceil((wanted - this.bytes.length) / PAGE));
      this.bytes = new Uint8Array(this.pages.buffer);
      this.words = new Int32Array(this.pages.buffer);
      this.floats = new Float64Array(this.pages.buffer);
    }
    return address;
  }

  /** Keeps constant bytes, and returns their address. */
  store(content: Uint8Array): number {
    const address = this.allocate(content.length, 16);
    this.bytes.set(content, address);
    return address;
  }

  /** As `store`, but the same bytes are kept only once. */
  intern(content: Uint8Array): number {
    const key = content.join();
    if (!this.interned.has(key)) this.interned.set(key, this.store(content));
    return this.interned.get(key)!;
  }

  /** Keeps constant 32-bit words, and returns their address. */
  storeWords(content: readonly number[]): number {
    const address = this.allocate(content.length * 4, 0);
    this.words.set(content, address >> 2);
    return address;
  }

  /** Where up to `length` bytes of short-lived text may be written. `keepScratch` then claims what was used. */
  scratchFor(length: number): number {
    const end = this.words[SCRATCH_END >> 2]!;
    if (this.words[SCRATCH_TOP >> 2]! + length > end)
      this.replaceScratch(2 * Math.max(length, end - this.scratchStart));
    return this.words[SCRATCH_TOP >> 2]!;
  }

  keepScratch(end: number): void {
    this.words[SCRATCH_TOP >> 2] = end;
  }

  /** Forgets all scratch text; `kept` bytes of it are about to be put back. */
  resetScratch(kept: number): void {
    this.keepScratch(this.scratchStart);
    this.scratchFor(2 * (kept + COMPACT_AFTER));
    this.words[SCRATCH_COMPACT_AT >> 2] = this.scratchStart + kept + COMPACT_AFTER;
  }

  private replaceScratch(length: number): void {
    this.scratchStart = this.allocate(length);
    this.words[SCRATCH_TOP >> 2] = this.scratchStart;
    this.words[SCRATCH_END >> 2] = this.scratchStart + length;
    this.words[SCRATCH_COMPACT_AT >> 2] = this.scratchStart + COMPACT_AFTER;
  }
}
