import type { Command } from 'commander';
import { checkCommand } from './check';
import { compareCommand } from './compare';
import { convertCommand } from './convert';
import { designCommand } from './design';
import { diffCommand } from './diff';
import { docCommand } from './doc';
import { explainCommand } from './explain';
import { importCommand } from './import';
import { initCommand } from './init';
import { maskCommand } from './mask';
import { readCommand } from './read';
import { sampleCommand } from './sample';
import { serveCommand } from './serve';
import { templatesCommand } from './templates';
import { testCommand } from './test';
import { typesCommand } from './types';
import { workerCommand } from './worker';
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
  sampleCommand,
  maskCommand,
  typesCommand,
  // Changing a template safely
  testCommand,
  compareCommand,
  diffCommand,
  explainCommand,
  // Running unattended
  serveCommand,
  templatesCommand,
  workerCommand,
];
