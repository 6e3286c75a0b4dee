import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { renderDiagnostic, renderPlace, visible, type Palette } from '../../base/diagnostics/render';
import type { CoverageGap, TemplateCoverage } from './results';

const MOST_ENTRIES = 10;

/** The file that a run of messages is about is named once, above them. */
export function renderReasons(diagnostics: readonly Diagnostic[], palette?: Palette): string[] {
  let named: string | undefined;
  return diagnostics.flatMap((diagnostic) => {
    const file = diagnostic.place?.line === 0 ? diagnostic.place.file : undefined;
    const lines = renderDiagnostic(diagnostic, palette).split('\n');
    const heading = file === undefined || file === named ? [] : [`${visible(file)}:`];
    named = file;
    return file === undefined
      ? lines
      : [...heading, ...[visible(diagnostic.message), ...lines.slice(1)].map((line) => `  ${line}`)];
  });
}

export function describeCoverage({ template, percent, reached, total }: TemplateCoverage, least = 0): string {
  const shortfall = percent < least ? `, which is below ${least}%` : '';
  return visible(`${template}: ${percent}% covered (${reached} of ${total})${shortfall}`);
}

/** A large lookup would bury the rest, so only its first entries are listed unless `inFull`. */
export function renderGaps(gaps: CoverageGap[], inFull = false): string[] {
  let entries = 0;
  const shown = gaps.filter(({ kind }) => inFull || kind !== 'lookup' || ++entries <= MOST_ENTRIES);
  const lines = shown.map(({ place, message }) => `${place ? `${renderPlace(place)}: ` : ''}${visible(message)}`);
  return shown.length < gaps.length ? [...lines, `${gaps.length - shown.length} more lookup entries`] : lines;
}
