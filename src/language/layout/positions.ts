import type { Code } from '../../base/diagnostics/diagnostic';
import { limitFault } from '../../base/diagnostics/limits';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import type { Located } from '../template/model';
import type { Block, Field, Member, Section } from './layout';
import { readsByName, takesSpace, type Anchors } from './members';
import { arrangeOutput, markOverlaps, type Placed } from './overlaps';
import type { Resolution } from './resolution';

interface Placing {
  resolution: Resolution;
  anchors: Anchors;
}

/** Members that count from one base. */
interface Span {
  /** The base's position in the record, from 0; absent after a variable block. */
  origin: number | undefined;
  /** Where a member with no `start` goes. */
  next: number;
  placed: Placed[];
}

/**
 * A field's width from any two of `start`, `end` and `size`, or from its constant. `follows` is where it would start
 * by following the field before it, counted from 1, if that is the same in every record.
 */
function resolveSize(resolution: Resolution, field: Field, follows: number | undefined): number | undefined {
  const { model, label } = field;
  const { end, size } = model;
  const refuse = (property: string | undefined, code: Code, message: string, hint: Text): void =>
    resolution.error(model, property, code, `${label}: ${message}`, hint);

  const start = model.start ?? (size === undefined && resolution.fixed ? follows : undefined);
  if (size !== undefined && size < 1) {
    refuse('size', 'invalid-size', `size ${size} leaves no room`, 'give a size of at least 1');
    return 1;
  }
  if (start !== undefined && end !== undefined) {
    const span = end - start + 1;
    if (span < 1) {
      refuse(
        'end',
        'positions-disagree',
        `end ${end} is before start ${start}`,
        'positions count from 1, and end is the last one',
      );
    } else if (size !== undefined && size !== span) {
      const message = `start ${start} and end ${end} make ${span} positions, but size is ${size}`;
      refuse('size', 'positions-disagree', message, `set size to ${span}, or end to ${start + size - 1}`);
    }
    return span < 1 ? (size ?? 1) : span;
  }
  if (!resolution.fixed) return size;
  if (size !== undefined) {
    if (end !== undefined && follows !== undefined && follows + size - 1 !== end) {
      const message = `it follows the field before it at ${follows}, so size ${size} ends at ${follows + size - 1}, not at end ${end}`;
      const gap = end >= size ? phrase`, or add ${{ start: end - size + 1 }}` : '';
      refuse('end', 'positions-disagree', message, phrase`correct size or end${gap}`);
    }
    return size;
  }
  const constant = model.identifier ?? model.value;
  if (constant) return resolution.measure(constant);
  if (end === undefined)
    refuse(undefined, 'missing-size', 'a field of a fixed layout needs a size', 'add size, or start and end');
  return 1;
}

/** Gives every member of the section its offset and size, and the section its extent. */
export function placeMembers(resolution: Resolution, section: Section, anchors: Anchors): void {
  const { extent, variable, members } = placeAll({ resolution, anchors }, section.members, 0);
  // A delimiter, unlike a terminator, does not follow the last field.
  const unwritten =
    resolution.layout.model.terminator === undefined && members.some(takesSpace) ? resolution.separator : 0;
  Object.assign(section, { members, variable, extent: extent - unwritten });
  if (resolution.fixed) applySize(resolution, section);
  if (resolution.input && !readsByName(resolution)) checkRest(resolution, members, true);
  checkLength(resolution, section);
}

