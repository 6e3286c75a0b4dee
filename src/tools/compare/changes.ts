// Adds differences up: which fields change, in how many records, and by how much. Its size depends only on the layout.
import { add, exactFromText, exactToText, subtract } from '../../base/values/exact';
import { whole, type Exact } from '../../base/values/value';
import { entryOf } from '../../engine/collections';
import type { FieldValue } from '../../engine/trace/field-value';
import { plural } from '../../formats/read/bytes';
import { contrastValues, describeLines, shown } from './describe';
import { sameValue, type ComparedRecord, type FieldChange } from './record';

const MOST_EXAMPLES = 3;

/** Exact decimals as text. A rise and a fall that cancel out still show in `up` and `down`. */
export interface Movement {
  net: string;
  up: string;
  down: string;
  /** The total of the values that change. */
  before: string;
  after: string;
}

export interface FieldSummary {
  /** `section|field` */
  field: string;
  change: 'value' | 'format' | 'added' | 'removed';
  records: number;
  /** For numbers. An empty value counts as 0. */
  difference?: Movement;
  /** The totals of the amounts in the records concerned, as they were, by field. */
  amounts: Record<string, string>;
  examples: { place: string; before: string; after: string }[];
}

export interface SectionSummary {
  section: string;
  change: 'added' | 'removed' | 'moved';
  records: number;
  amounts: Record<string, string>;
  examples: { place: string; text: string }[];
}

export interface ChangeSummary {
  records: { same: number; changed: number; added: number; removed: number };
  fields: FieldSummary[];
  sections: SectionSummary[];
}

type Totals = Map<string, Exact>;
type Moved = Record<'up' | 'down' | 'before', Exact>;
/** `order` is the place in the layout. */
type Tally<Summary> = Omit<Summary, 'amounts' | 'difference'> & { totals: Totals; order: number; moved?: Moved };

const numberOf = (value: FieldValue | undefined): Exact => (value?.isNumber ? exactFromText(value.value) : whole(0));
const signed = (value: Exact): string => (value.units > 0n ? '+' : '') + exactToText(value);

function addAmounts(totals: Totals, record: ComparedRecord): void {
  for (const value of record.fields) {
    const { code, overlaps } = value.field;
    if (value.isNumber && code !== undefined && !overlaps)
      totals.set(code, add(totals.get(code) ?? whole(0), numberOf(value)));
  }
}

/** Money is told from codes and counts by its decimals. */
function amountsOf(totals: Totals): Record<string, string> {
  const amounts = [...totals].filter(([, total]) => total.scale > 0);
  return Object.fromEntries(amounts.map(([code, total]) => [code, exactToText(total)]));
}

function move(
  moved: Moved = { up: whole(0), down: whole(0), before: whole(0) },
  { before, after }: FieldChange,
): Moved {
  const step = subtract(numberOf(after), numberOf(before));
  const way = step.units < 0n ? 'down' : 'up';
  moved[way] = add(moved[way], step);
  moved.before = add(moved.before, numberOf(before));
  return moved;
}

function movementOf({ up, down, before }: Moved): Movement {
  const net = add(up, down);
  return {
    net: signed(net),
    up: signed(up),
    down: signed(down),
    before: exactToText(before),
    after: exactToText(add(before, net)),
  };
}

function inOrder<Entry extends { order: number }>(tallies: Map<string, Entry>): Entry[] {
  return [...tallies.values()].sort((left, right) => left.order - right.order);
}

function kindOf({ before, after }: FieldChange): FieldSummary['change'] {
  if (!before || !after) return before ? 'removed' : 'added';
  return sameValue(before, after) ? 'format' : 'value';
}

export class Changes {
  readonly records = { same: 0, changed: 0, added: 0, removed: 0 };
  private readonly fields = new Map<string, Tally<FieldSummary>>();
  private readonly sections = new Map<string, Tally<SectionSummary>>();

