import { Fault } from '../../base/diagnostics/fault';
import { NO_TRAITS } from '../../language/layout/format';
import { hasNesting } from '../../language/layout/paths';
import { allNodes } from '../../language/template/tree';
import type { Format } from '../format';
import { joinBytes, LINE_FEED } from '../read/bytes';
import { lengthWordFraming, lineFraming, type Framing, type FramingContext } from '../read/cut/framing';
import { syntaxOf, type RecordSyntax } from '../read/cut/syntax';
import { hasLengthWords } from '../read/dialect';
import type { Opening } from '../read/open/opening';
import { countLines } from '../read/open/preamble';
import { afterSpace, CLOSE_ARRAY, OPEN_ARRAY, OPEN_OBJECT } from './characters';
import { checkNesting, jsonDocument, nestedRecordWriter } from './document';
import { checkKeys } from './keys';
import { createObjectCutter } from './object-cutter';
import { JsonShape } from './shape';
import { createArrayCloser, jsonFormat } from './writer';

function openArray(opening: Opening, syntax: RecordSyntax): void {
  const { bytes, last } = opening.input;
  const bracket = afterSpace(bytes, opening.position);
  if (bracket === bytes.length && last && opening.layout.format.isDocument) {
    throw new Fault('empty-file', 'the file is empty, which is not JSON', { hint: 'a file with no records holds []' });
  }
  if (bytes[bracket] !== OPEN_ARRAY) return;
  let first = afterSpace(bytes, bracket + 1);
  const line = opening.line + countLines(syntax, bytes.subarray(opening.position, first));
  if (bytes[first] === CLOSE_ARRAY && last && afterSpace(bytes, first + 1) === bytes.length) first = bytes.length;
  else if (bytes[first] !== OPEN_OBJECT) {
    throw new Fault('invalid-json', 'the array does not start with an object', {
      line,
      hint: 'the file must be an array of objects, one for each record; check that it was delivered whole',
    });
  }
  Object.assign(opening, { position: first, line });
  opening.dialect.array = true;
}

function framing(context: FramingContext): Framing {
  const { layout, dialect, syntax } = context;
  if (!layout.format.isDocument && !dialect.array)
    return (hasLengthWords(layout) ? lengthWordFraming : lineFraming)(context);
  return {
    cut: createObjectCutter(syntax, dialect.array ?? false),
    // Objects one after another are read as well as an array is, and need no brackets around them.
    standalone: (record) => joinBytes([record, Uint8Array.of(LINE_FEED)]),
  };
}

export const jsonl: Format = {
  ...NO_TRAITS,
  name: 'jsonl',
  title: 'JSON Lines, one record a line',
  extension: 'jsonl',
  mediaType: 'application/jsonl',
  properties: ['tagged'],
  isText: true,
  hasKeys: true,
  hasNumbers: true,
  hasArrays: true,
  check: (resolution) => void (hasNesting(resolution.layout) && checkNesting(resolution)),
  open(opening) {
    openArray(opening, syntaxOf(opening.layout, opening.dialect, opening.limits));
    checkKeys(opening);
  },
  framing,
  createShape: (stream) => new JsonShape(stream),
  createWriter: (target) => (hasNesting(target.layout) ? nestedRecordWriter : jsonFormat)(target),
};

export const json: Format = {
  ...jsonl,
  name: 'json',
  title: 'JSON, an array of records',
  extension: 'json',
  mediaType: 'application/json',
  isDocument: true,
  variantFor: (model) =>
    [model, ...allNodes(model.children)].some(({ path }) => path !== undefined) ? jsonDocument : undefined,
  createFinisher: createArrayCloser,
};
