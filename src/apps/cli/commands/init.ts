import { Option, type Command } from 'commander';
import type { Limits } from '../../../base/diagnostics/limits';
import { plural } from '../../../formats/read/bytes';
import { resolveLimits } from '../../../node/check-options';
import { DiskStorage } from '../../../node/disk-storage';
import { draftTemplate, type Sample } from '../../../tools/init/draft';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import { knownLayouts } from '../known-layouts';
import { refuseToOverwrite, saveText } from '../one-output';
import { loadOptions, type LoadFlags } from '../options';
import { readSample } from '../read-sample';

type InitFlags = LoadFlags & { like?: string; output?: string; force?: boolean };

async function init({ operands, flags, messages }: CommandContext<InitFlags>): Promise<ExitCode> {
  const limits: Limits = resolveLimits(flags.limit);
  const { output = '-' } = flags;
  refuseToOverwrite(output, flags.force, [operands[0], flags.like], 'a sample');
  const sample = await readSample(operands[0]!, limits);
  const like: Sample | undefined = flags.like === undefined ? undefined : await readSample(flags.like, limits);
  const storage = new DiskStorage();
  const options = { layouts: knownLayouts(flags), like, limits, storage, workbooks: true };
  const { xml, notes, doubts, leftOut } = await draftTemplate(sample, options).finally(() => storage.close());
  await saveText(output, xml);
  messages.diagnostics(notes.map((message) => ({ severity: 'note', code: 'draft-note', message })));
  const checked = sample.complete || sample.rest ? sample.name : `the start of ${sample.name}`;
  const [draft, file] = output === '-' ? ['the draft', 'TEMPLATE'] : [output, output];
  const lines = leftOut > 0 ? `, and leaves out the ${plural(leftOut, 'line')} named above` : '';
  const first = output === '-' ? ['save it'] : [];
  if (doubts > 0) first.push(`settle the ${plural(doubts, 'doubt')} that its comments mark`);
  const next = `${first.length > 0 ? `${first.join(', ')}, then ` : ''}run: flatwright convert ${file} ${operands[0]!}`;
  messages.result(`${draft} reads ${checked}${lines}. Next, ${next}`, { sample: sample.name, output, doubts, leftOut });
  return EXIT.done;
}

export function initCommand(): Command {
  return defineCommand<InitFlags>({
    name: 'init',
    summary: 'draft a template from a sample file',
    description: 'Drafts a template that passes check on the sample. What is uncertain is marked in comments.',
    operands: { '<sample>': 'a file of the kind to be read; - is standard input' },
    options: [
      new Option('--like <file>', 'a sample of the wanted output, at best made from the same records'),
      new Option('-o, --output <file>', 'write the template here (default: standard output)'),
      new Option('--force', 'replace the file if it exists'),
      ...loadOptions(),
    ],
    examples: ['init orders.txt -o orders.xml', 'init payroll.csv --like bank.txt -o bank.xml'],
    // Drafting does not pause for a listener, and has nothing to tidy up, so Ctrl-C is left to end it at once.
    handlesSignals: true,
    run: init,
  });
}
