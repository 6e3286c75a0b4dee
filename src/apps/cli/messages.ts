import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { diagnosticsOf } from '../../base/diagnostics/errors';
import { renderDiagnostic, visible, visibleJson } from '../../base/diagnostics/render';
import { exitCodeOf, type ExitCode } from './exit-codes';
import { paletteFor, print } from './terminal';

export interface MessageFlags {
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
}

/** All that a command says, on standard error: as text, or with `--json` as one JSON object a line. */
export class Messages {
  private readonly shown = new WeakSet<Diagnostic>();

  constructor(readonly flags: MessageFlags) {}

  /** Each is shown once, so that a template's warnings are not repeated for every input. */
  diagnostics(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      if (this.shown.has(diagnostic) || (this.flags.quiet && diagnostic.severity === 'note')) continue;
      this.shown.add(diagnostic);
      if (this.flags.json) this.data({ type: 'diagnostic', ...diagnostic });
      else print(2, `${renderDiagnostic(diagnostic, paletteFor(2))}\n`);
    }
  }

  /** What came of a piece of work: a line for people, or its data. */
  result(text: string, data: object): void {
    if (this.flags.quiet) return;
    if (this.flags.json) this.data({ type: 'result', ...data });
    else print(2, `${visible(text)}\n`);
  }

  /** A line for `--verbose`. */
  detail(text: string): void {
    if (this.flags.verbose && !this.flags.json) print(2, `  ${visible(text)}\n`);
  }

  failure(error: unknown): ExitCode {
    const diagnostics = diagnosticsOf(error);
    // A reader such as `head` has what it wanted.
    if (diagnostics[0]?.code !== 'closed-pipe') this.diagnostics(diagnostics);
    if (process.env.FLATWRIGHT_DEBUG && error instanceof Error) print(2, `${error.stack}\n`);
    return exitCodeOf(error);
  }

  /** A line for `--json`. */
  data(value: object): void {
    print(2, `${visibleJson(JSON.stringify(value))}\n`);
  }
}

const FULL = 64 * 1024;

/** What `diff`, `compare` and `explain` find is their data, so it goes to standard output: as text, or as JSON Lines. */
export class FindingsPrinter {
  private pending = '';

  constructor(private readonly flags: MessageFlags) {}

  add(lines: () => string[], data: () => object): void {
    for (const line of this.flags.json ? [visibleJson(JSON.stringify(data()))] : lines().map(visible))
      this.pending += `${line}\n`;
    if (this.pending.length > FULL) this.flush();
  }

  /** Adds the last, unless the command is quiet, and prints all. */
  show(lines: string[], data: object): void {
    if (!this.flags.quiet)
      this.add(
        () => lines,
        () => data,
      );
    this.flush();
  }

  flush(): void {
    print(1, this.pending);
    this.pending = '';
  }
}
