import { compareExact, exactToText } from './exact';
import { compareMoments, momentToText } from './moment';
import { isExact, isMoment, type Value } from './value';

/** The form of a value that has no pattern. */
export function valueToText(value: Value): string {
  if (value === null) return '';
  if (isExact(value)) return exactToText(value);
  return isMoment(value) ? momentToText(value) : String(value);
}

/** JavaScript compares UTF-16 units, which puts the characters past U+FFFF before U+E000. */
function compareText(left: string, right: string): number {
  if (left === right) return 0;
  let index = 0;
  while (left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return Math.sign((left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1));
}

/** Empty comes first, `false` before `true`, and text goes by code point. */
export function compareValues(left: Value, right: Value): number {
  if (isExact(left) && isExact(right)) return compareExact(left, right);
  if (isMoment(left) && isMoment(right)) return compareMoments(left, right);
  return compareText(valueToText(left), valueToText(right));
}

/** Code points, not UTF-16 units. */
export function countCharacters(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  return count;
}

/** Empty, or text of white space only. */
export function isBlank(value: Value): boolean {
  return value === null || (typeof value === 'string' && value.trim() === '');
}

export function trimText(text: string, trim: 'true' | 'false' | 'left' | 'right'): string {
  if (trim === 'false') return text;
  return trim === 'true' ? text.trim() : trim === 'left' ? text.trimStart() : text.trimEnd();
}

const PARTS_JOINED_AT_ONCE = 8192;

/** As `replaceAll`, which holds every match until the end and so needs many times the size of a text of matches. */
export function replaceText(text: string, sought: string, replacement: string): string {
  const pieces: string[] = [];
  const parts: string[] = [];
  let start = 0;
  for (let found = sought ? text.indexOf(sought) : -1; found >= 0; found = text.indexOf(sought, start)) {
    if (parts.push(text.slice(start, found)) === PARTS_JOINED_AT_ONCE) pieces.push(parts.splice(0).join(replacement));
    start = found + sought.length;
  }
  if (start === 0) return text;
  parts.push(text.slice(start));
  pieces.push(parts.join(replacement));
  return pieces.join(replacement);
}
