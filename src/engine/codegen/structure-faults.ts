// The messages for a file whose records do not come in the order of its layout.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import { PREDICATE } from '../../base/values/extensions';
import { damagedTag } from '../../formats/segments/tag';
import type { Node, Section } from '../../language/layout/layout';
import { startersOf, type Successors } from '../grammar';
import { skipperAfter } from '../plan/skipping';
import { holds, lineage, repeats, type Item } from '../plan/tree';
import type { Instance } from './instance';

function describeSection(section: Section): string {
  const marks = section.fields.flatMap(({ model }) =>
    model.identifier === undefined ? [] : [quoted(model.identifier)],
  );
  if (marks.length > 0) return `${section.code} (${marks.join(', ')})`;
  const { when } = section.model;
  return when === undefined
    ? section.code
    : `${section.code} (${when.startsWith(PREDICATE) ? 'by its condition' : `when ${when}`})`;
}

function either(choices: string[]): string {
  const shown = [...new Set(choices)];
  if (shown.length > 8) return `${shown.slice(0, 8).join(', ')} or ${shown.length - 8} more`;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join('');
}

function expectation(after: Section | undefined, { candidates, required }: Successors): string {
  const choices = [
    ...candidates.map(({ section }) => describeSection(section)),
    ...(required ? [] : ['the end of the file']),
  ];
  return `${after ? `after ${after.code} comes` : 'the file starts with'} ${either(choices)}`;
}

function nameOf(node: Node): string {
  return node.kind === 'section'
    ? describeSection(node)
    : `${node.code}, which starts with ${either(startersOf(node).map(describeSection))},`;
}

export function missingAtEnd(instance: Instance, required: Node, after: Section | undefined): Fault {
  if (!after && instance.machine.slots.count(instance.reader.number) === 0) {
    return new Fault('empty-file', `the file is empty, but must hold ${nameOf(required).replace(/,$/, '')}`, {
      hint: 'check that the file was sent whole',
    });
  }
  return new Fault(
    'missing-section',
    `${nameOf(required)} is missing: the file ends${after ? ` after ${after.code}` : ''}`,
    {
      hint: phrase`the file may be cut off; if it can do without ${required.code}, set ${{ min: 0 }} on it`,
    },
  );
}

export function tooFew(node: Node, count: number): Fault {
  const within = node.parent?.parent ? `this ${node.parent.code}` : 'the file';
  return new Fault('missing-section', `${within} has ${count} of ${node.code}, but needs at least ${node.min}`, {
    hint: `add what is missing, or lower the min of ${node.code}`,
  });
}

export function tooMany(node: Node): Fault {
  const within = node.parent?.parent ? `one ${node.parent.code}` : 'the file';
  const hint = repeats(node)
    ? `raise the max of ${node.code}, if more are allowed`
    : phrase`if ${node.code} may repeat, set ${{ isdetail: true }} on it`;
  return new Fault('too-many-records', `one ${node.code} too many: ${within} may hold at most ${node.max}`, { hint });
}

function exhausted(instance: Instance, { candidates }: Successors, section?: Section): Node | undefined {
  const isFull = (via: Node): boolean =>
    repeats(via) && via.max !== Infinity && instance.machine.slots.count(instance.occurrences(via)) >= via.max;
  return candidates.find((candidate) => (!section || candidate.section === section) && isFull(candidate.via))?.via;
}

export function unknownRecord(instance: Instance, after: Section | undefined, successors: Successors): Fault {
  const { plan, reader } = instance;
  const tag = skipperAfter(plan.input, after) && damagedTag(plan.input, reader);
  if (tag !== undefined) {
    return new Fault('unknown-record', `${quoted(tag)} is no tag, so it is not known what this segment is`, {
      hint: 'a tag has only capitals and digits: have the sender correct it, or the value before it if that holds the terminator',
    });
  }
  const full = successors.candidates.length === 1 ? exhausted(instance, successors) : undefined;
  if (full ?? (after && successors.candidates.length === 0 && instance.plan.input.sections.length === 1))
    return tooMany(full ?? after!);
  return new Fault('unknown-record', `this record fits no section: ${expectation(after, successors)}`, {
    hint: phrase`correct or remove the record, or add a section for records of its kind; if such records don't matter, set ${{ unknown: 'skip' }} on ${INPUT}`,
  });
}

export function misplaced(
  instance: Instance,
  section: Section,
  after: Section | undefined,
  successors: Successors,
): Fault {
  const full = exhausted(instance, successors, section);
  if (full) return tooMany(full);
  const { required } = successors;
  const startsAnother = (item: Item): boolean => repeats(item) && startersOf(item as Node).includes(section);
  const endsGroup = required && lineage(required).slice(1).some(startsAnother);
  if (section === after && !endsGroup && !successors.candidates.some((next) => next.section === section))
    return tooMany(section);
  if (
    required &&
    (endsGroup ||
      (section.index > Math.max(...startersOf(required).map(({ index }) => index)) && !holds(required, section)))
  ) {
    return new Fault('missing-section', `${nameOf(required)} is missing before this ${section.code} record`, {
      hint: phrase`${expectation(after, successors)}; if ${required.code} may be left out, set ${{ min: 0 }} on it`,
    });
  }
  return new Fault(
    'unexpected-record',
    `this ${section.code} record is out of place: ${expectation(after, successors)}`,
    {
      hint: 'a record before it may be missing, or the records may be in the wrong order',
    },
  );
}
