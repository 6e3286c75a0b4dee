import { InvalidArgumentError, Option, type Command } from 'commander';
import { once } from 'node:events';
import { TemplateError } from '../../../base/diagnostics/errors';
import { errorCode, systemFailure, wrongCall } from '../../../node/failures';
import { findTemplate } from '../../../node/load/open-template';
import { searchPath } from '../../../node/load/search-path';
import { packagePath } from '../../../node/package-files';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadOptions, parseCount, type LoadFlags } from '../options';
import { isTerminal, print } from '../terminal';

type DesignFlags = Pick<LoadFlags, 'templates'> & { port?: number; open: boolean };

function parsePort(text: string): number {
  if (parseCount(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be 65535 or less.');
}

/** A name that ends in .xml may be that of a template yet to be made. */
function locate(name: string, folders: string[]): string {
  try {
    return findTemplate(name, folders);
  } catch (error) {
    if (error instanceof TemplateError && /\.xml$/i.test(name)) return name;
    throw error;
  }
}

async function openBrowser(url: string): Promise<void> {
  const { spawn } = await import('node:child_process');
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...words] = openers[process.platform] ?? ['xdg-open'];
  // Where there is no browser, the printed address serves.
  spawn(program!, [...words, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

async function design({ operands: [name], flags, messages, signal }: CommandContext<DesignFlags>): Promise<ExitCode> {
  const { Folder, isDataFile } = await import('../../designer/server/folder');
  const { startDesigner } = await import('../../designer/server/server');
  const folders = searchPath(flags.templates);
  const data = name !== undefined && isDataFile(name) ? name : undefined;
  const folder = new Folder('.', name === undefined || data ? undefined : locate(name, folders), folders, data);
  const { port = 0 } = flags;
  const { url } = await startDesigner(folder, packagePath('dist', 'designer'), port).catch((error: unknown) => {
    if (errorCode(error) !== 'EADDRINUSE') throw systemFailure(error, 'start the designer');
    throw wrongCall('port-in-use', `port ${port} is in use`, 'leave out --port, and a free one is taken');
  });
  print(1, `${url}\n`);
  messages.result('the designer is at this address, and saves only inside this folder; Ctrl-C stops it', { url });
  if (flags.open && isTerminal(2)) await openBrowser(url);
  await once(signal, 'abort');
  return EXIT.done;
}

export function designCommand(): Command {
  return defineCommand<DesignFlags>({
    name: 'design',
    summary: 'make or change a template in the browser',
    description: 'Opens the designer: a local page that runs the engine in the browser, with a live preview.',
    operands: {
      '[template]': 'the template to change or to convert with, the name of a new one, or a data file to look at',
    },
    options: [
      new Option('--port <n>', 'listen on this port of 127.0.0.1 (default: any that is free)').argParser(parsePort),
      new Option('--no-open', 'only print the address'),
      ...loadOptions().filter(({ long }) => long === '--templates'),
    ],
    examples: ['design', 'design acme.xml', 'design payroll.ach'],
    run: design,
  });
}
