import type { Command } from 'commander';
import { resolveTemplate } from '../../run/load/open-template';
import { conversionOptions, convertInputs, type ConversionFlags } from '../conversion';
import { defineCommand } from '../define-command';
import { loadSettings } from '../options';

export function convertCommand(): Command {
  return defineCommand<ConversionFlags>({
    name: 'convert',
    summary: 'convert files with a template',
    description: 'Converts each input on its own. An output appears under its name only when it is complete.',
    operands: {
      '<template>': 'a path, or a name on the search path',
      '[input...]': 'the files to convert (default: standard input); .gz is unpacked',
    },
    options: conversionOptions(),
    examples: [
      'convert acme.xml orders.txt -o orders.csv',
      'convert acme.xml --param RunDate=2026-01-31 < orders.txt > orders.csv',
      "convert acme.xml inbox/*.txt --out-dir outbox --name '{stem}-{date}.csv'",
      'convert acme.xml orders.txt.gz -o orders.csv --rejects bad.txt --report receipt.json',
    ],
    run: (context) => convertInputs(context, resolveTemplate(context.operands[0]!, loadSettings(context.flags))),
  });
}
