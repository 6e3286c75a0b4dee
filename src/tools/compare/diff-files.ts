// Compares two files of one layout by field. Both are verified and spooled first, so memory does not grow with them.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { copyOf, takeNumbers, withNumbers } from '../../base/storage/bytes';
import { SpillFile } from '../../base/storage/spill-file';
import type { Storage } from '../../base/storage/spool';
import { exactFromText } from '../../base/values/exact';
import { sameCode } from '../../engine/collections';
import { holds, repeats } from '../../engine/plan/tree';
import { plural } from '../../formats/read/bytes';
import { skipsRecords } from '../../formats/read/dialect';
import type { Field, Section, Layout } from '../../language/layout/layout';
import { withDiskStorage } from '../../node/disk-storage';
import { fileInput } from '../../node/input/file-input';
import { withPlan, type Template } from '../../node/load/template';
import { nowhere } from '../../node/output/destination';
import { run, type RunSettings } from '../../node/run';
import { SortKey } from '../../vm/sort/sort-key';
import { align } from './align';
import { alignByKey, KeyedRecords, paced } from './by-key';
import { Changes, type ChangeSummary } from './changes';
import { Moves, type Move, type Ordinals } from './moves';
import {
  isStored,
  ReadRecords,
  fieldChanges,
  type FieldChoice,
  type ReadRecord,
  type FieldChange,
  type Pair,
  type Rules,
} from './record';

export interface DiffOptions extends RunSettings {
  keys?: readonly string[];
  ignore?: readonly string[];
  /** Gets the warnings of each file, and the controls and assertions that it breaks. */
  onDiagnostics?(diagnostics: Diagnostic[]): void;
  onDifference?(pair: Pair, changes: FieldChange[]): void;
  onMove?(move: Move): void;
}

/** A file that breaks only these can still be compared, and the comparison may well show why it does. */
const RULE_FAULTS = ['control-mismatch', 'assertion-failed'];
const MOST_FAULTS = 10_000;

interface Spooled {
  records: ReadRecords;
  spill: SpillFile;
  isValid: boolean;
}

/** Each name is `section|field`, a field's code in whichever section has it, or `section|*`. */
function chooseFields(layout: Layout, names: readonly string[], option: string): Set<Field> {
  const known = layout.sections
    .flatMap(({ fields }) => fields)
    .filter((field) => isStored(field) && field.code !== undefined);
  const chosen = names.flatMap((name) => {
    const found = known.filter(({ code, label, section }) =>
      [code, label, `${section.code}|*`].some((each) => sameCode(each, name)),
    );
    if (found.length > 0) return found;
    const hint = suggest(
      name,
      known.map(({ code, label }) => (name.includes('|') ? label : code!)),
    );
    const message = `${option} names ${quoted(name)}, but the layout stores no such field`;
    throw new TemplateError([{ severity: 'error', code: 'unknown-field', message, hint }]);
  });
  return new Set(chosen);
}

function notCompared(layout: Layout, path: string, skipped: number): Diagnostic[] {
  if (skipped === 0 || !skipsRecords(layout)) return [];
  const message = `${plural(skipped, layout.format.hasSegments ? 'skipped segment' : 'skipped line')} of ${path} not compared`;
  const hint = 'if they matter, use a layout that has sections for them';
  return [{ severity: 'warning', code: 'lines-not-compared', message, hint }];
}

async function spool(
  layout: Template,
  path: string,
  choice: FieldChoice,
  storage: Storage,
  options: DiffOptions,
): Promise<Spooled> {
  const spill = new SpillFile(storage);
  const records = new ReadRecords((packed) => spill.append(packed), choice);
  const observed = withPlan(layout, { ...layout.contents.plan, observer: records });
  try {
    const { warnings, records: counts } = await run(
      observed,
      { input: () => fileInput(path), output: nowhere },
      { ...options, threads: 1, maxFaults: MOST_FAULTS },
    );
    options.onDiagnostics?.([...warnings, ...notCompared(layout.contents.plan.input, path, counts.skipped)]);
    return { records, spill, isValid: true };
  } catch (error) {
    if (!(error instanceof DataError) || !error.diagnostics.every(({ code }) => RULE_FAULTS.includes(code)))
      throw error;
    options.onDiagnostics?.(error.diagnostics);
    return { records, spill, isValid: false };
  }
}

