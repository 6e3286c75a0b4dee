// For what lies outside fields (headings, line ends, filler), and for files that cannot be read by their layout.
import { align } from '../compare/align';
import { contrast, firstDifference, shown } from '../compare/describe';
import { ComparedRecord } from '../compare/record';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Layout } from '../../language/layout/layout';
import type { FieldValue } from '../../engine/trace/field-value';
import { toHex } from '../../base/values/binary';
import { decodeLeniently } from '../../formats/read/charset';
import { countCharacters } from '../../base/values/text';
import { fileEncoding } from '../../formats/write/charset';

type Difference = Pick<Diagnostic, 'code' | 'message'>;

const LINES = /[^\r\n\u0085]*(?:\r\n|[\r\n\u0085])|[^\r\n\u0085]+/g;
const LINE_END = /\r\n|[\r\n\u0085]/g;
const SHOWN_BYTES = 8;

/** A line is a record of one field. */
class Line extends ComparedRecord {
  constructor(
    layout: Layout,
    line: number,
    readonly text: string,
  ) {
    super(layout.sections[0]!, 'line', line, new Uint8Array(0));
  }

  protected cutFields(): FieldValue[] {
    const { text, section } = this;
    return [{ field: section.fields[0]!, name: 'line', value: text, raw: text, isNumber: false, span: undefined }];
  }
}

function byteDifference(expected: Uint8Array, actual: Uint8Array): Difference {
  const found = expected.findIndex((byte, index) => byte !== actual[index]);
  const at = found < 0 ? expected.length : found;
  const show = (bytes: Uint8Array): string => toHex(bytes.subarray(at, at + SHOWN_BYTES)) || 'the end of the file';
  return { code: 'bytes-differ', message: `byte ${at + 1}: expected ${show(expected)}, got ${show(actual)}` };
}

function describePair(expected: ComparedRecord | undefined, actual: ComparedRecord | undefined): string {
  if (!actual) return `line ${expected!.line}: expected ${shown(expected!.text)}, got no such line`;
  if (!expected) return `line ${actual.line}: expected no such line, got ${shown(actual.text)}`;
  const column = countCharacters(expected.text.slice(0, firstDifference(expected.text, actual.text))) + 1;
  const [wanted, got] = contrast(expected.text, actual.text);
  return `line ${expected.line}, column ${column}: expected ${wanted}, got ${got}`;
}

/** The two must differ. */
export function lineDifferences(expected: Uint8Array, actual: Uint8Array, layout: Layout): Difference[] {
  if (!layout.format.isText && layout.side === 'output')
    return [
      {
        code: 'bytes-differ',
        message: 'the workbook differs outside its values: in its headings, formats or sheet name',
      },
    ];
  const [wanted, got] = [expected, actual].map((bytes) => decodeLeniently(fileEncoding(layout), bytes)) as [
    string,
    string,
  ];
  if (wanted === got) return [byteDifference(expected, actual)];
  if (wanted.replace(LINE_END, '\n') === got.replace(LINE_END, '\n')) {
    const [ends, others] = [wanted.match(LINE_END)!, got.match(LINE_END)!];
    const at = ends.findIndex((end, index) => end !== others[index]);
    const message = `only the line ends differ, first at line ${at + 1}: expected ${shown(ends[at]!)}, got ${shown(others[at]!)}`;
    return [
      {
        code: 'line-ends-differ',
        message: `${message}; if Git changed them, add "**/*.cases/** -text" to .gitattributes`,
      },
    ];
  }
  const [left, right] = [wanted, got].map((text) =>
    (text.match(LINES) ?? []).map((line, index) => new Line(layout, index + 1, line)),
  );
  return [...align(left!, right!, { exact: true, bytesAgree: false })]
    .filter(([before, after]) => before?.text !== after?.text)
    .map((pair) => ({ code: 'line-differs', message: describePair(...pair) }));
}
