// A copybook or definition table that a template or a command names in place of a layout file. The bundles load this
// module on first use, from a file of its own, so nothing may be thrown across its edge.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Limits } from '../../base/diagnostics/limits';
import type { CopybookFinder } from '../template/files';
import type { LayoutModel } from '../template/model';
import { ImportContext } from './context';
import { copybookLayout, isCopybook } from './copybook/copybook';
import { definitionLayout, isDefinitionTable } from './table/definition';
import { textRows } from './table/text-rows';

/** Nothing if the text is no layout specification that describes a layout, or if a mistake was reported. */
export function importLayout(
  { file, text, findCopybook }: { file: string; text: string; findCopybook: CopybookFinder },
  report: (diagnostic: Diagnostic) => void,
  limits: Limits,
): LayoutModel | undefined {
  const context = new ImportContext(file, { findCopybook }, limits);
  const layout = context.attempt(context.at(1), () => {
    if (isDefinitionTable(text)) return definitionLayout(context, text);
    if (isCopybook(text)) return copybookLayout(context, text);
    if (!textRows(text, () => [])) return undefined;
    const hint = 'turn it into a layout file with "flatwright import", and check what that reports';
    return void context.error(
      'not-a-layout',
      'a specification table cannot serve as a layout directly',
      context.at(1),
      hint,
    );
  });
  context.diagnostics.forEach((diagnostic) => report(diagnostic));
  return context.failed ? undefined : layout;
}
