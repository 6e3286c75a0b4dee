import { InvalidArgumentError, Option, type Command } from 'commander';
import { Fault } from '../../../base/diagnostics/fault';
import { plural } from '../../../formats/read/bytes';
import { DiskFiles } from '../../../node/load/disk-files';
import { searchPath } from '../../../node/load/search-path';
import { copybookFinder } from '../../../language/template/files';
import type { MemberModel } from '../../../language/template/model';
import { readValue } from '../../../language/template/property-value';
import { allNodes } from '../../../language/template/tree';
import { vocabularyOf } from '../../../language/template/vocabulary';
import { resolveLimits } from '../../../node/check-options';
import { fileInput } from '../../../node/input/file-input';
import { importFile, type ImportOptions } from '../../../tools/import';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import { refuseToOverwrite, saveText } from '../one-output';
import { collect, loadOptions, parsePositiveCount, type LoadFlags } from '../options';

type Sections = NonNullable<ImportOptions['sections']>;
type ImportFlags = Omit<ImportOptions, 'base'> &
  LoadFlags & { output?: string; force?: boolean; section?: Sections; base?: '0' | '1' };

/** A flag that is a property of the layout, and is spelt as in a template. */
function layoutOption(name: string, operand: string, description: string): Option {
  return new Option(`--${name} <${operand}>`, description).argParser((text) => {
    try {
      return readValue(name, vocabularyOf('layout').properties.get(name)!, text, true);
    } catch (error) {
      throw error instanceof Fault ? new InvalidArgumentError(`${error.message}.`) : error;
    }
  });
}

function collectSection(text: string, earlier: Sections = []): Sections {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must be ITEM=VALUE, or ITEM=VALUE,VALUE.');
  return [...earlier, { item: text.slice(0, at), values: text.slice(at + 1).split(',') }];
}

/** Stops once it has more than `most`, which the importer then refuses. */
async function readWhole(path: string, most: number): Promise<{ name: string; bytes: Uint8Array }> {
  const input = fileInput(path);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of input.open()) {
    chunks.push(Buffer.from(chunk));
    if ((length += chunk.length) > most) break;
  }
  input.close?.();
  return { name: input.name, bytes: Buffer.concat(chunks) };
}

function countFields(members: MemberModel[]): number {
  return members.reduce(
    (sum, member) => sum + (member.kind === 'fields' ? countFields(member.members) : Number(member.code !== undefined)),
    0,
  );
}

async function run({ operands, flags, messages }: CommandContext<ImportFlags>): Promise<ExitCode> {
  const { output = '-', section: sections, base } = flags;
  const limits = resolveLimits(flags.limit);
  refuseToOverwrite(output, flags.force, operands, 'the file to import');
  const source = await readWhole(operands[0]!, limits.templateSize);
  const files = new DiskFiles(operands[0] === '-' ? undefined : operands[0], searchPath(flags.templates), limits);
  const options: ImportOptions = { ...flags, files, sections, base: base && (Number(base) as 0 | 1), limits };
  const { kind, xml, layout, notes } = await importFile(source, { ...options, findCopybook: copybookFinder(files) });
  await saveText(output, xml);
  messages.diagnostics(notes);
  const records = allNodes(layout.children).filter((node) => node.kind === 'section');
  const fields = countFields(records.flatMap(({ members }) => members));
  const counts = `${plural(records.length, 'section')} with ${plural(fields, 'field')}`;
  messages.result(`${source.name} is a ${kind}: ${counts}`, {
    file: source.name,
    kind,
    output,
    sections: records.length,
    fields,
  });
  return EXIT.done;
}

export function importCommand(): Command {
  return defineCommand<ImportFlags>({
    name: 'import',
    summary: 'make a layout from a copybook, a table or an XSD',
    description:
      'Writes a layout file from a COBOL copybook, an XSD, a definition table, or a specification table in CSV, xlsx or pasted text.',
    operands: { '<file>': 'the copybook, XSD or table; - is standard input' },
    options: [
      new Option('-o, --output <file>', 'write the layout here (default: standard output)'),
      new Option('--force', 'replace the file if it exists'),
      layoutOption('encoding', 'name', "the data's encoding (default: cp037 if it has packed or binary fields)"),
      layoutOption('newline', 'kind', 'what parts the records: lf, crlf, none, rdw or bdw'),
      layoutOption('rdw', 'variants', 'how length words differ: exclusive, little-endian, or both'),
      layoutOption('skipstart', 'bytes', "bytes to skip at the data's start"),
      layoutOption('skipend', 'bytes', "bytes to skip at the data's end"),
      new Option('--record-length <n>', 'the length to which every record is padded').argParser(parsePositiveCount),
      new Option('--by <field>', 'copybook: make sections of the redefinitions or level 01s, chosen by this field'),
      new Option(
        '--section <item=values>',
        'copybook: the values of that field for one of them (repeatable)',
      ).argParser(collectSection),
      new Option(
        '--keep <item>',
        'copybook: keep this, and not what shares its place; XSD: keep this path (repeatable)',
      ).argParser(collect),
      new Option('--no-redefines', 'copybook: keep only the first of the items that share a place'),
      new Option('--stored <room>', 'copybook: the room that DEPENDING ON tables take').choices(['used', 'all']),
      new Option('--float <kind>', 'copybook: what COMP-1 and COMP-2 are').choices(['ibm', 'ieee']),
      new Option('--zeros', 'table: pad numbers with zeros'),
      new Option('--base <n>', "table: the number of a record's first position").choices(['0', '1']),
      new Option('--sheet <name>', "table: the workbook's sheet"),
      ...loadOptions().filter((option) => ['limit', 'templates'].includes(option.name())),
    ],
    examples: [
      'import customer.cpy -o customer.xml',
      'import orders.cpy --newline rdw --by REC-TYPE --section HEADER=H --section LINE=D,R -o orders.xml',
      'import bank-spec.xlsx --zeros -o bank.xml',
    ],
    run,
  });
}
