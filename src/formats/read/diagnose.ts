// When a file does not fit its layout, the first symptom is seldom the cause.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { say, INPUT, phrase } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { findEncoding } from '../../base/values/encoding';
import { fedLayout, formatOf } from '../format';
import { firstInvalid, firstWide, sequenceLength } from './bytes';
import { decodeLeniently, FALLBACK_ENCODING } from './charset';
import { otherFraming, storedInFull, textModeTransfer } from './diagnosis/binary';
import { otherDelimiter, tabsForSpaces } from './diagnosis/delimiter';
import { cutOff, missingTrailer, totalsLine } from './diagnosis/ending';
import { foreignFile, taggedFile } from './diagnosis/foreign';
import { headingLine, joinedFiles } from './diagnosis/heading';
import { Mismatch, type Examination, type MismatchContext, type Cause } from './diagnosis/mismatch';
import { byteRow, rowOf } from './diagnosis/rows';
import { otherRecordLength, shiftedRecord } from './diagnosis/shift';
import { countsBytes, hasBinaryFields } from './dialect';

export type { MismatchContext };

/** The symptoms of a record that was not read as it was meant. Others, such as a failed formula, speak for themselves. */
const SYMPTOMS =
  /^(invalid-(number|date|boolean|packed|float|encoding|length-word)|unknown-record|unexpected-(record|value)|missing-(section|delimiter|terminator)|too-(few|many)-values|text-past-end|text-after-qualifier|value-(cut-short|not-allowed)|record-cut-short|pattern-mismatch|required-value|control-mismatch)$/;

function holdsUtf8(bytes: Uint8Array): boolean {
  return bytes.some((byte, index) => byte >= 0xc2 && sequenceLength(bytes, index, bytes.length) > 1);
}

function isWideUtf8(bytes: Uint8Array): boolean {
  return firstWide(bytes, 0, bytes.length) < bytes.length && firstInvalid(bytes, 0, bytes.length) === bytes.length;
}

/** Words in which a letter outside ASCII stands beside one inside it, as in Western languages. */
function westernWord(text: string): string | undefined {
  const words = text.match(/\p{L}+/gu) ?? [];
  return words.find((word) => /[a-z]/i.test(word) && /[\u00c0-\u017f]/.test(word) && !/[^a-z]{3}/i.test(word));
}

function otherEncoding(mismatch: Mismatch): Cause | undefined {
  const { record, encoding, layout, context, diagnostic } = mismatch;
  if (!record || !encoding || encoding.ebcdic || context.dialect.recoded || hasBinaryFields(layout)) return undefined;
  if (encoding.kind === 'utf-8') {
    const word = westernWord(decodeLeniently(findEncoding(FALLBACK_ENCODING), record));
    if (diagnostic.code !== 'invalid-encoding' || !word || holdsUtf8(record) || holdsUtf8(context.head))
      return undefined;
    return {
      message: `the record seems to be in an encoding such as ${FALLBACK_ENCODING}, in which it reads ${quoted(word)}`,
      hint: phrase`if the whole file is, set ${{ encoding: FALLBACK_ENCODING }} on ${INPUT}; or have it saved as UTF-8`,
    };
  }
  if (!isWideUtf8(record)) return undefined;
  const recounted = layout.format.hasPositions && mismatch.isMendedBy(rowOf([...decodeLeniently(undefined, record)]));
  if (!recounted && diagnostic.code !== 'invalid-encoding') return undefined;
  const declared = layout.model.encoding !== undefined;
  return {
    message: `the record is UTF-8, but it is read as ${encoding.name}`,
    hint: declared
      ? phrase`set ${{ encoding: 'utf-8' }} on ${INPUT}`
      : 'the file mixes two encodings: have it saved in one',
  };
}

function otherWidths(mismatch: Mismatch): Cause | undefined {
  const { record, layout, context, encoding, text } = mismatch;
  if (!record || !layout.format.hasPositions || hasBinaryFields(layout)) return undefined;
  const [inBytes, characters] = [countsBytes(layout), [...text]];
  const bytes = context.dialect.recoded ? encodeAgain(text, context.dialect.encoding!) : record;
  if (!bytes || bytes.length === characters.length) return undefined;
  const own = context.dialect.recoded ? findEncoding(context.dialect.encoding!) : encoding;
  if (!mismatch.isMendedBy(inBytes ? rowOf(characters) : byteRow(bytes, own))) return undefined;
  const [file, wanted] = inBytes ? ['characters', 'bytes'] : ['bytes', 'characters'];
  return {
    message: `the record's widths count ${file}, not ${wanted}: it has ${characters.length} characters in ${bytes.length} bytes`,
    hint: inBytes
      ? phrase`remove ${{ widths: 'bytes' }} from the input`
      : phrase`set ${{ widths: 'bytes' }} on ${INPUT}`,
  };
}

function encodeAgain(text: string, name: string): Uint8Array | undefined {
  const encoding = findEncoding(name);
  return encoding.kind === 'multi-byte' && !text.includes('\ufffd') ? encoding.encode(text) : undefined;
}

/** For records that are lines or runs of bytes. */
export const TEXT_EXAMINATIONS: Examination[] = [
  taggedFile,
  otherFraming,
  textModeTransfer,
  storedInFull,
  joinedFiles,
  otherEncoding,
  otherWidths,
  headingLine,
  otherDelimiter,
  tabsForSpaces,
  otherRecordLength,
  missingTrailer,
  totalsLine,
  cutOff,
  shiftedRecord,
  foreignFile,
];

/** The same diagnostic; or, where the evidence shows one, a copy whose message starts with the likely cause. */
export function diagnoseMismatch(context: MismatchContext, diagnostic: Diagnostic): Diagnostic {
  const { examinations } = formatOf(context.layout);
  if (!examinations || !SYMPTOMS.test(diagnostic.code)) return diagnostic;
  const mismatch = new Mismatch({ ...context, layout: fedLayout(context.layout) }, diagnostic);
  for (const examine of examinations) {
    const cause = examine(mismatch);
    if (cause)
      return {
        ...diagnostic,
        message: `${cause.message}; ${diagnostic.message}`,
        hint: say(cause.hint, context.layout.audience),
      };
  }
  return diagnostic;
}
