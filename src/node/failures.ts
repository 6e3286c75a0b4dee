import type { Code, Diagnostic } from '../base/diagnostics/diagnostic';
import { DataError, SystemError, TemplateError } from '../base/diagnostics/errors';
import type { Fault } from '../base/diagnostics/fault';
import { say } from '../base/diagnostics/phrase';
import { loadOs } from './builtins';

const failure = (code: Code, message: string, hint?: string): Diagnostic[] => [
  { severity: 'error', code, message, ...(hint === undefined ? {} : { hint }) },
];

export function wrongCall(code: Code, message: string, hint?: string): TemplateError {
  return new TemplateError(failure(code, message, hint));
}

/** A fault of the call itself, such as an unknown zone. */
export function asWrongCall({ code, message, details }: Fault): TemplateError {
  return wrongCall(code, message, say(details.hint));
}

export function serviceFailure(code: Code, message: string, hint?: string): SystemError {
  return new SystemError(failure(code, message, hint));
}

/** A fault of an input as a whole, which has no line. */
export function wrongInput(name: string, fault: Fault): DataError {
  return new DataError(failure(fault.code, `${name}: ${fault.message}`, say(fault.details.hint)));
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

type Cause = [code: Code, cause: string, hint?: string];
const ELSEWHERE = 'or choose another place';
const DENIED: Cause = ['permission-denied', 'permission is denied', 'check the rights on the file and its folder'];
const NO_FOLDER: Cause = ['missing-folder', 'its folder does not exist', `create the folder, ${ELSEWHERE}`];
const CAUSES: Record<string, Cause> = {
  ENOSPC: ['disk-full', 'the disk is full', `free some space, ${ELSEWHERE}`],
  EDQUOT: ['disk-full', 'the disk quota is used up', `free some space, ${ELSEWHERE}`],
  EFBIG: ['disk-full', 'the file is too large for the system', `raise the file size limit, ${ELSEWHERE}`],
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: ['permission-denied', 'the disk is read-only', 'choose another place'],
  ENOENT: NO_FOLDER,
  ENOTDIR: NO_FOLDER,
  ENAMETOOLONG: ['name-too-long', 'the name is too long', 'choose a shorter name'],
  EMFILE: ['too-many-files', 'too many files are open', 'raise the limit with ulimit -n, or split into fewer parts'],
  EIO: ['disk-failure', 'the disk reports an i/o error', `check the disk or the network share, ${ELSEWHERE}`],
  EPIPE: ['closed-pipe', 'the reader has closed the pipe'],
};

/** Explains an error of the operating system; `action` is such as "write out.csv". Other errors pass unchanged. */
export function systemFailure(error: unknown, action: string): unknown {
  if (!(error instanceof Error) || !('syscall' in error)) return error;
  // Node has no name of its own for a full quota.
  const isQuota = (error as NodeJS.ErrnoException).errno === -loadOs().constants.errno.EDQUOT;
  const [code, cause, hint] = CAUSES[isQuota ? 'EDQUOT' : (errorCode(error) ?? '')] ?? [
    'system-failure',
    error.message,
  ];
  return new SystemError(failure(code, `cannot ${action}: ${cause}`, hint), { cause: error });
}

export function attempt<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw systemFailure(error, action);
  }
}

/** For work whose failure changes nothing for the user, such as tidying up after another failure. */
export function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Under `strict`: fails if there is a warning. The error holds the warnings as they are, and then says why they count. */
export function refuseWarnings(diagnostics: readonly Diagnostic[], about: 'template' | 'data'): void {
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  if (warnings.length === 0) return;
  const codes = [...new Set(warnings.map(({ code }) => code))].join(', ');
  const refusal: Diagnostic = {
    severity: 'error',
    code: 'strict',
    message: `the run is strict, and the ${about} has ${warnings.length > 1 ? 'warnings' : 'a warning'}: ${codes}`,
    hint: 'follow the hint of each warning',
  };
  throw new (about === 'data' ? DataError : TemplateError)([...warnings, refusal]);
}

/** Loads a package that is not installed with Flatwright. `name` may carry the version to install, as in `a@6`. */
export function optionalPackage<Library>(name: string, purpose: string, load: () => Library): Library {
  try {
    return load();
  } catch (error) {
    if (errorCode(error) !== 'MODULE_NOT_FOUND') throw error;
    throw missingPackage(name, purpose);
  }
}

export function missingPackage(name: string, purpose: string): Error {
  const hint = `run npm install ${name} where Flatwright is installed, with -g if it is global`;
  return wrongCall('missing-package', `${purpose} needs the package ${name}, which is not installed`, hint);
}
