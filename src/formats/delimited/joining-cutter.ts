// Delimited records that close with an end mark, or go on in continuation records.
import { limitFault } from '../../base/diagnostics/limits';
import type { Layout } from '../../language/layout/layout';
import { joinBytes, standsAt } from '../read/bytes';
import { tooLong, type Cut, type Cutter, type CutterInput } from '../read/cut/cutter';
import { cutLine } from '../read/cut/line-cutter';
import { measureRow, splitRow } from '../read/cut/row-cutter';
import { afterLine, endOfLastLine, isBlankBetween, lineEndAt, type RecordSyntax } from '../read/cut/syntax';

/** One physical record; `marked` if the end mark closed it. */
type Piece = Cut & { marked?: boolean };

class Joiner {
  private readonly mark: Uint8Array;
  private readonly continuation: Uint8Array;
  /** How records start: a first value and the delimiter. Empty unless every section is known by its first value. */
  private readonly openings: Uint8Array[];

  constructor(
    private readonly syntax: RecordSyntax,
    { model, sections }: Layout,
  ) {
    const opening = (value: string): Uint8Array => joinBytes([syntax.encode(value), syntax.delimiter]);
    const identifiers = sections.map(({ fields }) => fields.find((field) => !field.derived)?.model.identifier);
    this.mark = syntax.encode(model.endmark);
    this.continuation = syntax.encode(model.continuation);
    this.openings = identifiers.includes(undefined)
      ? []
      : [...identifiers, model.continuation].flatMap((value) => (value === undefined ? [] : [opening(value)]));
  }

  cut(input: CutterInput, from: number): Cut | undefined {
    const { bytes, last } = input;
    const first = this.cutPiece(input, from);
    if (first?.kind !== 'record') return first;
    const parts = [bytes.subarray(first.start, first.end)];
    const seams: number[] = [];
    let length = parts[0]!.length;
    let { next, lines } = first;
    let [previous, count, position, passed] = [first, 1, next, 0];
    while (this.continuation.length > 0 || (!previous.marked && this.openings.length > 0)) {
      if (position - from > 2 * this.syntax.limits.recordLength) throw tooLong(this.syntax.limits);
      if (position === bytes.length && last) break;
      const piece = position < bytes.length ? this.cutPiece(input, position) : undefined;
      if (!piece) return undefined;
      [position, passed] = [piece.next, passed + piece.lines];
      if (piece.kind !== 'record') continue;
      const content = bytes.subarray(piece.start, piece.end);
      if (this.continues(content)) {
        if (content.length > this.continuation.length) seams.push(length);
        parts.push(content.subarray(this.continuation.length));
        length += parts.at(-1)!.length;
        if (++count > this.syntax.limits.fieldsPerRecord)
          throw limitFault(this.syntax.limits, 'fieldsPerRecord', 'the record is continued too often');
      } else if (!previous.marked && piece.marked && this.isWrapped(content)) {
        parts.push(Uint8Array.of(this.syntax.blank), content);
        length += 1 + content.length;
      } else break;
      [previous, next, lines, passed] = [piece, position, lines + passed, 0];
    }
    const record = parts.length > 1 ? joinBytes(parts) : parts[0]!;
    const cut = { ...first, next, lines, cells: splitRow(this.syntax, record) };
    return parts.length > 1 ? { ...cut, joined: { bytes: record, count, seams } } : cut;
  }

  private continues(content: Uint8Array): boolean {
    const { length } = this.continuation;
    if (!standsAt(content, 0, this.continuation)) return false;
    return content.length === length || standsAt(content, length, this.syntax.delimiter);
  }

  /** The rest of a record that was broken over two lines: its first value is too long to be any record's code. */
  private isWrapped(content: Uint8Array): boolean {
    const longest = Math.max(0, ...this.openings.map(({ length }) => length));
    return (
      longest > 0 && content.length >= longest && !content.subarray(0, longest).includes(this.syntax.delimiter[0]!)
    );
  }

  private cutPiece(input: CutterInput, start: number): Piece | undefined {
    const { syntax } = this;
    const { bytes } = input;
    if (standsAt(bytes, start, syntax.comment)) return cutLine(syntax, input, start);
    const row = measureRow(syntax, input, start, { endsAt: (position) => this.closesAt(bytes, position) });
    const marked = standsAt(bytes, row.end, this.mark);
    const stop = marked ? this.afterBlanks(bytes, row.end + this.mark.length) : row.end;
    const next = afterLine(syntax, input, stop);
    if (next === undefined) return undefined;
    const end = row.end === bytes.length ? endOfLastLine(syntax, bytes, start) : row.end;
    const kind = isBlankBetween(syntax, bytes, start, end) ? 'blank' : 'record';
    return { kind, start, end, next, lines: row.lines + Number(next > stop), marked };
  }

  /** The mark is data unless its line ends after it, or another record starts there. */
  private closesAt(bytes: Uint8Array, position: number): boolean {
    if (!standsAt(bytes, position, this.mark)) return false;
    const after = this.afterBlanks(bytes, position + this.mark.length);
    if (this.openings.length === 0 || after === bytes.length || lineEndAt(this.syntax, bytes, after) > 0) return true;
    return this.openings.some((opening) => standsAt(bytes, after, opening));
  }

  private afterBlanks(bytes: Uint8Array, from: number): number {
    let position = from;
    while (isBlankBetween(this.syntax, bytes, position, position + 1)) position++;
    return position;
  }
}

export function createJoiningCutter(syntax: RecordSyntax, layout: Layout): Cutter {
  const joiner = new Joiner(syntax, layout);
  return (input, from) => joiner.cut(input, from);
}
