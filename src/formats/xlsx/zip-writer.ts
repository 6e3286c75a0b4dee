// Packs the parts of a workbook, with Node's zlib. The designer's build puts a writer for browsers in its place.
import { loadBuffer, loadStream, loadYazl } from './libraries';

/** A fixed time, so that the same rows always give the same bytes; and quick packing, since sheets pack well anyway. */
function entryOptions(): { mtime: Date; forceDosTimestamp: boolean; compressionLevel: number } {
  return { mtime: new Date(1980, 0, 1), forceDosTimestamp: true, compressionLevel: 3 };
}

export interface StreamedEntry {
  write(text: string): Promise<void>;
  end(text: string): void;
}

export class ZipWriter {
  private readonly zip = new (loadYazl().ZipFile)();

  constructor(onBytes: (bytes: Uint8Array) => void) {
    this.zip.outputStream.on('data', onBytes);
  }

  add(path: string, text: string): void {
    this.zip.addBuffer(loadBuffer().Buffer.from(text), path, entryOptions());
  }

  open(path: string, start: string): StreamedEntry {
    const stream = new (loadStream().PassThrough)();
    this.zip.addReadStream(stream, path, entryOptions());
    stream.write(start);
    return {
      write: (text) => new Promise((resolve) => stream.write(text, () => resolve())),
      end: (text) => void stream.end(text),
    };
  }

  end(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.zip.on('error', reject).outputStream.on('end', resolve);
      this.zip.end();
    });
  }
}
