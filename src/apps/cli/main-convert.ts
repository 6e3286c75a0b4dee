// The bundle that has a code cache: the command `convert`, and the worker threads of every conversion.
import { convertCommand } from './commands/convert';
import { runProgram } from './program';

export { serveThread } from '../../node/threads/worker';

export function runConvert(): void {
  void runProgram([convertCommand]);
}
