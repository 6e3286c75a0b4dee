// Finds records that pair by key but stand in different groups, such as an entry in another batch. Two occurrences of a
// group are the same if their anchors pair: the header, or in a group that has none, the trailer.
import { takeNumbers, withNumbers } from '../../base/storage/bytes';
import type { Storage } from '../../base/storage/spool';
import { lineage, repeats, unitOf } from '../../engine/plan/tree';
import type { Group, Layout, Section } from '../../language/layout/layout';
import { SortKey } from '../../vm/sort/sort-key';
import { Sorter } from '../../vm/sort/sorter';
import type { ReadRecord, ReadRecords } from './record';

const SORT_MEMORY = 16 * 1024 * 1024;

export interface Move {
  /** The record as it was. */
  record: ReadRecord;
  lineAfter: number;
  group: string;
  /** Which occurrence of the group holds it in each file, from 1. */
  from: number;
  to: number;
  /** Its fields differ too. */
  isChanged: boolean;
}

/** A record's number among those of its section, and that of the group which holds it. */
export type Ordinals = [own: number, group: number];

function anchorOf(layout: Layout, group: Group): Section | undefined {
  const once = layout.sections.filter((section) => unitOf(section) === group && !section.parent.model.choice);
  return once.find(({ min }) => min > 0) ?? once[0];
}

export class Moves {
  private readonly anchors: Set<Section | undefined>;
  /** For each section whose records can move: the nearest group around it, and that group's anchor. */
  private readonly homes = new Map<Section, { group: Group; anchor: Section }>();
  private readonly sorter: Sorter;
  private readonly key = new SortKey();

  constructor(layout: Layout, keyed: Section[], storage: Storage) {
    const anchors = new Map(layout.groups.filter(repeats).map((group) => [group, anchorOf(layout, group)]));
    this.anchors = new Set(anchors.values());
    this.sorter = new Sorter(storage, SORT_MEMORY);
    for (const section of layout.sections) {
      // Every group has its trailer, and equal ones pair by chance.
      if (section.min > 0 && !repeats(section) && !this.anchors.has(section) && !keyed.includes(section)) continue;
      const group = (lineage(section) as Group[]).find((each) => (anchors.get(each) ?? section) !== section);
      if (group) this.homes.set(section, { group, anchor: anchors.get(group)! });
    }
  }

  /** Numbers the records of one file, given in their order. */
  numbering(): (section: Section) => Ordinals {
    const counts = new Map<Section | undefined, number>();
    return (section) => {
      const anchor = this.homes.get(section)?.anchor;
      counts.set(section, (counts.get(section) ?? 0) + 1);
      return [
        counts.get(section)!,
        (counts.get(anchor) ?? 0) + Number(anchor !== undefined && anchor.index > section.index),
      ];
    };
  }

  addPair(record: ReadRecord, lineAfter: number, before: Ordinals, after: Ordinals, isChanged: boolean): void {
    const { section } = record;
    const anchor = this.homes.get(section)?.anchor;
    if (this.anchors.has(section))
      this.add(section, before[0], 0, withNumbers([section.index, before[0], after[0], 0, 0]));
    if (anchor) {
      const numbers = [anchor.index, before[1], after[1], lineAfter, Number(isChanged)];
      this.add(anchor, before[1], record.line, withNumbers(numbers, record.packed));
    }
  }

  /** Each pair of anchors comes out of the sorter just before the records that its group held. It yields for each, so that the caller can pace it. */
  *found(records: ReadRecords): Generator<Move | undefined> {
    let paired = '';
    this.sorter.finish();
    for (let entry; (entry = this.sorter.next());) {
      const [[anchor, from, to, lineAfter, isChanged], packed] = takeNumbers(entry, 5);
      const pair = `${anchor} ${from} ${to}`;
      if (packed.length === 0) paired = pair;
      const record = pair === paired ? undefined : records.open(new Uint8Array(packed));
      const group = record && this.homes.get(record.section)!.group.code;
      yield (
        record && { record, lineAfter: lineAfter!, group: group!, from: from!, to: to!, isChanged: isChanged === 1 }
      );
    }
  }

  private add(anchor: Section, occurrence: number, line: number, payload: Uint8Array): void {
    this.key.reset();
    for (const count of [anchor.index, occurrence, line]) this.key.addCount(count);
    this.sorter.add(this.key.bytes(), payload);
  }
}
