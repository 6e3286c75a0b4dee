import type { Diagnostic } from '../diagnostics/diagnostic';
import { DataError } from '../diagnostics/errors';
import { Fault } from '../diagnostics/fault';
import type { Limits } from '../diagnostics/limits';
import type { Layout } from '../layout/layout';
import type { Storage } from '../storage/spool';
import { joinBytes, NO_BYTES } from './bytes';
import { syntaxOf } from './cut/syntax';
import { countsBytes, hasLengthWords, type Dialect } from './dialect';
import { dropCharacters, skipEnds, unblock } from './open/filters';
import { Head, type Chunks } from './open/head';
import { peekStart, readPreamble } from './open/preamble';
import { recode } from './open/recode';
import { ROWS_DIALECT, rowsAsText } from './open/rows';
import { textBetween, type Opening } from './open/sample';
import { sniff, SNIFFED_LENGTH } from './open/sniff';
import type { OpenInput } from './reader';

const HEAD_LENGTH = 64 * 1024;

export interface InputSource {
  /** For messages. */
  name: string;
  chunks: Chunks;
  /** For a workbook, in place of `chunks`: its rows, each padded to the number of values that a record must have. */
  rows?: AsyncIterable<readonly string[]>;
}

function toDiagnostic(severity: Diagnostic['severity'], file: string, { code, message, details }: Fault): Diagnostic {
  const { line, hint, value, text, span } = details;
  const excerpt = text === undefined ? undefined : { text, span };
  return { severity, code, message, place: { file, line: line ?? 1 }, value, excerpt, hint };
}

function toError(file: string, error: unknown): unknown {
  return error instanceof Fault ? new DataError([toDiagnostic('error', file, error)]) : error;
}

async function* reporting(file: string, chunks: Chunks): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    throw toError(file, error);
  }
}

function asDelimited(layout: Layout): Layout {
  return { ...layout, format: 'delimited', model: { ...layout.model, ...ROWS_DIALECT } };
}

/** Examines the start of an input. */
export async function openInput(
  layout: Layout,
  source: InputSource,
  context: { limits: Limits; storage: Storage },
): Promise<OpenInput> {
  const { skipstart = 0, skipend = 0 } = layout.model;
  const skipped: Uint8Array[] = [];
  const chunks = source.rows ? rowsAsText(source.rows) : source.chunks;
  const raw = new Head(skipstart + skipend > 0 ? skipEnds(chunks, skipstart, skipend, skipped) : chunks);
  try {
    const opened = await openText(source.rows ? asDelimited(layout) : layout, source.name, raw, context.limits);
    return { ...opened, preamble: joinBytes([...skipped, opened.preamble]) };
  } catch (error) {
    await raw.close();
    throw toError(source.name, error);
  }
}

async function openText(layout: Layout, name: string, raw: Head, limits: Limits): Promise<OpenInput> {
  const warnings: Diagnostic[] = [];
  const warn = (fault: Fault): void => void warnings.push(toDiagnostic('warning', name, fault));
  const start = (await raw.peek(SNIFFED_LENGTH)).bytes;
  const { encoding, mark } = sniff(start, layout, warn);
  const cutRaw = layout.format === 'fixed' && (countsBytes(layout) || hasLengthWords(layout));
  const recoded = encoding?.kind === 'utf-16' || (encoding?.kind === 'multi-byte' && !cutRaw);
  const dialect: Dialect = { ...(encoding && { encoding: encoding.name }), ...(recoded && { recoded }) };

  let chunks: Chunks = raw.from(mark);
  const { newline, rdw, ignore } = layout.model;
  if (newline === 'bdw') chunks = unblock(chunks, rdw);
  if (recoded) chunks = recode(chunks, encoding);
  if (ignore) chunks = dropCharacters(chunks, [...ignore].map(syntaxOf(layout, dialect, limits).encode));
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
  const before = recoded ? encoding.encode(textBetween(opening, 0, end)) : input.bytes.subarray(0, end);
  return {
    dialect,
    preamble: joinBytes([start.subarray(0, mark), before]),
    firstLine: line,
    head: input.bytes.slice(position, position + HEAD_LENGTH),
    chunks: reporting(name, text.from(position)),
    warnings,
  };
}
