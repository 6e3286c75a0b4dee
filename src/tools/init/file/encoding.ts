import { Fault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import type { Layout } from '../../../language/layout/layout';
import { FORMATS } from '../../../formats';
import { resolveLayout } from '../../../language/layout/resolve';
import { firstInvalid, firstWide } from '../../../formats/read/bytes';
import { FALLBACK_ENCODING } from '../../../formats/read/charset';
import { sniff, SNIFFED_LENGTH } from '../../../formats/read/open/sniff';
import type { LayoutModel } from '../../../language/template/model';
import { findEncoding, type Encoding } from '../../../base/values/encoding';
import { NO_EXTENSIONS } from '../../../base/values/extensions';
import type { Sample } from '../sample';

export interface FoundEncoding {
  encoding: Encoding;
  /** The length of the byte-order mark. */
  mark: number;
  /** The layout must name it. */
  declared: boolean;
  doubt?: string;
}

/** A layout that says no more than `properties` do, for the parts of the reader that look at a file's start. */
export function bareLayout(properties: Omit<LayoutModel, 'children'>): Layout {
  const model: LayoutModel = { ...properties, children: [{ kind: 'section', members: [{ kind: 'field', size: 1 }] }] };
  return resolveLayout(model, 'input', {
    formats: FORMATS,
    limits: DEFAULT_LIMITS,
    extensions: NO_EXTENSIONS,
    report: () => undefined,
  });
}

function count(bytes: Uint8Array, low: number, high: number): number {
  return bytes.filter((byte) => byte >= low && byte <= high).length;
}

/** Binary fields may outweigh the text, so only spaces and digits are counted. */
function isEbcdic(start: Uint8Array): boolean {
  const own = count(start, 0x40, 0x40) + count(start, 0xf0, 0xf9);
  const ascii = count(start, 0x20, 0x20) + count(start, 0x30, 0x39);
  return own > 1.5 * ascii && own > start.length / 16 && firstInvalid(start, 0, start.length) < start.length - 3;
}

/** Throws a Fault for an archive or the like. */
export function findSampleEncoding({ bytes, complete }: Sample): FoundEncoding {
  const start = bytes.subarray(0, SNIFFED_LENGTH);
  try {
    const { encoding, mark } = sniff(start, bareLayout({ format: 'fixed' }), () => undefined);
    if (encoding && (mark > 0 || !isEbcdic(start))) return { encoding, mark, declared: encoding.kind === 'utf-16' };
  } catch (error) {
    if (!(error instanceof Fault) || error.code !== 'wrong-encoding') throw error;
  }
  if (isEbcdic(start)) {
    const doubt = 'the file is EBCDIC; cp037 is the American page, so name another if brackets or accents look wrong';
    return { encoding: findEncoding('cp037'), mark: 0, declared: true, doubt };
  }
  const end = bytes.length;
  if (firstInvalid(bytes, 0, end) >= end - (complete ? 0 : 3)) {
    return { encoding: findEncoding('utf-8'), mark: 0, declared: firstWide(bytes, 0, end) < end };
  }
  const fallback = findEncoding(FALLBACK_ENCODING);
  const encoding = bytes.some((byte) => fallback.table![byte] === 0xfffd) ? findEncoding('iso-8859-1') : fallback;
  const doubt = `the file is not UTF-8; ${encoding.name} is a guess, so name another encoding if accents look wrong`;
  return { encoding, mark: 0, declared: true, doubt };
}
