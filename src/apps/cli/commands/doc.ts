import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { openTemplate } from '../../../node/load/open-template';
import { specificationHtml, specificationMarkdown } from '../../../tools/doc';
import { defineCommand, type CommandContext } from '../define-command';
import type { ExitCode } from '../exit-codes';
import { writeDocument } from '../one-output';
import { loadOptions, loadSettings, type LoadFlags } from '../options';

type DocFlags = LoadFlags & { output?: string; format?: 'html' | 'markdown' | 'md'; title?: string };

function doc(context: CommandContext<DocFlags>): Promise<ExitCode> {
  const { operands, flags } = context;
  const template = openTemplate(operands[0]!, loadSettings(flags));
  const { plan, name } = template.contents;
  const { output = '-', format = /\.html?(\.gz)?$/i.test(output) ? 'html' : 'markdown' } = flags;
  const ownName = plan.model.name ?? (plan.outputs.length === 0 ? plan.input.model.name : undefined);
  const render = format === 'html' ? specificationHtml : specificationMarkdown;
  return writeDocument(context, template, render(plan, flags.title ?? ownName ?? basename(name, '.xml')));
}

export function docCommand(): Command {
  return defineCommand<DocFlags>({
    name: 'doc',
    summary: 'write the specification of a mapping or a layout',
    description: 'Writes the specification to send to a partner: records, fields, sources and control rules.',
    operands: { '<template>': 'a template or a layout: a path, or a name on the search path' },
    options: [
      new Option('-o, --output <file>', 'write here, not to standard output'),
      new Option('--format <format>', 'default: html if the output ends in .html, else markdown').choices([
        'html',
        'markdown',
        'md',
      ]),
      new Option('--title <text>', "the title (default: the template's name, else its file's)"),
      ...loadOptions(),
    ],
    examples: ['doc acme.xml -o acme.html', 'doc nacha > nacha.md'],
    run: doc,
  });
}
