import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Field, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';
import type { FieldText } from '../write/field-text';
import { Quoting, qualifierOf, separatorOf } from './quoting';
import {
  emitText,
  lastField,
  writtenMembers,
  type CellFormat,
  type RecordFormat,
  type WriterTarget,
} from '../write/record-format';
import { emitDropDelimiter, emitRecordStart } from '../write/record-end';

/** A spreadsheet runs a cell that starts with one of these; in East Asian locales, with the wide forms too. */
const FORMULA_STARTS = '=+-@\t\r\n＝＋－＠';

export function guardedText(text: string): string {
  return text !== '' && FORMULA_STARTS.includes(text[0]!) ? `'${text}` : text;
}

export function delimitedFormat(target: WriterTarget): RecordFormat {
  const { layout, charset, newline } = target;
  const { terminator = '', endmark = '', spreadsheet, filler = '' } = layout.model;
  const delimiter = terminator ? '' : separatorOf(layout);
  /** The greedy value of the record being written: one that is not empty takes no end mark. */
  let greedyValue: Slot | undefined;

  const isGreedy = (section: Section): boolean => endmark !== '' && section.fields.some((field) => field.model.greedy);
  /** A lone value needs a look once it is written, since a blank line is not a record. */
  const closingField = (section: Section): Field | undefined => {
    return writtenMembers(section.members).length > 1 && !isGreedy(section) ? lastField(section) : undefined;
  };

  function cell(fieldText: FieldText): CellFormat {
    const { field } = fieldText;
    const first = field === field.section.fields.find((other) => other.derived === undefined);
    const quoting = new Quoting(layout, field.style.quote, { first, greedy: field.model.greedy ?? false });
    return {
      prefix: '',
      suffix: terminator + (field === closingField(field.section) ? endmark + newline : delimiter),
      place(value, text, warn) {
        const fitted = value === null ? (field.model.null ?? '') : fieldText.fit(text, warn);
        const guarded = spreadsheet && typeof value === 'string' ? guardedText(fitted) : fitted;
        return charset.encoding.encode(quoting.apply(guarded, value === null));
      },
      shape(typed) {
        const shape = quoting.shape();
        return spreadsheet && !typed ? { ...shape, declinedFirst: shape.declinedFirst + FORMULA_STARTS } : shape;
      },
    };
  }

  function emitRecord(code: Assembler, section: Section, body: () => void): void {
    if (closingField(section)) return body();
    greedyValue = isGreedy(section) ? code.machine.slots.temporary() : undefined;
    if (greedyValue) code.clear(greedyValue);
    const mayQuote = !endmark && section.fields.every((field) => field.style.quote !== 'never');
    if (delimiter) emitRecordStart(code, target);
    body();
    if (delimiter) emitDropDelimiter(code, target, delimiter, mayQuote ? qualifierOf(layout) : undefined);
    code.block((exit) => {
      if (greedyValue) code.jumpUnlessTag(exit, greedyValue, Tag.Empty);
      emitText(code, target, endmark);
    });
    emitText(code, target, newline);
  }

  function headings(names: string[]): string {
    const quote = (name: string, index: number): string => {
      return new Quoting(layout, layout.model.quote, { first: index === 0, greedy: false }).apply(name, name === '');
    };
    return (
      names.map((name, index) => quote(spreadsheet ? guardedText(name) : name, index) + terminator).join(delimiter) +
      endmark
    );
  }

  return {
    cell,
    emitRecord,
    emitField(code, field, value, write) {
      if (field.model.greedy && greedyValue) code.copy(greedyValue, value);
      write();
    },
    headings: layout.model.headings ? headings : undefined,
    remarks: (text) => text,
    filler: () => filler,
  };
}
