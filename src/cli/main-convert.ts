import { convertCommand } from './commands/convert';
import { runProgram } from './program';

void runProgram([convertCommand]);
