// Which date patterns suit a column's values.
import { unlessFault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { createCodec, type CodecOptions } from '../../../base/values/codec';
import type { Moment, Value } from '../../../base/values/value';

const [EARLIEST, LATEST] = [1920, 2069];

/** Each shape of text, with the patterns that it may have, the likeliest first. `$1` is the separator. */
const DAYS: [shape: RegExp, patterns: string[]][] = [
  [/^\d{4}([-/.])\d\d?\1\d\d?/, ['YYYY$1MM$1DD']],
  [/^\d\d?(\/)\d\d?\1\d{4}/, ['MM/DD/YYYY', 'DD/MM/YYYY']],
  [/^\d\d?([-.])\d\d?\1\d{4}/, ['DD$1MM$1YYYY', 'MM$1DD$1YYYY']],
  [/^\d\d?(\/)\d\d?\1\d\d(?!\d)/, ['MM/DD/YY', 'DD/MM/YY', 'YY/MM/DD']],
  [/^\d\d([-.])\d\d\1\d\d(?!\d)/, ['DD$1MM$1YY', 'MM$1DD$1YY', 'YY$1MM$1DD']],
  [/^\d\d?([- /]?)[a-z]{3,9}\1\d{4}/i, ['DD$1MMM$1YYYY', 'DD$1MMMM$1YYYY']],
  [/^\d\d?([- /]?)[a-z]{3}\1\d\d/i, ['DD$1MMM$1YY']],
  [/^[a-z]{3,9} \d\d?(,?) \d{4}/i, ['MMM DD$1 YYYY', 'MMMM DD$1 YYYY']],
  [/^\d{8}()/, ['YYYYMMDD', 'MMDDYYYY', 'DDMMYYYY']],
  [/^\d{6}()$/, ['YYMMDD', 'MMDDYY', 'DDMMYY']],
  [/^()/, ['']],
];
const TIMES: [shape: RegExp, pattern: string][] = [
  [/^$/, ''],
  [/^[ T]?\d\d?:\d\d$/, 'HH:mm'],
  [/^[ T]?\d\d?:\d\d:\d\d$/, 'HH:mm:ss'],
  [/^[ T]?\d\d?:\d\d:\d\d\.\d{3}$/, 'HH:mm:ss.SSS'],
  [/^ ?\d\d?:\d\d [ap]m$/i, 'hh:mm A'],
  [/^ ?\d\d?:\d\d:\d\d [ap]m$/i, 'hh:mm:ss A'],
  [/^[ T]?\d{6}$/, 'HHmmss'],
];

/** The values as a field with these options reads them, unless it refuses one. */
export function parseAll(texts: readonly string[], options: Omit<CodecOptions, 'limits'>): Value[] | undefined {
  return unlessFault(() => {
    const codec = createCodec({ ...options, limits: DEFAULT_LIMITS });
    return texts.map((text) => codec.parse(text));
  });
}

function candidatesFor(text: string): string[] {
  for (const [shape, patterns] of DAYS) {
    const found = shape.exec(text);
    const rest = text.slice(found?.[0].length);
    const time = found && TIMES.find(([timeShape]) => timeShape.test(rest))?.[1];
    if (!found || typeof time !== 'string' || (found[0] === '' && !time.includes(':'))) continue;
    const between = rest.startsWith('T') ? "'T'" : rest.startsWith(' ') ? ' ' : '';
    return patterns.map((pattern) => pattern.replaceAll('$1', found[1]!) + between + time);
  }
  return [];
}

/** Every pattern that reads all the values, which are trimmed and not blank. */
export function datePatterns(all: readonly string[]): string[] {
  const texts = [...new Set(all)].filter((text) => /[1-9]/.test(text));
  const short = texts.some((text) => /^\d\D|^\d\d?[/.-]\d\D|^\p{L}+ \d\D/u.test(text));
  return candidatesFor(texts[0] ?? '')
    .map((pattern) => (short ? pattern.replace(/(?<!M)MM(?!M)/, 'M').replace('DD', 'D') : pattern))
    .filter((format) => {
      const dates = parseAll(texts, { type: 'Date', format }) as (Moment | null)[] | undefined;
      // Digits alone are a date only in years that files speak of.
      return dates?.every((date) => date && (/\W/.test(format) || (date.year >= EARLIEST && date.year <= LATEST)));
    });
}

/** The one or two values that keep many others, of eight characters or more, from being a column of dates. */
export function strayDates(all: readonly string[]): string[] | undefined {
  const texts = [...new Set(all)];
  if (texts.length < 20 || texts[0]!.length < 8) return undefined;
  const [format] = [texts.slice(0, 8), texts.slice(-8)].flatMap(datePatterns);
  const strays = format === undefined ? [] : texts.filter((text) => !parseAll([text], { type: 'Date', format }));
  return strays.length > 0 && strays.length <= 2 ? strays : undefined;
}
