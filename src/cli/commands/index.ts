import type { Command } from 'commander';
import { checkCommand } from './check';
import { convertCommand } from './convert';
import { readCommand } from './read';
import { writeCommand } from './write';

/** In the order of the help. */
export const COMMANDS: (() => Command)[] = [convertCommand, checkCommand, readCommand, writeCommand];
