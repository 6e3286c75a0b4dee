import { loadBuffer, loadStream, loadYazl } from './libraries';
import { leadingParts, SHEET_END, SHEET_PATH, SHEET_START, stylesPart } from './package-parts';
import { SheetRows } from './sheet-rows';

/** A fixed time, so that the same rows always give the same bytes; and quick packing, since sheets pack well anyway. */
function entryOptions(): { mtime: Date; forceDosTimestamp: boolean; compressionLevel: number } {
  return { mtime: new Date(1980, 0, 1), forceDosTimestamp: true, compressionLevel: 3 };
}

/** Packs drafted rows as they come. The sink is called only while `push` or `end` is running. */
export class WorkbookPacker {
  private readonly zip = new (loadYazl().ZipFile)();
  private readonly sheet = new (loadStream().PassThrough)();
  private readonly rows = new SheetRows();
  private readonly decoder = new TextDecoder();
  private readonly packed: Uint8Array[] = [];

  constructor(
    sheetName: string,
    private readonly sink: (bytes: Uint8Array) => void | Promise<void>,
  ) {
    this.zip.outputStream.on('data', (bytes: Uint8Array) => this.packed.push(bytes));
    for (const [path, xml] of Object.entries(leadingParts(sheetName))) this.add(path, xml);
    this.zip.addReadStream(this.sheet, SHEET_PATH, entryOptions());
    this.sheet.write(SHEET_START);
  }

  async push(drafts: Uint8Array): Promise<void> {
    const xml = this.rows.xml(this.decoder.decode(drafts));
    await new Promise((resolve) => this.sheet.write(xml, resolve));
    await this.flush();
  }

  async end(): Promise<void> {
    this.sheet.end(SHEET_END);
    this.add('xl/styles.xml', stylesPart([...this.rows.styles.keys()]));
    await new Promise((resolve, reject) => {
      this.zip.on('error', reject).outputStream.on('end', resolve);
      this.zip.end();
    });
    await this.flush();
  }

  private add(path: string, xml: string): void {
    this.zip.addBuffer(loadBuffer().Buffer.from(xml), path, entryOptions());
  }

  private async flush(): Promise<void> {
    for (const bytes of this.packed.splice(0)) await this.sink(bytes);
  }
}
