import { Fault } from '../../base/diagnostics/fault';
import { forFiles, phrase } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { encodeBinary } from '../../base/values/binary';
import { exactFromText } from '../../base/values/exact';
import { isExact } from '../../base/values/value';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Field, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { isBinary, type OutputCharset } from '../write/charset';
import type { FieldText } from '../write/field-text';
import { paddedCell } from '../write/padded-cell';
import { emitDropDelimiter, emitPadding, emitRecordStart } from '../write/record-end';
import { emitText, lastField, type RecordFormat, type WriterTarget, type CellFormat } from '../write/record-format';

/** A spacer, or room for repetitions that are not used: it is meant to be empty. */
function mayBeUnused({ code, block }: Field): boolean {
  for (let outer = block; outer; outer = outer.block) {
    if (outer.repeat.kind === 'field' && outer.repeat.storedInFull) return true;
  }
  return code === undefined;
}

/** A packed, binary or floating-point field. */
function binaryPlacer({ field }: FieldText, charset: OutputCharset): CellFormat['place'] {
  const options = binaryOptions(field)!;
  const encodeText = (text: string): Uint8Array => {
    if (/^-?\d+(\.\d+)?$/.test(text)) return encodeBinary(exactFromText(text), options);
    throw new Fault('invalid-number', `${quoted(text)} is not a number, so it cannot be written as ${options.usage}`, {
      value: text,
      hint: forFiles(phrase`set ${{ invalid: 'blank' }} on the input field, and a default on this one`),
    });
  };
  return (value, text, warn) => {
    if (isExact(value)) return encodeBinary(value, options);
    if (value !== null) return encodeText(text);
    if (field.model.null !== undefined) return encodeText(field.model.null);
    if (options.usage === 'packed') return new Uint8Array(options.size).fill(charset.encoding.encode(' ')[0]!);
    // Spaces would be read back as a large number.
    if (!mayBeUnused(field)) {
      const hint = phrase`set ${{ default: '0' }} on the field if that is right, or ${{ required: true }} to refuse it`;
      warn(new Fault('empty-as-zero', `a ${options.usage} field cannot be blank, so empty was written as 0`, { hint }));
    }
    return new Uint8Array(options.size);
  };
}

/** Only the data decides how many spaces make up its size. */
function isPadded(section: Section): boolean {
  return section.variable && section.model.size !== undefined;
}

function closingField(section: Section): Field | undefined {
  return isPadded(section) ? undefined : lastField(section);
}

export function fixedFormat(target: WriterTarget): RecordFormat {
  const { layout, charset, newline } = target;
  const { terminator = '', filler = ' ' } = layout.model;
  const delimiter = terminator ? '' : (layout.model.delimiter ?? '');
  const spaces = (positions: number): string => charset.fill(' ', positions);
  const ending = (section: Section): string => spaces(section.gap) + newline;

  const emitRecord = (code: Assembler, section: Section, body: () => void): void => {
    if (closingField(section)) return body();
    if (delimiter || isPadded(section)) emitRecordStart(code, target);
    body();
    if (delimiter) emitDropDelimiter(code, target, delimiter);
    if (isPadded(section)) emitPadding(code, target, section.model.size!);
    emitText(code, target, ending(section));
  };

  return {
    emitRecord,
    cell(text) {
      const { field } = text;
      return {
        prefix: spaces(field.gap),
        suffix: terminator + (field === closingField(field.section) ? ending(field.section) : delimiter),
        ...(isBinary(field.model.usage)
          ? { place: binaryPlacer(text, charset) }
          : paddedCell(text, { ...target, charset: text.charset })),
      };
    },
    emitBlock(code, block, body) {
      emitText(code, target, spaces(block.gap));
      body();
    },
    remarks: (text) => text,
    filler: () => charset.fill(filler, Math.max(...layout.sections.map((section) => section.extent))),
  };
}
