// Messages about the caller's objects. Their place is a path, such as `batch[2].entry[0]`.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { DataError } from '../../../base/diagnostics/errors';
import { Fault, messageOf } from '../../../base/diagnostics/fault';
import type { Audience } from '../../../base/diagnostics/phrase';

/** Each line that goes to the engine starts with the path of its object, in a field of this code. */
export const PATH_CODE = '#';
const LINE_START = /^\{"section":("(?:[^"\\]|\\.)*"),"fields":\{"#":("(?:[^"\\]|\\.)*")/;

/** `error` is a Fault, or what a function of the caller threw. */
export function objectError(path: string, error: unknown, field?: string, audience?: Audience): DataError {
  const common = { severity: 'error', place: { file: path, line: 0 }, field } as const;
  if (error instanceof Fault)
    return new DataError([{ ...common, ...error.worded(audience), value: error.details.value }]);
  const message = `its write or format function threw: ${messageOf(error)}`;
  return new DataError([{ ...common, code: 'transform-failed', message }], { cause: error });
}

/** Replaces the line of JSON, which the caller never saw, with the object that it was made from. */
export function atObject(diagnostic: Diagnostic, source: string): Diagnostic {
  if (diagnostic.place?.file !== source) return diagnostic;
  const { place, excerpt, examples, hint, ...rest } = diagnostic;
  const [section, path] = (LINE_START.exec(excerpt?.text ?? '') ?? [])
    .slice(1)
    .map((text) => JSON.parse(text) as string);
  // A total that does not fit is found at whichever record was the last.
  const isOwn =
    path !== undefined && (rest.field === undefined || rest.field.startsWith(`${section}|`) || rest.field === section);
  return {
    ...rest,
    ...(isOwn && { place: { file: path, line: 0 } }),
    hint: hint || undefined,
  };
}
