import { Option, type Command } from 'commander';
import { resolveTemplate } from '../../../node/load/open-template';
import { renderChanges, renderCounts } from '../../../tools/compare/changes';
import { Comparison, type Replay } from '../../../tools/compare/compare-templates';
import { defineCommand, type CommandContext } from '../define-command';
import { requireRegularFile } from '../each-input';
import { EXIT, type ExitCode } from '../exit-codes';
import { FindingsPrinter } from '../messages';
import {
  furtherInputOption,
  loadOptions,
  loadSettings,
  runSettings,
  valueOptions,
  type LoadFlags,
  type ValueFlags,
} from '../options';
import { counted } from '../summary';

type CompareFlags = LoadFlags & ValueFlags & { withRejects?: boolean };

function describe({ outcome, errors: [old, fresh], reshaped, moved }: Replay): string {
  if (outcome === 'refused')
    return old && fresh
      ? 'both versions refuse it'
      : old
        ? 'only the old version refuses it'
        : 'the new version refuses it';
  if (outcome === 'same') return 'the output is the same';
  const remarks = [
    outcome === 'changed' ? 'the output changes' : 'the output changes, but no field does',
    moved > 0 && `${counted(moved, 'record')} on another line`,
    reshaped > 0 && `${counted(reshaped, 'record')} with the same fields in other columns, or other text around them`,
  ];
  return remarks.filter(Boolean).join('; ');
}

async function compare({ operands, flags, messages, signal }: CommandContext<CompareFlags>): Promise<ExitCode> {
  const [old, fresh] = operands.slice(0, 2).map((name) => resolveTemplate(name, loadSettings(flags)));
  const inputs = operands.slice(2);
  inputs.forEach(requireRegularFile);
  messages.diagnostics(fresh!.warnings);
  const comparison = new Comparison([old!, fresh!], { ...runSettings(flags), withRejects: flags.withRejects, signal });
  const printer = new FindingsPrinter(messages.flags);
  let same = 0;
  for (const input of inputs) {
    const replay = await comparison.replay(input);
    const [before, after] = replay.errors;
    if (replay.outcome === 'same') same++;
    const data = {
      type: 'input',
      input,
      outcome: replay.outcome,
      moved: replay.moved,
      reshaped: replay.reshaped,
      refusedBy: [before && 'old', after && 'new'].filter(Boolean),
    };
    printer.show([`${input}: ${describe(replay)}`], data);
    messages.diagnostics((after ?? before)?.diagnostics ?? []);
  }
  const summary = comparison.summary();
  const changes = [...summary.layout, ...renderChanges(summary, true)];
  const lines = [...(changes.length > 0 ? ['', ...changes, ''] : []), renderCounts(summary)];
  printer.show(lines, { type: 'summary', ...summary });
  return same === inputs.length ? EXIT.done : EXIT.data;
}

export function compareCommand(): Command {
  return defineCommand<CompareFlags>({
    name: 'compare',
    summary: 'show what a change to a template does to real files',
    description:
      'Replays files through two versions of a template, and says which fields change, in how many records and by how much. It writes no output file. The exit code is 0 if every output stays the same, and 1 if not.',
    operands: {
      '<old>': 'the template as it was',
      '<new>': 'the template as it will be',
      '<input...>': 'the files to replay',
    },
    options: [
      new Option('--with-rejects', 'set bad records aside, as convert --rejects does'),
      ...valueOptions(),
      furtherInputOption(),
      ...loadOptions(),
    ],
    examples: [
      'compare live/acme.xml acme.xml archive/*.txt',
      'compare old.xml new.xml orders.txt --param RunDate=2026-01-31 --json',
    ],
    run: compare,
  });
}
