// One record, with a choice among its redefinitions, as a section.
import { Fault } from '../../../base/diagnostics/fault';
import type { FieldModel, MemberModel, Repeatable, SectionModel } from '../../template/model';
import { listed, type ImportContext } from '../context';
import {
  endOf,
  findItems,
  itemsIn,
  lineageOf,
  nameOf,
  isNamed,
  type Condition,
  type CopybookItem,
  type CopybookReference,
} from './item';
import { boundaryOf } from './measure';

export interface BuiltSection {
  section: SectionModel;
  /** The fields that occur once, at a fixed place. */
  fields: Map<CopybookItem, FieldModel>;
}

const FULL_HINT = 'if the table always takes its full room, pass --stored all';

/** The nearest group that none of its namesakes is in. */
function qualified(item: CopybookItem, namesakes: CopybookItem[]): string {
  const others = namesakes.filter((other) => other !== item).flatMap((other) => lineageOf(other).slice(1));
  const groups = lineageOf(item)
    .slice(1)
    .filter(({ name }) => name !== undefined);
  const group = groups.find(({ name }) => !others.some((other) => isNamed(other, name!)));
  return group ? `${item.name}-OF-${group.name}` : item.name!;
}

/** The names as written. One that a section has twice is qualified as COBOL would: ADDRESS-OF-PERSON. */
function codesOf(items: CopybookItem[]): Map<CopybookItem, string> {
  const byName = new Map<string, CopybookItem[]>();
  for (const item of items.filter(({ name }) => name !== undefined)) {
    const key = item.name!.toUpperCase();
    byName.set(key, [...(byName.get(key) ?? []), item]);
  }
  const codes = new Map<CopybookItem, string>();
  const taken = new Set([...byName].filter(([, namesakes]) => namesakes.length === 1).map(([name]) => name));
  const give = (item: CopybookItem, wanted: string): void => {
    let code = wanted;
    for (let number = 2; taken.has(code.toUpperCase()); number++) code = `${wanted}-${number}`;
    taken.add(code.toUpperCase());
    codes.set(item, code);
  };
  for (const item of items) {
    const namesakes = byName.get(item.name?.toUpperCase() ?? '');
    if (namesakes?.length === 1) codes.set(item, item.name!);
    else if (namesakes) give(item, qualified(item, namesakes));
    // What repeats needs a code, by which its fields are reached.
    else if (item.occurs && itemsIn(item).some(({ name }) => name !== undefined)) give(item, 'FILLER');
  }
  return codes;
}

function spelt(values: Condition['values']): string {
  return values.map(({ from, to }) => (to ? `${from.written} to ${to.written}` : from.written)).join(', ');
}

/** A VALUE is only what a program starts with, and level 88s need not list every value, so neither is a check. */
function remarksOf({ values, conditions }: CopybookItem): { remarks?: string } {
  const initial = values.filter(({ from }) => !/^(ZERO|SPACE)/i.test(from.written));
  const remarks = conditions.map(({ name, values: marks }) => `${name}: ${spelt(marks)}`);
  if (initial.length > 0) remarks.unshift(`initially ${spelt(initial)}`);
  return remarks.length > 0 ? { remarks: remarks.join('; ') } : {};
}

class SectionBuilder {
  readonly fields = new Map<CopybookItem, FieldModel>();
  private readonly items: CopybookItem[];
  private readonly codes: Map<CopybookItem, string>;
  /** The first table whose length varies. What follows it has no fixed position. */
  private moving: CopybookItem | undefined;

  constructor(
    private readonly context: ImportContext,
    private readonly record: CopybookItem,
    private readonly chosen: CopybookItem[],
  ) {
    const isSimple = record.field !== undefined || record.occurs !== undefined;
    this.items = this.keptIn(record).slice(isSimple ? 0 : 1);
    this.codes = codesOf([...this.items, ...this.aliases()]);
  }

  build(): MemberModel[] {
    const { record, context, items, codes } = this;
    const members = items[0] === record ? [this.member(record, false, true)] : this.membersOf(record, false, true);
    const aliases = this.aliases().flatMap(
      (alias) => context.attempt(alias.place, () => this.alias(alias), `${nameOf(alias)}: `) ?? [],
    );
    const renamed = items.filter((item) => item.name !== undefined && codes.get(item) !== item.name);
    if (renamed.length > 0) {
      const message = `names that a record has twice became ${listed(renamed.map((item) => codes.get(item)!))}`;
      context.note('renamed', message, renamed[0]!.place);
    }
    return [...members, ...aliases];
  }

  private aliases(): CopybookItem[] {
    return this.context.options.redefines === false ? [] : this.record.aliases;
  }

  private keptOf(area: CopybookItem[]): CopybookItem[] {
    const wanted = area.filter((item) => this.chosen.includes(item));
    return wanted.length > 0 ? wanted : this.context.options.redefines === false ? [area[0]!] : area;
  }

  private keptIn(item: CopybookItem): CopybookItem[] {
    return [item, ...item.areas.flatMap((area) => this.keptOf(area)).flatMap((inner) => this.keptIn(inner))];
  }

  private start(offset: number): { start?: number } {
    return this.moving ? {} : { start: offset + 1 };
  }

