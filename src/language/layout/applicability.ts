// What each property needs in order to have an effect. A property that is not listed has one wherever it loads;
// test/language/properties tries every property of the schema everywhere, and holds this table to that.
import type { BlockModel, FieldModel, GroupModel, LayoutModel, SectionModel } from '../template/model';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import type { Field, Layout } from './layout';

type Owner = LayoutModel | GroupModel | SectionModel | BlockModel | FieldModel;

/** Where a property stands, and in which direction its layout is used. */
export interface PropertyUse {
  layout: Layout;
  reads: boolean;
  owner: Owner;
  /** Absent on other elements, whose inherited properties are for whichever fields can use them. */
  field?: Field;
  /** The field is derived, and its formula gives text that it has to parse. */
  parsesText?: boolean;
}

/** Why a property has no effect, and what to do other than to remove it. */
export interface Unmet {
  reason: string;
  remedy?: Text;
}

type Need = (use: PropertyUse) => Unmet | undefined;

function need(
  isMet: (use: PropertyUse) => unknown,
  reason: string | ((use: PropertyUse) => string),
  remedy?: Text,
): Need {
  return (use) => (isMet(use) ? undefined : { reason: typeof reason === 'string' ? reason : reason(use), remedy });
}

function all(...needs: Need[]): Need {
  return (use) => needs.reduce<Unmet | undefined>((unmet, each) => unmet ?? each(use), undefined);
}

const byDirection =
  (reading: Need, writing: Need): Need =>
  (use) =>
    (use.reads ? reading : writing)(use);

function inFormat(isMet: (format: Layout['format']) => boolean, remedy?: Text): Need {
  return need(
    ({ layout }) => isMet(layout.format),
    ({ layout }) => `in a ${layout.format.name} layout`,
    remedy,
  );
}

function ofField(
  isMet: (field: Field, use: PropertyUse) => unknown,
  reason: string | ((use: PropertyUse) => string),
  remedy?: Text,
): Need {
  return need((use) => !use.field || isMet(use.field, use), reason, remedy);
}

function ofType(types: string[], remedy: Text = phrase`set ${{ type: types[0]! }}`): Need {
  return ofField(
    ({ type }) => types.includes(type!),
    ({ field }) => `on a ${field!.type} field`,
    remedy,
  );
}

const always: Need = () => undefined;
const reading = (remedy?: Text): Need => need(({ reads }) => reads, 'on an output', remedy);
const writing = (remedy?: Text): Need => need(({ reads }) => !reads, 'on an input', remedy);
const inText = inFormat(({ isText }) => isText);
const inDelimited = inFormat(({ hasDelimiters }) => hasDelimiters);
const inFlatText = inFormat(({ hasDelimiters, hasPositions }) => hasDelimiters || hasPositions);
const positioned = (remedy?: Text): Need => inFormat(({ hasPositions }) => hasPositions, remedy);
const byOrder = (remedy?: Text): Need => inFormat(({ hasKeys }) => !hasKeys, remedy);
const inLines = inFormat(({ isText, isDocument }) => !isText || !isDocument);
const outsideTree = inFormat(({ isTree }) => !isTree);
const inTree = inFormat(({ isTree }) => isTree);
const listed = (property: keyof LayoutModel): Need => inFormat(({ properties }) => properties.includes(property));
const hasLineEnds = all(inText, byDirection(inLines, always));

const stored = (remedy?: Text): Need =>
  ofField(({ derived }) => derived === undefined, 'on a derived field, which is not in the file', remedy);
