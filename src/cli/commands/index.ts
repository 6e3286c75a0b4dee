import type { Command } from 'commander';
import { checkCommand } from './check';
import { convertCommand } from './convert';
import { designCommand } from './design';
import { docCommand } from './doc';
import { importCommand } from './import';
import { initCommand } from './init';
import { readCommand } from './read';
import { serveCommand } from './serve';
import { templatesCommand } from './templates';
import { typesCommand } from './types';
import { writeCommand } from './write';

/** In the order of the help. */
export const COMMANDS: (() => Command)[] = [
  // Converting
  convertCommand,
  checkCommand,
  readCommand,
  writeCommand,
  // Setting up a partner
  designCommand,
  initCommand,
  importCommand,
  docCommand,
  typesCommand,
  // Running unattended
  serveCommand,
  templatesCommand,
];
