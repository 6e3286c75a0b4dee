// Text functions that search or respell.
import { Fault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import { Op } from '../../../vm/opcodes';
import { asciiSpelling } from '../../../base/values/ascii-spelling';
import { compileRegularExpression } from '../../../base/values/regular-expression';
import { countCharacters } from '../../../base/values/text';
import type { Exact } from '../../../base/values/value';
import { letterTable, toLowerCase, toUpperCase } from '../letter-table';
import { badArgument, blaming, checkLength, longestResult, patternCompiler, wholeNumber } from './arguments';
import { optional, required, type FunctionDescriptor } from './descriptor';
import { noLonger, onlyText, textUpTo } from '../range';

const TEXT = required('text', 'Char');

function toAscii(text: string, replacement?: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => {
    const spelt = asciiSpelling(character) ?? replacement;
    if (spelt !== undefined) return spelt;
    throw new Fault('no-ascii-form', `${quoted(character)} in ${quoted(text)} has no ASCII spelling`, {
      value: text,
      hint: "give the text to write in its place: ASCII(x, '?')",
    });
  });
}

function toAsciiOrNothing(text: string): string {
  return toAscii(text, '');
}

function toProperCase(text: string): string {
  return text.replace(/(\p{L})([\p{L}\p{M}]*)/gu, (word, first: string) => {
    return first.toUpperCase() + word.toLowerCase().slice(first.toLowerCase().length);
  });
}

function split(text: string, separator: string, position: Exact): string | null {
  const index = wholeNumber(position, 'the position of SPLIT');
  if (index === 0) throw badArgument('the position of SPLIT must count from 1, or from -1 at the end', position);
  if (separator === '') throw badArgument('the separator of SPLIT must have a character', separator);
  return text.split(separator).at(index > 0 ? index - 1 : index) ?? null;
}

function characterOf(code: Exact): string {
  const point = wholeNumber(code, 'the code of CHAR', 0);
  if (point <= 0x10ffff && (point < 0xd800 || point > 0xdfff)) return String.fromCodePoint(point);
  throw badArgument('the code of CHAR must be that of a Unicode character', code);
}

export const REWRITING_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'PROPER',
    group: 'text',
    parameters: [TEXT],
    returns: 'Char',
    summary: 'The text with a capital at the start of each run of letters, and the rest in lower case.',
    example: ["PROPER('anne-marie O''NEIL')", "Anne-Marie O'Neil"],
    range: noLonger,
    keepsValue: true,
    paths: {
      evaluate: toProperCase,
      fast: Op.ProperCase,
      extras: (machine) => [letterTable(machine, toUpperCase), letterTable(machine, toLowerCase)],
    },
  },
  {
    name: 'REPLACE',
    group: 'text',
    parameters: [TEXT, required('old', 'Char'), required('new', 'Char')],
    returns: 'Char',
    summary: 'The text with every `old` replaced by `new`. Both are plain text, and case matters.',
    example: ["REPLACE('12-34-56', '-', '')", '123456'],
    otherNames: ['SUBSTITUTE'],
    range([text, old, replacement]) {
      const sought = countCharacters(onlyText(old) ?? '') || 1;
      const growth = replacement!.length - sought;
      return textUpTo(text!.length + (growth > 0 ? Math.floor(text!.length / sought) * growth : 0));
    },
    paths: (_, limits) => ({
      evaluate(text: string, old: string, replacement: string): string {
        const parts = old === '' ? [text] : text.split(old);
        const growth = (parts.length - 1) * (replacement.length - old.length);
        if (growth > 0) checkLength(text.length + growth, limits);
        return parts.join(replacement);
      },
      fast: Op.Replace,
      extras: () => [longestResult(limits)],
    }),
  },
  {
    name: 'SPLIT',
    group: 'text',
    parameters: [TEXT, required('separator', 'Char'), required('position', 'Numeric')],
    returns: 'Char',
    summary: 'One of the parts between separators, counted from 1, or from -1 at the end; empty if there is none.',
    example: ["SPLIT('a/b/c', '/', 2)", 'b'],
    range: noLonger,
    keepsValue: true,
    paths: { evaluate: split, fast: Op.Split },
  },
  {
    name: 'MATCHES',
    group: 'text',
    parameters: [TEXT, required('pattern', 'Char')],
    returns: 'Boolean',
    summary: 'Whether the regular expression matches anywhere in the text. Anchor it with `^` and `$`.',
    example: ["MATCHES('AB12', '^[A-Z]+[0-9]+$')", 'true'],
    paths([, operand]) {
      const compile = patternCompiler(operand, compileRegularExpression);
      return { evaluate: (text: string, pattern: string) => compile(pattern).matchesPart(text) };
    },
  },
  {
    name: 'EXTRACT',
    group: 'text',
    parameters: [TEXT, required('pattern', 'Char'), optional('group', 'Numeric')],
    returns: 'Char',
    summary:
      'A group of the first match of the regular expression: by default the first, or the whole match if it has ' +
      'none. Empty if nothing matches.',
    example: ["EXTRACT('INV-2041/b', '-([0-9]+)')", '2041'],
    range: noLonger,
    paths([, operand]) {
      const compile = patternCompiler(operand, compileRegularExpression);
      return {
        evaluate: (text: string, pattern: string, group?: Exact) =>
          compile(pattern).extract(text, group && wholeNumber(group, 'the group of EXTRACT', 0)),
      };
    },
  },
  {
    name: 'ASCII',
    group: 'text',
    parameters: [TEXT, optional('replacement', 'Char')],
    returns: 'Char',
    summary:
      'The text spelt in ASCII, without accents. A character with no such spelling is an error, unless replaced.',
    example: ["ASCII('Łódź Straße')", 'Lodz Strasse'],
    range: noLonger,
    keepsValue: true,
    paths: ([, replacement]) => ({
      evaluate: toAscii,
      fast: replacement ? Op.ToAsciiOr : Op.ToAscii,
      extras: (machine) => [letterTable(machine, toAsciiOrNothing)],
    }),
  },
  {
    name: 'CHAR',
    group: 'text',
    parameters: [required('code', 'Numeric')],
    returns: 'Char',
    summary: 'The character with that code point.',
    example: ['CHAR(8364)', '€'],
    otherNames: ['CHR', 'UNICHAR'],
    yields: true,
    range: () => textUpTo(1),
    paths([code]) {
      // So a wrong constant is a mistake in the template.
      if (code?.kind === 'constant' && code.value !== null) blaming(code, () => characterOf(code.value as Exact));
      return { evaluate: characterOf, fast: Op.Character };
    },
  },
];
