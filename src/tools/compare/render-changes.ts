import type { ChangeSummary, FieldSummary, SectionSummary } from './changes';
import { shown } from './describe';

const WORDS: Record<FieldSummary['change'], string> = {
  value: 'changes in',
  format: 'is written differently in',
  added: 'is new in',
  removed: 'is gone from',
};
const MOST_AMOUNTS = 4;

const recordCount = (count: number): string => `${count} record${count === 1 ? '' : 's'}`;

function worth(amounts: Record<string, string>): string {
  const totals = Object.entries(amounts).map(([code, total]) => `${code} ${total}`);
  const more = totals.length > MOST_AMOUNTS ? ', ...' : '';
  return totals.length === 0 ? '' : ` (with ${totals.slice(0, MOST_AMOUNTS).join(', ')}${more})`;
}

function fieldLine({ field, change, records, difference, amounts }: FieldSummary): string {
  const line = `${field} ${WORDS[change]} ${recordCount(records)}`;
  if (!difference) return line + worth(amounts);
  const { net, up, down, before, after } = difference;
  const moved = `by ${net} in all${up.startsWith('+') && down.startsWith('-') ? ` (${up} and ${down})` : ''}`;
  return after.includes('.') ? `${line}, ${moved}: from ${before} to ${after}` : `${line}${worth(amounts)}, ${moved}`;
}

function sectionLine({ section, change, records, amounts }: SectionSummary): string {
  return `${section}: ${recordCount(records)} ${change}${worth(amounts)}`;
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
  return `${recordCount(changed)} changed, ${added} added, ${removed} removed, ${same} the same`;
}