const isBinary = ({ model }: Field): boolean => (model.usage ?? 'display') !== 'display';
const asText = ofField((field) => !isBinary(field), 'on a number that is not stored as text');
const hasNotation = ofField(
  ({ derived }, { parsesText }) => derived === undefined || parsesText,
  'on a derived field that reads no number from text',
  'say it in the formula, as with ROUND or DATE(text, pattern)',
);
const writesEmpty = need(
  ({ layout, field }) => !layout.format.omitsEmpty || !field || field.model.null !== undefined,
  'where empty fields are left out',
  'add null',
);
const padded = all(
  byDirection(
    positioned('take characters off with trim or a formula'),
    positioned('use PADLEFT or PADRIGHT in a formula'),
  ),
  stored(),
  asText,
);
const placed = all(
  // Together they give a size.
  need(
    ({ layout, field }) => layout.format.hasPositions || (field?.model.start && field.model.end),
    ({ layout }) => `in a ${layout.format.name} layout`,
    'pass over a value with an empty <field/>',
  ),
  stored(),
);
const separator = all(
  hasNotation,
  asText,
  byDirection(
    ofField(
      ({ type, derived }) => type === 'Numeric' || (type === 'Char' && derived === undefined),
      ({ field }) => `on a ${field!.type} field`,
    ),
    all(
      inText,
      ofType(['Numeric'], phrase`give the input field ${{ type: 'Numeric' }}`),
      ofField(
        ({ model }, { layout }) => !layout.format.hasNumbers || model.format,
        'on a number that is written as a number',
        'add a format, to write it as text',
      ),
    ),
  ),
);
const headed = need(
  ({ layout }) => layout.format.hasKeys || (layout.format.hasColumns && layout.model.headings),
  'in a layout without headings',
);

const unknownRecords = all(
  reading(),
  need(
    ({ layout: { sections, groups, model } }) =>
      model.tagged ||
      [...sections, ...groups].some(({ model }) => model.when !== undefined) ||
      sections.some(({ fields }) => fields.some(({ model }) => model.identifier !== undefined)),
    'where every record fits a section',
    'give a field of each section an identifier, or give the section a when',
  ),
);

const SHARED: Record<string, Need> = {
  align: padded,
  pad: (use) => (use.reads && use.field?.model.identifier !== undefined ? undefined : padded(use)),
  trim: all(stored('use TRIM in the formula'), ofType(['Char'], '')),
  overflow: all(
    writing('cut the text with LEFT in a formula'),
    stored(),
    ofField(({ size }) => size, 'on a field with no size', 'add size'),
  ),
  quote: all(
    inDelimited,
    need(({ layout }) => !layout.format.hasSegments, 'in segments, which have no qualifiers'),
    writing(),
    stored(),
  ),
  locale: all(
    stored(),
    ofField(
      ({ type, model }) => type === 'Date' && /MMM|ddd/.test(`${model.format} ${model.accept}`),
      'unless a pattern has the name of a month or a weekday',
    ),
  ),
  decimal: separator,
  grouping: all(
    separator,
    byDirection(
      always,
      ofField(
        ({ model }) => model.format?.includes(','),
        'unless the format groups digits',
        phrase`add ${{ format: '#,##0.00' }}`,
      ),
    ),
  ),
  rounding: all(
    writing('use ROUND in a formula'),
    stored('use ROUND in the formula'),
    ofType(['Numeric']),
    ofField(
      (field) => (field.model.format ?? field.model.scale) !== undefined || isBinary(field),
      'with no format or scale to round to',
      'add a format',
    ),
  ),
};

const NODE: Record<string, Need> = {
  ...SHARED,
  path: inTree,
  printremarks: all(
    writing(),
    byOrder(),
    need(({ owner }) => owner.remarks !== undefined, 'with no remarks', 'add remarks'),
  ),
};

const MEMBER: Record<string, Need> = {
  ...SHARED,
  path: all(
    inFormat(({ hasKeys }) => hasKeys),
    need(({ layout }) => !layout.model.tagged, 'in tagged records'),
    stored(),
  ),
  start: placed,
  redefines: all(positioned(), stored()),
  stored: all(stored(), byDirection(byOrder(), writesEmpty)),
  when: all(byDirection(byOrder('use IF in a formula'), always), byDirection(stored('use IF in the formula'), always)),
};

