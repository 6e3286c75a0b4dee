import { limitFault } from '../../base/diagnostics/limits';
import { asFault, damaged, type Archive } from './archive';
import { loadSaxes } from './libraries';

export type Attributes = Record<string, string | undefined>;

/** Element names come without their prefix. */
export interface PartHandler {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function decoderFor([first]: Uint8Array): TextDecoder {
  return new TextDecoder(first === 0xff ? 'utf-16le' : first === 0xfe ? 'utf-16be' : 'utf-8', { fatal: true });
}

/** Parses a part of the workbook, and pauses after each chunk of it. */
export async function* parseInSteps(archive: Archive, path: string, handler: PartHandler): AsyncGenerator<void> {
  const { limits } = archive;
  const parser = new (loadSaxes().SaxesParser)({ position: false, fileName: path });
  let decoder: TextDecoder | undefined;
  // The parser keeps open elements, and all that it has read since the last tag.
  let [depth, sinceTag] = [0, 0];
  parser.on('opentag', ({ name, attributes }) => {
    sinceTag = 0;
    if (++depth > limits.nesting) throw limitFault(limits, 'nesting', `${path} in the workbook is nested too deeply`);
    handler.open(localName(name), attributes as Attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name));
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text));
  parser.on('doctype', () => {
    throw damaged(`${path} has a DOCTYPE`);
  });
  try {
    for (const chunk of archive.read(path)) {
      if (sinceTag > limits.recordLength)
        throw limitFault(limits, 'recordLength', 'a cell of the workbook is too long');
      sinceTag += chunk.length;
      parser.write((decoder ??= decoderFor(chunk)).decode(chunk, { stream: true }));
      yield;
    }
    parser.close();
  } catch (error) {
    throw asFault(error);
  }
}

export async function parsePart(archive: Archive, path: string, handler: PartHandler): Promise<void> {
  const steps = parseInSteps(archive, path, handler);
  while (!(await steps.next()).done);
}
