// Differences in words.
import { quoted } from '../../base/diagnostics/suggest';
import { describeSpan, type FieldValue } from '../../engine/trace/field-value';
import { sameValue, type ComparedRecord, type FieldChange } from './record';

/** Characters that look like a space or like nothing. Controls are spelt out when a message is shown. */
const UNSEEN = /(?! )[\p{Z}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const MARKS = /\p{M}/gu;
const LONGEST = 70;

const spelt = (character: string): string =>
  `<U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}>`;

export function shown(text: string): string {
  return quoted(text).replace(UNSEEN, spelt);
}

export function firstDifference(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return index > 0 && /[\ud800-\udbff]/.test(left[index - 1]!) ? index - 1 : index;
}

/** Two texts, such that the reader can see how they differ: long ones from near the difference on. */
export function contrast(left: string, right: string): [string, string] {
  const at = firstDifference(left, right);
  const from = at > LONGEST - 10 ? at - 20 : 0;
  const looksSame = left.normalize() === right.normalize();
  const show = (text: string): string => {
    const part = shown(from > 0 ? `...${text.slice(from)}` : text);
    return looksSame ? part.replace(MARKS, spelt) : part;
  };
  return [show(left), show(right)];
}

function isText({ field, isNumber }: FieldValue): boolean {
  return field.type === 'Char' || (field.type === 'Numeric' && !isNumber) || field.custom !== undefined;
}

export function shownValue(value: FieldValue | undefined): string {
  if (!value) return 'no such field';
  return value.value === ''
    ? 'empty'
    : isText(value) || !/^[\w:.+-]+$/.test(value.value)
      ? shown(value.value)
      : value.value;
}

/** The values; or, if they are the same, how they are written. */
export function contrastValues({ before, after }: FieldChange): [string, string] {
  if (before && after && sameValue(before, after)) return contrast(before.raw, after.raw);
  if (before?.value && after?.value && isText(before) && isText(after)) return contrast(before.value, after.value);
  return [shownValue(before), shownValue(after)];
}

export function labelOf(record: ComparedRecord, { before, after }: FieldChange): string {
  return `${record.section.code}|${(after ?? before)!.name}`;
}

/** `entry|Amount, columns 30-39` */
export function describeField(record: ComparedRecord, change: FieldChange): string {
  const span = change.before?.span ?? change.after?.span;
  return labelOf(record, change) + (span ? `, ${describeSpan(span)}` : '');
}

/** `line 4`, or `line 4 (now 5)` if records before it were added or removed. */
export function describeLines(before: { line: number }, after: { line: number }): string {
  return `line ${before.line}${after.line === before.line ? '' : ` (now ${after.line})`}`;
}
