// Cuts segments. Each becomes a copy without line ends, whose header has its separators: so it can be read at any time.
import { Fault } from '../../base/diagnostics/fault';
import { limitFault } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { CELL_ESCAPED, STREAM_NEXT_LINE, STREAM_PHYSICAL_NUMBER } from '../../vm/kernel/shared/read-descriptors';
import * as Segment from '../../vm/kernel/shared/segment-descriptors';
import { Role, SEGMENT_HEADER } from '../../vm/kernel/shared/segment-descriptors';
import { Op } from '../../vm/opcodes';
import type { Field, Node, Section } from '../../language/layout/layout';
import { CARRIAGE_RETURN, CONTROL_Z, standsAt } from '../read/bytes';
import { tooLong, type Cells, type Cut, type CutterInput } from '../read/cut/cutter';
import type { Framing, FramingContext } from '../read/cut/framing';
import { tabOf, usualLineEnds, type RecordSyntax } from '../read/cut/syntax';
import { SEND_AGAIN } from '../read/diagnosis/ending';
import { decodeLeniently } from '../read/charset';
import { fedEncoding } from '../read/dialect';
import * as Separators from './separators';
import { phrase } from '../../base/diagnostics/phrase';

/** How the segments of one layout look, in the bytes that are fed. */
export class SegmentSyntax {
  readonly own: string[];
  readonly initial: Uint8Array;
  readonly lineEnds: readonly number[];
  readonly lineFeed: number;
  readonly declarations: { tag: Uint8Array; fields: Field[] }[];
  readonly show: (bytes: ArrayLike<number>) => string;

  constructor({ layout, syntax, dialect }: FramingContext) {
    this.own = Separators.ownSeparators(layout.model);
    this.initial = Separators.initialSeparators(layout.model, syntax.encode);
    this.lineEnds = usualLineEnds(syntax);
    this.lineFeed = syntax.encode(Separators.LINE_END)[0]!;
    this.show = (bytes) => decodeLeniently(fedEncoding(dialect), Uint8Array.from(bytes));
    this.declarations = layout.sections
      .filter(Separators.declaresSeparators)
      .map(Separators.declarationOf)
      .map((fields) => ({ tag: syntax.encode(fields[0]!.model.identifier), fields }));
  }

  /** The declaration that a text starts with. A longer tag is another segment. */
  declarationAt(text: Uint8Array): SegmentSyntax['declarations'][number] | undefined {
    return this.declarations.find(
      ({ tag }) => standsAt(text, 0, tag) && !/[\dA-Za-z]/.test(this.show(text.subarray(tag.length, tag.length + 1))),
    );
  }

  /** The values of a segment that is already cut. */
  split(record: Uint8Array): Cells {
    const bounds: number[] = [];
    const fields = this.declarationAt(record.subarray(SEGMENT_HEADER))?.fields ?? [];
    const [delimiter, release] = [record[Role.Delimiter]!, record[Role.Release] || -1];
    let start = SEGMENT_HEADER;
    for (const [index, field] of fields.entries()) {
      if (index > 0 && Separators.isParted(fields[index - 1]!, field, this.own)) start++;
      const { declares, identifier } = field.model;
      if (declares === this.own[Role.Terminator])
        return { bounds: [...bounds, Role.Terminator, Role.Terminator + 1], flaw: 0 };
      const length = index === 0 ? identifier!.length : declares && 1;
      const end = length ? start + length : record.indexOf(delimiter, start);
      bounds.push(start, (start = end < 0 ? record.length : end));
    }
    if (fields.length > 0 && fields.at(-1)!.model.declares !== this.own[Role.Delimiter] && start++ >= record.length)
      return { bounds, flaw: 0 };
    for (let at = start, flags = 0; at <= record.length; at++) {
      if (record[at] === release && at + 1 < record.length) [at, flags] = [at + 1, CELL_ESCAPED];
      else if (at === record.length || record[at] === delimiter) {
        bounds.push(start, at | flags);
        [start, flags] = [at + 1, 0];
      }
    }
    return { bounds, flaw: 0 };
  }
}

const SHOWN_LENGTH = 200;

/** Thrown inside a scan that needs bytes which are not there yet. */
const MORE = Symbol('more');

/** Goes over one segment, and keeps its text. */
class Scan {
  readonly text: number[] = [];
  lines = 0;
  isUnterminated = false;

  constructor(
    private readonly segments: SegmentSyntax,
    private readonly syntax: RecordSyntax,
    private readonly input: CutterInput,
    public position: number,
    public separators: Uint8Array,
  ) {}

