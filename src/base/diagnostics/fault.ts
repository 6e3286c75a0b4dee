import type { Span } from './diagnostic';

export interface FaultDetails {
  hint?: string;
  value?: string;
  /** The part of the formula or record at fault, where the thrower knows it. */
  span?: Span;
  /** The input line at fault, where that is not the current record's. */
  line?: number;
  /** The input text that `span` refers to, where that is not the current record. */
  text?: string;
}

/** A cause without a place. Low layers throw it; the layer that knows the field and line makes it a diagnostic. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly details: FaultDetails = {},
  ) {
    // A run may tolerate millions, and a stack would be most of what each costs.
    const { stackTraceLimit } = Error;
    Reflect.set(Error, 'stackTraceLimit', 0);
    super(message);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/** The result of `work`, or nothing if it meets a fault. */
export function unlessFault<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
