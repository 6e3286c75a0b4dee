// COPY statements, each replaced by the text of the copybook that it names.
import { Fault } from '../../../base/diagnostics/fault';
import { limitFault } from '../../../base/diagnostics/limits';
import { quoted } from '../../../base/diagnostics/suggest';
import type { ImportContext } from '../context';
import { specificationText } from '../specification-text';
import { sourceLines, type SourceLine } from './source-lines';

const LITERAL = String.raw`"(?:[^"\n]|"")*"|'(?:[^'\n]|'')*'`;
const IN_WORD = String.raw`[\p{L}\d_-]`;
/** What is passed over in the search, or else a statement up to its full stop. */
const COPY = new RegExp(
  String.raw`${LITERAL}|\*>.*|(?<=^|\s)COPY\s((?:==[^]*?==|${LITERAL}|\*>.*|[^."'=]|\.(?=\S))*)(?:\.|$)`,
  'giu',
);
const OPERAND = new RegExp(String.raw`==[^]*?==|${LITERAL}|\*>.*|[^\s,;]+`, 'gu');
const ENDINGS = ['.cpy', '.CPY', '.cbl', '.CBL', '.cob', '.COB', '.copy', ''];

interface Replacement {
  pattern: string;
  by: string;
}

function unwrapped(operand: string): string {
  return operand
    .replace(/^==([^]*)==$/, '$1')
    .trim()
    .replace(/\s+/g, ' ');
}

/** Whole words, unless `side` allows a part. A tag such as `:PREFIX:` is a word of its own wherever it stands. */
function patternOf(text: string, side: string | undefined): string {
  const words = text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replaceAll(' ', '\\s+');
  const isInWord = (character: string): boolean => new RegExp(IN_WORD, 'u').test(character);
  const before = side !== 'TRAILING' && isInWord(text[0]!) ? `(?<!${IN_WORD})` : '';
  const after = side !== 'LEADING' && isInWord(text.at(-1)!) ? `(?!${IN_WORD})` : '';
  return before + words + after;
}

function readStatement(text: string): { name: string; library?: string; replacements: Replacement[] } {
  const words = (text.match(OPERAND) ?? []).filter((word) => !word.startsWith('*>'));
  const accept = (...wanted: string[]): string | undefined =>
    wanted.includes(words[0]?.toUpperCase() ?? '') ? words.shift()!.toUpperCase() : undefined;
  const takeName = (): string => (words.shift() ?? '').replace(/^(["'])(.*)\1$/, '$2');
  const invalid = (): Fault =>
    new Fault('invalid-copybook', 'the COPY statement cannot be read', {
      hint: 'write it like COPY ADDRESS REPLACING ==:TAG:== BY ==HOME==, and end it with a full stop',
    });
  const name = takeName();
  const library = accept('OF', 'IN') && takeName();
  if (accept('SUPPRESS')) accept('PRINTING');
  if (name === '' || (words.length > 0 && !accept('REPLACING'))) throw invalid();
  const replacements: Replacement[] = [];
  while (words.length > 0) {
    const side = accept('LEADING', 'TRAILING');
    const [from, word, by] = words.splice(0, 3);
    if (word?.toUpperCase() !== 'BY' || by === undefined || unwrapped(from!) === '') throw invalid();
    replacements.push({ pattern: patternOf(unwrapped(from!), side), by: unwrapped(by) });
  }
  return { name, library, replacements };
}

/** In one pass, so that nothing is replaced twice. Every line keeps its number. */
function replaced(lines: SourceLine[], replacements: Replacement[]): SourceLine[] {
  if (replacements.length === 0) return lines;
  const any = new RegExp(`${replacements.map(({ pattern }) => `(${pattern})`).join('|')}|${LITERAL}`, 'giu');
  const texts = lines
    .map(({ text }) => text)
    .join('\n')
    .replace(any, (found, ...groups: unknown[]) => {
      const by = replacements.find((_, index) => groups[index] !== undefined)?.by;
      return by === undefined ? found : by + found.replace(/[^\n]/g, '');
    })
    .split('\n');
  return lines.map((line, index) => ({ ...line, text: texts[index]! }));
}

class Expander {
  private room: number;

  constructor(private readonly context: ImportContext) {
    this.room = context.limits.templateSize;
  }

  /** `active` are the files that are being copied, the outermost first. */
  expand(lines: SourceLine[], active: string[]): SourceLine[] {
    const whole = lines.map(({ text }) => text).join('\n');
    const expanded: SourceLine[] = [];
    let [position, index] = [0, 0];
    const keepUpTo = (end: number): void => {
      const texts = whole.slice(position, end).split('\n');
      for (const [offset, text] of texts.entries()) expanded.push({ ...lines[index + offset]!, text });
      index += texts.length - 1;
    };
    for (const { 0: statement, 1: operands, index: start } of whole.matchAll(COPY)) {
      if (operands === undefined) continue;
      keepUpTo(start);
      const place = { file: active.at(-1)!, line: lines[index]!.line };
      for (const line of this.context.attempt(place, () => this.copy(operands, active)) ?? []) expanded.push(line);
      [position, index] = [start + statement.length, index + statement.split('\n').length - 1];
    }
    if (lines.length > 0) keepUpTo(whole.length);
    return expanded;
  }

  private copy(operands: string, active: string[]): SourceLine[] {
    const { context } = this;
    const { name, library, replacements } = readStatement(operands);
    const { file, bytes } = this.find([...(library ? [`${library}/${name}`] : []), name], active.at(-1)!);
    if (active.includes(file))
      throw new Fault('circular-layout', `COPY ${name} copies itself`, { hint: 'remove one COPY statement' });
    if (active.length > context.limits.nesting)
      throw limitFault(context.limits, 'nesting', 'COPY statements are nested too deeply');
    if ((this.room -= bytes.length + 1) < 0)
      throw limitFault(context.limits, 'templateSize', 'the copied text is too large');
    const lines = sourceLines(specificationText(context, bytes)).map((line) => ({ ...line, file }));
    return replaced(this.expand(lines, [...active, file]), replacements);
  }

  private find(names: string[], from: string): { file: string; bytes: Uint8Array } {
    for (const name of new Set(names.flatMap((each) => [each, each.toLowerCase(), each.toUpperCase()]))) {
      for (const ending of ENDINGS) {
        const found = this.context.options.findCopybook?.(name + ending, from);
        if (found) return found;
      }
    }
    const message = `COPY names ${quoted(names.at(-1)!)}, which is neither beside the copybook nor on the search path`;
    throw new Fault('missing-file', message, { hint: 'put it there, or add its folder with --templates DIR' });
  }
}

export function expandCopies(context: ImportContext, lines: SourceLine[]): SourceLine[] {
  return new Expander(context).expand(lines, [context.file]);
}
