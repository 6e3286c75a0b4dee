import type { ParametersOf, RequiredOf } from './catalogue';
import type { Code, Diagnostic, Span } from './diagnostic';
import { say, type Audience, type Text } from './phrase';

export interface FaultDetails {
  hint?: Text;
  value?: string;
  /** The part of the formula or record at fault, where the thrower knows it. */
  span?: Span;
  /** The input line at fault, where that is not the current record's. */
  line?: number;
  /** Its column, where `text` is not that line from its start. */
  column?: number;
  /** The input text that `span` refers to, where that is not the current record. */
  text?: string;
}

/** A hint, and the parameters that the catalogue lists for the code. */
type DetailsOf<Name extends string> = Pick<FaultDetails, ('hint' | ParametersOf<Name>) & keyof FaultDetails> &
  Required<Pick<FaultDetails, RequiredOf<Name> & keyof FaultDetails>>;
type DetailsArgument<Name extends string> = [RequiredOf<Name> & keyof FaultDetails] extends [never]
  ? [details?: DetailsOf<Name>]
  : [details: DetailsOf<Name>];

/** A cause without a place. Low layers throw it; the layer that knows the field and line makes it a diagnostic. */
export class Fault<Name extends Code = Code> extends Error {
  readonly code: Code;
  readonly details: FaultDetails;
  /** The message, before it is put into words. */
  readonly phrase: Text;

  constructor(code: Name, message: Text, ...[details]: DetailsArgument<Name>) {
    // A run may tolerate millions, and a stack would be most of what each costs.
    const { stackTraceLimit } = Error;
    Reflect.set(Error, 'stackTraceLimit', 0);
    super(say(message));
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    [this.code, this.phrase, this.details] = [code, message, details ?? {}];
  }

  /** The same fault, with more details. */
  with(details: FaultDetails): Fault {
    return new Fault(this.code, this.phrase, { ...this.details, ...details });
  }

  worded(audience?: Audience): Pick<Diagnostic, 'code' | 'message' | 'hint'> {
    return { code: this.code, message: say(this.phrase, audience), hint: say(this.details.hint, audience) };
  }
}

/** A doubt that a formula raises, as opposed to one about a value that is read or written. */
export class FormulaWarning<Name extends Code = Code> extends Fault<Name> {}

/** The result of `work`. If it meets a fault: what `handle` makes of that, by default nothing. */
export function unlessFault<Result, Otherwise = undefined>(
  work: () => Result,
  handle?: (fault: Fault) => Otherwise,
): Result | Otherwise {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return handle?.(error) as Otherwise;
    throw error;
  }
}

/** The result of `work`. In place of a fault it throws what `explain` makes of that. */
export function explainingFault<Result>(explain: (fault: Fault) => Error, work: () => Result): Result {
  return unlessFault(work, (fault) => {
    throw explain(fault);
  });
}

/** What was thrown, in words. Foreign code may throw anything. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
