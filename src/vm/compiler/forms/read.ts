// Finds a field's bytes in its record, and checks the record's shape.
import { SLOT_DETAIL, Tag } from '../../kernel/shared/memory-map';
import * as Read from '../../kernel/shared/read-descriptors';
import { FieldFlag, Form as RecordForm, StreamFlag } from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { f64, i32, i64, type I32 } from '../../wasm/expressions';
import type { Form, InlineForms, Inlined, TextOperand } from '../form';
import { expectVisibleEdges, isAlwaysFull, isText, MASK_WIDTH, SPACE, startsWith, ZERO } from './bytes';
import { countsCharacters, lengthOf, mayBeWide, wideText } from './characters';
import { wholeOf } from './digits';
import { fieldText, LONGEST_TRIMMED, trimmed, valueReader } from './read-values';

/** Any count past this is past every record. */
const FURTHEST = 2 ** 28;

function isEbcdic(form: Form, view: Slot): boolean {
  return (form.streamWord(view, Read.STREAM_FLAGS) & StreamFlag.Ebcdic) !== 0;
}

function positionOf(form: Form, offset: number, base: Slot): I32 {
  if (!base) return offset;
  form.expect(base, Tag.Number);
  return form.i32(i32.add(i32.wrap(wholeOf(form, f64.load(base), FURTHEST)), offset));
}

/** Declines unless the record has all of the field, in the plain span after the view's mark. */
function fixedField(form: Form, view: Slot, offset: number, size: number, base: Slot): TextOperand {
  const position = positionOf(form, offset, base);
  const mark = form.once(form.load(view + Read.VIEW_MARK));
  form.declineIf(i32.gtU(i32.add(position, size), form.load(view + Read.VIEW_PLAIN_END)));
  form.declineIf(i32.gtU(mark, position));
  const origin = i32.sub(i32.add(i32.load(view), form.load(view + Read.VIEW_MARK_BYTES)), mark);
  return { start: form.i32(i32.add(origin, position)), length: size };
}

/** Declines unless the record is UTF-8 and has the cell, with nothing escaped in it. */
function rowField(form: Form, view: Slot, offset: number, base: Slot): TextOperand {
  const index = positionOf(form, offset, base);
  form.declineIf(i32.gtU(form.detailOf(view), RecordForm.Utf8));
  form.declineIf(i32.geU(index, form.load(view + Read.VIEW_COUNT)));
  const cell = form.i32(i32.add(i32.load(view + Read.VIEW_CELLS), i32.mul(index, Read.CELL_SIZE)));
  const [first, last] = [form.i32(i32.load(cell)), form.i32(i32.load(cell, 4))];
  form.declineIf(i32.geU(last, Read.CELL_ESCAPED));
  return {
    start: form.i32(i32.add(i32.load(view), first)),
    length: form.i32(i32.sub(i32.and(last, Read.CELL_END), first)),
  };
}

function readFixed(
  form: Form,
  result: Slot,
  view: Slot,
  offset: number,
  size: number,
  field: number,
  base: Slot,
): Inlined {
  const read = valueReader(form, field, { size, ebcdic: isEbcdic(form, view) });
  if (!read) return false;
  read(result, fixedField(form, view, offset, size, base));
}

function readRow(
  form: Form,
  result: Slot,
  view: Slot,
  offset: number,
  size: number,
  field: number,
  base: Slot,
): Inlined {
  const read = !isEbcdic(form, view) && valueReader(form, field, { size: undefined, ebcdic: false });
  if (!read) return false;
  const text = rowField(form, view, offset, base);
  if (size <= Read.CELL_END) form.declineIf(i32.gtU(text.length, size));
  read(result, text);
}

