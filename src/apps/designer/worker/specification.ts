// A copybook or a specification table does not say how its file is encoded or cut into records. The sample does.
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { DraftRunner } from '../../../tools/init/engine';
import type { Sample } from '../../../tools/init/sample';
import { FlatwrightError } from '../../../base/diagnostics/errors';
import { importFile, type Imported, type ImportOptions } from '../../../tools/import';

const FRAMINGS: ImportOptions[] = [
  {},
  { newline: 'rdw' },
  { newline: 'rdw', rdw: ['exclusive'] },
  { newline: 'rdw', rdw: ['exclusive', 'little-endian'] },
  { newline: 'bdw' },
  { newline: 'none' },
  { newline: 'none', stored: 'all' },
];

function notesOf({ notes }: Imported): string[] {
  return notes.map(({ message }) => message);
}

/** The first encoding and framing in which the sample reads without a fault; or else what the layout specification implies. */
export async function importFor(file: File, sample: Sample | undefined): Promise<{ xml: string; notes: string[] }> {
  const source = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  const plain = await importFile(source);
  if (!sample) return { xml: plain.xml, notes: notesOf(plain) };
  const engine = new DraftRunner([], DEFAULT_LIMITS);
  // Blanks and digits, which most records are made of, are 0x40 and 0xF0 to 0xF9 in EBCDIC.
  const count = (blank: number, zero: number): number =>
    sample.bytes.filter((byte) => byte === blank || (byte >= zero && byte <= zero + 9)).length;
  const encoding = count(0x40, 0xf0) > count(0x20, 0x30) ? 'cp037' : undefined;
  for (const framing of FRAMINGS) {
    const options = { ...framing, ...(encoding && { encoding }) };
    const imported = await importFile(source, options).catch((error: unknown) => {
      if (!(error instanceof FlatwrightError)) throw error;
    });
    if (!imported || (await engine.run(engine.compile(imported.xml), sample)).faults.length > 0) continue;
    const chosen = Object.entries(options).map(([name, value]) => `${name}="${[value].flat().join(' ')}"`);
    const guess =
      chosen.length > 0 ? [`${chosen.join(' ')} is a guess: ${sample.name} reads without a fault that way`] : [];
    return { xml: imported.xml, notes: [...guess, ...notesOf(imported)] };
  }
  return { xml: plain.xml, notes: notesOf(plain) };
}
