// Traces a place in an output back to the input. One run finds the field there, and another traces only that; each
// stops at the record. It needs no Node.
import { TemplateError } from '../../base/diagnostics/errors';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { NO_EXTENSIONS, type Extensions } from '../../base/values/extensions';
import { countCharacters } from '../../base/values/text';
import { sameCode } from '../../engine/collections';
import type { Observer } from '../../engine/observer';
import { originOfValue } from '../../engine/plan/output-fields';
import { createPlan, type Plan } from '../../engine/plan/plan';
import type { FieldValue } from '../../engine/trace/field-value';
import { traceSlot } from '../../engine/trace/trace-leaves';
import { planTrace } from '../../engine/trace/trace-plan';
import { Tracer } from '../../engine/trace/tracer';
import { WrittenFields } from '../../engine/trace/written-fields';
import { watchWrites, type WriteListener, type WrittenRecord } from '../../engine/trace/written-records';
import type { Field, Section } from '../../language/layout/layout';
import { outputCodes } from '../../node/output/output-paths';
import type { Explanation, ExplainedPosition, TraceStep } from './explanation';

/** Runs a plan on the input, on one thread, and throws its output away. It is called more than once. */
export type ExplainRunner = (plan: Plan) => Promise<unknown>;

const STYLE = ['format', 'scale', 'sign', 'usage', 'pad', 'align', 'rounding', 'overflow', 'null'] as const;
/** Ends a run that has reached its record. */
const REACHED = new Error('the record is reached');

// In a tree a record may take many lines, or share one with others, so a position means the values on its line.

interface Found {
  record: WrittenRecord;
  text: string;
  fields: FieldValue[];
}

function isNamed({ name, field }: FieldValue, wanted: string): boolean {
  return [name, field.code, field.label].some((each) => sameCode(each, wanted));
}

/** The record's part of the line, with only the values that the position may mean; nothing if there are none. */
function onLine({ record, text, fields }: Found, { line, column, field }: ExplainedPosition): Found | undefined {
  const lines = text.split('\n');
  const own = lines[line - record.line]?.replace(/\r$/, '') ?? '';
  const start = lines.slice(0, line - record.line).reduce((sum, each) => sum + countCharacters(each) + 1, 0);
  const lead = line === record.line ? record.column : 1;
  const moved = fields.map((value) => ({ ...value, span: { ...value.span!, start: value.span!.start - start } }));
  const isMeant = (value: FieldValue): boolean => {
    const { start, length } = value.span!;
    if (length === 0 || start < 0 || start >= countCharacters(own)) return false;
    // A start tag counts to the value after it.
    return field === undefined ? column === undefined || column <= lead + start + length : isNamed(value, field);
  };
  const kept = [...moved.keys()]
    .filter((index) => isMeant(moved[index]!))
    .slice(0, column === undefined ? undefined : 1);
  if (kept.length === 0) return undefined;
  const pick = <Item>(items: Item[]): Item[] => kept.map((index) => items[index]!);
  return {
    record: { ...record, line, marks: pick(record.marks), notes: pick(record.notes) },
    text: own,
    fields: pick(moved),
  };
}

function wrongPosition(message: string, hint?: string): TemplateError {
  return new TemplateError([{ severity: 'error', code: 'invalid-position', message, hint }]);
}

function outputIndex(plan: Plan, { output }: ExplainedPosition): number {
  const codes = outputCodes(plan);
  const index = output === undefined && codes.length === 1 ? 0 : codes.findIndex((code) => sameCode(code, output));
  if (index >= 0) return index;
  if (output === undefined)
    throw wrongPosition('the template has several outputs', `choose one with --output: ${codes.join(', ')}`);
  throw wrongPosition(`there is no output ${quoted(output)}`, suggest(output, codes));
}