  /** Nothing at the end of the file. */
  private peek(ahead = 0): number | undefined {
    if (this.position + ahead >= this.input.bytes.length && !this.input.last) throw MORE;
    return this.input.bytes[this.position + ahead];
  }

  private passLineEnd(): boolean {
    const { lineEnds } = this.segments;
    const byte = this.peek();
    if (!lineEnds.includes(byte!)) return false;
    this.position += byte === CARRIAGE_RETURN && lineEnds.indexOf(this.peek(1)!) > 0 ? 2 : 1;
    this.lines++;
    return true;
  }

  /** The next byte that is no line end. */
  private next(): number | undefined {
    while (this.passLineEnd());
    return this.peek();
  }

  private keep(): void {
    if (this.text.push(this.input.bytes[this.position++]!) > this.syntax.limits.recordLength)
      throw tooLong(this.syntax.limits);
  }

  /** False if nothing follows. */
  skipGap(indents: boolean): boolean {
    const { blank } = this.syntax;
    const isGap = (byte: number | undefined): boolean =>
      byte === this.separators[Role.Terminator] || (indents && (byte === blank || byte === tabOf(this.syntax)));
    while (isGap(this.next())) this.position++;
    let ahead = 0;
    while (this.peek(ahead) === 0 || this.peek(ahead) === CONTROL_Z) ahead++;
    while (ahead > 0 && this.segments.lineEnds.includes(this.peek(ahead)!)) ahead++;
    return this.peek(ahead) !== undefined;
  }

  /** The fields of the declaration that starts here, if one does. */
  findDeclaration(): Field[] | undefined {
    const start: number[] = [];
    const isOpen = ({ tag }: { tag: Uint8Array }): boolean =>
      start.length <= tag.length && start.every((byte, index) => byte === tag[index]);
    for (let ahead = 0; this.segments.declarations.some(isOpen) && this.peek(ahead) !== undefined; ahead++)
      if (!this.segments.lineEnds.includes(this.peek(ahead)!)) start.push(this.peek(ahead)!);
    return this.segments.declarationAt(Uint8Array.from(start))?.fields;
  }

  /** True if the declaration ends its segment. */
  takeDeclaration(fields: Field[]): boolean {
    const { own, initial, show } = this.segments;
    const separators = (this.separators = initial.slice());
    const tag = fields[0]!.model.identifier!;
    const refuse = (cause: string): Fault =>
      new Fault('invalid-separators', `${tag} must declare the separators, but ${cause}`, {
        hint: `compare it with the section ${fields[0]!.section.code}: a value may be missing or too many`,
      });
    const expect = (): number => {
      if (this.next() === undefined) throw refuse('the file ends inside it');
      return this.peek()!;
    };
    for (const [index, field] of fields.entries()) {
      if (index > 0 && Separators.isParted(fields[index - 1]!, field, own)) {
        if (expect() !== separators[Role.Delimiter]) throw refuse(`${fields[index - 1]!.label} is not one character`);
        this.keep();
      }
      const role = own.indexOf(field.model.declares ?? '\0');
      if (role === Role.Terminator) separators[role] = this.takeTerminator();
      else if (role >= 0) {
        separators[role] = Separators.declaresNone(show([expect()])) ? 0 : expect();
        this.keep();
      } else
        while (index === 0 ? this.text.length < tag.length && expect() : expect() !== separators[Role.Delimiter])
          this.keep();
    }
    separators[Role.Decimal] ||= initial[Role.Decimal]!;
    const lacking = [Role.Delimiter, Role.Terminator].find((role) => !separators[role]);
    if (lacking !== undefined) throw refuse(`it has no character for ${Separators.roleName(lacking)}`);
    const twice = separators.find((byte, role) => byte !== 0 && separators.indexOf(byte) < role);
    if (twice) throw refuse(`it gives ${quoted(show([twice]))} two meanings`);
    return fields.at(-1)!.model.declares === own[Role.Terminator];
  }

  /** A line end before a letter is itself the terminator. Before any other character, it only breaks a long line. */
  private takeTerminator(): number {
    const { lineFeed, show } = this.segments;
    const { lines } = this;
    const byte = this.next();
    if (byte !== undefined && !Separators.declaresNone(show([byte])) && byte !== tabOf(this.syntax)) {
      const after = this.peek(1);
      this.position++;
      if (byte >= 0xc2 && after !== undefined && (after & 0xc0) === 0x80 && !this.segments.lineEnds.includes(0x15))
        throw new Fault('invalid-separators', 'the file ends its segments with a character of several bytes', {
          hint: 'have it sent in the encoding that it was made in, or with an ASCII terminator',
        });
      return byte;
    }
    return this.lines > lines ? lineFeed : 0;
  }

