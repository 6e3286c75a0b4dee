import { Fault, type FaultDetails } from './fault';
import { phrase, varies } from './phrase';

/** Bounds that keep time and memory in check. Each is far above what real files need, and can be raised. */
export const DEFAULT_LIMITS = {
  /** Bytes in one record. */
  recordLength: 16 * 1024 * 1024,
  /** Values in one delimited or JSON record. */
  fieldsPerRecord: 100_000,
  /** Bytes in one template or layout file. */
  templateSize: 16 * 1024 * 1024,
  /** Bytes in one lookup file. */
  lookupSize: 256 * 1024 * 1024,
  /** Levels of groups, blocks, layout files, formulas or JSON. */
  nesting: 100,
  /** Repetitions of one field or block in one record. */
  repeatCount: 100_000,
  /** Digits in one number. */
  digits: 10_000,
  /** Bytes that a gzip file or a workbook unpacks to. */
  decompressedSize: 2 ** 40,
  /** Bytes in a document that is validated against a schema, which takes about eleven times as much memory. */
  validatedSize: 64 * 1024 * 1024,
};

export type Limits = typeof DEFAULT_LIMITS;

/** The refusal for going past a limit; `what` is a clause such as "the record is too long". */
export function limitFault(limits: Limits, name: keyof Limits, what: string, details: FaultDetails = {}): Fault {
  const raise = phrase`raise the limit with ${varies(`--limit ${name}=N`, { library: `limits: { ${name} }` })}`;
  return new Fault('limit-exceeded', `${what}: the limit ${name} is ${limits[name]}`, {
    ...details,
    hint: details.hint ? phrase`${details.hint}; or ${raise}` : phrase`if that is intended, ${raise}`,
  });
}
