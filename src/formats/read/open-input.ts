import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Layout, Member } from '../../language/layout/layout';
import type { Storage } from '../../base/storage/spool';
import { findEncoding } from '../../base/values/encoding';
import { joinBytes, NO_BYTES } from './bytes';
import { syntaxOf } from './cut/syntax';
import { countsBytes, hasLengthWords, type Dialect } from './dialect';
import { Dropped } from './open/dropped';
import { dropCharacters, skipEnds, unblock } from './open/filters';
import { Head, type Chunks } from './open/head';
import { watchFrom, watchingEnd } from './open/oddities';
import { peekStart, readPreamble } from './open/preamble';
import { recode } from './open/recode';
import type { Opening } from './open/opening';
import { fedLayout, formatOf } from '../format';
import { sniff, SNIFFED_LENGTH } from './open/sniff';
import type { OpenInput } from './reader';

const HEAD_LENGTH = 64 * 1024;

export interface InputSource {
  /** For messages. */
  name: string;
  chunks: Chunks;
}

function toDiagnostic(severity: Diagnostic['severity'], file: string, fault: Fault, { audience }: Layout): Diagnostic {
  const { line = 1, column, value, text, span } = fault.details;
  const { hint, ...cause } = fault.worded(audience);
  const excerpt = text === undefined ? undefined : { text, span };
  return { severity, ...cause, place: { file, line, ...(column !== undefined && { column }) }, value, excerpt, hint };
}

async function* reporting(file: string, layout: Layout, chunks: Chunks): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof Fault ? new DataError([toDiagnostic('error', file, error, layout)]) : error;
  }
}

/** What a rejects file starts with, so that the same layout reads it. */
export function rejectsStart({ preamble, headings = NO_BYTES }: OpenInput): Uint8Array {
  return joinBytes([preamble, headings]);
}

/** Examines the start of an input. */
export async function openInput(
  layout: Layout,
  source: InputSource,
  context: { limits: Limits; storage: Storage; rejects?: boolean },
): Promise<OpenInput> {
  const { skipstart = 0, skipend = 0 } = layout.model;
  const skipped: Uint8Array[] = [];
  const postamble: Uint8Array[] = [];
  const dropped = context.rejects && layout.model.ignore ? new Dropped() : undefined;
  const warnings: Diagnostic[] = [];
  const warn = (fault: Fault, placed: boolean = true, about?: Member): void => {
    const { place, message, ...rest } = toDiagnostic('warning', source.name, fault, layout);
    if (about) Object.assign(rest, { field: about.label, definedAt: about.model.place });
    warnings.push(placed ? { ...rest, message, place } : { ...rest, message: `${source.name}: ${message}` });
  };

  const stored =
    skipstart + skipend > 0 ? skipEnds(source.chunks, skipstart, skipend, skipped, postamble) : source.chunks;
  const raw = new Head(formatOf(layout).unpacking?.unpack(layout, stored, { ...context, warn }) ?? stored);
  try {
    const setting = { layout: fedLayout(layout), limits: context.limits, warn };
    const { preamble, chunks, ...opened } = await openText(setting, raw, dropped);
    return {
      ...opened,
      postamble,
      dropped,
      preamble: joinBytes([...skipped, preamble]),
      chunks: reporting(source.name, layout, chunks),
      warnings,
    };
  } catch (error) {
    await raw.close();
    // What was guessed on the way may be the cause, such as the sheet.
    throw error instanceof Fault
      ? new DataError([toDiagnostic('error', source.name, error, layout), ...warnings])
      : error;
  }
}

async function openText(
  { layout, limits, warn }: Pick<Opening, 'layout' | 'limits' | 'warn'>,
  raw: Head,

  dropped: Dropped | undefined,
): Promise<Omit<OpenInput, 'warnings' | 'postamble'>> {
  const start = (await raw.peek(SNIFFED_LENGTH)).bytes;
  const { encoding, mark } = sniff(layout.format.isText ? start : NO_BYTES, layout, warn);
  const cutRaw = layout.format.hasPositions && (countsBytes(layout) || hasLengthWords(layout));
  const recoded = encoding?.kind === 'utf-16' || (encoding?.kind === 'multi-byte' && !cutRaw);
  const dialect: Dialect = {
    ...(encoding && { encoding: encoding.name }),
    ...(recoded && { recoded }),
  };

  let chunks: Chunks = raw.from(mark);
  const { newline, rdw, ignore } = layout.model;
  if (newline === 'bdw') chunks = unblock(chunks, rdw);
  if (recoded) chunks = recode(chunks, encoding);
  if (ignore) chunks = dropCharacters(chunks, [...ignore].map(syntaxOf(layout, dialect, limits).encode), dropped);
  const text = new Head(chunks);
  const opening: Opening = {
    layout,
    limits,
    dialect,
    input: { bytes: NO_BYTES, last: false },
    position: 0,
    line: 1,
    warn,
  };
  opening.input = await peekStart(opening, text);
  readPreamble(opening);

  const { input, position, line } = opening;
  const end = dialect.array ? 0 : position;
  const above = dropped?.restore(input.bytes.subarray(0, end), 0) ?? input.bytes.subarray(0, end);
  const asInFile = (bytes: Uint8Array): Uint8Array =>
    recoded ? encoding.encode(findEncoding('utf-8').decode(bytes)) : bytes;
  dropped?.startAt(position);
  return {
    dialect,
    preamble: joinBytes([start.subarray(0, mark), asInFile(above)]),
    headings: opening.lateHeadings && asInFile(opening.lateHeadings),
    firstLine: line,
    head: input.bytes.slice(position, position + HEAD_LENGTH),
    watchFrom: (offset) => watchFrom(opening, offset),
    chunks: watchingEnd(opening, text.from(position)),
  };
}