/** The first record of a group lends its key to the rest: an entry to its addenda, a batch header to its entries. */
function lendsKey(head: Section, section: Section): boolean {
  return (
    head.index < section.index && !repeats(head) && head.parent.parent !== undefined && holds(head.parent, section)
  );
}

type NumberedRecord = ReadRecord & { ordinals: Ordinals };

function* entriesIn(spill: SpillFile): Generator<Uint8Array> {
  for (let packed; (packed = spill.next());) yield packed;
}

function* recordsIn({ spill, records }: Spooled): Generator<ReadRecord> {
  for (const packed of entriesIn(spill)) yield records.open(copyOf(packed));
}

function sectionsOf(keys: Set<Field>): Section[] {
  return [...new Set([...keys].map(({ section }) => section))].sort((left, right) => left.index - right.index);
}

async function sortByKey(
  { records, spill }: Spooled,
  keys: Set<Field>,
  number: (section: Section) => Ordinals,
  storage: Storage,
  signal?: AbortSignal,
): Promise<KeyedRecords> {
  const sorted = new KeyedRecords(storage, (payload) => {
    const [ordinals, packed] = takeNumbers(payload, 2);
    return Object.assign(records.open(packed), { ordinals });
  });
  const keyed = sectionsOf(keys);
  const latest = new Map<Section, Parameters<SortKey['addValue']>[0][]>();
  const isKey: FieldChoice = (field) => keys.has(field);
  const key = new SortKey();
  await paced(entriesIn(spill), signal, (packed) => {
    const { section } = records.unpack(packed);
    if (keyed.includes(section)) {
      latest.set(
        section,
        records.decode(packed, section, isKey).map(({ value, isNumber }) => (isNumber ? exactFromText(value) : value)),
      );
    }
    key.reset();
    for (const head of keyed) {
      if (head === section || lendsKey(head, section))
        for (const value of latest.get(head) ?? []) key.addValue(value, false);
    }
    key.addValue(null, false);
    key.addCount(section.index);
    sorted.add(key.bytes(), withNumbers(number(section), packed));
  });
  spill.clear();
  return sorted;
}

/** `layout` has no output. `isValid` is false if a file breaks a control or an assertion. */
export async function diffFiles(
  layout: Template,
  paths: [string, string],
  options: DiffOptions = {},
): Promise<ChangeSummary & { isValid: boolean }> {
  const { input } = layout.contents.plan;
  const [keys, ignored] = [
    chooseFields(input, options.keys ?? [], '--key'),
    chooseFields(input, options.ignore ?? [], '--ignore'),
  ];
  // A field that shares positions with an ignored one would bring the difference back.
  const isHidden = (field: Field): boolean =>
    ignored.has(field) ||
    (field.overlaps &&
      [...ignored].some(
        (other) =>
          other.section === field.section &&
          other.block === field.block &&
          field.offset < other.offset + other.size! &&
          other.offset < field.offset + field.size!,
      ));
  const choice: FieldChoice = (field) => isStored(field) && field.code !== undefined && !isHidden(field);
  return withDiskStorage(async (storage) => {
    const left = await spool(layout, paths[0], choice, storage, options);
    const right = await spool(layout, paths[1], choice, storage, options);
    const rules: Rules = { exact: false, bytesAgree: left.records.dialect === right.records.dialect };
    const moves = keys.size > 0 ? new Moves(input, sectionsOf(keys), storage) : undefined;
    const sorted = (side: Spooled): Promise<KeyedRecords> =>
      sortByKey(side, keys, moves!.numbering(), storage, options.signal);
    const pairs = moves
      ? alignByKey(await sorted(left), await sorted(right), rules)
      : align(recordsIn(left), recordsIn(right), rules);
    const changes = new Changes();
    await paced(pairs, options.signal, ([before, after]) => {
      const fields = before && after ? fieldChanges(before, after, rules) : [];
      if (before && after) changes.addPair(before, after, fields);
      else changes.addLone((before ?? after)!, before ? 'removed' : 'added');
      if (fields.length > 0 || !before || !after) options.onDifference?.([before, after], fields);
      const [was, is] = [before, after] as (NumberedRecord | undefined)[];
      if (was && is) moves?.addPair(was, is.line, was.ordinals, is.ordinals, fields.length > 0);
    });
    if (moves) {
      await paced(moves.found(left.records), options.signal, (move) => {
        if (!move) return;
        changes.addMove(move.record, move.isChanged);
        options.onMove?.(move);
      });
    }
    return { ...changes.summary(), isValid: left.isValid && right.isValid };
  });
}
