// What is left to do to a record once JSON.parse has made it.
import { Fault } from '../../diagnostics/fault';
import { DataError } from '../../diagnostics/errors';
import { toCents, withPlaces } from '../money';
import type { Entry, FieldEntry } from '../shape';

export type Fields = Record<string, unknown>;
type Step = (value: never) => unknown;
export type Finisher = (fields: Fields, record: number) => void;

/** Every whole number of this many digits is exact in a `number`. */
const SAFE_DIGITS = 15;

function checkInteger(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  if (!Number.isInteger(value) && Number.isFinite(value)) throw notWhole(String(value));
  throw new Fault('inexact-number', `about ${value.toPrecision(4)} is more than a number holds exactly`, {
    hint: 'use field.bigint or field.decimal',
  });
}

function checkFloat(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new Fault('inexact-number', 'it is more than a number holds', { hint: 'use field.decimal' });
}

function notWhole(text: string): Fault {
  return new Fault('invalid-number', `${text} is not a whole number`, { value: text, hint: 'use field.decimal' });
}

function toBigint(text: string): bigint {
  if (/\.\d*[1-9]/.test(text)) throw notWhole(text);
  return BigInt(text.split('.')[0]!);
}

function stepOf({ form, field }: FieldEntry): Step | undefined {
  const { scale, usage = 'display' } = field.model;
  const { places = 0 } = form;
  switch (form.kind) {
    case 'integer':
      return scale === 0 && usage === 'display' && field.size! <= SAFE_DIGITS ? undefined : checkInteger;
    case 'float':
      return checkFloat;
    case 'bigint':
      return toBigint;
    case 'money':
      if (form.cents) return (text: string) => toCents(text, places);
      return scale === places && field.model.default === undefined
        ? undefined
        : (text: string) => withPlaces(text, places);
    case 'custom':
      return (text: string) => form.custom!.parse(text);
    default:
      return undefined;
  }
}

function failure(error: unknown, { field }: FieldEntry, record: number): DataError {
  const common = { severity: 'error', record, field: field.label } as const;
  if (error instanceof Fault) {
    const { hint, value } = error.details;
    return new DataError([{ ...common, code: error.code, message: error.message, hint, value }]);
  }
  const message = `its read function threw: ${error instanceof Error ? error.message : String(error)}`;
  return new DataError([{ ...common, code: 'transform-failed', message }], { cause: error });
}

function fieldFinisher(entry: FieldEntry): Finisher | undefined {
  const { code, form, isArray } = entry;
  const step = stepOf(entry);
  const blank = form.kind === 'text' ? '' : null;
  if (!step && !form.read && blank === null) return undefined;
  const finish = (given: unknown): unknown => {
    const value = given === null ? blank : step ? step(given as never) : given;
    return form.read && value !== null && value !== undefined ? form.read(value) : value;
  };
  return (fields, record) => {
    try {
      const given = fields[code];
      const value = isArray ? (given as unknown[]).map(finish) : finish(given);
      if (value !== given) fields[code] = value;
    } catch (error) {
      throw failure(error, entry, record);
    }
  };
}

function isPlainText(entry: Entry): boolean {
  return 'field' in entry && entry.form.kind === 'text' && !entry.form.read && !entry.isArray;
}

export function finisherOf(entries: Entry[]): Finisher {
  const texts = entries.filter(isPlainText).map(({ code }) => code);
  const finishers = entries.flatMap((entry): Finisher | [] => {
    if ('field' in entry) return isPlainText(entry) ? [] : (fieldFinisher(entry) ?? []);
    const inner = finisherOf(entry.entries);
    return (fields, record) => (fields[entry.code] as Fields[]).forEach((each) => inner(each, record));
  });
  return (fields, record) => {
    for (const code of texts) if (fields[code] === null) fields[code] = '';
    for (const finish of finishers) finish(fields, record);
  };
}
