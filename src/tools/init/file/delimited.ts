// Whether a text is delimited, and how.
import { sampleRows, type SampleRow } from '../../../formats/delimited/sample';
import { openText } from '../../../formats/delimited/tables';
import type { LayoutModel } from '../../../language/template/model';
import { best, commonest, groupBy, isUniform, share } from '../lists';

export type Punctuation = Pick<LayoutModel, 'delimiter' | 'qualifier' | 'escape' | 'comment'>;

/** A tie goes to the earlier: a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', '~|~', '||', '|', ';', ',', '\x1f', '\x01', '~', '^'];
const TRIED_ROWS = 200;

/** The rows as the engine cuts them, up to one that it cannot cut. */
export function cutRows(text: string, punctuation: Punctuation, last: boolean, most: number = Infinity): SampleRow[] {
  return sampleRows(openText(text, punctuation, last), punctuation.delimiter!, most).rows;
}

/** The part of the rows that have several values, and as many as the others of their kind. */
function regularity(rows: SampleRow[]): number {
  const usual = commonest(rows.map(({ values }) => values.length).filter((count) => count > 1));
  const kinds = groupBy(rows, ({ values }) => values[0]!);
  const tagged = kinds.size <= 16 && [...kinds.keys()].every((key) => /^\w{1,8}$/.test(key));
  return share(rows, ({ values, cut }) => {
    const regular = values.length === usual || (tagged && values.length > 1);
    return regular && cut.cells!.flaw === 0;
  });
}

function quotings(text: string, delimiter: string): Punctuation[] {
  const single = text.includes(`'${delimiter}`) && (text.includes(`${delimiter}'`) || text.startsWith("'"));
  return [
    ...(single && !text.includes(`${delimiter}"`) ? [{ qualifier: "'" }] : []),
    {},
    ...(text.includes('\\"') ? [{ escape: '\\' }] : []),
    ...(text.includes('"') ? [{ qualifier: 'none' }] : []),
  ];
}

/** In padded lines, a comma inside a name or a number is no delimiter. */
function isPaddedText(lines: string[], delimiter: string): boolean {
  if (share(lines, (line) => line.includes('  ')) < 0.6) return false;
  if (lines.length === 1) return lines[0]!.length > 100 * lines[0]!.split(delimiter).length;
  if (
    delimiter === ',' &&
    lines.every((line) => !/(?<!\d),(?! ?\p{L})|\d,(?!\d)/u.test(line) && line.split(',').length <= 3)
  )
    return true;
  const places = lines.map((line) => line.indexOf(delimiter));
  return lines.length > 2 && isUniform(lines.map((line) => line.length)) && !isUniform(places);
}

export function findPunctuation(text: string, lines: string[], complete: boolean): Punctuation | undefined {
  const commented = lines[0]!.startsWith('#') && lines.some((line) => !line.startsWith('#'));
  const start = lines.slice(0, TRIED_ROWS);
  const trials = DELIMITERS.filter((delimiter) => text.includes(delimiter) && !isPaddedText(start, delimiter))
    .filter((delimiter) => delimiter !== '||' || !/(?<!\|)\|(?!\|)/.test(text))
    .flatMap((delimiter) => quotings(text, delimiter).map((quoting): Punctuation => ({ delimiter, ...quoting })))
    .map((trial) => (commented && !lines[0]!.includes(trial.delimiter!) ? { ...trial, comment: '#' } : trial))
    .map((punctuation) => {
      const rows = cutRows(text, punctuation, complete, TRIED_ROWS);
      const last = rows.at(-1);
      // An unclosed qualifier ends the rows early.
      const stopped = complete && rows.length < TRIED_ROWS && lines.length > (last ? last.line + last.cut.lines : 0);
      const width = commonest(rows.map(({ values }) => values.length)) ?? 0;
      return { punctuation, score: regularity(rows) * (stopped ? 0.7 : 1), width };
    });
  const chosen = best(trials, ({ score }) => score);
  if (!chosen || chosen.score < 0.6) return undefined;
  // Rows such as `a;b,c,d,e` are split evenly by both, and the comma is more than a decimal one.
  const wider = trials.find(({ score, width }) => score === chosen.score && width > 2 * chosen.width);
  return (wider ?? chosen).punctuation;
}