  takeRest(): void {
    const [terminator, release] = [this.separators[Role.Terminator], this.separators[Role.Release] || -1];
    const isByLines = terminator === this.segments.lineFeed;
    const next = (): number | undefined => (isByLines ? this.peek() : this.next());
    while (!isByLines || !this.passLineEnd()) {
      const byte = next();
      if (byte === undefined) {
        this.isUnterminated = !isByLines;
        if (this.text.at(-1) === CONTROL_Z) this.text.pop();
        return;
      }
      if (byte === terminator) return void this.position++;
      this.keep();
      if (byte !== release) continue;
      if (next() === undefined)
        throw new Fault('record-cut-short', 'the file ends with a release character', { hint: SEND_AGAIN });
      if (this.peek() === this.segments.lineFeed) this.lines++;
      this.keep();
    }
  }
}

function lastSectionOf(node: Node): Section {
  return node.kind === 'section' ? node : lastSectionOf(node.children.at(-1)!);
}

export function segmentFraming(context: FramingContext): Framing {
  const { layout, syntax, stream } = context;
  const segments = new SegmentSyntax(context);
  const indents = layout.sections.some(({ fields }) => fields[0]?.model.identifier !== undefined);
  const size = Segment.RULES_TAGS + 8 * segments.declarations.length;
  const state =
    stream && new Separators.SeparatorState(stream.machine, stream.machine.memory.allocate(size), segments.initial);
  const count = (offset: number): number => stream?.machine.slots.count(stream.address + offset) ?? 0;

  function cutSegment(input: CutterInput, from: number): Cut {
    const scan = new Scan(segments, syntax, input, from, state?.bytes ?? segments.initial);
    if (!scan.skipGap(indents))
      return { kind: 'padding', start: from, end: from, next: input.bytes.length, lines: scan.lines };
    const [start, above] = [scan.position, scan.lines];
    const declaration = scan.findDeclaration();
    try {
      if (!declaration || !scan.takeDeclaration(declaration)) scan.takeRest();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const details = { ...error.details, line: above, text: segments.show(scan.text.slice(0, SHOWN_LENGTH)) };
      throw new Fault(
        error.code,
        phrase`segment ${String(count(STREAM_PHYSICAL_NUMBER) + 1)}: ${error.phrase}`,
        details,
      );
    }
    const bytes = new Uint8Array(SEGMENT_HEADER + scan.text.length);
    bytes.set(scan.separators);
    bytes.set(scan.text, SEGMENT_HEADER);
    new DataView(bytes.buffer).setFloat64(Segment.SEGMENT_NUMBER, count(STREAM_PHYSICAL_NUMBER) + 1, true);
    const cells = segments.split(bytes);
    if (cells.bounds.length > 2 * syntax.limits.fieldsPerRecord)
      throw limitFault(syntax.limits, 'fieldsPerRecord', 'the record has too many values', { line: above });
    const { position: next, lines } = scan;
    const line = count(STREAM_NEXT_LINE) + above;
    const cut: Cut = { kind: 'record', start, end: next, next, lines, line, cells, joined: { bytes, count: 1 } };
    if (declaration && state) cut.onTaken = () => void (state.bytes = scan.separators);
    if (scan.isUnterminated && !(declaration === undefined && count(STREAM_PHYSICAL_NUMBER) === 0)) {
      const terminator = quoted(segments.show([scan.separators[Role.Terminator]!]));
      const message = `the last segment does not end in ${terminator}, so the file may be cut off`;
      cut.doubt = new Fault('maybe-cut-off', message, { hint: SEND_AGAIN });
    }
    return cut;
  }

  const closers = Separators.scopesOf(layout).map(lastSectionOf);
  const framing: Framing = {
    headerSize: SEGMENT_HEADER,
    start: () => state?.reset(),
    emitBefore: (code, after) => void (closers.includes(after!) && state!.emitReset(code)),
    cut(input, from) {
      try {
        return cutSegment(input, from);
      } catch (error) {
        if (error === MORE) return undefined;
        throw error;
      }
    },
  };
  if (!stream || !state || stream.heldBack > 0 || segments.lineFeed !== 0x0a) return framing;
  const tags = segments.declarations.flatMap(({ tag }) => {
    const word = (bytes: Uint8Array): number => bytes.reduce((all, byte, index) => all | (byte << (8 * index)), 0);
    return [word(tag.subarray(0, 4)), word(tag.slice(0, 4).fill(0xff))];
  });
  stream.machine.memory.words.set(
    [Number(indents), tags.length / 2, ...tags],
    (state.address + Segment.RULES_INDENTS) >> 2,
  );
  return { ...framing, fastNext: [Op.NextSegment, stream.address, state.address] };
}
