// A file that has nothing to do with the layout.
import { quoted } from '../../../base/diagnostics/suggest';
import { plural } from '../bytes';
import { DELIMITERS } from './delimiter';
import type { Gauge } from './fit';
import type { Cause, Mismatch } from './mismatch';
import { splitValues, type DiagnosedRow } from './rows';

const KINDS: [start: RegExp, kind: string][] = [
  [/^\s*<(!doctype html|html)/i, 'a web page (HTML), as a failed download leaves'],
  [/^\s*<[?a-z]/i, 'XML'],
  [/^:20:[^]*^:60[FM]:|^(\{1:F|:940:)[^]*^:60[FM]:/m, 'an MT940 statement (the layout mt940)'],
  [/^\{1:F|^:20:/, 'a SWIFT message'],
  [/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/, 'JSON'],
  [/^ISA\W\d\d\W/, 'an X12 interchange (the layout x12)'],
  [/^(UNA\W{6}\s*)?UNB\W/, 'an EDIFACT interchange (the layout edifact)'],
  [/^(MSH|FHS|BHS)\|\^~/, 'an HL7 v2 message'],
  [/^1\d\d[ \d]{10}.{21}094101/, 'a NACHA file (the layout nacha)'],
  [/^01,[^,]*,[^,]*,\d{6},\d{4},/, 'a BAI2 statement (the layout bai2)'],
  [/^0 {17}\d\d[A-Z]{3} {7}/, 'an ABA payment file (the layout aba)'],
  [/^\d{3}00000 {9}[012]\d{14}/, 'a CNAB 240 file (the layout cnab240)'],
  [/^0(1REMESSA|2RETORNO)/, 'a CNAB 400 file (the layout cnab400)'],
];

function common(counts: number[]): number | undefined {
  return counts.length > 1 && counts.every((count) => count === counts[0]) ? counts[0] : undefined;
}

/** What a file that starts with this text is, if its start says so. */
export function knownKind(text: string): string | undefined {
  const isBinary = text.replace(/[^\p{Cc}\ufffd]|\s/gu, '').length > text.length / 10;
  return KINDS.find(([start]) => start.test(text))?.[1] ?? (isBinary ? 'binary data' : undefined);
}

function describe(lines: string[]): string | undefined {
  const known = knownKind(lines.join('\n'));
  if (known) return known;
  for (const delimiter of DELIMITERS) {
    const count = common(lines.map((line) => splitValues(line, delimiter).length)) ?? 1;
    if (count > 2 || (count > 1 && delimiter !== ':'))
      return `rows of ${count} values delimited by ${quoted(delimiter)}`;
  }
  const width = common(lines.map((line) => [...line].length));
  return width === undefined ? undefined : `fixed-width records of ${plural(width, 'position')}`;
}

/** A row with a fault or two still resembles its section. */
function resembles(gauge: Gauge, row: DiagnosedRow, delimited: boolean): boolean {
  const { identified, passed, failed } = gauge.fit(row);
  const length = gauge.length ?? row.length;
  if (!identified) return false;
  const unlike = delimited ? row.length * 2 <= length || row.length >= length * 2 : row.length !== length && failed > 0;
  return !(unlike && passed === 0) && (failed < 2 || passed >= failed);
}

const CHECK_THE_FILE =
  'check that this is the right file for the template; "flatwright init FILE" drafts a layout that fits it';

/** An interchange or a SWIFT message may be one line or one record to another layout, so its start must tell. */
export function taggedFile(mismatch: Mismatch): Cause | undefined {
  const { layout, context } = mismatch;
  const text = mismatch.show(context.head.subarray(0, 4096));
  const kind = context.recordsRead > 1 ? undefined : knownKind(text);
  if (!kind || !(layout.format.hasSegments || /X12|EDIFACT|MT940|HL7/.test(kind))) return undefined;
  const tags = layout.sections.flatMap(({ fields }) => fields[0]?.model.identifier ?? []);
  const lines = layout.format.hasSegments ? [text] : text.split(/[\r\n]+/, 3);
  if (tags.some((tag) => lines.some((line) => line.startsWith(tag)))) return undefined;
  return { message: `the file seems to be meant for another layout: it looks like ${kind}`, hint: CHECK_THE_FILE };
}

export function foreignFile(mismatch: Mismatch): Cause | undefined {
  const { lines, gauges, layout } = mismatch;
  const rows = lines.map((line) => mismatch.cut(line));
  const delimited = layout.format.hasDelimiters;
  // Headings that were found show that the file is the right one.
  if (rows.length === 0 || layout.model.headings) return undefined;
  const telling = gauges.filter(({ probes }) => probes.length > 0 || delimited);
  const texts = lines.map((line) => mismatch.show(line));
  // A line of markup can have the right number of values by chance.
  const isMarkup = mismatch.isFirst && /^(a web page|XML|JSON)/.test(knownKind(texts.join('\n')) ?? '');
  const fits = (gauge: Gauge, row: DiagnosedRow): boolean =>
    isMarkup ? gauge.accepts(row, 1) : resembles(gauge, row, delimited);
  if (telling.length === 0 || rows.some((row) => telling.some((gauge) => fits(gauge, row)))) return undefined;
  const kind = describe(texts);
  if (kind === undefined && rows.length < 3) return undefined;
  const evidence = rows.length > 1 ? `none of its first ${rows.length} lines fits` : 'its only line does not fit';
  return {
    message: `the file seems to be meant for another layout: ${evidence}${kind ? `, and it looks like ${kind}` : ''}`,
    hint: CHECK_THE_FILE,
  };
}
