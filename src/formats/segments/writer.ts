import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { valueToText } from '../../base/values/text';
import { SLOT_SIZE } from '../../vm/kernel/shared/memory-map';
import { Mark, Role, ROLES } from '../../vm/kernel/shared/segment-descriptors';
import { Op } from '../../vm/opcodes';
import type { Composite, Field, Member, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { Quoting, separatorOf } from '../delimited/quoting';
import { delimitedFormat } from '../delimited/writer';
import { hasLengthWords } from '../read/dialect';
import { emitRecordStart } from '../write/record-end';
import type { FieldText } from '../write/field-text';
import {
  emitText,
  writtenMembers,
  type CellFormat,
  type RecordFormat,
  type WriterTarget,
} from '../write/record-format';
import { LENGTH_WORD_SIZE } from '../../vm/kernel/shared/write-descriptors';
import { finish, mark, MARKS, type Finished } from './finish';
import * as Separators from './separators';

function compositesOf(member: Member | undefined): Composite[] {
  return member?.components?.map(({ composite }) => composite) ?? [];
}

function refuseMarks(text: string): string {
  const found = [...text].find((character) => MARKS.includes(character));
  if (found === undefined) return text;
  const message = `${quoted(text)} holds the control character ${found.charCodeAt(0)}, which cannot be written here`;
  throw new Fault('invalid-character', message, { value: text, hint: 'take it out with REPLACE in a formula' });
}

/** Writes segments, and rows with qualifiers whose values have components. */
export function segmentFormat(target: WriterTarget): RecordFormat {
  const { layout, charset, buffer, machine, newline } = target;
  const { encoding } = charset;
  const isBare = layout.format.hasSegments === true;
  const plain = delimitedFormat(target);
  const own = Separators.ownSeparators(layout.model).with(Role.Delimiter, separatorOf(layout));
  const initial = Separators.initialSeparators(layout.model, (text) =>
    Uint8Array.from(text, (each) => each.charCodeAt(0)),
  );
  const state = new Separators.SeparatorState(machine, machine.memory.allocate(2 * SLOT_SIZE), initial);
  const lineEnd = /[\r\n]*$/.exec(newline)![0];
  const quoting = new Quoting(layout, layout.model.quote, { first: false, greedy: false });
  const reserved = hasLengthWords(layout) ? LENGTH_WORD_SIZE : 0;
  const omits = ({ model }: Section): boolean => (model.trailing ?? layout.model.trailing) === 'omit';
  const roleOf = (composite: Composite | undefined): number => (composite ? own.indexOf(composite.delimiter) : 0);
  const inForce = (): string[] =>
    isBare ? Array.from(state.bytes, (byte) => (byte ? String.fromCharCode(byte) : '')) : own;

  /** The end of each composite value that the member is the last of. */
  function closing(member: Member): string {
    const siblings = writtenMembers((member.block ?? member.section).members);
    const [around, staying] = [
      compositesOf(member),
      compositesOf(siblings[siblings.indexOf(member) + 1] ?? member.block),
    ];
    const ends = around.map((composite, depth) =>
      staying[depth] === composite
        ? ''
        : mark(Mark.Close, roleOf(composite)) + mark(Mark.Separator, roleOf(around[depth - 1])),
    );
    return ends.reverse().join('');
  }

  function suffixOf(field: Field): string {
    const fields = Separators.storedFields(field.section);
    const [index, declaration] = [fields.indexOf(field), Separators.declarationOf(field.section)];
    const next = fields[index + 1];
    if (declaration.includes(field) && !(next && Separators.isParted(field, next, own))) return '';
    return mark(Mark.Separator, roleOf(compositesOf(field).at(-1))) + closing(field);
  }

  function cell(fieldText: FieldText): CellFormat {
    const { field } = fieldText;
    const { declares, greedy, scale } = field.model;
    const suffix = suffixOf(field);
    if (declares !== undefined) {
      const isWritten = declares !== own[Role.Terminator];
      const place: CellFormat['place'] = (_value, text) => encoding.encode(isWritten ? text || declares : '');
      return { prefix: isWritten ? mark(Mark.Declared) : '', suffix, place };
    }
    if (!isBare && !field.components) {
      const { place, shape } = plain.cell(fieldText)!;
      return {
        prefix: '',
        suffix,
        place: (value, text, warn) => place(value, refuseMarks(text), warn),
        shape: (typed) => ({ ...shape!(typed), declined: shape!(typed)!.declined + MARKS }),
      };
    }
    const isDecimal =
      field.type === 'Numeric' && scale === undefined && own[Role.Decimal] === (field.style.decimal ?? '.');
    // Readers find the separators of a declaration by their positions.
    const width = Separators.declarationOf(field.section).includes(field) ? (field.size ?? 0) : 0;
    return {
      prefix: greedy ? mark(Mark.Verbatim) : isDecimal ? mark(Mark.Number) : '',
      suffix,
      place(value, text, warn) {
        const fitted = refuseMarks(value === null ? (field.model.null ?? '') : fieldText.fit(text, warn));
        return encoding.encode(fitted + charset.fill(' ', width - charset.measure(fitted)));
      },
      shape: () => (width > 0 ? undefined : { declined: MARKS }),
    };
  }

  function declare({ model }: Field, given: string): void {
    const role = own.indexOf(model.declares!);
    const character = given === '\r' ? Separators.LINE_END : given || model.declares!;
    const isNone = Separators.declaresNone(character);
    if (character.length > 1 || character > '\xff' || (isNone && role <= Role.Terminator)) {
      const message = `${quoted(character)} cannot be ${Separators.roleName(role)}`;
      throw new Fault('invalid-separators', message, {
        value: character,
        hint: 'use one character, no letter or digit',
      });
    }
    const none = role === Role.Decimal ? initial[role]! : 0;
    state.bytes = state.bytes.with(role, isNone ? none : character.charCodeAt(0));
  }

  function finished(section: Section): Finished {
    const separators = inForce();
    const twice = separators.find((character, role) => character && separators.indexOf(character) < role);
    if (twice)
      throw new Fault('invalid-separators', `${quoted(twice)} is declared with two meanings`, { hint: 'change one' });
    const quote = isBare ? undefined : (value: string): string => quoting.apply(value, false);
    const marked = encoding.decode(buffer.record.subarray(reserved));
    return finish(marked, { separators, point: own[Role.Decimal]!, omits: omits(section), quote });
  }

  function emitRecord(code: Assembler, section: Section, body: () => void): void {
    if (Separators.declaresSeparators(section)) state.emitReset(code);
    emitRecordStart(code, target);
    body();
    const path = (): void => {
      const { text } = finished(section);
      const terminator = inForce()[Role.Terminator]!;
      const ending = terminator === Separators.LINE_END ? lineEnd || terminator : terminator + lineEnd;
      const bytes = encoding.encode(text + (isBare ? ending : (layout.model.terminator ?? '') + newline));
      buffer.drop(buffer.record.length - reserved);
      buffer.append(bytes);
    };
    const isPlain =
      isBare && own.length <= ROLES && (encoding.kind === 'utf-8' || (encoding.table && !encoding.ebcdic));
    if (!isPlain || lineEnd.length > 2) return code.slow(path);
    const ending = lineEnd.charCodeAt(0) | (lineEnd.charCodeAt(1) << 8);
    code.emit(
      Op.FinishSegment,
      [buffer.address, state.address, Number(omits(section)), initial[Role.Decimal]!, ending],
      path,
    );
  }

  return {
    ...(isBare ? { remarks: plain.remarks } : plain),
    cell,
    emitRecord,
    emitField(code, field, value, write) {
      if (field.model.declares !== undefined) code.slow(() => declare(field, valueToText(machine.slots.get(value))));
      write();
    },
    emitBlock(code, block, body) {
      body();
      emitText(code, target, closing(block));
    },
    emitEndGroup(code, group) {
      if (Separators.scopesOf(layout).includes(group)) state.emitReset(code);
    },
    emitStartFile: (code) => state.emitReset(code),
    relocation(section) {
      const { text, positions } = finished(section);
      const marked = encoding.decode(buffer.record.subarray(reserved));
      const lengthOf = (part: string): number => reserved + encoding.encode(part).length;
      const moved = (offset: number): number => {
        const at = encoding.decode(buffer.record.subarray(reserved, offset)).length;
        return lengthOf(text.slice(0, positions[Math.min(at, marked.length)]));
      };
      return (field, start, end) => [moved(start), moved(end - suffixOf(field).length)];
    },
  };
}
