import { createHmac, createSecretKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { errorCode, systemFailure, wrongCall } from '../../../node/failures';
import { fileInput } from '../../../node/input/file-input';
import { Intake } from '../../../node/input/intake';
import { openTemplate } from '../../../node/load/open-template';
import { writeMasked, type MaskOutcome } from '../../../tools/mask';
import type { KeyedHash } from '../../../tools/mask/permutation';
import { defineCommand, type CommandContext } from '../define-command';
import { inputPaths } from '../each-input';
import { EXIT, type ExitCode } from '../exit-codes';
import type { Messages } from '../messages';
import { writeOneOutput, withSurroundings } from '../one-output';
import { collect, loadOptions, loadSettings, valueOptions, type LoadFlags, type ValueFlags } from '../options';
import { counted } from '../summary';

type MaskFlags = LoadFlags & ValueFlags & { output?: string; field: string[]; keyFile?: string };

const KEY_VARIABLE = 'FLATWRIGHT_MASK_KEY';
const SHORTEST_KEY = 16;
const KEY_HINT = `make one with openssl rand -hex 32 > mask.key, and pass --key-file mask.key or set ${KEY_VARIABLE}`;

const WARNINGS = [
  [
    'left',
    'not-masked',
    'left unmasked',
    'they cannot be read as this field, or its rules allow no other value of their shape: look at them before sharing the file',
  ],
  [
    'unreadable',
    'masked-as-text',
    'masked as text',
    "they cannot be read as the field's type, so their masks need not match those of the same values written rightly",
  ],
  [
    'swapped',
    'weak-mask',
    'swapped with the only other that the field allows',
    'that is the same under every key, so it hides nothing: take the field out before sharing the file',
  ],
] as const;

function readKey(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    if (!['ENOENT', 'EISDIR'].includes(errorCode(error) ?? '')) throw systemFailure(error, `read ${path}`);
    throw wrongCall('missing-key', `there is no key file ${path}`, KEY_HINT);
  }
}

/** The key is never an argument, which other users could see in the list of processes. */
function digestOf(keyFile: string | undefined): KeyedHash {
  const given = keyFile === undefined ? Buffer.from(process.env[KEY_VARIABLE] ?? '') : readKey(keyFile);
  // The line end that an editor or echo adds is no part of the key.
  const bytes = Buffer.from(given.toString('latin1').replace(/\r?\n$/, ''), 'latin1');
  if (bytes.length === 0 && keyFile === undefined) throw wrongCall('missing-key', 'no key is given', KEY_HINT);
  if (bytes.length < SHORTEST_KEY)
    throw wrongCall('short-key', `the key is shorter than ${SHORTEST_KEY} bytes, so it could be guessed`, KEY_HINT);
  const key = createSecretKey(bytes);
  return (message) => createHmac('sha256', key).update(message).digest();
}

function report(messages: Messages, input: string, output: string, { warnings, ...outcome }: MaskOutcome): void {
  const { records, fields, skipped } = outcome;
  messages.diagnostics(warnings);
  if (skipped) {
    const message = `${counted(skipped, 'skipped line')} copied with nothing masked`;
    const hint = 'if they hold anything private, describe them as sections, or take them out of the file';
    messages.diagnostics([{ severity: 'warning', code: 'lines-not-masked', message, hint }]);
  }
  for (const [kind, code, what, hint] of WARNINGS) {
    for (const { field, [kind]: count } of fields.filter((each) => each[kind] > 0))
      messages.diagnostics([{ severity: 'warning', code, field, message: `${counted(count, 'value')} ${what}`, hint }]);
  }
  const total = fields.reduce((sum, { masked }) => sum + masked, 0);
  messages.result(`${input} -> ${output}: ${counted(total, 'value')} masked in ${counted(records, 'record')}`, {
    input,
    output,
    ...outcome,
  });
  for (const { field, masked } of fields) messages.detail(`${field}: ${counted(masked, 'value')} masked`);
}

async function mask(context: CommandContext<MaskFlags>): Promise<ExitCode> {
  const { operands, flags, messages, signal } = context;
  const template = openTemplate(operands[0]!, loadSettings(flags));
  const { plan } = template.contents;
  const { output = '-', keyFile } = flags;
  const digest = digestOf(keyFile);
  const fields = flags.field.flatMap((list) => list.split(',')).map((name) => name.trim());
  const [path] = inputPaths(operands.slice(1)) as [string];
  const reads: [string, string][] = [[path, 'the input']];
  if (keyFile !== undefined) reads.push([keyFile, 'the key']);
  messages.diagnostics(template.warnings);
  const input = fileInput(path);
  const outcome = await writeOneOutput({ path: output, template, reads, signal }, (write, delivery) => {
    const source = new Intake(input, { hashed: false }, plan.limits, delivery.pace);
    return withSurroundings(context, delivery, (surroundings) =>
      writeMasked(plan, source, write, { ...surroundings, fields, digest }),
    );
  }).finally(() => input.close?.());
  report(messages, input.name, output === '-' ? 'stdout' : output, outcome);
  return EXIT.done;
}

export function maskCommand(): Command {
  return defineCommand<MaskFlags>({
    name: 'mask',
    summary: 'replace the private fields of a real file',
    description: 'Replaces chosen fields, the same way under the same key. Widths, check digits and totals stay valid.',
    operands: {
      '<layout>': 'a layout, or a template for its input: a path, or a name on the search path',
      '[input]': 'the file to mask (default: standard input)',
    },
    options: [
      new Option('-f, --field <names>', 'section|Field, or a code for every section; comma-separated, repeatable')
        .argParser(collect)
        .makeOptionMandatory(),
      new Option('--key-file <file>', `the file that holds the key (default: the key is in ${KEY_VARIABLE})`),
      new Option('-o, --output <file>', 'write here, not to standard output'),
      ...valueOptions(),
      ...loadOptions(),
    ],
    examples: ["mask nacha payroll.ach -f 'Name,Account,entry|Amount' --key-file mask.key -o test.ach"],
    run: mask,
  });
}
