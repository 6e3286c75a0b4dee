import type { Span } from '../../base/diagnostics/diagnostic';
import { countCharacters } from '../../base/values/text';
import { Fault } from '../../base/diagnostics/fault';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import { Form } from '../../vm/kernel/shared/read-descriptors';
import type { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { toHex } from '../../base/values/binary';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import { afterCharacters, firstInvalid, firstWide, sequenceLength } from './bytes';
import { fedEncoding, type Dialect } from './dialect';

export const FALLBACK_ENCODING = 'windows-1252';
const UNASSIGNED = 0xfffd;
const LONGEST_CHARACTER = 4;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** What the first bytes outside ASCII say the encoding is, if there are any between `start` and `end`. */
export function guessEncoding(bytes: Uint8Array, start: number, end: number): string | undefined {
  const wide = firstWide(bytes, start, end);
  if (wide === end) return undefined;
  return sequenceLength(bytes, wide, bytes.length) > 0 ? 'utf-8' : FALLBACK_ENCODING;
}

export function fallbackNotice(): Fault {
  return new Fault('encoding-guessed', `the file is not UTF-8, so it is read as ${FALLBACK_ENCODING}`, {
    hint: phrase`set ${{ encoding: FALLBACK_ENCODING }} on ${INPUT}, or the encoding that the file is really in`,
  });
}

/** The warning for a file that turns out to be UTF-8, if its format prescribes something else. */
export function charsetNotice(charset: string | undefined): Fault | undefined {
  if (charset === undefined || findEncoding(charset).kind === 'utf-8') return undefined;
  const message = `the format is ${charset}, but the file is UTF-8, so this record has more bytes than characters`;
  return new Fault('outside-charset', message, {
    hint: `a receiver that counts bytes will refuse it: have the file written in ${charset}`,
  });
}

/** The first bytes of the commonest UTF-8 characters: accents, signs and punctuation. Real text has no Ã© or â€™. */
export const TELLTALE_BYTES = [0xc2, 0xc3, 0xe2];

/** Where bytes that are read in a single-byte encoding hold such a character, or -1. */
export function firstMojibake(bytes: Uint8Array): number {
  const isWhole = (byte: number, index: number): boolean =>
    byte >= 0xc2 && TELLTALE_BYTES.includes(byte) && sequenceLength(bytes, index, bytes.length) > 1;
  return bytes.findIndex(isWhole);
}

/** Never fails: what is not text becomes U+FFFD. */
export function decodeLeniently(encoding: Encoding | undefined, bytes: Uint8Array): string {
  if (!encoding || encoding.kind === 'utf-8') return utf8.decode(bytes);
  const { table } = encoding;
  if (table) return bytes.reduce((text, byte) => text + String.fromCharCode(table[byte]!), '');
  const decoder = encoding.createDecoder();
  return decoder.push(bytes) + decoder.end();
}

/** The encoding of the bytes being read. If the dialect leaves it open, the decision is kept in a state slot. */
export class Charset {
  readonly known: Encoding | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly wideForm: Slot,
    private readonly dialect: Dialect,
    readonly declared: boolean,
    /** The layout's `charset`. */
    private readonly prescribed?: string,
  ) {
    this.known = fedEncoding(dialect);
  }

  start(): void {
    this.machine.slots.setCount(this.wideForm, this.known ? formOf(this.known) : Form.Ascii);
  }

  get encoding(): Encoding | undefined {
    if (this.known) return this.known;
    const form = this.machine.slots.count(this.wideForm);
    return form === Form.Ascii ? undefined : findEncoding(form === Form.Utf8 ? 'utf-8' : FALLBACK_ENCODING);
  }

  classify(bytes: Uint8Array): Form {
    if (!this.known?.ebcdic && firstWide(bytes, 0, bytes.length) === bytes.length) return Form.Ascii;
    const encoding = this.encoding ?? this.decide(bytes);
    const damaged = firstBadByte(encoding, bytes) < bytes.length || this.contradictsGuess(bytes) >= 0;
    return damaged ? Form.Damaged : formOf(encoding);
  }

  decode(bytes: Uint8Array): string {
    if (this.classify(bytes) === Form.Damaged) throw this.damage(bytes, 'value');
    return this.show(bytes);
  }

  show(bytes: Uint8Array): string {
    return decodeLeniently(this.encoding, bytes);
  }

  /** The position `count` characters on, which may lie past `end`. It decides nothing. */
  advance(bytes: Uint8Array, start: number, end: number, count: number): number {
    const name = this.encoding?.name ?? guessEncoding(bytes, start, Math.min(end, start + count));
    return name === 'utf-8' ? afterCharacters(bytes, start, end, count) : start + count;
  }

  damage(bytes: Uint8Array, what: 'record' | 'value'): Fault {
    const encoding = this.encoding!;
    const mixed = this.contradictsGuess(bytes);
    const at = mixed < 0 ? firstBadByte(encoding, bytes) : mixed;
    const name = this.dialect.encoding ?? encoding.name;
    const start = [...this.show(bytes.subarray(0, at))].length;
    const details = what === 'record' ? { span: { start, length: 1 } } : {};
    if (mixed >= 0) {
      const hint = phrase`have the file saved in one encoding; or set ${{ encoding: name }} on ${INPUT} if it is right as it is`;
      const message = `the ${what} holds UTF-8, but the file's first bytes outside ASCII were ${name}`;
      return new Fault('mixed-encodings', message, { ...details, hint });
    }
    const hint = this.declared
      ? 'set encoding to the one that the file is really in'
      : `the file starts as ${name}; it may mix encodings, be cut off, or need the encoding property`;
    if (this.dialect.recoded || encoding.kind === 'multi-byte') {
      return new Fault('invalid-encoding', `the ${what} holds bytes that are not ${name}`, { ...details, hint });
    }
    const byte = toHex(bytes.subarray(at, at + 1));
    const halved = what === 'value' && encoding.kind === 'utf-8' && (at === 0 || bytes.length - at < LONGEST_CHARACTER);
    return new Fault('invalid-encoding', `byte ${byte} at offset ${at} of the ${what} is not ${name}`, {
      ...details,
      hint: halved ? `the field's edge may cut a character in half: check widths and size; or ${hint}` : hint,
    });
  }

  /** Any bytes are good windows-1252, so only UTF-8 among them can show that the guess does not hold. */
  private contradictsGuess(bytes: Uint8Array): number {
    return !this.declared && this.encoding?.table ? firstMojibake(bytes) : -1;
  }

  private decide(bytes: Uint8Array): Encoding {
    const encoding = findEncoding(guessEncoding(bytes, 0, bytes.length)!);
    this.machine.slots.setCount(this.wideForm, formOf(encoding));
    const notice = encoding.table ? fallbackNotice() : charsetNotice(this.prescribed);
    if (notice) this.machine.warn(notice);
    return encoding;
  }
}

function formOf({ kind }: Encoding): Form {
  return kind === 'utf-8' ? Form.Utf8 : kind === 'single-byte' ? Form.Table : Form.Unchecked;
}

function firstBadByte(encoding: Encoding, bytes: Uint8Array): number {
  if (encoding.kind === 'utf-8') return firstInvalid(bytes, 0, bytes.length);
  const { table } = encoding;
  if (!table) return decodeLeniently(encoding, bytes).includes('\ufffd') ? 0 : bytes.length;
  const index = bytes.findIndex((byte) => table[byte] === UNASSIGNED);
  return index < 0 ? bytes.length : index;
}

export function spanBetween(charset: Charset, record: Uint8Array, start: number, end: number): Span {
  const width = (from: number, to: number): number => countCharacters(charset.show(record.subarray(from, to)));
  return { start: width(0, start), length: width(start, end) };
}

/** Signs in zoned numbers are the same bytes in every EBCDIC page, but only in this one are they `{` and `}`. */
export const ZONED_PAGE = 'cp037';
