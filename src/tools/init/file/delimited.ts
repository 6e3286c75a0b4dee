// Whether a text is delimited, and how.
import { sampleRows, type SampleRow } from '../../../formats/delimited/sample';
import { openText } from '../../../formats/delimited/tables';
import type { LayoutModel } from '../../../language/template/model';
import { best, commonest, groupBy, isUniform, share } from '../lists';

export type Punctuation = Pick<LayoutModel, 'delimiter' | 'qualifier' | 'escape' | 'comment' | 'newline'>;

/** A tie goes to the earlier: a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', '~|~', '||', '|', ';', ',', '~', '^'];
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
  // Below headings, rows may stop early.
  const headings = rows
    .slice(0, 5)
    .find(({ values }) => values.length > 2 && values.every((value) => /^\p{L}\D*$/u.test(value)));
  const most = headings?.values.length ?? 0;
  return share(rows, ({ values, cut }) => {
    const regular = values.length === usual || (values.length > 1 && (tagged || values.length <= most));
    return regular && cut.cells!.flaw === 0;
  });
}

/** Titles and notes have no delimiter, and say nothing against one if a table stands between them. */
function withoutMargins(rows: SampleRow[]): SampleRow[] {
  const isSplit = ({ values }: SampleRow): boolean => values.length > 1;
  const middle = rows.slice(Math.max(0, rows.findIndex(isSplit)), rows.findLastIndex(isSplit) + 1);
  return middle.length >= 3 ? middle : rows;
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

/** A control character between values, and perhaps another between records. Binary data has many more than two. */
export function controlDelimiters(text: string, complete: boolean): Punctuation | undefined {
  const controls = text.match(/[\0-\x08\x0b\x0e-\x19\x1b-\x1f]/g) ?? [];
  const [delimiter, other, third] = [...groupBy(controls, (control) => control)]
    .sort(([, left], [, right]) => right.length - left.length)
    .map(([control]) => control);
  if (delimiter === undefined || delimiter === '\0' || (third !== undefined && !/[\r\n]/.test(text))) return undefined;
  const lineEnd = /\r\n|[\r\n]/.exec(text)?.[0] ?? '';
  const ends = other === undefined || third !== undefined ? [] : [other + lineEnd, other];
  const trials: Punctuation[] = [
    ...ends
      .flatMap((newline) => [
        { delimiter, newline },
        // With two values to a record, both are as common.
        { delimiter: other!, newline: delimiter },
      ])
      .filter((trial) => text.includes(trial.newline) && text.indexOf(trial.delimiter) < text.indexOf(trial.newline)),
    ...(lineEnd || other === undefined ? quotings(text, delimiter).map((quoting) => ({ delimiter, ...quoting })) : []),
  ];
  return trials.find((trial) => {
    const rows = cutRows(text, trial, complete, TRIED_ROWS);
    const isFew = third === undefined || share(controls, (control) => control === delimiter) > 0.8;
    return isFew && (rows.length > 1 || text.length < 200) && regularity(rows) >= 0.6;
  });
}

/** Whether the file starts with a comment, and no record below would be taken for one. */
function hasComments(lines: string[], delimiter: string): boolean {
  const top = lines.findIndex((line) => !line.startsWith('#'));
  if (top < 1 || lines[0]!.includes(delimiter)) return false;
  return !lines.slice(top).some((line) => line.startsWith('#') && !line.startsWith('# ') && line.includes(delimiter));
}

export function findPunctuation(text: string, lines: string[], complete: boolean): Punctuation | undefined {
  const start = lines.slice(0, TRIED_ROWS);
  const trials = DELIMITERS.filter((delimiter) => text.includes(delimiter) && !isPaddedText(start, delimiter))
    .filter((delimiter) => delimiter !== '||' || !/(?<!\|)\|(?!\|)/.test(text))
    .flatMap((delimiter) => quotings(text, delimiter).map((quoting): Punctuation => ({ delimiter, ...quoting })))
    .map((trial) => (hasComments(lines, trial.delimiter!) ? { ...trial, comment: '#' } : trial))
    .map((punctuation) => {
      const rows = cutRows(text, punctuation, complete, TRIED_ROWS);
      const last = rows.at(-1);
      // An unclosed qualifier ends the rows early.
      const stopped = complete && rows.length < TRIED_ROWS && lines.length > (last ? last.line + last.cut.lines : 0);
      const width = commonest(rows.map(({ values }) => values.length)) ?? 0;
      return {
        punctuation,
        score: Math.max(regularity(rows), 0.9 * regularity(withoutMargins(rows))) * (stopped ? 0.7 : 1),
        width,
      };
    });
  const chosen = best(trials, ({ score }) => score);
  if (!chosen || chosen.score < 0.6) return undefined;
  // Rows such as `a;b,c,d,e` are split evenly by both, and the comma is more than a decimal one.
  const wider = trials.find(({ score, width }) => score === chosen.score && width > 2 * chosen.width);
  return (wider ?? chosen).punctuation;
}
