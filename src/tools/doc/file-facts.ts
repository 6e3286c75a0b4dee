// What holds for a file as a whole.
import { findEncoding } from '../../base/values/encoding';
import { countsBytes } from '../../formats/read/dialect';
import { WHITESPACE } from '../../language/layout/format';
import type { Layout } from '../../language/layout/layout';
import { characters, code, formula, present, table, type DocumentPart, type DocumentPhrase } from './document';
import { LINE_END, terminatorOf } from '../../formats/segments/separators';

const RECORD_ENDS: Record<string, string> = {
  crlf: 'CRLF',
  cr: 'CR',
  none: 'None: records follow one another directly',
  rdw: 'None: a length word (RDW) stands before each record',
  bdw: 'None: a length word stands before each record (RDW) and each block (BDW)',
};

type Fact = [name: string, ...phrase: DocumentPhrase];

function textFacts(layout: Layout): Fact[] {
  const { side, format, model } = layout;
  const { newline, encoding, delimiter, terminator, qualifier = format.hasSegments ? 'none' : '"' } = model;
  const reads = side === 'input';
  const isDelimited = format.hasDelimiters;
  const isEbcdic = encoding !== undefined && findEncoding(encoding).ebcdic;
  const usualEnd = isEbcdic ? 'NL (hexadecimal 15)' : reads && !newline ? 'LF, CRLF or CR' : 'LF';
  const recordEnd = newline === undefined || newline === 'lf' ? usualEnd : (RECORD_ENDS[newline] ?? code(newline));
  const usualDelimiter = reads ? 'Comma, semicolon, tab or pipe' : code(',');
  return present<Fact>([
    [
      'Encoding',
      encoding ?? model.charset ?? (reads ? 'Detected; UTF-8 is preferred' : 'UTF-8'),
      model.bom ? ', with a byte-order mark' : '',
    ],
    !format.isDocument && ['Record end', recordEnd, model.rdw ? ` (${model.rdw.join(', ')})` : ''],
    format.hasPositions && ['Positions', `Count ${countsBytes(layout) ? 'bytes' : 'characters'}, from 1`],
    terminator !== undefined
      ? ['After each value', characters(terminator)]
      : (isDelimited || delimiter) && [
          'Between values',
          delimiter === WHITESPACE ? 'Any run of spaces and tabs' : delimiter ? characters(delimiter) : usualDelimiter,
        ],
    isDelimited && ['Text qualifier', qualifier === 'none' ? 'None' : code(qualifier)],
    isDelimited &&
      qualifier !== 'none' && [
        'Qualifier in a value',
        ...(model.escape ? ['Follows ', code(model.escape)] : ['Doubled']),
      ],
  ]);
}

export function fileFacts(layout: Layout): DocumentPart {
  const { format, model } = layout;
  const reads = layout.side === 'input';
  const facts = present<Fact>([
    ['Format', format.title],
    ...(format.isText ? textFacts(layout) : []),
    format.isTree && model.path && ['Root', code(model.path)],
    model.namespace && ['Namespace', code(model.namespace)],
    model.schema && ['Schema', code(model.schema)],
    model.sheet && ['Sheet', model.sheet],
    model.tagged && ['Records', code('{"section": code, "fields": {...}}')],
    model.headings && ['Headings', 'The file starts with the names of its columns'],
    model.skip && ['Lines skipped at the top', `${model.skip}`],
    model.skipstart && ['Bytes before the records', `${model.skipstart}`],
    model.skipend && ['Bytes after the records', `${model.skipend}`],
    model.comment && ['Comment lines start with', characters(model.comment)],
    reads && model.skipwhen && ['Lines skipped', formula(model.skipwhen)],
    reads && model.unknown === 'skip' && ['Records of other kinds', 'Skipped'],
    reads && model.tabs && ['Tab stops', `Every ${model.tabs} positions`],
    model.ignore && ['Ignored characters', characters(model.ignore)],
    model.release && ['Release character', characters(model.release), ' makes the next character data'],
    model.trailing === 'omit' && ['Empty values at the end', 'Are left off'],
    format.hasSegments && terminatorOf(model) !== LINE_END && ['Line ends', 'Mean nothing'],
    model.starts && ['A record starts', 'At each line that matches ', code(model.starts), '; other lines continue it'],
    model.endmark && ['End mark of a record', characters(model.endmark)],
    model.continuation && ['Continuation records start with', code(model.continuation)],
    model.block && [
      'Blocking',
      `Filled to a multiple of ${model.block} records, with records made of `,
      characters(model.filler ?? ' '),
    ],
    model.key && model.on && ['Joined', 'where ', formula(model.key), ' equals ', formula(model.on)],
    model.on && [
      'A record with no partner here',
      model.unmatched === 'blank' ? 'has these fields empty' : 'is an error',
    ],
    model.sort && ['Sorted by', formula(model.sort)],
    model.split && ['One file for each', formula(model.split)],
    model.limit && ['A further file starts before breaking', formula(model.limit)],
    model.spreadsheet && ['Spreadsheet safety', 'Text that a spreadsheet would run gets a leading ', code("'")],
  ]);
  return table(
    ['Property', 'Value'],
    facts.map(([name, ...phrase]) => [[[name]], [phrase]]),
  );
}