export const READ_FORMS: InlineForms = {
  ReadFixed: readFixed,
  ReadRow: readRow,
  ReadFixedText(form, result, view, offset, size, _field, base) {
    if (size > LONGEST_TRIMMED || isEbcdic(form, view)) return false;
    if (!base && mayBeWide(form, view, size))
      return form.setText(
        result,
        wideText(form, view, fixedField(form, view, offset, 0, base).start, size, offset + size),
      );
    const field = fixedField(form, view, offset, size, base);
    if (!isAlwaysFull(form, result, size)) return form.setText(result, trimmed(form, field.start, size, true));
    form.declineIf(i32.eq(i32.or(i32.load8(field.start, size - 1), SPACE), SPACE));
    form.setText(result, field);
  },
  ReadRowText: (form, result, view, offset, _size, _field, base) =>
    form.setText(result, rowField(form, view, offset, base)),

  IdentifyFixed(form, target, view, offset, size, field, base) {
    // An identifier that fills its field leaves no room for padding, so only its own bytes can match.
    const identifier = fieldText(form, field);
    const zeros = size - identifier.length;
    const mayHaveZeros = form.word(field + Read.FIELD_FLAGS) & FieldFlag.LeadingZeros && !isEbcdic(form, view);
    if (size > MASK_WIDTH || zeros < 0 || (zeros > 0 && !mayHaveZeros)) return false;
    const { start } = fixedField(form, view, offset, size, base);
    if (zeros > 0) expectVisibleEdges(form, { start, length: size });
    form.jumpIf(i32.eqz(startsWith(start, Uint8Array.of(...Array<number>(zeros).fill(ZERO), ...identifier))), target);
  },
  IdentifyRow(form, target, view, offset, _size, field, base) {
    const identifier = fieldText(form, field);
    if (identifier.length > MASK_WIDTH || form.word(field + Read.FIELD_FLAGS) & FieldFlag.LeadingZeros) return false;
    const text = rowField(form, view, offset, base);
    expectVisibleEdges(form, text);
    form.jumpIf(i32.eqz(isText(text, identifier)), target);
  },
  IsFiller(form, target, stream) {
    form.declineIf(i32.eq(i32.load8(i32.load(stream)), form.word(stream + Read.STREAM_FILLER)));
    form.segment.jump(target);
  },
  OpenFixed(form, view) {
    const length = i32.sub(i32.load(view + 4), i32.load(view));
    form.do(i64.store(view + Read.VIEW_MARK, 0));
    form.do(
      i32.store(view + Read.VIEW_PLAIN_END, i32.select(i32.eq(form.detailOf(view), RecordForm.Ascii), length, 0)),
    );
  },
  AcceptFixed(form, view, length, base, _ignoresRest, separators) {
    if (separators) return false;
    if (countsCharacters(form, view))
      return form.declineIf(i32.ne(lengthOf(form, view), positionOf(form, length, base)));
    const { detail, shortest } = form.seen(view);
    if (detail === RecordForm.Ascii) form.expectWord(view + SLOT_DETAIL, detail);
    form.declineIf(
      i32.and(i32.ne(form.detailOf(view), RecordForm.Ascii), i32.ne(form.detailOf(view), RecordForm.Table)),
    );
    form.declineIf(i32.gtU(i32.sub(i32.load(view + 4), i32.load(view)), positionOf(form, length, base)));
    if (detail !== RecordForm.Ascii || base || shortest !== length) return;
    // Checked here once, so that no field has to be.
    for (const offset of [Read.VIEW_MARK, Read.VIEW_MARK_BYTES]) form.expectWord(view + offset, 0);
    form.expectWord(view + Read.VIEW_PLAIN_END, length);
  },
  AcceptRow(form, view, fewest, most, base) {
    form.expectWord(view + Read.VIEW_FLAW, 0);
    if (form.seen(view).detail === RecordForm.Ascii) form.expectWord(view + SLOT_DETAIL, RecordForm.Ascii);
    form.declineIf(i32.eq(form.detailOf(view), RecordForm.Damaged));
    if (fewest === most && !base) return form.expectWord(view + Read.VIEW_COUNT, most);
    const count = form.i32(i32.sub(i32.load(view + Read.VIEW_COUNT), positionOf(form, 0, base)));
    form.declineIf(i32.ltS(count, fewest));
    form.declineIf(i32.gtS(count, most));
  },
};
