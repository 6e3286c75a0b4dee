// A definition table: a line of FIELD NAME and FORMAT, and then a name and a format such as A(50) on each line.
import { quoted } from '../../../base/diagnostics/suggest';
import type { FieldModel, LayoutModel } from '../../template/model';
import type { ImportContext } from '../context';
import { fixedLayout } from '../layout';
import { displayField, parsePicture, type Typed } from '../picture';
import { codeGiver, isRule } from './names';

const HEADING =
  /^[\s|"]*(FIELD[ _]?NAME|FIELD|NAME)[\s|,;"]+FORMAT(?:[\s|,;"]+(?:DESCRIPTION|REMARKS?|NOTES?|COMMENTS?))?[\s|,;"]*$/i;
const FORMAT = /(?<=[\s|,;"])(?:S?V?[AXN9] ?\( *\d+ *\)[^\s|,;"]*|(?:S?9+(?:V9+)?|X+|A+)(?=[\s|,;"]*$))/i;

function linesOf(text: string): string[] {
  return text
    .replaceAll('\x1a', '')
    .split('\n')
    .map((line) => line.replace(/[\s\p{Cc}]+/gu, ' '));
}

export function isDefinitionTable(text: string): boolean {
  return linesOf(text)
    .slice(0, 20)
    .some((line) => HEADING.test(line));
}

function bare(text: string): string {
  return text.replace(/^[\s|,;"]+|[\s|,;"]+$/g, '');
}

/** Unlike in a copybook, a plain number is padded with spaces, and may have a minus. */
function typeOf(format: string, zeros: boolean): Typed {
  const picture = parsePicture(format.replaceAll(' ', '').replace(/^N/i, '9'));
  const typed = displayField(picture);
  // N is no picture, and says nothing of decimals.
  if (/^N/i.test(format) && picture.kind === 'number') delete typed.properties.format;
  if (picture.kind !== 'number' || picture.signed) return typed;
  delete typed.properties.sign;
  if (!zeros) delete typed.properties.pad;
  return typed;
}

export function definitionLayout(context: ImportContext, text: string): LayoutModel | undefined {
  const lines = linesOf(text);
  const top = lines.findIndex((line) => HEADING.test(line));
  const members: FieldModel[] = [];
  const named = codeGiver(context);
  let start = 1;
  for (const [index, line] of lines.entries()) {
    const place = context.at(index + 1);
    if (isRule(line) || HEADING.test(line)) continue;
    if (index < top) {
      context.note('skipped-title', `skipped ${quoted(bare(line))}, above the headings`, place);
      continue;
    }
    const format = FORMAT.exec(line);
    const name = bare(line.slice(0, format?.index));
    if (!format || name === '') {
      context.error(
        'invalid-table',
        `${quoted(bare(line))} is not a name and a format`,
        place,
        'write it like NAME A(50) or OPENED 9(8)',
      );
      continue;
    }
    const typed = context.attempt(place, () => typeOf(format[0], context.options.zeros ?? false), `${name}: `);
    if (!typed) continue;
    if (typed.caveat) context.warn('edited-picture', `${name} ${format[0]}: ${typed.caveat}`, place);
    const remarks = bare(line.slice(format.index + format[0].length));
    const field: FieldModel = { kind: 'field', place, start, size: typed.properties.size, ...(remarks && { remarks }) };
    const identity = named(name, place);
    members.push(identity.code === undefined ? field : { ...field, ...identity, ...typed.properties });
    start += field.size!;
  }
  if (members.length === 0 && !context.failed)
    context.error('invalid-table', 'the table has no fields', context.at(top + 1));
  if (context.failed) return undefined;
  return fixedLayout(context, [
    { kind: 'section', code: 'detail', place: context.at(top + 1), isdetail: true, members },
  ]);
}
