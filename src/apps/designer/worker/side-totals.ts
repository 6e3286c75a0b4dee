// Amounts that carry no sign mean nothing in one sum. These are the shipped layouts that have such.
import { add, exactFromText, exactToText } from '../../../base/values/exact';
import type { Exact } from '../../../base/values/value';
import type { Section } from '../../../language/layout/layout';
import type { Examined } from './examine';

type Values = Record<string, string | undefined>;

interface Statement {
  /** The section whose `Amount` moves money. */
  section: string;
  isDebit(record: Values): boolean | undefined;
  /** From the latest record of each section. */
  currency(latest: Record<string, Values | undefined>): string | undefined;
}

/** Their own control records state both sums. */
const STATES_SIDES = ['nacha', 'nacha-adv', 'nacha-balanced', 'aba', 'aba-balanced'];

const STATEMENTS: Record<string, Statement> = {
  bai2: {
    section: 'transaction',
    isDebit: ({ TypeCode = '' }) =>
      /^([1-6]\d|9[2-9])\d$/.test(TypeCode) ? /^([4-6]|9[6-9])/.test(TypeCode) : undefined,
    currency: ({ accountHeader, groupHeader }) => accountHeader?.Currency || groupHeader?.Currency || 'USD',
  },
  mt940: {
    section: 'transaction',
    isDebit: ({ Side }) => Side === 'D' || Side === 'RC',
    currency: ({ opening }) => opening?.Currency,
  },
  camt053: { section: 'booking', isDebit: ({ Side }) => Side === 'DBIT', currency: ({ booking }) => booking?.Currency },
};

/** Nothing if the layout's amounts can simply be added up. */
export function totalsBySide(
  layout: string,
  sections: Section[],
  { records, fieldsOf, outcome }: Examined,
): { name: string; value: string }[] | undefined {
  const statement = STATEMENTS[layout];
  if (!statement) return STATES_SIDES.includes(layout) ? [] : undefined;
  // After an error an amount may be missing.
  if (!outcome) return [];
  const latest: Record<string, Values> = {};
  const sums = new Map<string, Exact>();
  records.forEach(({ section }, index) => {
    const code = sections[section ?? -1]?.code;
    if (code === undefined) return;
    const record: Values = Object.fromEntries(fieldsOf(index)?.map(({ name, value }) => [name, value.trim()]) ?? []);
    latest[code] = record;
    if (code !== statement.section || !record.Amount) return;
    const isDebit = statement.isDebit(record);
    const side = isDebit === undefined ? 'Other amounts' : isDebit ? 'Debits' : 'Credits';
    const name = [side, statement.currency(latest)].filter(Boolean).join(' in ');
    sums.set(name, add(sums.get(name) ?? { units: 0n, scale: 0 }, exactFromText(record.Amount)));
  });
  return [...sums.keys()].sort().map((name) => ({ name, value: exactToText(sums.get(name)!) }));
}
