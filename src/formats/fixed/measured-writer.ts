// Writes the fields of a fixed record whose size the data decides, and makes sure that they would be read back.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { DEFAULT_LIMITS } from '../../base/diagnostics/limits';
import { compileRegularExpression } from '../../base/values/regular-expression';
import type { Field } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import { heldCount } from '../read/field/held-values';
import type { FieldText } from '../write/field-text';
import { paddedCell } from '../write/padded-cell';
import { emitRecordStart } from '../write/record-end';
import type { CellFormat, RecordFormat, WriterTarget } from '../write/record-format';

export function measuredFormat(target: WriterTarget, plain: RecordFormat): RecordFormat {
  const { layout, charset, buffer, machine, newline } = target;
  const holders = new Map<string, Slot>();
  /** Checks of the record being written, which need all of it. */
  let checks: (() => void)[] = [];

  function matched(field: Field, place: CellFormat['place']): CellFormat['place'] {
    const pattern = compileRegularExpression(field.model.match!);
    const refuse = (text: string, cause: string): Fault =>
      new Fault('unexpected-value', `${quoted(text)} ${cause}`, {
        value: text,
        hint: "correct the value, or the field's match",
      });
    return (value, given, warn) => {
      const bytes = place(value, given, warn);
      let text = charset.encoding.decode(bytes);
      const isOnNextLine = layout.model.starts !== undefined && text !== '' && !pattern.matchesWhole(text);
      if (isOnNextLine) text = `\n${text}`;
      if (!pattern.matchesWhole(text)) throw refuse(text.trimStart(), `does not match ${field.model.match}`);
      const start = buffer.record.length;
      checks.push(() => {
        const rest = charset.encoding.decode(
          buffer.record.subarray(start, buffer.record.length - charset.encoding.encode(newline).length),
        );
        if (pattern.matchStart(rest.replaceAll(newline || '\n', '\n')) !== text)
          throw refuse(
            text,
            `in ${field.label} would run into what follows it, since that matches ${field.model.match} too`,
          );
      });
      return isOnNextLine ? charset.encoding.encode(newline + text.slice(1)) : bytes;
    };
  }

  function measured(text: FieldText): CellFormat['place'] {
    const { field } = text;
    const { sizedBy } = field;
    return (value, given, warn) => {
      const size =
        sizedBy &&
        heldCount(machine.slots.get(holders.get(sizedBy.label)!), field, sizedBy, DEFAULT_LIMITS.recordLength ** 2);
      const fitted = size === undefined ? text.fit(given, warn) : given;
      return paddedCell(
        text.withSize(size ?? charset.measure(value === null ? (field.model.null ?? '') : fitted)),
        target,
      ).place(value, fitted, warn);
    };
  }

  return {
    ...plain,
    cell(text) {
      const { field } = text;
      const { prefix, suffix, ...rest } = plain.cell(text)!;
      if (!field.block?.isMeasured) return { prefix, suffix, ...rest };
      return {
        prefix,
        suffix,
        place: field.model.match === undefined ? measured(text) : matched(field, measured(text)),
      };
    },
    emitField(code, field, value, write) {
      if (field.section.fields.some(({ sizedBy }) => sizedBy?.label === field.label)) {
        if (!holders.has(field.label)) holders.set(field.label, machine.slots.state());
        code.copy(holders.get(field.label)!, value);
      }
      write();
    },
    emitRecord(code, section, body) {
      if (section.fields.every(({ model }) => model.match === undefined)) return plain.emitRecord(code, section, body);
      emitRecordStart(code, target);
      code.slow(() => void (checks = []));
      plain.emitRecord(code, section, body);
      code.slow(() => checks.forEach((check) => check()));
    },
  };
}