  /** `full`: its tables take all their room. `last`: nothing follows it in the record. */
  private membersOf(group: CopybookItem, full: boolean, last: boolean): MemberModel[] {
    const members: MemberModel[] = [];
    let position = group.offset;
    const fillTo = (offset: number): void => {
      if (offset > position)
        members.push({ kind: 'field', ...this.start(position), size: offset - position, place: group.place });
      position = Math.max(position, offset);
    };
    for (const area of group.areas) {
      const kept = this.keptOf(area);
      const ends = last && area === group.areas.at(-1);
      fillTo(Math.min(...kept.map(({ offset }) => offset)));
      if (kept.length > 1) this.reportOverlap(kept);
      const shared = kept.length > 1 || (area.length > 1 && !ends);
      // After a table whose length varies, no start can say that they share a place.
      const redefines = this.moving && this.codes.get(kept[0]!);
      for (const item of kept) {
        const member = this.member(item, full || shared, ends);
        members.push(Object.assign(member, redefines && item !== kept[0] && { redefines }));
      }
      position = Math.max(...kept.map(endOf));
    }
    if (!last) fillTo(group.offset + group.size);
    return members;
  }

  private reportOverlap(kept: CopybookItem[]): void {
    const { context, moving } = this;
    const names = listed(kept.map(nameOf));
    const hint = 'keep one with --keep ITEM or --no-redefines, or make them sections with --by FIELD';
    if (moving && !this.codes.get(kept[0]!)) {
      context.error(
        'unsupported-clause',
        `${names} cannot share a place after ${nameOf(moving)}, whose length varies`,
        kept[1]!.place,
        `${hint}; ${FULL_HINT}`,
      );
    } else {
      context.note(
        'overlapping-fields',
        `${names} share a place, so they can be read but not written`,
        kept[1]!.place,
        hint,
      );
    }
  }

  private member(item: CopybookItem, full: boolean, last: boolean): MemberModel {
    const { context } = this;
    const code = this.codes.get(item);
    const repeat = context.attempt(item.place, () => this.repeatOf(item, full), `${nameOf(item)}: `);
    const common = { ...(code && { code }), place: item.place, ...repeat, ...remarksOf(item) };
    const start = this.start(item.offset);
    const member: MemberModel = item.field
      ? this.field(item, { kind: 'field', ...common, ...start })
      : { kind: 'fields', ...common, ...(repeat && start), members: this.membersOf(item, full, last && !repeat) };
    if (item.comment) context.comments.set(member, item.comment);
    if (repeat?.max !== undefined && !repeat.stored) this.moving ??= item;
    return member;
  }

  private field(item: CopybookItem, field: FieldModel): FieldModel {
    if (this.moving && boundaryOf(item) > 1) {
      const message = `${nameOf(item)}: SYNCHRONIZED is not supported after ${nameOf(this.moving)}, whose length varies`;
      this.context.error('unsupported-clause', message, item.place, FULL_HINT);
    }
    if (field.start !== undefined && !lineageOf(item).some(({ occurs }) => occurs)) this.fields.set(item, field);
    if (field.code !== undefined) return Object.assign(field, item.field);
    // A filler is passed over in reading, and its VALUE is what a program would write.
    const text = item.values[0]?.from.text;
    if (!text || item.field!.type || /^ZERO/i.test(item.values[0]!.from.written))
      return Object.assign(field, { size: item.size });
    delete field.remarks;
    return Object.assign(field, { size: item.size, default: text });
  }

  private find(reference: CopybookReference, among: CopybookItem[], what: string): CopybookItem {
    const [found, other] = findItems(among, reference);
    if (found && !other) return found;
    const name = reference.join(' OF ');
    if (other)
      throw new Fault('invalid-copybook', `more than one item is named ${name}`, {
        hint: `say which: ${name} OF its group`,
      });
    throw new Fault('invalid-copybook', `${name} is not ${what}`);
  }

  private repeatOf(item: CopybookItem, full: boolean): Repeatable | undefined {
    if (!item.occurs) return undefined;
    const { max, dependingOn } = item.occurs;
    if (!dependingOn) return { repeat: String(max) };
    const earlier = this.items.slice(0, this.items.indexOf(item)).filter(({ field }) => field?.type === 'Numeric');
    const count = this.find(
      dependingOn,
      earlier,
      'a number that stands before it in this record, so it cannot give its count',
    );
    return {
      repeat: this.codes.get(count),
      max,
      ...((full || this.context.options.stored === 'all') && { stored: 'all' }),
    };
  }

  private alias(alias: CopybookItem): FieldModel {
    if (this.moving)
      throw new Fault('unsupported-clause', 'RENAMES is not supported in a record whose length varies', {
        hint: FULL_HINT,
      });
    const { from, to } = alias.renames!;
    const [first, last] = [from, to ?? from].map((name) => this.find(name, itemsIn(this.record), 'in this record')) as [
      CopybookItem,
      CopybookItem,
    ];
    const size = endOf(last) - first.offset;
    if (size < 1) throw new Fault('invalid-copybook', `${nameOf(last)} stands before ${nameOf(first)}`);
    return {
      kind: 'field',
      code: this.codes.get(alias),
      place: alias.place,
      start: first.offset + 1,
      ...(!to && first.field),
      size,
    };
  }
}

/** `chosen` are the items to keep where others share their place. */
export function buildSection(
  context: ImportContext,
  record: CopybookItem,
  named: CopybookItem,
  chosen: CopybookItem[],
): BuiltSection {
  const builder = new SectionBuilder(context, record, [named, ...chosen].flatMap(lineageOf));
  const members = builder.build();
  return {
    section: { kind: 'section', code: nameOf(named), place: named.place, isdetail: true, members },
    fields: builder.fields,
  };
}
