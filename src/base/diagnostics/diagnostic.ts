import type { KnownCode } from './catalogue';

/** The published types leave its member out, so that to a caller's program a code is any string. */
interface Catalogue {
  /** @internal */
  codes: KnownCode;
}
export type Code = Catalogue extends { codes: infer Known } ? Known : string;

/** A position in a template or a data file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column?: number;
}

/** A span of text, in code points from 0. */
export interface Span {
  start: number;
  length: number;
}

/** One thing that is wrong, or worth knowing: place first, then cause, evidence and fix. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  /** Stable, in kebab case, such as `invalid-date`. */
  code: Code;
  message: string;
  place?: Place;
  /** The record's number in the input, from 1. */
  record?: number;
  /** The field concerned, as `section|field`. */
  field?: string;
  value?: string;
  /** The line at `place`, or part of it, and the span to underline. */
  excerpt?: { text: string; span?: Span };
  /** Where the template describes what the data broke. */
  definedAt?: Place;
  hint?: string;
  /** How many faults of this kind the message stands for, when more than one. */
  count?: number;
  /** The first few others of them. */
  examples?: { place: Place; value?: string }[];
}
