import { Fault } from '../../base/diagnostics/fault';
import { decodeDocument, findEncoding } from '../../base/values/encoding';
import type { ImportContext } from './context';

const EBCDIC_SPACE = 0x40;
const CARD = /[^]{1,80}/g;

function startsWith(bytes: Uint8Array, mark: string): boolean {
  return [...mark].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** A zip file, or the container of an old or encrypted workbook. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, '\xd0\xcf\x11\xe0');
}

/** The text, with LF line ends. A copybook that left the mainframe as binary is EBCDIC, in cards of 80 columns. */
export function specificationText(context: ImportContext, bytes: Uint8Array): string {
  if (startsWith(bytes, '%PDF')) {
    throw new Fault('unknown-paperwork', `${context.file} is a PDF`, {
      hint: 'copy its table into a text file or a spreadsheet',
    });
  }
  const head = bytes.subarray(0, 4000);
  if (head.filter((byte) => byte === EBCDIC_SPACE).length > head.length / 5) {
    const text = findEncoding('cp037').decode(bytes);
    context.note('guessed-encoding', `${context.file} itself was read as EBCDIC`);
    return /[\n\x85]/.test(text) ? text.replace(/\r?[\n\x85]/g, '\n') : text.replace(CARD, '$&\n');
  }
  const { text, guessed } = decodeDocument(bytes);
  if (guessed)
    context.warn(
      'guessed-encoding',
      `the file is not UTF-8, so it was read as ${guessed}`,
      context.at(1),
      'save it as UTF-8',
    );
  return text.replace(/\r\n?/g, '\n');
}
