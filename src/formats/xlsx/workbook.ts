// Finds the parts of a workbook that one sheet needs.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { damaged, type Archive } from './archive';
import { parsePart } from './parse-part';
import { unescapeText } from './text';

export interface Sheet {
  name: string;
  path: string;
  hidden: boolean;
}

export interface Workbook {
  sheets: Sheet[];
  from1904: boolean;
  stringsPath: string | undefined;
  stylesPath: string | undefined;
}

interface Relationship {
  id: string;
  /** The last word of its type, such as `worksheet`. */
  type: string;
  path: string;
}

function resolvePath(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

async function readRelationships(archive: Archive, path: string): Promise<Relationship[]> {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const list = `${folder}_rels/${path.slice(folder.length)}.rels`;
  const found: Relationship[] = [];
  if (!archive.has(list)) return found;
  await parsePart(archive, list, {
    open(name, { Id = '', Type = '', Target = '' }) {
      if (name === 'Relationship')
        found.push({ id: Id, type: Type.split('/').at(-1)!, path: resolvePath(folder, Target) });
    },
  });
  return found;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await readRelationships(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (main?.endsWith('.bin')) {
    throw new Fault('not-a-workbook', 'the file is a binary workbook (.xlsb)', {
      hint: 'open it, and save it as .xlsx',
    });
  }
  const related = main === undefined ? [] : await readRelationships(archive, main);
  const paths = new Map(related.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]));
  if (main === undefined || paths.size === 0) {
    throw new Fault('not-a-workbook', 'the file is a zip archive, but not an xlsx workbook', {
      hint: 'unpack it if it holds the workbook; save an .ods file as .xlsx',
    });
  }
  const pathOf = (kind: string): string | undefined => related.find(({ type }) => type === kind)?.path;
  const workbook: Workbook = {
    sheets: [],
    from1904: false,
    stringsPath: pathOf('sharedStrings'),
    stylesPath: pathOf('styles'),
  };
  await parsePart(archive, main, {
    open(element, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      if (element === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) workbook.from1904 = true;
      const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (element === 'sheet' && path)
        workbook.sheets.push({ name: unescapeText(name), path, hidden: state !== 'visible' });
    },
  });
  if (workbook.sheets.length === 0) throw damaged('it lists no sheet');
  return workbook;
}

/** By name, else by number from 1. With no choice made, it is the first that is not hidden. */
export function chooseSheet({ sheets }: Workbook, choice: string | undefined, warn?: (fault: Fault) => void): Sheet {
  const hint = `set sheet to one of ${sheets.map(({ name }) => quoted(name)).join(', ')}, or to its number`;
  if (choice === undefined) {
    const [first = sheets[0]!, second] = sheets.filter(({ hidden }) => !hidden);
    const message = `the workbook has ${sheets.length} sheets, and only ${quoted(first.name)} was read`;
    if (second) warn?.(new Fault('sheet-not-chosen', message, { hint }));
    return first;
  }
  const named = sheets.find(({ name }) => name.toLowerCase() === choice.toLowerCase());
  const sheet = named ?? (/^\d+$/.test(choice) ? sheets[Number(choice) - 1] : undefined);
  if (!sheet) throw new Fault('unknown-sheet', `the workbook has no sheet ${quoted(choice)}`, { value: choice, hint });
  return sheet;
}
