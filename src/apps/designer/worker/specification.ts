// A copybook or a specification table does not say how its file is encoded or cut into records. The sample does.
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { sectionsIn } from '../../../tools/init/default-output';
import { looseName } from '../../../formats/read/names';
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

/** What is to become of items that share a place. */
export type Choice = Pick<ImportOptions, 'by' | 'sections' | 'redefines'>;

export interface ImportedLayout {
  xml: string;
  notes: string[];
  /** Present if items share a place and nothing was chosen. `selectors` are the fields that might choose. */
  overlap: { message: string; selectors: string[] } | undefined;
}

function resultOf(
  { xml, notes, layout }: Imported,
  text: string,
  choice: Choice,
  guesses: string[] = [],
): ImportedLayout {
  const shared = Object.keys(choice).length === 0 ? notes.find(({ code }) => code === 'overlapping-fields') : undefined;
  const fields = sectionsIn(layout.children).flatMap(({ members }) => members.filter(({ kind }) => kind === 'field'));
  // The import goes by the copybook's own spelling.
  const names = new Map(
    text
      .match(/[\w-]+/g)
      ?.toReversed()
      .map((word) => [looseName(word), word]),
  );
  const selectors = [...new Set(fields.flatMap(({ code = '' }) => names.get(looseName(code)) ?? []))];
  const overlap = shared && { message: shared.message.replace(/, so .*/, ''), selectors };
  return { xml, notes: [...guesses, ...notes.map(({ message }) => message)], overlap };
}

/** The first encoding and framing in which the sample reads without a fault; or else what the layout specification implies. */
export async function importFor(file: File, sample: Sample | undefined, choice: Choice = {}): Promise<ImportedLayout> {
  const source = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  const text = new TextDecoder().decode(source.bytes);
  const plain = await importFile(source, choice);
  if (!sample) return resultOf(plain, text, choice);
  const engine = new DraftRunner([], DEFAULT_LIMITS);
  // Blanks and digits, which most records are made of, are 0x40 and 0xF0 to 0xF9 in EBCDIC.
  const count = (blank: number, zero: number): number =>
    sample.bytes.filter((byte) => byte === blank || (byte >= zero && byte <= zero + 9)).length;
  const encoding = count(0x40, 0xf0) > count(0x20, 0x30) ? 'cp037' : undefined;
  for (const framing of FRAMINGS) {
    const options = { ...framing, ...(encoding && { encoding }) };
    const imported = await importFile(source, { ...options, ...choice }).catch((error: unknown) => {
      if (!(error instanceof FlatwrightError)) throw error;
    });
    if (!imported || (await engine.run(engine.compile(imported.xml), sample)).faults.length > 0) continue;
    const chosen = Object.entries(options).map(([name, value]) => `${name}="${[value].flat().join(' ')}"`);
    const guess =
      chosen.length > 0 ? [`${chosen.join(' ')} is a guess: ${sample.name} reads without a fault that way`] : [];
    return resultOf(imported, text, choice, guess);
  }
  return resultOf(plain, text, choice);
}
