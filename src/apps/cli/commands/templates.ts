import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import type { Installation, Selection } from '../../server/rollout/installation';
import { attempt } from '../../../node/failures';
import { statInput } from '../../../node/input/file-input';
import { defineCommand } from '../define-command';
import { EXIT } from '../exit-codes';
import { collect, loadOptions, type LoadFlags } from '../options';
import { counted } from '../summary';
import { configOption, readConfiguration } from './serve';

// Loaded on first use, so that they do not weigh on the start of other commands.
const keys = (): typeof import('../../server/rollout/keys') => require('../../server/rollout/keys');
const bundle = (): typeof import('../../server/rollout/bundle') => require('../../server/rollout/bundle');
const packing = (): typeof import('../../server/rollout/pack') => require('../../server/rollout/pack');
const examining = (): typeof import('../../server/rollout/examine') => require('../../server/rollout/examine');
const installing = (): typeof import('../../server/rollout/installation') =>
  require('../../server/rollout/installation');

function keygenCommand(): Command {
  return defineCommand({
    name: 'keygen',
    summary: 'make a pair of keys for signing bundles',
    operands: { '<name>': 'NAME.key signs, and stays where you pack; NAME.pub goes to every machine' },
    options: [],
    examples: ['templates keygen release'],
    run({ operands: [name], messages }) {
      const fingerprint = keys().writeKeyPair(name!);
      messages.result(`wrote ${name}.key and ${name}.pub; the fingerprint is ${fingerprint}`, { fingerprint });
      return EXIT.done;
    },
  });
}

function packCommand(): Command {
  return defineCommand<LoadFlags & { key: string; outDir: string; version?: string }>({
    name: 'pack',
    summary: 'publish a folder of templates as a signed bundle, if its cases pass',
    operands: { '[folder]': 'templates, layouts, lookup files and cases (default: templates)' },
    options: [
      new Option('--key <key>', 'the private key: a file, or env:NAME').makeOptionMandatory(),
      new Option('--out-dir <dir>', 'the folder from which machines pull').makeOptionMandatory(),
      new Option('--version <name>', "the bundle's version (default: the time in UTC)"),
      ...loadOptions().filter(({ long }) => long !== '--templates'),
    ],
    examples: ['templates pack templates --key release.key --out-dir /mnt/bundles --version 2026.03.1'],
    async run({ operands: [folder = 'templates'], flags: { key, outDir, version, limit, plugin }, messages }) {
      const packed = await packing().pack({ folder, key, channel: outDir, version, limits: limit, plugins: plugin });
      for (const file of packed.untested) {
        const hint = `add one with flatwright test ${folder}/${file} --add FILE`;
        messages.diagnostics([{ severity: 'warning', code: 'untested', message: `${file} has no case`, hint }]);
      }
      messages.result(
        `wrote ${packed.file}: ${counted(packed.files, 'file')}, ${counted(packed.cases, 'case')} passed`,
        packed,
      );
      return EXIT.done;
    },
  });
}

function verifyCommand(): Command {
  return defineCommand<{ key: string[] }>({
    name: 'verify',
    summary: "check a bundle's signature; with --verbose, list its files",
    operands: { '<bundle>': 'the file' },
    options: [new Option('--key <key>', 'a trusted public key (repeatable)').argParser(collect).makeOptionMandatory()],
    examples: ['templates verify /mnt/bundles/2026.03.1.bundle --key release.pub'],
    run({ operands: [file], flags, messages }) {
      statInput(file!);
      const bytes = attempt(`read ${file}`, () => readFileSync(file!));
      const { files, ...facts } = bundle().openBundle(file!, bytes, flags.key.map(keys().readPublicKey));
      const text = `${file}: version ${facts.version} of ${facts.created}, signed by ${facts.signedBy}`;
      messages.result(text, { ...facts, files: [...files.keys()] });
      for (const [path, { length }] of files) messages.detail(`${path}: ${counted(length, 'byte')}`);
      return EXIT.done;
    },
  });
}

function describe({ current, earlier, newest, hold }: Selection): string {
  if (!current) return 'no bundle is in use yet';
  const held = { pinned: ', pinned', 'rolled-back': `, until a bundle newer than ${newest?.version} comes` };
  const before = earlier.length > 0 ? `; before it: ${earlier.map(({ version }) => version).join(', ')}` : '';
  return `version ${current.version} is in use${hold ? held[hold] : ''}${before}`;
}

/** A command that acts on this machine, whether or not its service is running. */
function machineCommand(
  name: string,
  summary: string,
  act: (installation: Installation, operand?: string) => Selection | Promise<Selection>,
  operands: Record<string, string> = {},
): Command {
  return defineCommand<{ config: string }>({
    name,
    summary,
    operands,
    options: [configOption()],
    examples: [`templates ${name} --config /srv/flatwright/flatwright.json`],
    async run({ operands: [operand], flags, messages }) {
      const installation = new (installing().Installation)(readConfiguration(flags.config), examining().examine);
      const selection = await act(installation, operand);
      messages.result(describe(selection), selection);
      return EXIT.done;
    },
  });
}

export function templatesCommand(): Command {
  const command = new Command('templates')
    .summary('roll templates out to many machines, as signed bundles')
    .description('Packs templates into signed bundles, and chooses the bundle that this machine serves.');
  const children = [
    keygenCommand(),
    packCommand(),
    verifyCommand(),
    machineCommand('status', 'show which version this machine uses', (machine) => machine.selection()),
    machineCommand('pull', 'switch to the latest bundle now, if its cases pass', (machine) => machine.pull()),
    machineCommand('pin', 'switch to a version, and stay on it', (machine, version) => machine.pin(version), {
      '[version]': 'default: the one in use',
    }),
    machineCommand('unpin', 'follow the latest bundle again, from the next pull', (machine) => machine.unpin()),
    machineCommand('rollback', 'go back one version, until a newer bundle comes', (machine) => machine.rollBack()),
  ];
  for (const child of children) command.addCommand(child);
  return command;
}
