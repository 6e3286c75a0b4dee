import { Option, type Command } from 'commander';
import { renderChanges, renderCounts } from '../../../tools/compare/changes';
import { contrastValues, describeField, describeLines, labelOf, shown } from '../../../tools/compare/describe';
import { diffFiles } from '../../../tools/compare/diff-files';
import type { Move } from '../../../tools/compare/moves';
import type { FieldChange, Pair } from '../../../tools/compare/record';
import { defineCommand, type CommandContext } from '../define-command';
import { inputPaths } from '../each-input';
import { EXIT, type ExitCode } from '../exit-codes';
import { FindingsPrinter } from '../messages';
import { mirrorTemplate } from '../mirror-template';
import { loadOptions, runSettings, valueOptions, type LoadFlags, type ValueFlags } from '../options';

type DiffFlags = LoadFlags & ValueFlags & { key?: string[]; ignore?: string[]; summary?: boolean };

const collectList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((name) => name.trim()),
];

function linesOf([before, after]: Pair, changes: FieldChange[], paths: string[]): string[] {
  const lone = (before ?? after)!;
  if (!before || !after)
    return [`line ${lone.line}, ${lone.section.code}: only in ${paths[before ? 0 : 1]}: ${shown(lone.text)}`];
  return changes.map(
    (change) =>
      `${describeLines(before, after)}, ${describeField(after, change)}: ${contrastValues(change).join(' -> ')}`,
  );
}

function dataOf([before, after]: Pair, changes: FieldChange[]): object {
  const lone = (before ?? after)!;
  const common = { section: lone.section.code, lineBefore: before?.line, lineAfter: after?.line };
  if (!before || !after) {
    return {
      type: before ? 'removed' : 'added',
      ...common,
      fields: Object.fromEntries(lone.fields.map(({ name, value }) => [name, value])),
    };
  }
  const fields = changes.map((change) => ({
    field: labelOf(after, change),
    before: change.before?.value,
    after: change.after?.value,
  }));
  return { type: 'changed', ...common, changes: fields };
}

function printMove(printer: FindingsPrinter, { record, lineAfter, group, from, to }: Move): void {
  const { line, section } = record;
  const lines = describeLines(record, { line: lineAfter });
  printer.add(
    () => [`${lines}, ${section.code}: moved from ${group} ${from} to ${from === to ? 'another' : `${group} ${to}`}`],
    () => ({ type: 'moved', section: section.code, lineBefore: line, lineAfter, group, from, to }),
  );
}

async function diff(context: CommandContext<DiffFlags>): Promise<ExitCode> {
  const { operands, flags, messages, signal } = context;
  const layout = mirrorTemplate(context, (model) => model);
  const paths = inputPaths(operands.slice(1)) as [string, string];
  const printer = new FindingsPrinter(messages.flags);
  const lists = !flags.summary && !messages.flags.quiet;
  const { isValid, ...summary } = await diffFiles(layout, paths, {
    ...runSettings(flags),
    keys: flags.key,
    ignore: flags.ignore,
    signal,
    onDiagnostics: (diagnostics) => messages.diagnostics(diagnostics),
    onDifference: lists
      ? (pair, changes) =>
          printer.add(
            () => linesOf(pair, changes, paths),
            () => dataOf(pair, changes),
          )
      : undefined,
    onMove: lists ? (move) => printMove(printer, move) : undefined,
  });
  const totals = renderChanges(summary, false);
  const gap = totals.length > 0 && !flags.summary ? [''] : [];
  printer.show([...gap, ...totals, renderCounts(summary)], { type: 'summary', ...summary });
  return isValid && totals.length === 0 ? EXIT.done : EXIT.data;
}

export function diffCommand(): Command {
  return defineCommand<DiffFlags>({
    name: 'diff',
    summary: 'compare two files of one layout, field by field',
    description: 'Compares the values in two files of one layout. The exit code is 0 if they agree, and 1 if not.',
    operands: {
      '<layout>': 'a path, or a name on the search path',
      '<before>': 'the first file',
      '<after>': 'the second file',
    },
    options: [
      new Option('-k, --key <fields>', 'pair records by these fields, not by their order (repeatable)').argParser(
        collectList,
      ),
      new Option(
        '-i, --ignore <fields>',
        'leave these fields out: Field, section|Field or section|* (repeatable)',
      ).argParser(collectList),
      new Option('--summary', 'give only the totals for each field'),
      ...valueOptions(),
      ...loadOptions(),
    ],
    examples: [
      'diff nacha monday.ach tuesday.ach',
      "diff nacha monday.ach tuesday.ach --key 'entry|Account' --ignore Trace,CreationDate",
    ],
    run: diff,
  });
}