async function find(
  plan: Plan,
  run: ExplainRunner,
  position: ExplainedPosition,
  listener: Omit<WriteListener, 'onRecord'>,
  more: Observer = {},
): Promise<Found> {
  const index = outputIndex(plan, position);
  const cutter = new WrittenFields(plan.outputs[index]!.layout);
  const parts = new Set<string>();
  let last: WrittenRecord | undefined;
  let found: Found | undefined;
  const onRecord = (record: WrittenRecord): void => {
    if (record.output.index !== index) return;
    if (record.part !== position.part) return void (parts.size < 20 && parts.add(record.part ?? ''));
    last = record;
    if (record.line > position.line) throw REACHED;
    if (position.line > record.lastLine) return;
    const { section, bytes, marks } = record;
    found = { record, text: cutter.textOf(bytes, marks), fields: cutter.fieldsOf(section, bytes, marks) };
    if (record.output.layout.format.isTree) found = onLine(found, position);
    if (found) throw REACHED;
  };
  await run({ ...plan, observer: { ...watchWrites({ ...listener, onRecord }), ...more } }).catch((error: unknown) => {
    if (error !== REACHED) throw error;
  });
  if (found) return found;
  if (!last && parts.size > 0) {
    if (!plan.outputs[index]!.root.isKeyGroup) throw wrongPosition('the output is not split', 'leave out --part');
    const message =
      position.part === undefined ? 'the output is split' : `the output has no part ${quoted(position.part)}`;
    throw wrongPosition(message, `choose one with --part: ${[...parts].join(', ')}`);
  }
  if (!last) throw wrongPosition('the output has no records');
  if (last.output.layout.format.isTree)
    throw wrongPosition(`the output has no value there, in line ${position.line}`, 'choose a place that holds one');
  if (last.line > position.line)
    throw wrongPosition(
      `line ${position.line} of the output is no record, but headings, remarks or the like`,
      `the next record is at line ${last.line}`,
    );
  throw wrongPosition(`the output has no record at line ${position.line}`, `its last record is at line ${last.line}`);
}

/** The indexes of the fields that a position means. */
function chosenFields({ record, text, fields }: Found, { line, column, field }: ExplainedPosition): number[] {
  const indexesOf = (test: (value: FieldValue) => boolean): number[] =>
    fields.flatMap((value, index) => (test(value) ? index : []));
  const { code } = record.section;
  if (record.output.layout.format.isTree) return [...fields.keys()];
  if (field !== undefined) {
    const named = indexesOf((value) => isNamed(value, field));
    if (named.length > 0) return named;
    throw wrongPosition(
      `line ${line} is a record of ${code}, which has no field ${quoted(field)}`,
      suggest(
        field,
        fields.map(({ name }) => name),
      ),
    );
  }
  if (column === undefined) return indexesOf(() => true);
  // A quoted value may hold line ends, and its record then takes several lines.
  const before = text.split('\n').slice(0, line - record.line);
  const offset = before.reduce((sum, each) => sum + [...each].length + 1, 0) + column - 1;
  const { format } = record.output.layout;
  // A separator counts to the value before it, which gives an empty value a place too.
  const reach = format.hasPositions || !format.isText ? 0 : 1;
  const within = indexesOf(
    ({ span }) => offset < span!.start + span!.length + reach && (reach > 0 || offset >= span!.start),
  );
  if (within.length > 0) return within.slice(0, 1);
  const end = Math.max(0, ...fields.map(({ span }) => span!.start + span!.length));
  throw wrongPosition(
    `no field of ${code} covers column ${column} of line ${line}`,
    offset < end ? 'it lies in a gap between fields' : `its last field ends at column ${end}`,
  );
}

function styleOf({ model, style }: Field): Record<string, string | number> {
  const all = { ...model, ...style };
  return Object.fromEntries(STYLE.flatMap((name) => (all[name] === undefined ? [] : [[name, all[name]]])));
}

export async function explain(
  given: Plan,
  run: ExplainRunner,
  position: ExplainedPosition,
  extensions: Extensions = NO_EXTENSIONS,
): Promise<Explanation> {
  // A workbook's row has no text but its values.
  const located = await find(given, run, position, {
    omitsValues: given.outputs.every(({ layout }) => layout.format.isText),
  });
  const chosen = chosenFields(located, position);

  const { plan } = createPlan(given.model, { limits: given.limits, extensions });
  const output = plan.outputs[located.record.output.index]!;
  const section: Section = output.layout.sections[located.record.section.index]!;
  const cells = new Map(
    chosen
      .map((index) => section.fields[located.record.marks[index]![0]]!)
      .map((field) => [field, output.values.get(field)!]),
  );
  const formulas = new Tracer(plan, planTrace(plan, [...cells.values()]));
  const listener: Omit<WriteListener, 'onRecord'> = {
    wantsFields: (each) => each === section,
    note: (instance, field) => (cells.has(field) ? traceSlot(instance, cells.get(field)!) : undefined),
  };
  const { record, text, fields } = await find(plan, run, position, listener, {
    formulas,
    inputRecord: Tracer.keepRecord,
  });
  if (text !== located.text) throw new Error('tracing changed the record');
  return {
    line: record.line,
    section: section.code,
    record: text,
    inputLine: record.inputLine || undefined,
    ...(record.inputFile !== undefined && { inputFile: record.inputFile }),
    fields: chosen.map((index) => {
      const { field, name, span, raw, value } = fields[index]!;
      const note = record.notes[index];
      const derivation = note ? (JSON.parse(note) as TraceStep) : undefined;
      return {
        field: `${section.code}|${name}`,
        span,
        text: raw,
        value,
        style: styleOf(field),
        definedAt: originOfValue(field).place,
        derivation,
      };
    }),
  };
}
