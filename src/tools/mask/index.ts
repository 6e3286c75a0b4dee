// Replaces chosen fields of a real file, and leaves every other byte as it was. It needs no Node.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { SpillFile } from '../../base/storage/spill-file';
import type { Spool } from '../../base/storage/spool';
import { findEncoding } from '../../base/values/encoding';
import { sameCode } from '../../engine/collections';
import type { Outcome, Source } from '../../engine/execute/job';
import { rereadable } from '../../engine/execute/rereading';
import { Assumptions } from '../../engine/incremental';
import type { Plan } from '../../engine/plan/plan-types';
import { fieldsReadBy } from '../../engine/trace/sources';
import { formatOf } from '../../formats/format';
import { syntaxOf } from '../../formats/read/cut/syntax';
import { skipsRecords } from '../../formats/read/dialect';
import { openInput } from '../../formats/read/open-input';
import { recode } from '../../formats/read/open/recode';
import type { OpenInput } from '../../formats/read/reader';
import type { ByteSink } from '../../formats/write/writer';
import type { Field, Layout } from '../../language/layout/layout';
import { shapingFormulasOf } from '../sample/formulas';
import { bufferedWriter, spooled, verify, type Environment } from '../sample/verify';
import { copyEdited, dividerOf } from './edits';
import type { Counts } from './masker';
import { MaskingPass } from './pass';
import { Permutations, type KeyedHash } from './permutation';

export interface MaskOptions extends Environment {
  /** `section|Field`, or a code alone. */
  fields: string[];
  digest: KeyedHash;
}

export interface MaskOutcome {
  records: number;
  /** In a layout with `skipwhen` or `unknown`: the lines that are no records, and are copied as they stand. */
  skipped?: number;
  fields: ({ field: string } & Counts)[];
  /** Those of reading the input, and those that masking causes. What the layout failed to find has not been masked. */
  warnings: Diagnostic[];
}

// Which fields are masked.

function whyNot(plan: Plan, field: Field): string | undefined {
  const { model, derived, section, type, custom } = field;
  const behind = (): string[] =>
    fieldsReadBy(plan, plan.reading.fieldCells.get(field)?.map(({ formula }) => formula) ?? [], true).map(
      ({ label }) => label,
    );
  if (derived !== undefined) return `it is not in the file, but computed from ${behind().join(', ') || 'other fields'}`;
  if (model.control !== undefined) return 'it is a control, which is computed anew from the masked fields';
  if ((model.identifier ?? model.value) !== undefined) return 'it is the same in every record';
  if (field.path.at(-1) === '@xmlns') return 'it is a namespace, which says what the document is';
  if (type === 'Boolean') return 'it has only two values, so a mask would hide nothing';
  if (custom) return 'its type is not one that Flatwright knows';
  const counts = section.blocks.some(({ repeat }) => repeat.kind === 'field' && repeat.field === field);
  const shapes = counts || fieldsReadBy(plan, shapingFormulasOf(plan.reading), true).includes(field);
  return shapes ? 'it decides which section a record is, or which fields it has' : undefined;
}

/** A name is `section|Field`, or a code alone for that field in every section. */
function chooseFields(plan: Plan, names: string[]): Set<Field> {
  const fields = plan.input.sections.flatMap((section) => section.fields).filter(({ code }) => code !== undefined);
  const diagnostics: Diagnostic[] = [];
  const chosen = names.flatMap((name) => {
    const named = fields.filter(({ code, label }) => sameCode(code, name) || sameCode(label, name));
    const stored = named.filter(
      ({ derived, model }) => (derived ?? model.control ?? model.identifier ?? model.value) === undefined,
    );
    const wanted = stored.length > 0 ? stored : named;
    if (named.length === 0) {
      const hint = suggest(name, [...new Set(fields.map(({ code, label }) => (name.includes('|') ? label : code!)))]);
      diagnostics.push({
        severity: 'error',
        code: 'unknown-field',
        message: `there is no field ${quoted(name)}`,
        hint,
      });
    }
    for (const field of wanted) {
      const reason = whyNot(plan, field);
      const where = { field: field.label, place: field.model.place };
      if (reason)
        diagnostics.push({
          severity: 'error',
          code: 'not-maskable',
          message: `it cannot be masked: ${reason}`,
          ...where,
          hint: 'leave it out, or name only the sections meant, as in section|Field',
        });
    }
    return wanted;
  });
  if (diagnostics.length > 0) throw new TemplateError(diagnostics);
  return new Set(chosen);
}

