import { Fault } from '../../diagnostics/fault';
import { quoted } from '../../diagnostics/suggest';
import { phrase } from '../../diagnostics/phrase';
import { toHex } from '../hex';
import { countCharacters } from '../text';

/** The span counts bytes. */
export function badByteFault(name: string, bytes: Uint8Array, offset: number): Fault {
  const value = toHex(bytes.subarray(offset, offset + 1));
  const example = name === 'windows-1252' || name === 'ascii' ? 'utf-8' : 'windows-1252';
  return new Fault('invalid-encoding', `the byte ${value} at offset ${offset} is not valid ${name}`, {
    value,
    span: { start: offset, length: 1 },
    hint: phrase`set encoding to the one that the file was saved in, such as ${{ encoding: example }}`,
  });
}

/** `index` counts UTF-16 units. */
export function missingCharacterFault(name: string, text: string, index: number): Fault {
  const point = text.codePointAt(index)!;
  const code = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
  const message = `${name} has no character ${quoted(String.fromCodePoint(point))} (${code}), which is in ${quoted(text)}`;
  return new Fault('unencodable-character', message, {
    value: text,
    span: { start: countCharacters(text.slice(0, index)), length: 1 },
    hint: 'correct the text, or change it with ASCII or REPLACE; or choose an encoding that has it, if the receiver reads that',
  });
}
