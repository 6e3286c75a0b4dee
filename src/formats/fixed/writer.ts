import type { Field, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { isBinary } from '../write/charset';
import { binaryPlacer } from './binary-cell';
import { paddedCell } from '../write/padded-cell';
import { emitText, lastField, type RecordFormat, type WriterTarget } from '../write/record-format';
import { emitDropDelimiter, emitPadding, emitRecordStart } from '../write/record-end';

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