async function* after(source: Source, count: number): AsyncGenerator<Uint8Array> {
  let left = count;
  for await (const chunk of source.open()) {
    yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** The reader of a recoded file sees UTF-8 that starts after the preamble, so that is where its edits count from. */
async function copyMasked(
  plan: Plan,
  source: Source,
  { dialect, preamble }: OpenInput,
  edits: SpillFile,
  spool: Spool,
): Promise<void> {
  const { input: layout, limits } = plan;
  const { write, flush } = bufferedWriter(spool);
  const ignored = [...(layout.model.ignore ?? '')].map(syntaxOf(layout, dialect, limits).encode);
  if (dialect.recoded) {
    const [encoding, decoder] = [findEncoding(dialect.encoding!), new TextDecoder('utf-8', { ignoreBOM: true })];
    write(preamble);
    const chunks = recode(after(source, preamble.length), encoding);
    await copyEdited(chunks, edits, dividerOf(layout, ignored, 0), (bytes) =>
      write(encoding.encode(decoder.decode(bytes, { stream: true }))),
    );
  } else await copyEdited(source.open(), edits, dividerOf(layout, ignored, layout.model.skipstart ?? 0), write);
  flush();
}

/** The warnings of the masked file that the real one does not give. */
function caused(after: Diagnostic[], before: Diagnostic[]): Diagnostic[] {
  const hint = 'also mask the other fields of the rule, or leave this one out, if the masked file must keep it';
  return after
    .filter(({ code, field }) => !before.some((known) => known.code === code && known.field === field))
    .map((each) => ({ ...each, message: `after masking, ${each.message}`, hint }));
}

function unreadRests({ sections }: Layout, counts: Outcome['sections']): Diagnostic[] {
  const open = sections.filter(({ model, index }) => model.rest === 'ignore' && counts[index]!.read > 0);
  if (open.length === 0) return [];
  const message = `what rest="ignore" passes over is copied with nothing masked, in ${open.map(({ code }) => code).join(', ')}`;
  const hint = 'if it holds anything private, add fields for it, and mask those too';
  return [{ severity: 'warning', code: 'lines-not-masked', message, hint }];
}

/** The input is verified first, and nothing is written until the masked file has been verified too. */
export async function writeMasked(
  plan: Plan,
  given: Source,
  write: ByteSink,
  options: MaskOptions,
): Promise<MaskOutcome> {
  const { input: layout, limits } = plan;
  const { storage, digest } = options;
  const rewriter = formatOf(layout).unpacking?.createRewriter?.(layout, { limits, storage, warn: () => undefined });
  if (!layout.format.hasPositions && !layout.format.hasDelimiters && !rewriter) {
    const message = `only fixed and delimited files, XML and nested JSON can be masked, and this layout is ${layout.format.title}`;
    throw new TemplateError([
      {
        severity: 'error',
        code: 'not-maskable',
        message,
        hint: 'convert the file to a delimited one, mask that, and convert it back',
      },
    ]);
  }
  const fields = chooseFields(plan, options.fields);
  const source = rereadable(given, storage);
  const { records, sections, warnings } = await verify(plan, source, options);
  const open = (): Promise<OpenInput> =>
    openInput(layout, { name: source.name, chunks: source.open() }, { limits, storage });
  const [lookahead, edits, input] = [new Assumptions(storage), new SpillFile(storage), await open()];
  const permutations = new Permutations(digest);
  const pass = new MaskingPass(
    { plan, name: source.name, fields, permutations, edits, rewriter },
    input.dialect,
    options,
  );
  for (let isFirst = true; lookahead.nextPass(); isFirst = false)
    await pass.run(isFirst ? input : await open(), lookahead);
  const spool = storage.createSpool();
  if (rewriter) for await (const chunk of rewriter.write(source.open())) spool.append(chunk);
  else await copyMasked(plan, source, input, edits, spool);
  const masked = spooled(source.name, spool, options);
  const outcome = await verify(plan, masked, options).catch((error: unknown) => {
    if (!(error instanceof DataError)) throw error;
    const hint = 'the input is valid, but a rule depends on the masked values: leave a field out, or try another key';
    throw new DataError(
      error.diagnostics.map((each) => ({
        ...each,
        code: 'not-maskable',
        message: `after masking, ${each.message}`,
        hint,
      })),
    );
  });
  const changed = sections.find(({ read }, index) => read !== outcome.sections[index]!.read);
  if (changed) {
    const message = `after masking, the file would have another number of ${changed.code} records`;
    const hint =
      'a masked value looks like the mark of another kind of record: leave its field out, or try another key';
    throw new DataError([{ severity: 'error', code: 'not-maskable', message, hint }]);
  }
  for await (const chunk of masked.open()) await write(chunk);
  return {
    records: records.read,
    ...(skipsRecords(layout) && { skipped: records.skipped }),
    fields: [...pass.masker.counts].map(([{ label }, counts]) => ({ field: label, ...counts })),
    warnings: [...warnings, ...caused(outcome.warnings, warnings), ...unreadRests(layout, sections)],
  };
}