function placeAll(
  placing: Placing,
  given: Member[],
  origin: number | undefined,
): { members: Member[]; extent: number; variable: boolean } {
  const spans: Span[] = [{ origin, next: 0, placed: [] }];
  let previous: Member | undefined;
  // What follows a redefinition follows the longest of those that share the place.
  const resumes = new Map<Member, number>();
  for (const member of given) {
    const span = spans.at(-1)!;
    const { last } = member.redefines ?? {};
    if (last) resumes.set(last, Math.max(span.next, resumes.get(last) ?? 0));
    // The components of a value all stand where it does.
    const composite = member.components?.[0]!.composite;
    if (composite && composite === previous?.components?.[0]!.composite) span.next = previous.offset;
    if (takesSpace(member)) previous = member;
    const length = member.kind === 'field' ? placeField(placing, member, span) : placeBlock(placing, member, span);
    span.placed.push({ member, end: member.offset + length });
    span.next = Math.max(member.offset + length, resumes.get(member) ?? 0);
    if (length === Infinity) spans.push({ origin: undefined, next: 0, placed: [] });
  }
  const { resolution } = placing;
  const members = spans.flatMap(({ placed }) => {
    if (resolution.fixed && !resolution.input) return arrangeOutput(resolution, placed);
    if (resolution.fixed) markOverlaps(placed, resolution.separator);
    return placed.map(({ member }) => member);
  });
  const extent = spans.at(-1)!.placed.reduce((furthest, { end }) => Math.max(furthest, end), 0);
  return { members, extent, variable: spans.length > 1 };
}

/** Returns the room that the field takes. */
function placeField(placing: Placing, field: Field, span: Span): number {
  const { resolution } = placing;
  if (field.derived !== undefined) {
    field.offset = span.next;
    return 0;
  }
  field.offset = columnOffset(resolution, field, span) ?? offsetOf(placing, field, span);
  const follows = span.origin === undefined ? undefined : span.origin + field.offset + 1;
  if (field.block?.isMeasured) {
    field.size = field.model.size;
    return resolution.separator;
  }
  field.size = resolveSize(resolution, field, follows);
  if (!resolution.fixed) return 1;
  if (follows === undefined && field.model.start === undefined && field.model.end !== undefined) {
    refuseMoving(resolution, field.model, 'end', field.label);
  }
  return field.size! + resolution.separator;
}

function columnOffset(resolution: Resolution, { model, label, block }: Field, { origin }: Span): number | undefined {
  if (model.column === undefined || !resolution.input || !resolution.layout.format.hasColumns) return undefined;
  if (origin !== undefined && block === undefined) return model.column - 1 - origin;
  const message = `${label}: column cannot be given for a field that repeats or has a condition, or after a block whose length varies`;
  resolution.error(
    model,
    'column',
    'invalid-start',
    message,
    'remove column: the field then follows what is before it',
  );
  return undefined;
}

/** Returns the room that all repetitions take: `Infinity` if the data decides. */
function placeBlock(placing: Placing, block: Block, span: Span): number {
  block.offset = offsetOf(placing, block, span);
  if (block.components) {
    placeAll(placing, block.members, undefined);
    return 1;
  }
  const origin = span.origin === undefined ? undefined : span.origin + block.offset;
  const { members, extent, variable } = placeAll(placing, block.members, origin);
  const { repeat } = block;
  const count =
    repeat.kind === 'count' ? repeat.count : repeat.kind === 'field' && repeat.storedInFull ? repeat.max : undefined;
  const unknown = variable || block.isMeasured === true || block.when !== undefined || count === undefined;
  Object.assign(block, { members, extent, variable: unknown && takesSpace(block) });
  return block.variable ? Infinity : extent * (count ?? 0);
}

/** What gives the member's start: itself, its first member, or a dissolved block that it begins. */
function starter(anchors: Anchors, member: Member): (Located & { start?: number }) | undefined {
  if (member.model.start !== undefined) return member.model;
  const first = member.kind === 'block' ? member.members.find(takesSpace) : undefined;
  return (first && starter(anchors, first)) ?? anchors.get(member);
}

