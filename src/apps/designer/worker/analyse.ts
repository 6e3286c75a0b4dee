// Checks a template and runs it on the start of the sample. It makes what it can of a template that has mistakes.
import type { Code, Diagnostic, Place } from '../../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../../base/diagnostics/errors';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import { createMemoryStorage } from '../../../base/storage/memory-storage';
import type { Encoding } from '../../../base/values/encoding';
import { NO_EXTENSIONS as extensions } from '../../../base/values/extensions';
import { execute } from '../../../engine/execute/execute';
import type { Observer } from '../../../engine/observer';
import { defersRecords } from '../../../engine/plan/output-tree';
import { createPlan, type Plan } from '../../../engine/plan/plan';
import type { Join, OutputPlan } from '../../../engine/plan/plan-types';
import { watchReads } from '../../../engine/trace/watched-reader';
import { watchWrites, type FieldMark } from '../../../engine/trace/written-records';
import { FORMATS } from '../../../formats';
import { decodeLeniently } from '../../../formats/read/charset';
import { columnOf, type Dialect } from '../../../formats/read/dialect';
import { createCharset } from '../../../formats/write/charset';
import { formatNamed } from '../../../language/layout/format';
import type { Loaded } from '../../../language/template/load';
import type { LayoutModel, TemplateModel } from '../../../language/template/model';
import { documentStart, needsRest } from '../../../tools/init/document-start';
import { sourceOf, type Sample } from '../../../tools/init/sample';
import { findLosses } from '../../../tools/losses';
import type { TemplateAnalysis, InputRecord, TemplateOutline, OutlineProblem, OutputRecord } from '../outline';
import { describePlan, type Locate } from './describe';
import { diagnosticsOf } from './failure';
import { sourcesFor } from './further-input';
import { treeOf } from './tree';

export interface Values {
  parameters: Record<string, string>;
  now: string;
  /** Those of the further inputs, by code. */
  files?: Record<string, File>;
}

const PREVIEWED_RECORDS = 1000;
const PREVIEWED_BYTES = 256 * 1024;
const AT_THE_BREAK: Code[] = ['missing-section', 'record-cut-short', 'unclosed-qualifier', 'invalid-json'];

// Watches a run, to learn which section took each record and which field wrote each byte.

/** A repeat can make far more records than were read. */
const MOST_WRITTEN = 20_000;

class Trace implements Observer {
  records: InputRecord[] = [];
  dialect: Dialect = {};
  private written: OutputRecord[][] = [];
  private encodings: Encoding[] = [];
  private flush = (): void => undefined;
  /** The index of the record that was accepted last, where that tells what is being written for. */
  private latest: number | undefined;
  private readonly writes = watchWrites({
    omitsValues: true,
    onRecord: ({ output, bytes, section, marks }) => this.add(output, bytes, section.index, marks),
    onText: (output, bytes) => this.add(output, bytes, undefined, []),
  });
  readonly outputRecord = this.writes.outputRecord;

  /** A run that fails leaves some of them in the writers. */
  get outputs(): OutputRecord[][] {
    this.flush();
    return this.written;
  }

  attach: NonNullable<Observer['attach']> = (instance) => {
    const isInStep = !defersRecords(instance.plan);
    this.writes.attach(instance);
    this.dialect = instance.dialect;
    this.encodings = instance.plan.outputs.map(({ layout }) => createCharset(layout).encoding);
    this.written = instance.writers.map(() => []);
    this.flush = () => instance.writers.forEach((writer) => writer.take());
    this.records = watchReads(instance, (index) => {
      this.flush();
      if (isInStep) this.latest = index;
    });
  };

  private add({ index }: OutputPlan, bytes: Uint8Array, section: number | undefined, marks: FieldMark[]): void {
    if (bytes.length === 0 || this.written[index]!.length >= MOST_WRITTEN) return;
    const encoding = this.encodings[index];
    const [fields, ends] = [marks.map(([field]) => field), marks.map(([, , , end]) => end)];
    if (bytes.length > (ends.at(-1) ?? 0)) [fields[marks.length], ends[marks.length]] = [-1, bytes.length];
    const whole = decodeLeniently(encoding, bytes);
    const pieces = ends.map((to, at) => {
      const from = ends[at - 1] ?? 0;
      return whole.length === bytes.length
        ? whole.slice(from, to)
        : decodeLeniently(encoding, bytes.subarray(from, to));
    });
    this.written[index]!.push({ section, pieces, fields, after: this.latest });
  }
}

// An indented document is shown by its lines, of which a record has several.

