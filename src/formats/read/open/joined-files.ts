// Where two files were joined, the headings or a byte-order mark come again. Past the start of a file they are searched
// for only if such a line would pass as a record, since anywhere else it is a fault of its own.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import type { Layout } from '../../../language/layout/layout';
import { joinBytes, LINE_FEED, NO_BYTES, standsAt } from '../bytes';
import { JOINED_HINT } from '../diagnosis/heading';
import { fedEncoding, skipsRecords } from '../dialect';
import type { Opening } from './opening';

const MARK = Uint8Array.of(0xef, 0xbb, 0xbf);
const CARRIAGE_RETURN = 0x0d;

/** What would start a line of a second file. */
interface Sign {
  bytes: Uint8Array;
  isWholeLine: boolean;
}

/** Node's own search is many times faster. A browser has none. */
function indexOf(bytes: Uint8Array, sought: Uint8Array, from: number): number {
  const native = (globalThis as Partial<typeof globalThis>).Buffer;
  if (native) return native.from(bytes.buffer, bytes.byteOffset, bytes.length).indexOf(sought, from);
  let at = bytes.indexOf(sought[0]!, from);
  while (at >= 0 && !standsAt(bytes, at, sought)) at = bytes.indexOf(sought[0]!, at + 1);
  return at;
}

function find(bytes: Uint8Array, sign: Sign, isLast: boolean): number {
  for (let at = indexOf(bytes, sign.bytes, 1); at >= 0; at = indexOf(bytes, sign.bytes, at + 1)) {
    const next = bytes[at + sign.bytes.length];
    const endsLine = next === undefined ? isLast : next === LINE_FEED || next === CARRIAGE_RETURN;
    if (bytes[at - 1] === LINE_FEED && (endsLine || !sign.isWholeLine)) return at;
  }
  return -1;
}

function refusesHeadings({ sections }: Layout): boolean {
  return sections.every(({ fields }) =>
    fields.some(
      ({ type, derived, overlaps, block, model }) =>
        (type === 'Numeric' || type === 'Date') &&
        derived === undefined &&
        !overlaps &&
        !block &&
        model.default === undefined &&
        (model.invalid ?? 'error') === 'error',
    ),
  );
}

function joined(layout: Layout, { isWholeLine }: Sign, line: string): Fault {
  const cause = isWholeLine ? 'repeats the headings' : 'starts with a byte-order mark';
  const outcome = skipsRecords(layout) ? 'the mark counts in whether it is skipped' : 'it is read as a record';
  const message = `${line} ${cause}, as if two files had been joined here, and ${outcome}`;
  return new Fault('files-joined', message, { hint: JOINED_HINT });
}

/** Searches the records of one file, and warns once. */
export class JoinSearch {
  private signs: Sign[] = [];
  private tail: Uint8Array = NO_BYTES;
  private passed = 0;

  /** It examines the start at once. `headings` is the line of headings that was taken, if one was. */
  constructor(
    private readonly opening: Opening,
    headings: string | undefined,
  ) {
    const { layout, dialect, input, position, line, warn } = opening;
    const encode = (text: string): Uint8Array =>
      unlessFault(() => fedEncoding(dialect)?.encode(text)) ?? new TextEncoder().encode(text);
    const marked = [{ bytes: MARK, isWholeLine: false }];
    const headed = headings ? [{ bytes: encode(headings), isWholeLine: true }] : [];
    const bytes = input.bytes.subarray(position);
    for (const sign of [...marked, ...headed]) {
      const at = find(bytes, sign, input.last);
      if (at < 0) continue;
      const lines = new TextDecoder().decode(bytes.subarray(0, at)).split(/\r\n|[\r\n]/).length - 1;
      warn(joined(layout, sign, 'the line').with({ line: line + lines }));
      return;
    }
    if (input.last || (headings && refusesHeadings(layout))) return;
    this.signs = [...(dialect.encoding === 'utf-8' || dialect.recoded ? marked : []), ...headed];
  }

  /** Leaves this many of the records' bytes to another search. */
  skip(length: number): void {
    this.passed += length;
  }

  /** The records' bytes in turn. */
  take(chunk: Uint8Array): void {
    if (this.signs.length === 0) return;
    const reach = 2 + Math.max(...this.signs.map(({ bytes }) => bytes.length));
    this.search(joinBytes([this.tail, chunk.subarray(0, reach)]), this.passed - this.tail.length);
    this.search(chunk, this.passed);
    this.tail = joinBytes([this.tail, chunk.subarray(-reach)]).slice(-reach);
    this.passed += chunk.length;
  }

  private search(bytes: Uint8Array, offset: number): void {
    const places = this.signs.map((sign) => ({ sign, at: find(bytes, sign, false) })).filter(({ at }) => at >= 0);
    const [first] = places.sort((one, other) => one.at - other.at);
    if (!first) return;
    // Counting lines would cost more than the search does.
    this.opening.warn(
      joined(this.opening.layout, first.sign, `the line after ${offset + first.at} bytes of records`),
      false,
    );
    this.signs = [];
  }
}
