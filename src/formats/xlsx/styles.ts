import { HAS_DATE, HAS_TIME } from '../../base/values/value';
import type { Archive } from './archive';
import { parsePart } from './parse-part';

/** What a cell's style says about its number. */
export interface CellStyle {
  /** The parts of a date that it shows; 0 for a number. */
  parts: number;
  /** It counts hours past 24, as `[h]:mm` does. */
  elapsed: boolean;
  /** The digits that it always shows, as for a postal code styled `00000` or `00000-0000`. */
  digits: number;
}

/** Stand-ins for the formats that have a number but no code in the file. Some are for East Asian and Thai dates. */
function builtInFormat(id: number): string {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (id === 22 || id === 77) return 'd h';
  if (id === 46 || id === 79) return '[h]';
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 80)) return 'h';
  return within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81) ? 'd' : '';
}

function styleOf(format: string): CellStyle {
  const code = format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^[\]]*\]|slow|am\/pm/gi, '').split(';')[0]!;
  const places = code.replace(/[-() +]/g, '');
  const hasTime = /[hs]|\[m/i.test(code);
  const hasDate = /[yd]/i.test(code) || (!hasTime && /m/i.test(code));
  return {
    parts: (hasDate ? HAS_DATE : 0) | (hasTime ? HAS_TIME : 0),
    elapsed: code.includes('['),
    digits: /^#*(0[0#]*)$/.exec(places)?.[1]!.length ?? 0,
  };
}

/** By the number that a cell gives. */
export async function readStyles(archive: Archive, path: string | undefined): Promise<CellStyle[]> {
  const formats = new Map<number, CellStyle>();
  const styles: CellStyle[] = [];
  let list = '';
  if (path === undefined) return styles;
  await parsePart(archive, path, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      const id = Number(numFmtId);
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') formats.set(id, styleOf(formatCode));
      else if (name === 'xf' && list === 'cellXfs') styles.push(formats.get(id) ?? styleOf(builtInFormat(id)));
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return styles;
}
