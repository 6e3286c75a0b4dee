// Replays files through two versions of a template, and adds up what changes in the output.
import type { Storage } from '../../base/storage/spool';
import { createHash } from 'node:crypto';
import { DataError } from '../../base/diagnostics/errors';
import { sameBytes } from '../../base/storage/bytes';
import { sameCode } from '../../engine/collections';
import type { Plan } from '../../engine/plan/plan';
import { headingsOf } from '../../formats/write/headings';
import type { Layout } from '../../language/layout/layout';
import { withDiskStorage } from '../../node/disk-storage';
import { fileInput } from '../../node/input/file-input';
import { withPlan, type Template } from '../../node/load/template';
import { nowhere, type Destination } from '../../node/output/destination';
import { outputCodes } from '../../node/output/output-paths';
import { run, type Endpoints, type RunSettings } from '../../node/run';
import { alignByKey, paced } from './by-key';
import { Changes, type ChangeSummary } from './changes';
import { contrast } from './describe';
import { fieldChanges, type Rules } from './record';
import { replayedRecords, type ReplayedRecord } from './replayed-records';

export interface CompareOptions extends RunSettings {
  now: string;
  /** Bad records are set aside, and so count as not written. */
  withRejects?: boolean;
}

/** What came of one input. */
export interface Replay {
  input: string;
  /** `outside-fields`: the bytes differ, but no field does. */
  outcome: 'same' | 'changed' | 'outside-fields' | 'refused';
  /** Why the old and the new version refuse it, if they do. */
  errors: [DataError | undefined, DataError | undefined];
  /** Records whose fields are the same but stand in other columns, or have other text around them. */
  reshaped: number;
  /** Records on another line, where no record was added or removed to explain that. */
  moved: number;
}

const RULES: Rules = { exact: true, bytesAgree: true };

// What two versions of a template change about an output as a whole, which no field would show.

const PROPERTIES = [
  ...([
    'format',
    'encoding',
    'charset',
    'bom',
    'newline',
    'rdw',
    'delimiter',
    'terminator',
    'endmark',
    'release',
    'trailing',
    'starts',
    'qualifier',
    'escape',
  ] as const),
  ...(['headings', 'block', 'filler', 'sort', 'split', 'limit', 'sheet'] as const),
];

function settingOf(layout: Layout, property: (typeof PROPERTIES)[number]): string {
  const value = layout.model[property];
  return property === 'headings' && value ? headingsOf(layout).join(', ') : String(value || '');
}

function layoutChanges(old: Plan, fresh: Plan): string[] {
  const [oldCodes, codes] = [outputCodes(old), outputCodes(fresh)];
  return fresh.outputs.flatMap(({ layout }, index) => {
    const isOnly = oldCodes.length === 1 && codes.length === 1;
    const twin = old.outputs[isOnly ? 0 : oldCodes.findIndex((code) => sameCode(code, codes[index]))]?.layout;
    return PROPERTIES.flatMap((property) => {
      const [before, after] = [settingOf(twin ?? layout, property), settingOf(layout, property)];
      const shown = contrast(before, after).map((text) => (text === '""' ? 'not set' : text));
      return before === after ? [] : `output${isOnly ? '' : ` ${codes[index]}`}, ${property}: ${shown.join(' -> ')}`;
    });
  });
}

export class Comparison {
  private readonly changes = new Changes();

  constructor(
    private readonly versions: [old: Template, fresh: Template],
    private readonly options: CompareOptions,
  ) {}

  /** Of all inputs so far. */
  summary(): ChangeSummary & { layout: string[] } {
    const [old, fresh] = this.versions;
    return { ...this.changes.summary(), layout: layoutChanges(old.contents.plan, fresh.contents.plan) };
  }

