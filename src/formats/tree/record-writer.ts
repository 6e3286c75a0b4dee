// Writes the records that a document is unpacked into, for a tool that tries a record by itself.
import type { Member } from '../../language/layout/layout';
import type { RecordFormat, WriterTarget } from '../write/record-format';
import { HEADER_SIZE, keyOf, Kind, numberedMembers, RECORD_LENGTH, RECORD_SECTION, RecordWords } from './record';
import { isInDocument, recordSectionOf } from './steps';

export function unpackedWriter({ layout, buffer, charset }: WriterTarget): RecordFormat {
  const numbers = new Map(numberedMembers(layout).map((member, number) => [keyOf(member), number << 8]));
  const entry = (member: Member, kind: Kind, text: string): Uint8Array => {
    const [words, bytes] = [new RecordWords(), charset.encoding.encode(text)];
    words.addEntry(numbers.get(keyOf(member))! | kind, 1, 1, bytes, 0, bytes.length);
    return words.bytes.subarray(0, words.length);
  };
  return {
    cell: (text) =>
      isInDocument(text.field)
        ? {
            prefix: '',
            suffix: '',
            place: (_value, written, warn) => entry(text.field, Kind.Text, text.fit(written, warn)),
          }
        : undefined,
    emitRecord(code, { index }, body) {
      buffer.emitOpenRecord(code, 0);
      buffer.emitConstant(code, new Uint8Array(HEADER_SIZE));
      body();
      code.slow(() => {
        const { buffer: memory, byteOffset, length } = buffer.record;
        const header = new DataView(memory, byteOffset);
        header.setUint32(RECORD_LENGTH, length, true);
        header.setUint32(RECORD_SECTION, recordSectionOf(layout.sections[index]!).index, true);
      });
    },
    emitRepetition(code, block, body) {
      buffer.emitConstant(code, entry(block, Kind.Repetition, ''));
      body();
    },
  };
}
