import type { Command } from 'commander';
import { templatesAtHand, type TemplateAtHand } from '../../../node/load/at-hand';
import { searchPath } from '../../../node/load/search-path';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import { FindingsPrinter } from '../messages';
import { loadOptions, type LoadFlags } from '../options';

const HEADINGS: Record<TemplateAtHand['kind'], string> = {
  layout: 'Layouts, for check, read and write:',
  mapping: 'Mappings, for convert:',
};

function list({ flags, messages }: CommandContext<Pick<LoadFlags, 'templates'>>): ExitCode {
  const all = templatesAtHand(searchPath(flags.templates));
  const width = Math.max(...all.map(({ name }) => name.length));
  const printer = new FindingsPrinter(messages.flags);
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    for (const [index, each] of all.filter((template) => template.kind === kind).entries()) {
      const line = `  ${each.name.padEnd(width)}  ${each.title}`.trimEnd();
      const lines = [...(index === 0 ? [heading] : []), line, ...(messages.flags.verbose ? [`    ${each.path}`] : [])];
      printer.add(
        () => lines,
        () => each,
      );
    }
  }
  printer.flush();
  return EXIT.done;
}

export function listCommand(): Command {
  return defineCommand({
    name: 'list',
    summary: 'show the layouts and mappings at hand',
    operands: {},
    options: loadOptions().filter(({ long }) => long === '--templates'),
    examples: ['list', 'list --templates partners --verbose'],
    run: list,
  });
}
