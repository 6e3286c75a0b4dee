// Takes the place of formats/xlsx/zip-writer.ts, which needs Node. The parts are the same, but are packed to other bytes.
import { Zip, ZipDeflate } from 'fflate';
import type { StreamedEntry } from '../../../formats/xlsx/zip-writer';

const utf8 = new TextEncoder();

export class ZipWriter {
  private readonly zip: Zip;

  constructor(onBytes: (bytes: Uint8Array) => void) {
    this.zip = new Zip((error, bytes) => {
      if (error) throw error;
      onBytes(bytes);
    });
  }

  add(path: string, text: string): void {
    this.open(path, '').end(text);
  }

  open(path: string, start: string): StreamedEntry {
    const entry = Object.assign(new ZipDeflate(path, { level: 3 }), { mtime: new Date(1980, 0, 1) });
    this.zip.add(entry);
    entry.push(utf8.encode(start));
    return { write: async (text) => entry.push(utf8.encode(text)), end: (text) => entry.push(utf8.encode(text), true) };
  }

  async end(): Promise<void> {
    this.zip.end();
  }
}
