// In a tree a record may take many lines, or share one with others, so a position means the values on its line.
import { countCharacters } from '../../base/values/text';
import { sameCode } from '../../engine/collections';
import type { FieldValue } from '../../engine/trace/field-value';
import type { WrittenRecord } from '../../engine/trace/written-records';
import type { ExplainedPosition } from './explanation';

export interface Found {
  record: WrittenRecord;
  text: string;
  fields: FieldValue[];
}

export function isNamed({ name, field }: FieldValue, wanted: string): boolean {
  return [name, field.code, field.label].some((each) => sameCode(each, wanted));
}

/** The record's part of the line, with only the values that the position may mean; nothing if there are none. */
export function onLine({ record, text, fields }: Found, { line, column, field }: ExplainedPosition): Found | undefined {
  const lines = text.split('\n');
  const own = lines[line - record.line]?.replace(/\r$/, '') ?? '';
  const start = lines.slice(0, line - record.line).reduce((sum, each) => sum + countCharacters(each) + 1, 0);
  const lead = line === record.line ? record.column : 1;
  const moved = fields.map((value) => ({ ...value, span: { ...value.span!, start: value.span!.start - start } }));
  const isMeant = (value: FieldValue): boolean => {
    const { start, length } = value.span!;
    if (length === 0 || start < 0 || start >= countCharacters(own)) return false;
    // A start tag counts to the value after it.
    return field === undefined ? column === undefined || column <= lead + start + length : isNamed(value, field);
  };
  const kept = [...moved.keys()]
    .filter((index) => isMeant(moved[index]!))
    .slice(0, column === undefined ? undefined : 1);
  if (kept.length === 0) return undefined;
  const pick = <Item>(items: Item[]): Item[] => kept.map((index) => items[index]!);
  return {
    record: { ...record, line, marks: pick(record.marks), notes: pick(record.notes) },
    text: own,
    fields: pick(moved),
  };
}
