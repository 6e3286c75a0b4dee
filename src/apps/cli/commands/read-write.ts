import type { Command } from 'commander';
import { readingModel, writingModel } from '../../../engine/mirror';
import { conversionOptions, convertInputs, type ConversionFlags } from '../conversion';
import { defineCommand } from '../define-command';
import { mirrorTemplate } from '../mirror-template';

export function readCommand(): Command {
  return defineCommand<ConversionFlags>({
    name: 'read',
    summary: 'turn a file into JSON Lines',
    description: 'Verifies a file, and gives each record as {"section":"...","fields":{...}} on a line.',
    operands: {
      '<layout>': 'a path, or a name on the search path',
      '[input...]': 'the files to read (default: standard input)',
    },
    options: conversionOptions(),
    examples: ['read nacha payroll.ach', 'read bank.xml statement.txt -o records.jsonl'],
    run: (context) => convertInputs(context, mirrorTemplate(context, readingModel)),
  });
}

export function writeCommand(): Command {
  return defineCommand<ConversionFlags>({
    name: 'write',
    summary: 'turn JSON Lines into a file',
    description: 'Writes records, in the form that `read` gives, as a file of the layout. Controls are computed anew.',
    operands: {
      '<layout>': 'a path, or a name on the search path',
      '[records...]': 'the JSON Lines to write (default: standard input)',
    },
    options: conversionOptions(),
    examples: ['write nacha records.jsonl -o payroll.ach'],
    run: (context) => convertInputs(context, mirrorTemplate(context, writingModel)),
  });
}