  /** `where` goes before each line number, and `output` before each section's code. */
  addPair(before: ComparedRecord, after: ComparedRecord, changes: FieldChange[], where = '', output = ''): void {
    this.records[changes.length === 0 ? 'same' : 'changed']++;
    const counted = new Set<object>();
    for (const each of changes) {
      const { field: own, name } = (each.after ?? each.before)!;
      const change = kindOf(each);
      const field = `${output}${after.section.code}|${own.code ?? name}`;
      const tally = entryOf(this.fields, `${change} ${field}`, () => ({
        field,
        change,
        order: after.section.index * 2 ** 20 + own.section.fields.indexOf(own),
        records: 0,
        totals: new Map(),
        examples: [],
      }));
      if (change !== 'format' && (each.before?.isNumber || each.after?.isNumber)) tally.moved = move(tally.moved, each);
      // A field that repeats may change several times in one record.
      if (counted.has(tally)) continue;
      counted.add(tally);
      tally.records++;
      addAmounts(tally.totals, before);
      if (tally.examples.length === MOST_EXAMPLES) continue;
      const [was, is] = contrastValues(each);
      tally.examples.push({ place: where + describeLines(before, after), before: was, after: is });
    }
  }

  addLone(record: ComparedRecord, change: 'added' | 'removed', where = '', output = ''): void {
    this.records[change]++;
    this.addWhole(record, change, where, output);
  }

  /** For a record that `addPair` has counted already. */
  addMove(record: ComparedRecord, isChanged: boolean): void {
    this.records.same -= Number(!isChanged);
    this.records.changed += Number(!isChanged);
    this.addWhole(record, 'moved', '', '');
  }

  private addWhole(record: ComparedRecord, change: SectionSummary['change'], where: string, output: string): void {
    const section = output + record.section.code;
    const tally = entryOf(this.sections, `${change} ${section}`, () => ({
      section,
      change,
      order: record.section.index,
      records: 0,
      totals: new Map(),
      examples: [],
    }));
    tally.records++;
    addAmounts(tally.totals, record);
    if (tally.examples.length < MOST_EXAMPLES)
      tally.examples.push({ place: `${where}line ${record.line}`, text: record.text });
  }

  summary(): ChangeSummary {
    const fields = inOrder(this.fields).map(({ totals, moved, order: _order, ...tally }) => ({
      ...tally,
      difference: moved && movementOf(moved),
      amounts: amountsOf(totals),
    }));
    const sections = inOrder(this.sections).map(({ totals, order: _order, ...tally }) => ({
      ...tally,
      amounts: amountsOf(totals),
    }));
    return { records: { ...this.records }, fields, sections };
  }
}

const WORDS: Record<FieldSummary['change'], string> = {
  value: 'changes in',
  format: 'is written differently in',
  added: 'is new in',
  removed: 'is gone from',
};
const MOST_AMOUNTS = 4;

function worth(amounts: Record<string, string>): string {
  const totals = Object.entries(amounts).map(([code, total]) => `${code} ${total}`);
  const more = totals.length > MOST_AMOUNTS ? ', ...' : '';
  return totals.length === 0 ? '' : ` (with ${totals.slice(0, MOST_AMOUNTS).join(', ')}${more})`;
}

function fieldLine({ field, change, records, difference, amounts }: FieldSummary): string {
  const line = `${field} ${WORDS[change]} ${plural(records, 'record')}`;
  if (!difference) return line + worth(amounts);
  const { net, up, down, before, after } = difference;
  const moved = `by ${net} in all${up.startsWith('+') && down.startsWith('-') ? ` (${up} and ${down})` : ''}`;
  return after.includes('.') ? `${line}, ${moved}: from ${before} to ${after}` : `${line}${worth(amounts)}, ${moved}`;
}

function sectionLine({ section, change, records, amounts }: SectionSummary): string {
  return `${section}: ${plural(records, 'record')} ${change}${worth(amounts)}`;
}

export function renderChanges({ fields, sections }: ChangeSummary, withExamples: boolean): string[] {
  const some = <Example>(examples: Example[]): Example[] => (withExamples ? examples : []);
  return [
    ...fields.flatMap((field) => [
      fieldLine(field),
      ...some(field.examples).map(({ place, before, after }) => `  ${place}: ${before} -> ${after}`),
    ]),
    ...sections.flatMap((section) => [
      sectionLine(section),
      ...some(section.examples).map(({ place, text }) => `  ${place}: ${shown(text)}`),
    ]),
  ];
}

export function renderCounts({ records: { same, changed, added, removed } }: ChangeSummary): string {
  return `${plural(changed, 'record')} changed, ${added} added, ${removed} removed, ${same} the same`;
}