  /** Most outputs are unchanged, and a digest tells that at full speed. The input must be a file. */
  async replay(input: string): Promise<Replay> {
    const [old, fresh] = [await this.digest(0, input), await this.digest(1, input)];
    const errors = [old, fresh].map((each) => (each instanceof DataError ? each : undefined)) as Replay['errors'];
    if (old instanceof DataError || fresh instanceof DataError)
      return { input, outcome: 'refused', errors, reshaped: 0, moved: 0 };
    if (old.digest === fresh.digest) {
      this.changes.records.same += old.written;
      return { input, outcome: 'same', errors, reshaped: 0, moved: 0 };
    }
    const { differing, lone, reshaped, moved } = await withDiskStorage((storage) => this.pairRecords(input, storage));
    return {
      input,
      outcome: differing > 0 ? 'changed' : 'outside-fields',
      errors,
      reshaped,
      moved: lone > 0 ? 0 : moved,
    };
  }

  private async digest(version: 0 | 1, input: string): Promise<{ digest: string; written: number } | DataError> {
    const files: string[] = [];
    const output: Endpoints['output'] = ({ index, part }) => {
      const hash = createHash('sha256');
      const end = (): void => void files.push(JSON.stringify([index, part, hash.digest('hex')]));
      return { name: 'digest', write: (bytes) => void hash.update(bytes), end } satisfies Destination;
    };
    try {
      const { records } = await run(
        this.versions[version],
        { ...this.endpointsOf(input), output },
        this.settingsOf(version),
      );
      return { digest: files.sort().join(), written: records.written };
    } catch (error) {
      if (error instanceof DataError) return error;
      throw error;
    }
  }

  private async pairRecords(
    input: string,
    storage: Storage,
  ): Promise<Record<'differing' | 'lone' | 'reshaped' | 'moved', number>> {
    const { versions, changes } = this;
    const recordsOf = async (version: 0 | 1): Promise<ReturnType<typeof replayedRecords>['records']> => {
      const { plan } = versions[version].contents;
      const { records, observer } = replayedRecords(plan, versions[1 - version]!.contents.plan, version === 1, storage);
      const observed = withPlan(versions[version], { ...plan, observer });
      await run(observed, this.endpointsOf(input), { ...this.settingsOf(version), threads: 1 });
      return records;
    };
    const [hasOutputs, hasParts] = [
      versions.some(({ contents }) => contents.plan.outputs.length > 1),
      versions.some(({ contents }) => contents.plan.outputs.some(({ root }) => root.isKeyGroup)),
    ];
    const counts = { differing: 0, lone: 0, reshaped: 0, moved: 0 };
    await paced(alignByKey(await recordsOf(0), await recordsOf(1), RULES), this.options.signal, ([before, after]) => {
      const record = (after ?? before) as ReplayedRecord;
      const fields = before && after ? fieldChanges(before, after, RULES) : undefined;
      if (!fields) counts.lone++;
      else if (before!.line !== after!.line) counts.moved++;
      if (fields?.length === 0) {
        changes.records.same++;
        if (!sameBytes(before!.bytes, after!.bytes)) counts.reshaped++;
        return;
      }
      const where = `${input}, ${hasParts && record.part !== undefined ? `part ${record.part}, ` : ''}output `;
      const output = hasOutputs ? `${record.output}: ` : '';
      if (fields) changes.addPair(before!, after!, fields, where, output);
      else changes.addLone(record, before ? 'removed' : 'added', where, output);
      counts.differing++;
    });
    return counts;
  }

  private endpointsOf(input: string): Endpoints {
    return { input: () => fileInput(input), output: nowhere, rejects: this.options.withRejects ? nowhere : undefined };
  }

  /** A parameter that only the other version has is kept from this one. One that neither has is still refused. */
  private settingsOf(version: 0 | 1): RunSettings {
    const [own, other] = [this.versions[version], this.versions[1 - version]!].map(({ contents }) => contents.plan);
    const isMeant = (code: string, declared: (plan: Plan) => { code: string }[]): boolean => {
      const has = (plan: Plan): boolean => declared(plan).some((each) => sameCode(each.code, code));
      return has(own!) || !has(other!);
    };
    const params = Object.entries(this.options.params ?? {}).filter(([code]) =>
      isMeant(code, (plan) => plan.model.parameters),
    );
    const inputs = Object.entries(this.options.inputs ?? {}).filter(([code]) =>
      isMeant(code, (plan) => plan.reading.joins),
    );
    return { ...this.options, params: Object.fromEntries(params), inputs: Object.fromEntries(inputs) };
  }
}
