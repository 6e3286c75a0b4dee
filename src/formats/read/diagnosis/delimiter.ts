import { quoted } from '../../../base/diagnostics/suggest';
import { INPUT, phrase } from '../../../base/diagnostics/phrase';
import type { Cause, Mismatch } from './mismatch';
import { rowOf, splitValues } from './rows';

export const DELIMITERS = [',', ';', '\t', '|', '~', '^', '*', ':', '\x1f', '\x01'];
const TAB_STOPS = [8, 4];

export function otherDelimiter(mismatch: Mismatch): Cause | undefined {
  const { layout, context, row, text, suspects } = mismatch;
  const used = context.dialect.delimiter ?? ',';
  if (!layout.format.hasDelimiters || !row || suspects.some(({ length }) => length === row.length)) return undefined;
  const splitsRightly = (delimiter: string): boolean => {
    const other = rowOf(splitValues(text, delimiter, layout.model.qualifier));
    return other.length > 1 && mismatch.gauges.some((gauge) => gauge.matches(other));
  };
  const found = DELIMITERS.find((delimiter) => delimiter !== used && splitsRightly(delimiter));
  if (found === undefined) return undefined;
  return {
    message: `the record's delimiter is ${quoted(found)}, not ${quoted(used)}`,
    hint:
      mismatch.isFirst && !layout.model.headings
        ? phrase`set ${{ delimiter: found }} on ${INPUT}`
        : 'the file mixes two delimiters: have it exported again with one',
  };
}

function expandTabs(text: string, stop: number): string[] {
  const characters: string[] = [];
  for (const character of text) {
    if (character === '\t') characters.push(...' '.repeat(stop - (characters.length % stop)));
    else characters.push(character);
  }
  return characters;
}

export function tabsForSpaces(mismatch: Mismatch): Cause | undefined {
  const { layout, text } = mismatch;
  if (!layout.format.hasPositions || !text.includes('\t')) return undefined;
  const stop = TAB_STOPS.find((width) => mismatch.isMendedBy(rowOf(expandTabs(text, width))));
  if (stop === undefined) return undefined;
  return {
    message: `tabs stand for spaces in the record: it fits with a tab stop every ${stop} positions`,
    hint: 'an editor may have saved it so: use the original file, or turn the tabs into spaces',
  };
}