function offsetOf({ resolution, anchors }: Placing, member: Member, span: Span): number {
  const owner = resolution.fixed ? starter(anchors, member) : undefined;
  if (member.redefines) {
    const { of } = member.redefines;
    if (owner?.start === undefined && span.placed.some((placed) => placed.member === of)) return of.offset;
    const [cause, hint] = owner
      ? ['it has a start too', 'remove one of them']
      : ['a length between them varies', phrase`give that repeat ${{ stored: 'all' }}`];
    resolution.error(
      member.model,
      'redefines',
      'invalid-start',
      `${member.label} cannot redefine ${of.label}: ${cause}`,
      hint,
    );
  }
  if (owner?.start === undefined) return span.next;
  if (span.origin === undefined) {
    // A block's first field reports its own start.
    const reportedInside =
      member.kind === 'block' && (member.single || (owner !== member.model && owner !== anchors.get(member)));
    if (!reportedInside) refuseMoving(resolution, owner, 'start', member.label);
    return span.next;
  }
  if (owner.start > span.origin) return owner.start - 1 - span.origin;
  const message = `${member.label}: start ${owner.start} is before position ${span.origin + 1}, where its ${member.block ? 'block' : 'record'} starts`;
  const hint =
    'start counts from 1 at the beginning of the record; in a repeated block it is that of the first repetition';
  resolution.error(owner, 'start', 'invalid-start', message, hint);
  return span.next;
}

function refuseMoving(resolution: Resolution, owner: Located, property: string, label: string): void {
  const message = `${label}: ${property} cannot be fixed after a block whose length varies`;
  resolution.error(
    owner,
    property,
    'invalid-start',
    message,
    'give only size: the field then follows what is before it',
  );
}

function applySize(resolution: Resolution, section: Section): void {
  const { size } = section.model;
  if (size === undefined) return;
  for (const member of section.members) {
    if (member.kind === 'block' && member.variable) break;
    const end = member.offset + staticLength(resolution, member);
    if (end <= size) continue;
    const message = `${member.label} ends at position ${end}, past the section's size ${size}`;
    resolution.error(
      member.model,
      undefined,
      'past-section-size',
      message,
      `shorten or move it, or raise the size of ${section.code}`,
    );
    return;
  }
  if (section.variable) return;
  if (!resolution.input) section.gap = size - section.extent;
  section.extent = size;
}

function staticLength({ layout, separator }: Resolution, member: Member): number {
  if (!takesSpace(member)) return 0;
  const unwritten = layout.model.terminator === undefined ? separator : 0;
  if (member.kind === 'field') return member.size! + separator - unwritten;
  const { repeat } = member;
  return member.extent * (repeat.kind === 'count' ? repeat.count : (member.model.max ?? 1)) - unwritten;
}

/** `repeat="*"` reads to the end of the record, so nothing that takes space can come after it. */
function checkRest(resolution: Resolution, members: Member[], atEnd: boolean): void {
  const last = members.findLast(takesSpace);
  for (const member of members) {
    if (member.kind === 'field' || member.components) continue;
    const ends = atEnd && member === last;
    if (member.repeat.kind === 'rest' && !ends) {
      const cause = takesSpace(member) ? 'so it must come last' : 'but nothing in it takes space';
      const message = phrase`${member.label}: ${{ repeat: '*' }} runs to the end of the record, ${cause}`;
      resolution.error(
        member.model,
        'repeat',
        'invalid-repeat',
        message,
        'give a count, or the code of an earlier field that holds it',
      );
    }
    checkRest(resolution, member.members, ends && member.repeat.kind === 'once');
  }
}

function checkLength(resolution: Resolution, section: Section): void {
  const { limits } = resolution.context;
  const limit = resolution.fixed ? 'recordLength' : 'fieldsPerRecord';
  const length = section.blocks
    .filter(({ components }) => !components)
    .reduce((most, block) => Math.max(most, block.offset + block.extent), section.extent);
  if (length <= limits[limit]) return;
  const fault = limitFault(
    limits,
    limit,
    `a record of ${section.code} has ${length} ${resolution.fixed ? 'positions' : 'values'}`,
  );
  resolution.error(section.model, 'size', fault.code, fault.message, fault.details.hint);
}
