// A fast path lists the properties that it understands, and declines a field with any other. So a new property works
// by the slow path, which defines its meaning, until someone teaches it to the fast one.
import type { Field, Layout } from '../language/layout/layout';

/** These are settled before a value is read or written, or after, whichever path it takes. */
const SETTLED_ELSEWHERE = [
  ...[
    'kind',
    'place',
    'places',
    'code',
    'name',
    'remarks',
    'allow',
    'heading',
    'aliases',
    'column',
    'fill',
    'path',
    'start',
    'redefines',
    'end',
  ],
  ...[
    'repeat',
    'max',
    'stored',
    'when',
    'source',
    'formula',
    'derived',
    'control',
    'assert',
    'distinct',
    'limit',
    'key',
    'on',
    'unmatched',
    'severity',
    'rules',
  ],
];

function hasOnly(known: ReadonlySet<string>, owner: object): boolean {
  return Object.entries(owner).every(([name, value]) => value === undefined || known.has(name));
}

/** A test of whether a field, with all that it inherits, has only these properties. */
export function understanding(properties: readonly string[]): (field: Pick<Field, 'model' | 'style'>) => boolean {
  const known = new Set([...SETTLED_ELSEWHERE, ...properties]);
  return ({ model, style }) => hasOnly(known, model) && hasOnly(known, style);
}

/** What the fast paths that cut, recognise and end records understand, of a layout and of its sections and blocks. */
const OF_RECORDS = new Set([
  ...SETTLED_ELSEWHERE,
  ...['children', 'members', 'layout', 'sort', 'split', 'lossless', 'isdetail', 'min', 'each', 'verify', 'omitted'],
  ...[
    'format',
    'encoding',
    'charset',
    'crlf',
    'unverified',
    'bom',
    'finalnewline',
    'newline',
    'rdw',
    'widths',
    'block',
    'filler',
    'tagged',
    'sheet',
    'namespace',
    'schema',
    'schemaFiles',
    'indent',
  ],
  ...['release', 'trailing', 'starts', 'placeholder'],
  ...['delimiter', 'terminator', 'qualifier', 'escape', 'headings', 'continuation', 'wrap', 'endmark', 'spreadsheet'],
  ...[
    'ignore',
    'skip',
    'skipstart',
    'skipend',
    'comment',
    'skipwhen',
    'unknown',
    'tabs',
    'size',
    'rest',
    'missing',
    'printremarks',
  ],
  ...['align', 'pad', 'trim', 'decimal', 'grouping', 'overflow', 'quote', 'rounding', 'locale'],
]);

/** Every other fast path builds on these, so a layout that they do not understand takes none at all. */
export function understandsRecords({ model, sections }: Layout): boolean {
  const blocks = sections.flatMap((section) => section.blocks).filter(({ single }) => !single);
  return hasOnly(OF_RECORDS, model) && [...sections, ...blocks].every((part) => hasOnly(OF_RECORDS, part.model));
}
