// `wrap`: a record that is longer than a line goes on in continuation records.
import { Fault } from '../../base/diagnostics/fault';
import type { Section } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { LayoutModel } from '../../language/template/model';
import { countCharacters, valueToText } from '../../base/values/text';
import type { Revise } from '../../formats/write/writer';
import { emitValue } from './formulas';
import type { Frame } from './context';
import type { Writing } from './output-record';
import { latestPosition } from './registers';
import { compileRegularExpression } from '../../base/values/regular-expression';
import { breakLines, checkLines } from '../../formats/write/break-lines';

/** Text in pieces of at most `room` characters. None ends with the end mark, which would be lost in reading. */
function piecesOf(text: string, room: number, endmark: string): string[] {
  const characters = [...text];
  const pieces: string[] = [];
  for (let start = 0; start < characters.length;) {
    const piece = (end: number): string => characters.slice(start, end).join('');
    const isSafe = (end: number): boolean =>
      end >= characters.length || endmark === '' || !piece(end).trimEnd().endsWith(endmark);
    let end = start + Math.max(1, room);
    while (end > start + 1 && !isSafe(end)) end--;
    while (!isSafe(end)) end++;
    pieces.push(piece(end));
    start = end;
  }
  return pieces;
}

/** Breaks a record at delimiters. A greedy value, `tail`, is broken anywhere if no line holds it, and takes no end marks. */
function wrapped(line: string, tail: string, longest: number, model: LayoutModel): string[] {
  const { delimiter = ',', endmark = '', continuation } = model;
  const start = continuation + delimiter;
  const head = line.slice(0, line.length - (tail ? tail.length + delimiter.length : endmark.length));
  const [first, ...others] = piecesOf(tail, longest - countCharacters(start), endmark);
  const values = head.split(delimiter).map((text) => ({ text, mark: endmark }));
  if (first !== undefined) values.push({ text: first, mark: '' });
  const lines = [{ ...values[0]! }];
  for (const { text, mark } of values.slice(1)) {
    const last = lines.at(-1)!;
    const joined = last.text + delimiter + text;
    if (countCharacters(joined + mark) <= longest) Object.assign(last, { text: joined, mark });
    else lines.push({ text: start + text, mark });
  }
  return [...lines.map(({ text, mark }) => text + mark), ...others.map((text) => start + text)];
}

/** With `starts`, the rest of a fixed record may be broken anywhere, and so may all of a delimited one. */
function emitLineBreaks(
  { context, output, values }: Pick<Writing, 'context' | 'output' | 'values'>,
  frame: Frame,
  section: Section,
): Revise {
  const { machine } = context.instance;
  const { model, format } = output.layout;
  const starts = compileRegularExpression(model.starts!);
  const formula = output.wraps.get(section);
  const length = formula && emitValue(context, frame, formula);
  const opensFile = output.layout.root.children[0] === section && section.max === 1;
  const rest = section.fields.find((field) => field.model.sizeFrom === '*' && field.type === 'Char');
  const textIn = (slot: Slot | undefined): string => (slot === undefined ? '' : valueToText(machine.slots.get(slot)));
  return (record) => {
    if (!format.hasPositions && /[\r\n]/.test(record))
      throw new Fault('line-end-in-value', 'a value holds a line end, which reading would drop', {
        value: record,
        hint: 'take it out with REPLACE',
      });
    const loose = format.hasPositions ? countCharacters(textIn(rest && values.get(rest))) : Infinity;
    const lines = breakLines(record, loose, Number(textIn(length)) || Infinity, starts);
    checkLines(lines, starts, opensFile);
    return lines.length > 1 ? lines : undefined;
  };
}

/** Computes how long the record's lines may be. What it returns does the wrapping, once the record is written. */
export function emitWrapping({ context, output, values }: Writing, frame: Frame, section: Section): Revise | undefined {
  const formula = output.wraps.get(section);
  if (output.layout.model.starts !== undefined) return emitLineBreaks({ context, output, values }, frame, section);
  if (!formula || !context.writes) return undefined;
  const { machine } = context.instance;
  const [length, position] = [emitValue(context, frame, formula), latestPosition(context.instance, output)];
  const greedy = section.fields.find((field) => field.model.greedy);
  const textIn = (slot: Slot | undefined): string => (slot === undefined ? '' : valueToText(machine.slots.get(slot)));
  // A control may count this very record, and is written by now.
  const isWhole = section.fields.some((field) => field.model.control !== undefined);
  return (line) => {
    const longest = Number(textIn(length));
    if (longest <= 0 || countCharacters(line) <= longest) return undefined;
    const tail = textIn(greedy && values.get(greedy));
    const lines = isWhole ? [line] : wrapped(line, line.endsWith(tail) ? tail : '', longest, output.layout.model);
    machine.slots.setCount(position, machine.slots.count(position) + lines.length - 1);
    if (lines.some((each) => countCharacters(each) > longest)) {
      const hint = 'shorten the value, or allow longer lines';
      machine.warn(new Fault('line-too-long', `it cannot be broken into lines of ${longest} characters`, { hint }));
    }
    return lines;
  };
}
