// What a layout lets pass although it is seldom meant. Most of it is looked for only at a file's two ends, for speed.
import { Fault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import { INPUT, phrase } from '../../../base/diagnostics/phrase';
import { countCharacters } from '../../../base/values/text';
import { firstInvalid, firstWide, joinBytes, NO_BYTES, plural } from '../bytes';
import { decodeLeniently, firstMojibake } from '../charset';
import { SEND_AGAIN, TOTALS_HINT, TOTALS_LINE } from '../diagnosis/ending';
import { fedEncoding, hasBinaryFields, skipsRecords } from '../dialect';
import type { Watch } from '../reader';
import type { Chunks } from './head';
import { JoinSearch } from './joined-files';
import type { Opening } from './opening';

const TAIL_LENGTH = 4096;
const LINE_END = /\r\n|[\r\n]/;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const joinSearches = new WeakMap<Opening, JoinSearch>();

function hasTextLines({ layout, dialect }: Opening): boolean {
  if (layout.format.hasKeys || hasBinaryFields(layout) || dialect.unbroken || fedEncoding(dialect)?.ebcdic)
    return false;
  return ['lf', 'crlf', 'cr'].includes(layout.model.newline ?? 'lf');
}

/** `headings` is the line of headings that was taken, if one was. */
export function examineStart(opening: Opening, headings: string | undefined): void {
  if (!hasTextLines(opening)) return;
  const { layout, dialect, input, position, line, warn } = opening;
  const bytes = input.bytes.subarray(position);
  const lineAfter = (text: string): number => line + text.split(LINE_END).length - 1;
  const encoding = fedEncoding(dialect);
  if (encoding?.table && layout.model.encoding !== undefined) {
    const at = firstMojibake(bytes.subarray(firstWide(bytes, 0, bytes.length)));
    if (at >= 0 && firstInvalid(bytes, 0, bytes.length) >= bytes.length - 3) {
      const message = `the file seems to be UTF-8, but it is read as ${encoding.name}, which garbles its accents`;
      const before = utf8.decode(bytes.subarray(0, firstWide(bytes, 0, bytes.length)));
      warn(
        new Fault('encoding-doubted', message, {
          line: lineAfter(before),
          hint: phrase`set ${{ encoding: 'utf-8' }} on ${INPUT}`,
        }),
      );
    }
  }
  // Headings on every page, like a line of totals, are what a layout skips records for.
  joinSearches.set(opening, new JoinSearch(opening, skipsRecords(layout) ? undefined : headings));
}

/** Short lines are usual where spaces were stripped, but not as the only one, at the very end. */
function cutOff({ layout }: Opening, lines: string[]): Fault | undefined {
  const [last, before] = [lines.at(-1)!, lines.slice(-11, -1)];
  const section = layout.sections.at(-1)!;
  if (!layout.format.hasPositions || !section.detail || section.variable || last.trim() === '') return undefined;
  const length = countCharacters(last);
  if (before.length < 2 || before.some((line) => countCharacters(line) !== section.extent)) return undefined;
  if (length >= section.extent || new TextEncoder().encode(last).length >= section.extent) return undefined;
  const message = `the file may be cut off: its last record stops after ${length} of ${plural(section.extent, 'position')}, with no line end`;
  return new Fault('maybe-cut-off', message, { hint: SEND_AGAIN });
}

function totalsLine({ layout }: Opening, lines: string[]): Fault | undefined {
  const last = lines.findLast((line) => /[\p{L}\d]/u.test(line)) ?? '';
  if (layout.sections.length > 1 || skipsRecords(layout) || !TOTALS_LINE.test(last)) return undefined;
  const message = `the last line seems to hold totals, but it is read as a record: ${quoted(last)}`;
  return new Fault('totals-read', message, { hint: TOTALS_HINT });
}

function examineEnd(opening: Opening, tail: Uint8Array): Fault | undefined {
  const lines = decodeLeniently(fedEncoding(opening.dialect), tail).split(LINE_END);
  if (/^\0+$/.test(lines.at(-1)!)) {
    const hint = `some systems fill a file's last block so, but so does a transfer that failed: ${SEND_AGAIN}`;
    return new Fault('ends-in-nuls', 'the file ends in NUL bytes, which are skipped', { hint });
  }
  if (tail.length === TAIL_LENGTH) lines.shift();
  return lines.length === 0 ? undefined : (cutOff(opening, lines) ?? totalsLine(opening, lines));
}

/** For the records from `offset` bytes on. */
export function watchFrom(opening: Opening, offset: number): Watch {
  const search = joinSearches.get(opening);
  let tail: Uint8Array = NO_BYTES;
  search?.skip(offset);
  return {
    take(chunk) {
      tail = joinBytes([tail, chunk.subarray(-TAIL_LENGTH)]).subarray(-TAIL_LENGTH);
      search?.take(chunk);
    },
    end() {
      const fault = hasTextLines(opening) && examineEnd(opening, tail);
      if (fault) opening.warn(fault, false);
    },
  };
}

/** Passes the chunks on, and warns after the last. */
export async function* watchingEnd(opening: Opening, chunks: Chunks): AsyncGenerator<Uint8Array> {
  const watch = watchFrom(opening, 0);
  for await (const chunk of chunks) {
    watch.take(chunk);
    yield chunk;
  }
  watch.end();
}
