// How records get from the engine to JavaScript: as delimited text that the kernel writes, a cell for each value.
// Cutting that up costs a quarter of what JSON.parse does.
import type { Section } from '../../../language/layout/layout';
import type { FieldModel, LayoutModel, MemberModel, SectionModel } from '../../../language/template/model';
import type { ShapeEntry, DataShape } from '../shape';

const TERMINATOR = '\x1f';
const QUALIFIER = '\x1e';
const TERMINATOR_CODE = 0x1f;
const QUALIFIER_CODE = 0x1e;
const ZERO = 0x30;
/** Every whole number of this many digits is exact in a `number`. */
const SAFE_DIGITS = 15;
/** A string that the caller keeps holds on to the text that it was cut from, so that text is short. */
const WINDOW = 2048;

function sectionOutput(section: Section, entries: ShapeEntry[], isTagged: boolean): SectionModel {
  let count = 0;
  const cell = (): FieldModel => ({ kind: 'field', code: `#${++count}` });
  const members = (entry: ShapeEntry): MemberModel[] => {
    const source = [`[${section.code}]|[${entry.code}]`];
    if ('field' in entry && !entry.isArray) return [{ ...cell(), source }];
    const length: FieldModel = { ...cell(), type: 'Numeric' };
    const inner = 'field' in entry ? [{ ...cell(), source }] : entry.entries.flatMap(members);
    return [length, { kind: 'fields', repeat: length.code, members: inner }];
  };
  const tag = isTagged ? [{ ...cell(), value: String(section.index) }] : [];
  return { kind: 'section', code: section.code, each: section.code, members: [...tag, ...entries.flatMap(members)] };
}

/** Whether each record starts with its section's index. A record of no values would otherwise leave no trace. */
export function isTagged({ only, entries }: DataShape): boolean {
  return !only || entries.get(only)!.length === 0;
}

/** Values are in their default form, and an array has its length before it. */
export function cellsOutput(shape: DataShape): LayoutModel {
  const children = [...shape.entries].map(([section, entries]) => sectionOutput(section, entries, isTagged(shape)));
  return { format: 'delimited', terminator: TERMINATOR, qualifier: QUALIFIER, newline: 'none', children };
}

/** Reads the cells of some whole records, one after another. */
export class ValueCells {
  private readonly bytes: Buffer;
  private decoded = 0;
  /** It always ends with a terminator. */
  private window = '';
  private position = 0;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
  }

  get hasMore(): boolean {
    return this.position < this.window.length || this.decoded < this.bytes.length;
  }

  /** An empty value has no text. */
  text(): string {
    if (this.position === this.window.length) this.advance();
    const { window, position } = this;
    if (window.charCodeAt(position) === QUALIFIER_CODE) return this.quoted();
    const end = window.indexOf(TERMINATOR, position);
    this.position = end + 1;
    return window.slice(position, end);
  }

  /** Takes a cell of a few digits and nothing else. For any other it gives -1, and takes nothing. */
  digits(): number {
    if (this.position === this.window.length) this.advance();
    const { window, position } = this;
    let value = 0;
    let end = position;
    let code = window.charCodeAt(end);
    for (; code >= ZERO && code <= ZERO + 9; code = window.charCodeAt(++end)) value = value * 10 + (code - ZERO);
    if (code !== TERMINATOR_CODE || end === position || end - position > SAFE_DIGITS) return -1;
    this.position = end + 1;
    return value;
  }

  private advance(): void {
    const { bytes, decoded } = this;
    if (decoded === bytes.length) throw new Error('the engine broke off in the middle of a record');
    let end = Math.min(decoded + WINDOW, bytes.length);
    while (end < bytes.length && bytes[end - 1] !== TERMINATOR_CODE) end++;
    this.window = bytes.toString('utf8', decoded, end);
    this.position = 0;
    this.decoded = end;
  }

  /** It may hold terminators, and so go on in the next window. */
  private quoted(): string {
    let text = '';
    for (this.position++; ;) {
      const end = this.window.indexOf(QUALIFIER, this.position);
      text += this.window.slice(this.position, end < 0 ? undefined : end);
      if (end < 0) {
        this.advance();
        continue;
      }
      this.position = end + 2;
      if (this.window.charCodeAt(end + 1) !== QUALIFIER_CODE) return text;
      text += QUALIFIER;
    }
  }
}
