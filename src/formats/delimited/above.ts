// Rows above the headings: records of the first sections, such as an account's number, or else titles.
import { Fault } from '../../base/diagnostics/fault';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import type { Section } from '../../language/layout/layout';
import { plural } from '../read/bytes';
import { textBetween, type Opening } from '../read/open/opening';
import { fits } from './delimiter';
import { sampleRows, type SampleRow } from './sample';
import { identifies, isMarked, repeats } from './survey';

/** A spreadsheet fills every row up with empty values. */
function fitsFilled(section: Section, values: string[]): boolean {
  const filled = values.findLastIndex((value) => value.trim() !== '') + 1;
  return fits(section, Math.max(filled, Math.min(values.length, section.extent)));
}

/** The titles that are records, with their sections. There are none if the row below the headings is plainly the first record. */
function recordsAmong(opening: Opening, titles: SampleRow[]): Map<SampleRow, Section> {
  const { layout, dialect } = opening;
  const { columns, count } = dialect.headings!;
  const leading = layout.sections.slice(0, Math.max(0, columns.findIndex(Boolean)));
  const below = titles.length > 0 ? sampleRows(opening, dialect.delimiter!, 1).rows[0]?.values : undefined;
  const standsBelow = (section: Section, index: number): boolean => {
    if (!below) return false;
    if (isMarked(section)) return identifies(dialect, section, below);
    return index === 0 && fits(section, below.length) && (section.extent === count || below.length !== count);
  };
  const records = new Map<SampleRow, Section>();
  if (leading.some(standsBelow)) return records;
  let left = leading;
  for (const row of titles) {
    const section = left.find((each, index) =>
      isMarked(each)
        ? identifies(dialect, each, row.values)
        : index === 0 && each.min > 0 && fitsFilled(each, row.values),
    );
    if (!section) continue;
    records.set(row, section);
    left = left.slice(left.indexOf(section) + Number(!repeats(section)));
  }
  return records;
}

/** With `opening` just below the headings: goes back to the first record above them, and warns of the titles. */
export function takeRowsAbove(opening: Opening, titles: SampleRow[], headings: SampleRow): void {
  const records = recordsAmong(opening, titles);
  const skipped = titles.filter((row) => !records.has(row));
  const [first] = records.keys();
  if (skipped[0]) {
    const { cut, line } = skipped[0];
    const message = `${plural(skipped.length, 'line')} above the headings skipped as a title: ${quoted(textBetween(opening, cut.start, cut.end))}`;
    const hint =
      first && first.line < skipped.at(-1)!.line
        ? 'add a section for each line that is expected there'
        : phrase`set ${{ skip: (first ?? headings).line - 1 }} on ${INPUT} if that is expected`;
    opening.warn(new Fault('title-skipped', message, { line, hint }));
  }
  if (!first) return;
  const passedLines = [...skipped, headings].map(({ line }) => line).filter((line) => line > first.line);
  opening.dialect.headings!.above = { section: [...records.values()].at(-1)!.index, passedLines };
  opening.lateHeadings = opening.input.bytes.slice(headings.cut.start, headings.cut.next);
  [opening.position, opening.line] = [first.cut.start, first.line];
}
