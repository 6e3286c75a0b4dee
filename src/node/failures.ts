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
