// Makes up a valid file for a plan's input. It needs no Node.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Spool } from '../../base/storage/spool';
import { Assumptions, RecordFault, RecordWriter } from '../../engine/incremental';
import type { Plan } from '../../engine/plan/plan-types';
import { repeats } from '../../engine/plan/tree';
import { fileEncoding } from '../../formats/write/charset';
import { createFinisher } from '../../formats/write/finisher';
import type { ByteSink } from '../../formats/write/writer';
import type { Group, Section } from '../../language/layout/layout';
import type { MemberModel, NodeModel, TemplateModel } from '../../language/template/model';
import { boundsFinder } from './budget';
import { SampleContext } from './context';
import { Random } from './random';
import { RecordGenerator } from './record-generator';
import { StructureGenerator } from './structure-generator';
import { bufferedWriter, spooled, verify, type Environment } from './verify';

export interface SampleOptions extends Environment {
  seed: string;
  /** The records wanted in the parts that repeat. Groups that are open by then are completed. */
  records: number;
  /** Whether to include values at the edges of what fields can hold. */
  boundaries: boolean;
}

/** A choice in a header can make a later rule impossible, so the whole file is tried anew, more plainly each time. */
const ATTEMPTS = 24;

interface Attempt {
  number: number;
  context: SampleContext;
  options: SampleOptions;
  spool: Spool;
}

async function writePass({ number, context, options, spool }: Attempt, lookahead: Assumptions): Promise<void> {
  const { layout, plan, executor } = context;
  const { skip = 0, skipstart = 0, skipend = 0, block = 1, bom } = layout.model;
  const seed = `${options.seed} ${number}`;
  const room = boundsFinder(plan, options.records, options.boundaries && number < ATTEMPTS / 2, number >> 1);
  const generator = new RecordGenerator(context, seed, room);
  const structure = new StructureGenerator(generator, new Random(seed), options.records);
  const { write, flush } = bufferedWriter(spool);
  const finisher = createFinisher(layout, write);
  const writer = new RecordWriter({ ...layout, model: { ...layout.model, bom: bom && skip === 0 } }, plan.limits);
  const blanks = (count: number): Uint8Array => new Uint8Array(count).fill(fileEncoding(layout).ebcdic ? 0x40 : 0x20);

  executor.start(1, lookahead);
  spool.clear();
  write(blanks(skipstart));
  for (let line = 0; line < skip; line++)
    await finisher.push(writer.run('title', (each, code) => each.emitRemarks(code, 'Sample')));
  await finisher.push(writer.run('start', (each, code) => each.emitStartFile(code)));
  let last: Section | undefined;
  const endGroups = async (kept: Group): Promise<void> => {
    for (let group = last?.parent ?? kept; group !== kept; group = group.parent!)
      await finisher.push(writer.run(group, (each, code) => each.emitEndGroup(code, group)));
  };
  for (const { arrangement, record, candidate } of structure.records()) {
    await endGroups(candidate.via.parent!);
    last = candidate.section;
    await finisher.push(writer.write(arrangement, record));
    await options.pace?.();
  }
  await endGroups(layout.root);
  executor.end();
  const isEmpty = structure.made === 0 && options.records > 0 && [...layout.sections, ...layout.groups].some(repeats);
  if (isEmpty && generator.lastFault) throw generator.lastFault;
  for (let count = executor.position; count % block !== 0; count++)
    await finisher.push(writer.run('filler', (each, code) => each.emitFiller(code)));
  await finisher.push(writer.run('end', (each, code) => each.emitEndFile(code)));
  await finisher.end();
  write(blanks(skipend));
  flush();
}

function failure(error: Fault | DataError): TemplateError {
  const cause: Partial<Diagnostic> =
    error instanceof DataError
      ? { ...error.diagnostics[0], place: error.diagnostics[0]!.definedAt }
      : { message: error.message, ...(error instanceof RecordFault && error.where) };
  const hint =
    'see that the rule can be met with this many records; a pattern or values on its fields helps. Or mask a real file';
  const { field, place, message } = cause;
  return new TemplateError([
    { severity: 'error', code: 'no-sample', field, place, message: `no valid file could be made: ${message}`, hint },
  ]);
}

/** Nothing is written until the engine has read the whole file without a fault. It returns the number of records. */
export async function writeSample(plan: Plan, write: ByteSink, options: SampleOptions): Promise<number> {
  const shared = {
    context: new SampleContext(plan, options),
    options,
    spool: options.storage.createSpool(),
  };
  const source = spooled('sample', shared.spool, options);
  let first: Fault | DataError | undefined;
  for (let number = 0; number < ATTEMPTS; number++) {
    let count: number;
    try {
      const lookahead = new Assumptions(options.storage);
      while (lookahead.nextPass()) await writePass({ ...shared, number }, lookahead);
      count = (await verify(plan, source, options)).records.read;
    } catch (error) {
      if (!(error instanceof Fault || error instanceof DataError)) throw error;
      first ??= error;
      continue;
    }
    for await (const chunk of source.open()) await write(chunk);
    return count;
  }
  throw failure(first!);
}

// A plan drops the derived fields that its outputs do not use, unless they have a check. A sample should also be valid
// for the layout alone, which computes them all, so each gets the check that refuses nothing: an empty pattern.

function keptMember(member: MemberModel): MemberModel {
  if (member.kind === 'fields') return { ...member, members: member.members.map(keptMember) };
  return member.formula === undefined ? member : { pattern: '', ...member };
}

function keptNode(node: NodeModel): NodeModel {
  if (node.kind === 'group') return { ...node, children: node.children.map(keptNode) };
  return { ...node, members: node.members.map(keptMember) };
}

export function keepDerived(model: TemplateModel): TemplateModel {
  return { ...model, input: { ...model.input, children: model.input.children.map(keptNode) } };
}