function inLines(records: OutputRecord[]): OutputRecord[] {
  const lines: OutputRecord[] = [];
  let line: OutputRecord | undefined;
  for (const record of records) {
    let hasLine = false;
    record.pieces.forEach((piece, index) => {
      piece.split(/\r\n?|\n/).forEach((text, position) => {
        if (position > 0) line = undefined;
        if (text === '') return;
        if (!line) {
          lines.push((line = { ...record, pieces: [], fields: [], isContinued: hasLine }));
          hasLine = true;
        }
        line.pieces.push(text);
        // What ends the line of the record before, such as a comma, belongs to no field of that one.
        line.fields.push(hasLine ? record.fields[index]! : -1);
      });
    });
  }
  return lines;
}

/** The start of a sample, up to a line end if there is one. A few records more are not worth losing the trailer for. */
export function previewed(sample: Sample): Sample {
  const { name, bytes, complete } = sample;
  const ends: number[] = [];
  for (let at = 0; ends.length <= 1.1 * PREVIEWED_RECORDS && (at = bytes.indexOf(0x0a, at) + 1) > 0;) ends.push(at);
  const isMany = ends.length > 1.1 * PREVIEWED_RECORDS;
  if (complete && !isMany && (ends.length > 1 || bytes.length <= PREVIEWED_BYTES)) return sample;
  const end = isMany ? ends[PREVIEWED_RECORDS - 1]! : ends.length > 1 ? ends.at(-1)! : PREVIEWED_BYTES;
  // In UTF-16 a line end has a second byte.
  return { name, bytes: bytes.subarray(0, end + (end % 2 === 1 && bytes[end] === 0 ? 1 : 0)), complete: false };
}

export function locatorOf(file: string, xml: string): Locate {
  const lines = xml.split('\n');
  let total = 0;
  const starts = lines.map((line) => (total += line.length + 1) - line.length - 1);
  return (place: Place | undefined) => {
    const line = place?.file === file ? lines[place.line - 1] : undefined;
    if (line === undefined) return undefined;
    const before = (place!.column ?? 1) - 1;
    return (
      starts[place!.line - 1]! + (/[\ud800-\udfff]/.test(line) ? [...line].slice(0, before).join('').length : before)
    );
  };
}

function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

/** The cells of a workbook are shown as delimited text. */
function shown(model: TemplateModel): TemplateModel {
  const asText = (layout: LayoutModel): LayoutModel =>
    formatNamed(FORMATS, layout.format).isText ? layout : { ...layout, format: 'delimited', sheet: undefined };
  return { ...model, outputs: model.outputs.map(asText) };
}

function omittedInput({ code, side }: Join): Diagnostic {
  const message = `the input ${code} has no file, so all joined fields are empty here`;
  const hint = 'choose one above the result';
  return { severity: 'warning', code: 'input-omitted', message, place: side.layout.model.place, hint };
}

async function run(plan: Plan, sample: Sample, values: Values): Promise<{ trace: Trace; found: Diagnostic[] }> {
  const trace = new Trace();
  const inputs = sourcesFor(plan, values.files);
  const lacking = plan.reading.joins.filter(({ code }) => !(code in inputs));
  let found: Diagnostic[];
  try {
    const outcome = await execute(
      { ...plan, observer: trace },
      {
        ...values,
        source: sourceOf(sample.name, sample.bytes),
        storage: createMemoryStorage(),
        inputs: lacking.length > 0 ? 'omitted' : inputs,
        maxFaults: 200,
        openOutput: () => ({ write: () => undefined, end: () => undefined }),
      },
    );
    found = [...outcome.warnings, ...lacking.map(omittedInput)];
  } catch (error) {
    found = diagnosticsOf(error);
    if (!(error instanceof FlatwrightError)) return { trace, found };
  }
  if (sample.complete) return { trace, found };
  // The start of a file lacks the trailers, and its last record may be cut or be taken for one.
  // A document was closed after its last whole detail, so only its totals are off.
  if (plan.input.format.isTree) return { trace, found: found.filter((each) => !needsRest(each)) };
  const last = trace.records.at(-1)?.line ?? Infinity;
  const isAtBreak = ({ code, place }: Diagnostic): boolean =>
    place?.file === sample.name && (place.line >= last || (AT_THE_BREAK.includes(code) && place.line >= last - 1));
  return { trace, found: found.filter((each) => !isAtBreak(each)) };
}

