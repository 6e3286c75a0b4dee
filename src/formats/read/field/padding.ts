import type { Field } from '../../../language/layout/layout';
import type { Align, Trim } from '../../../language/template/model';
import { compileDatePattern } from '../../../base/values/date-pattern';
import { compileNumberPattern, type NumberPattern } from '../../../base/values/number-pattern';
import { countCharacters, trimText } from '../../../base/values/text';

const ISO_DATE_WIDTH = 10;

export function alignOf({ style, type }: Field): Align {
  return style.align ?? (type === 'Numeric' ? 'right' : 'left');
}

/** The character that comes off a fixed field. Zeros may be data, so only a Char field that plainly asks loses them. */
export function padOf(field: Field): string {
  const { pad = ' ' } = field.style;
  if (pad !== '0') return pad;
  return field.type === 'Char' && field.model.pad === '0' && alignOf(field) === 'right' ? pad : ' ';
}

/** The positions that a fixed field needs, if it is not blank, where the line ends inside it. */
export function shortestText(field: Field): number {
  const { type, model, size } = field;
  if (type !== 'Numeric' && type !== 'Date') return 0;
  if (alignOf(field) === 'right') return size!;
  if (type === 'Numeric' || field.custom || model.accept !== undefined) return 0;
  if (!model.format) return Math.min(size!, ISO_DATE_WIDTH);
  const widths = compileDatePattern(model.format).tokens.map((token) =>
    token.kind === 'literal'
      ? countCharacters(token.text)
      : /^(MMM|ddd)/.test(token.token)
        ? field.style.locale
          ? 1
          : 3
        : token.token.length,
  );
  return Math.min(
    size!,
    widths.reduce((sum, width) => sum + width, 0),
  );
}

/**
 * Whether the last `missing` positions of a number are just those of a trailing sign, which were blank and were stripped.
 * The digits before them must be complete, so that a line which was cut off does not pass.
 */
export function lacksOnlySign({ type, custom, model, style }: Field, text: string, missing: number): boolean {
  if (type !== 'Numeric' || custom) return false;
  const { positive, negative } = model.format ? compileNumberPattern(model.format) : ({} as Partial<NumberPattern>);
  const places = negative
    ? negative.suffix.length - positive!.suffix.trimEnd().length
    : model.sign === 'trailing'
      ? 1
      : 0;
  const decimals = /^\d*/.exec(text.split(style.decimal ?? '.')[1] ?? '')![0];
  return missing === places && !text.endsWith(' ') && decimals.length >= (positive?.minimumPlaces ?? 0);
}

function stripStart(text: string, pad: string): string {
  let start = 0;
  // A field of nothing but zeros still holds a zero.
  while (text.startsWith(pad, start) && !(pad === '0' && start === text.length - 1)) start += pad.length;
  return text.slice(start);
}

function stripEnd(text: string, pads: readonly string[]): string {
  let end = text.length;
  for (;;) {
    const pad = pads.find((candidate) => text.endsWith(candidate, end));
    if (!pad) return text.slice(0, end);
    end -= pad.length;
  }
}

/** Takes a fixed field's padding off, and then what `trim` says. With `left` or `right`, the other end stays as it is. */
export function createUnpadder(field: Field, trim: Trim | undefined): (text: string) => string {
  const [align, pad] = [alignOf(field), padOf(field)];
  const start = align !== 'left' && trim !== 'false' && trim !== 'right';
  const keepsEnd = trim === 'false' || trim === 'left';
  const endPads = keepsEnd ? [] : align === 'right' ? ['\0'] : ['\0', pad];
  return (text) => {
    if (trim === undefined && stripEnd(text, [' ', '\0']) === '') return '';
    const stripped = stripEnd(
      start ? stripStart(text, pad) : text,
      trim === 'true' || trim === 'right' ? [...endPads, '\0'] : endPads,
    );
    return trim === undefined ? stripped : trimText(stripped, trim);
  };
}

export function dropsLeadingZeros(field: Field): boolean {
  return field.type === 'Numeric' || (field.style.pad === '0' && alignOf(field) === 'right');
}

/** The text by which a field identifies its section, from the record or from the template. */
export function identityOf(field: Field, text: string): string {
  const { pad = ' ' } = field.style;
  const pads = pad === '0' ? [' ', '\0'] : [' ', '\0', pad];
  const bare = stripStart(stripStart(stripEnd(text, pads), ' '), pads.at(-1) === pad ? pad : ' ');
  return dropsLeadingZeros(field) ? stripStart(bare, '0') : bare;
}
