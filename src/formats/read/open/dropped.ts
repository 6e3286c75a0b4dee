import { joinBytes } from '../bytes';

/** Where the characters of `ignore` stood, so that a rejected record can be given as it was in the file. */
export class Dropped {
  /** Each stood before the byte at `offset` of what was kept. */
  private runs: { offset: number; bytes: number[] }[] = [];
  private first = 0;
  private origin = 0;

  add(offset: number, character: Uint8Array): void {
    if (this.runs.at(-1)?.offset !== offset) this.runs.push({ offset, bytes: [] });
    this.runs.at(-1)!.bytes.push(...character);
  }

  /** From now on, offsets count from here. */
  startAt(offset: number): void {
    this.origin = offset;
  }

  forgetBefore(offset: number): void {
    while (this.first < this.runs.length && this.runs[this.first]!.offset < this.origin + offset) this.first++;
    if (2 * this.first > this.runs.length) [this.runs, this.first] = [this.runs.slice(this.first), 0];
  }

  /** The kept bytes from `offset` on, with what was dropped before each. Ask in the order of the file. */
  restore(kept: Uint8Array, offset: number): Uint8Array {
    this.forgetBefore(offset);
    const parts: Uint8Array[] = [];
    let done = 0;
    for (let index = this.first; index < this.runs.length; index++) {
      const position = this.runs[index]!.offset - this.origin - offset;
      if (position >= kept.length) break;
      parts.push(kept.subarray(done, position), Uint8Array.from(this.runs[index]!.bytes));
      done = position;
    }
    return joinBytes([...parts, kept.subarray(done)]);
  }
}