const NEEDS: Record<string, Record<string, Need>> = {
  layout: {
    ...SHARED,
    encoding: inText,
    charset: positioned(),
    crlf: writing(),
    unverified: reading(),
    bom: all(inText, writing()),
    finalnewline: all(inText, inFlatText, writing()),
    newline: hasLineEnds,
    rdw: hasLineEnds,
    path: inTree,
    namespace: all(listed('namespace'), writing('to demand it, give a field path="@xmlns" and a value')),
    schema: listed('schema'),
    indent: all(inTree, writing()),
    delimiter: inFlatText,
    terminator: inFlatText,
    qualifier: inDelimited,
    escape: inDelimited,
    ignore: all(outsideTree, reading('take characters out with REPLACE in a formula')),
    headings: (use) => {
      const remedy = use.layout.format.hasKeys ? undefined : 'write the line as a section of constants';
      return inFormat(({ hasColumns, hasPositions }) => hasColumns || (hasPositions && use.reads), remedy)(use);
    },
    skipwhen: all(outsideTree, reading('leave records out with when')),
    unknown: unknownRecords,
    tabs: all(
      positioned(),
      reading(),
      need(({ layout }) => !['none', 'rdw', 'bdw'].includes(layout.model.newline!), 'on records with no line ends'),
    ),
    skip: all(outsideTree, reading('write the lines as a section')),
    comment: byDirection(inLines, inDelimited),
    continuation: byDirection(
      always,
      need(({ layout }) => layout.model.wrap, 'on an output with no wrap', 'add wrap'),
    ),
    wrap: writing(),
    widths: byDirection(positioned(), always),
    block: writing(),
    filler: all(
      inFlatText,
      byDirection(
        always,
        need(({ layout }) => layout.model.block, 'on an output with no block', 'add block'),
      ),
    ),
    spreadsheet: all(inDelimited, writing()),
    trailing: inDelimited,
  },
  group: { ...NODE, reject: reading('move it to the input'), unknown: unknownRecords },
  section: {
    ...NODE,
    size: positioned(),
    rest: all(reading(), byOrder()),
    missing: all(reading(), inDelimited),
    trailing: inDelimited,
  },
  fields: { ...MEMBER, delimiter: inDelimited },
  field: {
    ...MEMBER,
    heading: all(stored(), (use) => {
      const unmet = headed(use);
      return unmet && use.layout.format.hasColumns
        ? { ...unmet, remedy: phrase`add ${{ headings: true }} to the layout` }
        : unmet;
    }),
    max: (use) => (use.reads && use.layout.format.hasKeys ? stored()(use) : undefined),
    aliases: all(reading(), stored(), outsideTree, headed),
    column: all(
      reading(),
      stored(),
      inFormat(({ hasColumns }) => hasColumns, 'use start in a fixed layout'),
    ),
    fill: all(reading('move it to the input field'), stored('fill the field that the formula reads')),
    currency: all(reading('use format'), stored(), asText, ofType(['Numeric'])),
    accept: all(reading('use format'), stored(), asText, ofType(['Date', 'Numeric', 'Boolean'])),
    severity: ofField(
      ({ model }, { reads }) => model.assert ?? (reads && model.control),
      'with no assert, and no control that is read',
    ),
    match: all(
      positioned('check the value with pattern'),
      stored('use EXTRACT in the formula'),
      ofField(({ model }) => model.identifier === undefined, 'beside an identifier, which has its own size'),
    ),
    declares: all(inDelimited, stored()),
    end: placed,
    size: stored(),
    format: hasNotation,
    scale: hasNotation,
    sign: hasNotation,
    usage: stored(),
    encoding: all(positioned('set it on the layout'), stored(), asText),
    digits: all(
      ofField(
        ({ model }) => model.usage?.endsWith('packed') || model.usage === 'binary',
        'unless usage is packed or binary',
        'use size',
      ),
      writing('limit the value with assert'),
    ),
    pivot: all(
      stored(),
      ofField(
        ({ type, model }) => type === 'Date' && /(?<!y)yy(?!y)/i.test(model.format ?? ''),
        'unless the format has YY',
      ),
    ),
    null: all(
      stored('use IF in the formula'),
      byDirection(
        always,
        inFormat(({ hasKeys, isTree }) => isTree || !hasKeys, 'use default'),
      ),
    ),
    default: stored('use COALESCE in the formula'),
    invalid: all(
      reading('move it to the input field'),
      stored('test the text with IF in the formula'),
      ofField(
        ({ type, custom }) => type !== 'Char' || custom,
        'on a Char field, which takes any text',
        'give the field its type',
      ),
    ),
    greedy: all(
      stored(),
      byDirection(
        inFormat(({ hasColumns }) => hasColumns),
        inDelimited,
      ),
    ),
  },
};

export function kindOf(owner: Owner): 'layout' | 'group' | 'section' | 'fields' | 'field' {
  return 'kind' in owner ? owner.kind : 'layout';
}

export function unmetNeed(property: string, use: PropertyUse): Unmet | undefined {
  const needs = NEEDS[kindOf(use.owner)]!;
  return Object.hasOwn(needs, property) ? needs[property]!(use) : undefined;
}
