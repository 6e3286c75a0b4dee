import type { Limits } from '../../../base/diagnostics/limits';
import { Op } from '../../../vm/opcodes';
import { countCharacters, trimText, valueToText } from '../../../base/values/text';
import { whole, type Exact } from '../../../base/values/value';
import { letterTable, toLowerCase, toUpperCase } from '../letter-table';
import { checkLength, longestResult, oneCharacter, wholeNumber } from './arguments';
import { optional, repeated, required, type FunctionDescriptor, type Paths } from './descriptor';
import { ANYTHING, between, countIn, greatest, noLonger, textUpTo, ZERO, type Range } from '../range';

const TEXT = required('text', 'Char');

function slice(text: string, start: number, end?: number): string {
  return [...text].slice(start, end).join('');
}

function rangeOfEnd([text, count]: Range[]): Range {
  return textUpTo(Math.min(text!.length, countIn(count!.high)));
}

export function joiningPaths(limits: Limits): Paths {
  return {
    evaluate(left: string, right: string): string {
      if (left && right) checkLength(left.length + right.length, limits);
      return left + right;
    },
    fast: Op.Join,
    extras: () => [longestResult(limits)],
  };
}

function joining(name: string, group: 'operator' | 'text', example: [string, string]): FunctionDescriptor {
  const summary = 'The values joined as text; an empty one adds nothing.';
  return {
    name,
    group,
    parameters: [repeated('text', 'Char')],
    returns: 'Char',
    summary,
    example,
    folds: true,
    range: (ranges) => textUpTo(ranges.reduce((sum, { length }) => sum + length, 0)),
    paths: (_, limits) => joiningPaths(limits),
  };
}

function casing(name: string, from: string, change: (text: string) => string, example: string): FunctionDescriptor {
  return {
    name,
    group: 'text',
    parameters: [TEXT],
    returns: 'Char',
    summary: `The text in ${name.toLowerCase()} case.`,
    example: [`${name}('Zoë Ng')`, example],
    range: noLonger,
    keepsValue: true,
    paths: {
      evaluate: change,
      fast: Op.ChangeCase,
      extras: (machine) => [from.charCodeAt(0), letterTable(machine, change)],
    },
  };
}

function padding(side: 'left' | 'right', example: [string, string]): FunctionDescriptor {
  const name = `PAD${side.toUpperCase()}`;
  return {
    name,
    group: 'text',
    parameters: [TEXT, required('width', 'Numeric'), optional('pad', 'Char', ' ')],
    returns: 'Char',
    summary: `The text filled on the ${side} to \`width\` characters, by default with spaces. Longer text is not cut.`,
    example,
    otherNames: [side === 'left' ? 'LPAD' : 'RPAD'],
    range: ([text, width]) => textUpTo(Math.max(text!.length, countIn(width!.high))),
    keepsValue: true,
    paths: (_, limits) => ({
      evaluate(text: string, width: Exact, pad: string): string {
        const count = wholeNumber(width, `the width of ${name}`, 0);
        checkLength(count, limits);
        const fill = oneCharacter(pad, `the pad of ${name}`).repeat(Math.max(0, count - countCharacters(text)));
        return side === 'left' ? fill + text : text + fill;
      },
      fast: Op.Pad,
      extras: () => [longestResult(limits), Number(side === 'left')],
    }),
  };
}

export const TEXT_FUNCTIONS: FunctionDescriptor[] = [
  joining('&', 'operator', ["'No. ' & 7", 'No. 7']),
  {
    ...joining('CONCAT', 'text', ["CONCAT('A', '-', 12)", 'A-12']),
    otherNames: ['CONCATENATE'],
    whereImplied: 'the sources joined',
  },
  casing('UPPER', 'a', toUpperCase, 'ZOË NG'),
  casing('LOWER', 'A', toLowerCase, 'zoë ng'),
  {
    name: 'TRIM',
    group: 'text',
    parameters: [TEXT],
    returns: 'Char',
    summary: 'The text without white space at either end.',
    example: ["TRIM('  a b ')", 'a b'],
    range: noLonger,
    keepsValue: true,
    paths: { evaluate: (text: string) => trimText(text, 'true'), fast: Op.Trim },
  },
  {
    name: 'LEFT',
    group: 'text',
    parameters: [TEXT, optional('count', 'Numeric', whole(1))],
    returns: 'Char',
    summary: 'The first `count` characters (default 1).',
    example: ["LEFT('Flatwright', 4)", 'Flat'],
    range: rangeOfEnd,
    paths: {
      evaluate: (text: string, count: Exact) => slice(text, 0, wholeNumber(count, 'the count of LEFT', 0)),
      fast: Op.Left,
    },
  },
  {
    name: 'RIGHT',
    group: 'text',
    parameters: [TEXT, optional('count', 'Numeric', whole(1))],
    returns: 'Char',
    summary: 'The last `count` characters (default 1).',
    example: ["RIGHT('Flatwright', 5)", 'right'],
    range: rangeOfEnd,
    paths: {
      evaluate: (text: string, count: Exact) =>
        slice(text, Math.max(0, countCharacters(text) - wholeNumber(count, 'the count of RIGHT', 0))),
      fast: Op.Right,
    },
  },
  {
    name: 'MID',
    group: 'text',
    parameters: [TEXT, required('start', 'Numeric'), optional('count', 'Numeric', whole(2 ** 30))],
    returns: 'Char',
    summary: '`count` characters (default: all the rest) from position `start`, counted from 1.',
    example: ["MID('Flatwright', 5, 3)", 'wri'],
    otherNames: ['SUBSTR', 'SUBSTRING'],
    range([text, start, count]) {
      const rest = text!.length - Math.max(0, countIn(greatest(start!.low, ZERO)) - 1);
      return textUpTo(Math.max(0, Math.min(rest, count!.values?.length === 0 ? Infinity : countIn(count!.high))));
    },
    paths: {
      evaluate(text: string, start: Exact, count: Exact): string {
        const from = wholeNumber(start, 'the start of MID', 1) - 1;
        return slice(text, from, from + wholeNumber(count, 'the count of MID', 0));
      },
      fast: Op.Middle,
    },
  },
  {
    name: 'LEN',
    group: 'text',
    parameters: [TEXT],
    returns: 'Numeric',
    summary: 'The number of characters; 0 for empty.',
    example: ["LEN('Zoë')", '3'],
    otherNames: ['LENGTH'],
    range: ([text]) => between([ZERO, text!.length === Infinity ? ANYTHING.high : whole(text!.length)]),
    argumentRange: (highest) => ({ length: Math.floor(Number(valueToText(highest))) }),
    paths: { evaluate: (text: string) => whole(countCharacters(text)), fast: Op.Length },
  },
  padding('left', ["PADLEFT(42, 5, '0')", '00042']),
  padding('right', ["PADRIGHT('ab', 4, '.')", 'ab..']),
];
