// Reads the further inputs of a join into the indexes of the main run.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Value } from '../../base/values/value';
import { textOfKey } from '../codegen/group-keys';
import type { Instance } from '../codegen/instance';
import { quotedKey } from '../codegen/joins';
import { sameCode } from '../collections';
import type { Cell, Join, Plan } from '../plan/plan-types';
import type { InputReport, Job, Outcome, Source } from './job';

/** The source of each join. Every mistake is reported at once. */
export function sourcesOf({ reading: { joins } }: Plan, { inputs = {} }: Job): [Join, Source][] {
  if (inputs === 'omitted') return [];
  const given = Object.keys(inputs);
  const codes = joins.map(({ code }) => code);
  const unknown = given.filter((name) => !codes.some((code) => sameCode(code, name)));
  const names = codes.map((code) => given.findLast((name) => sameCode(code, name)));
  const mistakes: Diagnostic[] = [
    ...unknown.map((name): Diagnostic => ({
      severity: 'error',
      code: 'unknown-input',
      message: `the template has no further input ${quoted(name)}`,
      hint: suggest(name, codes) ?? 'the main input is given without a code',
    })),
    ...joins
      .filter((_, index) => names[index] === undefined)
      .map(({ code, side }): Diagnostic => ({
        severity: 'error',
        code: 'missing-input',
        message: `the input ${quoted(code)} has no file`,
        place: side.layout.model.place,
        hint: `pass --input ${code}=FILE; in the library and on a route, set inputs`,
      })),
  ];
  if (mistakes.length > 0) throw new TemplateError(mistakes);
  return joins.map((join, index) => [join, inputs[names[index]!]!]);
}

/** The plan that reads a further input. */
const plans = new WeakMap<Join, Plan>();

function planOf(main: Plan, join: Join): Plan {
  const { side } = join;
  if (!plans.has(join))
    plans.set(join, { ...main, input: side.layout, reading: side, outputs: [], observer: undefined });
  return plans.get(join)!;
}

function duplicateKey(instance: Instance, join: Join, file: string, first: Uint8Array, second: Uint8Array): DataError {
  const { slots, packer } = instance.machine;
  const [line, ...key] = [undefined, ...join.key].map(() => slots.temporary()) as [number, ...number[]];
  const lineOf = (payload: Uint8Array): number => (packer.unpack([line, line, ...key], payload), slots.count(line));
  const [earlier, later] = [lineOf(first), lineOf(second)];
  const { model } = join.side.layout;
  return new DataError([
    {
      severity: 'error',
      code: 'duplicate-key',
      message: `the key ${quotedKey(instance, key)} is also that of the ${join.keyed.code} in line ${earlier}`,
      value: textOfKey(instance, key),
      field: join.code,
      place: { file, line: later },
      definedAt: model.places?.key ?? model.place,
      hint: 'remove one of the two, or add to key and on the field that tells them apart',
    },
  ]);
}

export interface FurtherInput {
  warnings: Diagnostic[];
  /** Call it once the main input is read. */
  report(): InputReport;
}

/** Runs a further input through `execute`. The values that are the same for the whole run go into `constants`. */
export async function readFurther(
  {
    instance,
    join,
    source,
    constants,
  }: { instance: Instance; join: Join; source: Source; constants: Map<Cell, Value> },
  job: Job,
  execute: (plan: Plan, job: Job) => Promise<Outcome>,
): Promise<FurtherInput> {
  const partners = instance.partners(join);
  let keyed = 0;
  const indexing: Job['indexing'] = {
    addEntries(bytes) {
      keyed += partners.index.addEntries(bytes, (first, second) => {
        throw duplicateKey(instance, join, source.name, first, second);
      });
    },
    setConstant: (cell, value) => void constants.set(cell, value),
  };
  const { storage, parameters, now, zone, maxFaults, amounts, signal, fastPath, slice, openOutput } = job;
  const shared = { storage, parameters, now, zone, maxFaults, amounts, signal, fastPath, slice, openOutput };
  const outcome = await execute(planOf(instance.plan, join), { ...shared, source, indexing });
  const { read, skipped } = outcome.records;
  partners.file = source.name;
  partners.unmark(read + skipped);
  return {
    warnings: outcome.warnings,
    report: () => ({
      code: join.code,
      records: { read, skipped, matched: partners.markedCount, unmatched: keyed - partners.markedCount },
      sections: outcome.sections.map((section) => ({ code: section.code, read: section.read })),
      amounts: outcome.amounts.map((amount) => ({ field: amount.field, read: amount.read })),
      controls: outcome.controls,
    }),
  };
}
