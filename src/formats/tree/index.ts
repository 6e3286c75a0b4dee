// What the formats of trees share. A document's records are not ranges of its bytes: a header's values may stand on
// both sides of its details. So the document is unpacked into records (record.ts), which the reader then takes.
import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import { NO_TRAITS } from '../../language/layout/format';
import type { Layout, Member } from '../../language/layout/layout';
import { Form } from '../../vm/kernel/shared/read-descriptors';
import type { Format, UnpackContext } from '../format';
import type { Cutter } from '../read/cut/cutter';
import { Head, type Chunks } from '../read/open/head';
import { recode } from '../read/open/recode';
import { sniff, SNIFFED_LENGTH } from '../read/open/sniff';
import type { RecordFormat, WriterTarget } from '../write/record-format';
import { Collector } from './collector';
import type { Reopened } from './copier';
import { listElements } from './elements';
import {
  HEADER_SIZE,
  RECORD_LINE,
  wordAt,
  keyOf,
  Kind,
  numberedMembers,
  RECORD_LENGTH,
  RECORD_SECTION,
  RecordWords,
} from './record';
import { createTreeRejects } from './rejects';
import { createTreeRewriter, type Respell } from './rewriter';
import { TreeShape } from './shape';
import { stepsOf, isInDocument, recordSectionOf, type Naming } from './steps';
import type { Tokenizer } from './tokenizer';

/** Pieces this small stay in the processor's cache. */
const PIECE = 64 * 1024;

export interface TreeSyntax extends Naming {
  createTokenizer(limits: Limits, encoding: Encoding): Tokenizer;
  respell: Respell;
  /** The encoding that the start of a document names. */
  declaredEncoding?(head: Uint8Array): string | undefined;
}

// Writes the records that a document is unpacked into, for a tool that tries a record by itself.

function unpackedWriter({ layout, buffer, charset }: WriterTarget): RecordFormat {
  const numbers = new Map(numberedMembers(layout).map((member, number) => [keyOf(member), number << 8]));
  const entry = (member: Member, kind: Kind, text: string): Uint8Array => {
    const [words, bytes] = [new RecordWords(), charset.encoding.encode(text)];
    words.addEntry(numbers.get(keyOf(member))! | kind, 1, 1, bytes, 0, bytes.length);
    return words.bytes.subarray(0, words.length);
  };
  return {
    cell: (text) =>
      isInDocument(text.field)
        ? {
            prefix: '',
            suffix: '',
            place: (_value, written, warn) => entry(text.field, Kind.Text, text.fit(written, warn)),
          }
        : undefined,
    emitRecord(code, { index }, body) {
      buffer.emitOpenRecord(code, 0);
      buffer.emitConstant(code, new Uint8Array(HEADER_SIZE));
      body();
      code.slow(() => {
        const { buffer: memory, byteOffset, length } = buffer.record;
        const header = new DataView(memory, byteOffset);
        header.setUint32(RECORD_LENGTH, length, true);
        header.setUint32(RECORD_SECTION, recordSectionOf(layout.sections[index]!).index, true);
      });
    },
    emitRepetition(code, block, body) {
      buffer.emitConstant(code, entry(block, Kind.Repetition, ''));
      body();
    },
  };
}

async function openDocument(
  syntax: TreeSyntax,
  layout: Layout,
  file: Chunks,
  { limits, warn }: UnpackContext,
): Promise<Reopened> {
  const head = new Head(file);
  try {
    const start = (await head.peek(SNIFFED_LENGTH)).bytes;
    const [declared, given] = [syntax.declaredEncoding?.(start), layout.model.encoding];
    if (declared !== undefined && given !== undefined && findEncoding(declared) !== findEncoding(given)) {
      const message = `the file says that it is ${declared}, so it is not read as ${given}`;
      warn(new Fault('encoding-overruled', message, { hint: phrase`correct or remove encoding on ${INPUT}` }));
    }
    const model = { children: [], encoding: declared ?? given };
    const { encoding = findEncoding('utf-8'), mark } = sniff(start, { ...layout, model }, warn);
    const text = encoding.kind === 'utf-8' ? head.from(mark) : recode(head.from(mark), encoding);
    return { tokenizer: syntax.createTokenizer(limits, encoding), text, encoding, mark: start.slice(0, mark) };
  } catch (error) {
    await head.close();
    throw error;
  }
}

async function* unpack(
  syntax: TreeSyntax,
  layout: Layout,
  file: Chunks,
  context: UnpackContext,
): AsyncGenerator<Uint8Array> {
  const { tokenizer, text } = await openDocument(syntax, layout, file, context);
  const collector = (tokenizer.handler = new Collector(layout, syntax, tokenizer, context));
  for await (const chunk of text) {
    for (let start = 0; start < chunk.length; start += PIECE) tokenizer.write(chunk.subarray(start, start + PIECE));
    yield* collector.output.drain();
  }
  tokenizer.close();
  collector.finish();
  yield* collector.output.drain();
}

const cut: Cutter = ({ bytes }, start) => {
  const end = start + HEADER_SIZE <= bytes.length ? start + wordAt(bytes, start) : Infinity;
  if (end > bytes.length) return undefined;
  return { kind: 'record', start, end, next: end, lines: 0, line: wordAt(bytes, start + RECORD_LINE) };
};

/** The traits of a tree, and how it is read. */
export function treeFormat(
  syntax: TreeSyntax,
): Omit<Format, 'name' | 'title' | 'extension' | 'mediaType' | 'createWriter'> {
  return {
    ...NO_TRAITS,
    isText: true,
    isDocument: true,
    isTree: true,
    hasKeys: true,
    unpacking: {
      unpack: (layout, file, context) => unpack(syntax, layout, file, context),
      layoutOf: (layout) => ({
        ...layout,
        format: { ...layout.format, isText: false, createWriter: unpackedWriter } as Format,
        model: { children: layout.model.children, encoding: 'utf-8', newline: 'none' },
      }),
      createRejects: (layout, context) =>
        createTreeRejects(stepsOf(layout, syntax), (file) => openDocument(syntax, layout, file, context)),
      listElements: (layout, file, context, isWhole) =>
        listElements(stepsOf(layout, syntax), () => openDocument(syntax, layout, file, context), isWhole),
      createRewriter: (layout, context) =>
        createTreeRewriter(syntax.respell, context.storage, (file) => openDocument(syntax, layout, file, context)),
    },
    framing: () => ({ kind: 'entries', cut, form: Form.Utf8 }),
    createShape: (stream) => new TreeShape(stream),
  };
}
