// Reads a file to its end whatever is wrong with it, and keeps every record and every fault.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../../base/diagnostics/errors';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import { createMemoryStorage } from '../../../base/storage/memory-storage';
import { NO_EXTENSIONS as extensions } from '../../../base/values/extensions';
import { execute } from '../../../engine/execute/execute';
import type { Job, Outcome } from '../../../engine/execute/job';
import type { Observer } from '../../../engine/observer';
import { createPlan, type Plan } from '../../../engine/plan/plan';
import type { FieldValue } from '../../../engine/trace/field-value';
import { isStored, KeptRecords } from '../../../engine/trace/kept-records';
import { watchReads, type InputRecord } from '../../../engine/trace/watched-reader';
import type { TemplateModel } from '../../../language/template/model';

/** Faults of one kind count as one, so only a file of another layout has so many. */
const MOST_FAULTS = 500;

export type Reading = Pick<Job, 'source' | 'now' | 'parameters' | 'amounts' | 'fastPath'>;

export interface Findings {
  /** Errors and warnings, each on its own however many are alike. */
  diagnostics: Diagnostic[];
  /** Absent if there was an error. */
  outcome: Outcome | undefined;
}

export interface Examined extends Findings {
  records: InputRecord[];
  /** Nothing for a record that could not be cut into fields. */
  fieldsOf(index: number): FieldValue[] | undefined;
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

export function planFor(model: TemplateModel): Plan {
  const { plan, diagnostics } = createPlan(model, { limits, extensions });
  if (diagnostics.some(isError)) throw new TemplateError(diagnostics.filter(isError));
  return plan;
}

export async function findAll(plan: Plan, reading: Reading): Promise<Findings> {
  const heard: Diagnostic[] = [];
  let outcome: Outcome | undefined;
  let listed: Diagnostic[];
  try {
    outcome = await execute(plan, {
      ...reading,
      storage: createMemoryStorage(),
      inputs: 'omitted',
      maxFaults: MOST_FAULTS,
      onFinding: (diagnostic) => heard.push(diagnostic),
      openOutput: () => ({ write: () => undefined, end: () => undefined }),
    });
    listed = outcome.warnings;
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    listed = error.diagnostics;
  }
  const identityOf = ({ code, place, field, message }: Diagnostic): string =>
    JSON.stringify([code, place, field, message]);
  const distinct = new Map([...listed, ...heard].map((each) => [identityOf(each), each]));
  const lineOf = ({ place }: Diagnostic): number => place?.line ?? Number.MAX_SAFE_INTEGER;
  return { outcome, diagnostics: [...distinct.values()].sort((one, other) => lineOf(one) - lineOf(other)) };
}

export async function examine(plan: Plan, reading: Reading): Promise<Examined> {
  const packed = new Map<number | undefined, Uint8Array>();
  let [records, latest]: [InputRecord[], number | undefined] = [[], undefined];
  const kept = new KeptRecords((record) => packed.set(latest, record), isStored);
  const observer: Observer = {
    attach(instance) {
      kept.attach(instance);
      records = watchReads(instance, (index) => (latest = index));
    },
    inputRecord: kept.inputRecord.bind(kept),
  };
  const findings = await findAll({ ...plan, observer }, reading);
  const fieldsOf = (index: number): FieldValue[] | undefined => {
    const record = packed.get(index);
    return record && kept.decode(record, kept.unpack(record).section);
  };
  return { ...findings, records, fieldsOf };
}