/** NUL in a value that is written as text is nearly always binary data that was read as text. */
function binaryAsText({ outputs }: Plan, trace: Trace): Diagnostic[] {
  return outputs.flatMap(({ layout, index }) =>
    (layout.format.hasPositions ? [] : (trace.outputs[index] ?? [])).flatMap(({ section, pieces, fields }) =>
      pieces.flatMap((piece, at): Diagnostic[] => {
        const field = /\0|\\u0000/.test(piece) ? layout.sections[section ?? -1]?.fields[fields[at]!] : undefined;
        if (!field) return [];
        const hint = 'its source may be a packed or binary number, or share its place with another field';
        return [
          {
            severity: 'warning',
            code: 'nul-in-text',
            field: field.label,
            place: field.model.place,
            message: 'NUL bytes are written here',
            hint,
          },
        ];
      }),
    ),
  );
}

/** For a file that the layout cannot even cut into records. */
function plainLines({ bytes }: Sample): InputRecord[] {
  const lines = decodeLeniently(undefined, bytes).split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines.map((text, index) => ({ line: index + 1, number: index + 1, section: undefined, text }));
}

/** With headings, the file decides which column a field reads. */
function placeColumns({ input }: TemplateOutline, plan: Plan, { dialect }: Trace): void {
  if (!dialect.headings) return;
  for (const section of plan.input.sections) {
    section.fields.forEach((field, index) => {
      const { column } = columnOf(dialect, field);
      if (field.block || field.derived !== undefined) return;
      input.sections[section.index]!.fields[index]!.spans = column >= 0 ? [{ start: column, length: 1 }] : [];
    });
  }
}

export async function analyse(
  template: { file: string; xml: string; loaded: Loaded },
  given: Sample | undefined,
  values: Values,
): Promise<TemplateAnalysis> {
  const { model, diagnostics: loading } = template.loaded;
  const locate = locatorOf(template.file, template.xml);
  const planned = model && createPlan(model, { limits, extensions });
  const mistakes = [...loading, ...(planned?.diagnostics ?? [])];
  const isValid = planned !== undefined && !mistakes.some(isError);
  if (isValid) mistakes.push(...findLosses(planned.plan));
  const outline = planned && describePlan(planned.plan, locate);
  const document = planned && given && (await documentStart(planned.plan.input, given, limits));
  const sample = given && { ...given, bytes: document?.closed ?? given.bytes };
  let traced: Awaited<ReturnType<typeof run>> | undefined;
  if (model && sample) {
    const isShownAsItIs = isValid && planned.plan.outputs.every(({ layout }) => layout.format.isText);
    const { plan, diagnostics } = isShownAsItIs
      ? planned
      : createPlan(isValid ? shown(model) : { ...model, outputs: [] }, { limits, extensions });
    if (!diagnostics.some(isError)) traced = await run(plan, sample, values);
    if (traced?.found.some(({ code }) => code === 'missing-parameter')) {
      // The input can still be shown.
      const parameters = model.parameters.map((parameter) => ({ default: '', ...parameter }));
      const reading = createPlan({ ...model, parameters, outputs: [] }, { limits, extensions }).plan;
      traced.trace = (await run(reading, sample, values)).trace;
    }
    traced?.found.push(...binaryAsText(plan, traced.trace));
    if (traced) placeColumns(outline!, plan, traced.trace);
  }
  const records = traced?.trace.records.length ? traced.trace.records : sample ? plainLines(sample) : [];
  const isIndented = (index: number): boolean => (planned?.plan.outputs[index]?.layout.model.indent ?? 0) > 0;
  const seen = new Set<string>();
  const problems = [...mistakes, ...(traced?.found ?? [])].flatMap((diagnostic): OutlineProblem[] => {
    const { place, definedAt, record, field, message } = diagnostic;
    const identity = JSON.stringify([place, field, message]);
    if (seen.has(identity) || diagnostic.severity === 'note') return [];
    seen.add(identity);
    const isInData = place !== undefined && place.file === sample?.name;
    const row = isInData
      ? records.findIndex(({ line, number }) => (record ? number === record : line === place.line))
      : -1;
    const otherRows = (diagnostic.examples ?? []).map((example) =>
      records.findIndex(({ line }) => line === example.place.line),
    );
    return [{ ...diagnostic, at: locate(place) ?? locate(definedAt), row: row < 0 ? undefined : row, otherRows }];
  });
  return {
    outline,
    problems: problems.sort((first, second) => Number(isError(second)) - Number(isError(first))),
    isValid,
    isRead: traced !== undefined,
    records: records.slice(0, 5 * PREVIEWED_RECORDS),
    tree: document?.elements.length ? treeOf(document.elements, records) : undefined,
    outputs: isValid
      ? traced?.trace.outputs.map((written, index) => (isIndented(index) ? inLines(written) : written))
      : undefined,
    isPartial: sample?.complete === false || records.length > 5 * PREVIEWED_RECORDS,
  };
}
