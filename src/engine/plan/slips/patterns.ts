// Patterns and padding that write another value than the one that was meant.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import { phrase } from '../../../base/diagnostics/phrase';
import { compileDatePattern, partsOf as dateParts } from '../../../base/values/date-pattern';
import { countCharacters } from '../../../base/values/text';
import type { Syntax } from '../../../language/formula/expression';
import type { Field } from '../../../language/layout/layout';
import type { Formula, Origin, OutputPlan, Side } from '../plan-types';
import { originOf, partsOf, report, type Planner } from '../planner';
import { isOmitted } from '../tree';

const LITERAL = /'[^']*'|"[^"]*"|\\./gsu;
const TAKES_PATTERN = new Set(['TEXT', 'NUMBER', 'DATE']);

/** `0,00` groups thousands and has no decimals. So does `#,#0`, but that is a custom, and no one means decimals by it. */
function decimalComma(pattern: string, decimal: string | undefined): Fault | undefined {
  const mended = pattern.split(';').map((section) => {
    const bare = section.replace(LITERAL, (literal) => ' '.repeat(literal.length));
    const found = /([0#]),([0#]+)(?![0#,]*[0#])/.exec(bare);
    if (!found || bare.includes('.')) return section;
    const [, before, after = ''] = found;
    const isSlip =
      after.length === 3
        ? decimal === ',' && before === '0' && !after.includes('#0')
        : !after.includes('#0') && (before === '0' || after[0] === '0' || decimal === ',');
    return isSlip ? `${section.slice(0, found.index + 1)}.${section.slice(found.index + 2)}` : section;
  });
  if (mended.join(';') === pattern) return undefined;
  const message = `in ${quoted(pattern)} the comma groups thousands, so the pattern has no decimals`;
  const then =
    decimal === ','
      ? phrase`, which ${{ decimal: ',' }} shows as a comma`
      : phrase`, and set ${{ decimal: ',' }} on the field for a comma`;
  return new Fault('comma-in-pattern', message, {
    hint: phrase`write ${quoted(mended.join(';'))} with a point${then}`,
  });
}

function datePartsOf(pattern: string): string[] {
  return /[hA]/.test(pattern) ? (unlessFault(() => dateParts(compileDatePattern(pattern).tokens)) ?? []) : [];
}

/** `neighbours` are the other patterns of its record or formula, one of which may hold the AM or PM. */
function twelveHours(pattern: string, neighbours: () => string[]): Fault | undefined {
  const parts = datePartsOf(pattern);
  const hour = parts.find((part) => part[0] === 'h');
  if (!hour || parts.includes('A') || neighbours().some((other) => datePartsOf(other).join() === 'A')) return undefined;
  const message = `${hour} in ${quoted(pattern)} is the hour from 1 to 12, and nothing tells 15:00 from 03:00`;
  return new Fault('twelve-hour-clock', message, {
    hint: `write ${hour.toUpperCase()} for the hour from 0 to 23, or add A for AM or PM`,
  });
}

function patternsIn(syntax: Syntax): { name: string; pattern: string }[] {
  return partsOf(syntax).flatMap((part) => {
    if (part.kind !== 'call' || !TAKES_PATTERN.has(part.name)) return [];
    const argument = part.arguments[1];
    const isPattern = argument?.kind === 'literal' && typeof argument.value === 'string';
    return isPattern ? [{ name: part.name, pattern: argument.value as string }] : [];
  });
}

export function warnOfPatterns(planner: Planner, sides: Side[]): void {
  const warn = (origin: Origin, fault: Fault | undefined): void => fault && report(planner, origin, fault, 'warning');
  for (const { fields } of sides.flatMap(({ layout }) => layout.sections)) {
    const neighbours = (): string[] => fields.flatMap(({ model }) => model.format ?? []);
    for (const { label, model, type, style, custom } of fields) {
      if (model.format === undefined || custom) continue;
      const origin = originOf(label, model, 'format');
      if (type === 'Numeric') warn(origin, decimalComma(model.format, style.decimal));
      if (type === 'Date') warn(origin, twelveHours(model.format, neighbours));
    }
  }
  for (const { model, type } of planner.parameters) {
    if (model.format === undefined) continue;
    const fault = type === 'Date' ? twelveHours(model.format, () => []) : decimalComma(model.format, undefined);
    warn(originOf(`param|${model.code}`, model, 'format'), fault);
  }
  for (const { syntax, origin } of planner.parsed) {
    const patterns = patternsIn(syntax);
    for (const { name, pattern } of patterns) {
      const clock = twelveHours(pattern, () => patterns.map((other) => other.pattern));
      const isDate = name === 'DATE' || unlessFault(() => compileDatePattern(pattern)) !== undefined;
      warn(origin, isDate ? clock : decimalComma(pattern, undefined));
    }
  }
}

/** The first letters of a pattern's parts. With no pattern, a date is written whole. */
function lettersOf(pattern: string | undefined): string {
  const parts = pattern ? unlessFault(() => dateParts(compileDatePattern(pattern).tokens)) : ['YYYY'];
  return (parts ?? []).map((part) => part[0]).join('');
}

/** The input field with no year whose year `formula` shows, as a date of this pattern or as text. */
function yearlessIn(formula: Formula, pattern: string | undefined): Field | undefined {
  if (formula.kind === 'call') {
    const [date, given] = formula.arguments;
    if (formula.name === 'YEAR') return yearlessIn(date!, undefined);
    const isText =
      formula.name === 'TEXT' && (!given || (given.kind === 'constant' && typeof given.value === 'string'));
    return isText ? yearlessIn(date!, given?.kind === 'constant' ? (given.value as string) : undefined) : undefined;
  }
  const source = formula.kind === 'leaf' && formula.leaf.kind === 'cell' ? formula.leaf.cell : undefined;
  const field = source?.side?.layout.side === 'input' && !source.formula ? source.field : undefined;
  if (field?.type !== 'Date' || field.custom || !lettersOf(pattern).includes('Y')) return undefined;
  return /^[^Y]*[MD][^Y]*$/.test(lettersOf(field.model.format)) ? field : undefined;
}

export function warnOfMissingYears(planner: Planner, { values }: OutputPlan): void {
  for (const [{ label, model, section }, { formula }] of values) {
    const source = formula && !isOmitted(section) && yearlessIn(formula, model.format);
    if (!source) continue;
    const message = `${source.label} is read as ${source.model.format}, with no year, so the year that is written is always 2000`;
    const hint = `leave the year out of the format; or give one in a formula, as in DATE(TEXT(${source.label}, 'MM-DD-') & '2026', 'MM-DD-YYYY')`;
    report(planner, originOf(label, model, 'format'), new Fault('year-invented', message, { hint }), 'warning');
  }
}

/** Whether every value is sure to be empty or to fill the field, so that no padding is written. */
function fills({ model, size }: Field, formula: Formula): boolean {
  const isFull = (text: string): boolean => countCharacters(text) >= size!;
  if (formula.kind === 'constant')
    return typeof formula.value !== 'string' || isFull(formula.value) || /^0+$/.test(formula.value);
  if (formula.kind === 'call' && formula.name.startsWith('PAD')) {
    const width = formula.arguments[1]!;
    return width.kind === 'constant' && Number((width.value as { units?: bigint } | null)?.units) >= size!;
  }
  const source = formula.kind === 'leaf' && formula.leaf.kind === 'cell' ? formula.leaf.cell.field?.model : undefined;
  return [model, source].some((rules) => {
    const length = /^(?:\\d|\[[^\]]+\])\{(\d+)\}$/.exec(rules?.pattern ?? '')?.[1];
    return Number(length) >= size! || rules?.values?.split(',').every((entry) => isFull(entry.trim()));
  });
}

/** Text stands on the left, so `125` becomes `12500000`. */
export function warnOfZeroPadding(planner: Planner, { layout, values }: OutputPlan): void {
  if (!layout.format.hasPositions) return;
  for (const [field, { formula }] of values) {
    const { type, style, model, label, size, derived, section } = field;
    if (type !== 'Char' || style.pad !== '0' || style.align === 'right' || derived !== undefined) continue;
    if (size === undefined || isOmitted(section) || !formula || fills(field, formula)) continue;
    const message = `it is text, so its zeros are added on the right: 1 is written as ${'1'.padEnd(Math.min(size, 20), '0')}`;
    const hint = phrase`set ${{ align: 'right' }} for zeros on the left, or ${{ pad: 'space' }} if it holds words`;
    if (size > 1)
      report(planner, originOf(label, model, 'pad'), new Fault('zeros-on-the-right', message, { hint }), 'warning');
  }
}
