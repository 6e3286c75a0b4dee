// One field in words: how it is stored, what fills it, and what it must satisfy.
import { acceptedPatterns } from '../../base/values/codec';
import { DEFAULT_PIVOT } from '../../base/values/date-pattern';
import type { Sign } from '../../base/values/sign';
import { aliasesOf } from '../../formats/read/names';
import type { Block, Field, Layout } from '../../language/layout/layout';
import type { Usage } from '../../language/template/model';
import { characters, code, formula, listOf, present, type DocumentPhrase } from './document';

const TYPES = { Char: 'Text', Numeric: 'Number', Date: 'Date', Boolean: 'Yes or no' } as const;

const USAGES: Record<Usage, string> = {
  display: '',
  packed: 'packed decimal',
  binary: 'binary, big-endian',
  'unsigned-packed': 'packed decimal with no sign',
  float: 'IEEE floating point',
  'ibm-float': 'IBM floating point',
};

const SIGNS: Record<Sign, string> = {
  leading: '+ or - first',
  trailing: '+ or - last',
  overpunch: 'sign punched into the last digit',
  'leading-overpunch': 'sign punched into the first digit',
  none: 'unsigned',
};

function padding({ style, type, model, derived }: Field, { format }: Layout): DocumentPhrase | false {
  if (!format.hasPositions || derived !== undefined || USAGES[model.usage ?? 'display']) return false;
  const { pad = ' ', align = type === 'Numeric' ? 'right' : 'left' } = style;
  if (pad === '0' && type === 'Numeric') return ['leading zeros'];
  if (pad === '0' && type === 'Date') return ['zeros if empty'];
  if (pad !== ' ') return [`${align}-aligned, padded with `, code(pad)];
  return align !== (type === 'Numeric' ? 'right' : 'left') && [align === 'center' ? 'centred' : `${align}-aligned`];
}

export function storageOf(field: Field, layout: Layout): DocumentPhrase[] {
  const { model, style, type = 'Char', custom } = field;
  const { scale = 0, format, usage = 'display' } = model;
  const isNumber = type === 'Numeric';
  const pivot = model.pivot ?? DEFAULT_PIVOT;
  const shownFormat = format ?? { Date: 'ISO 8601', Boolean: 'true/false', Char: '', Numeric: '' }[type];
  const details = present<DocumentPhrase>([
    USAGES[usage] && [USAGES[usage]],
    model.encoding !== undefined && [`in ${model.encoding}`],
    model.digits && [`${model.digits} digits`],
    scale > 0 && [`${scale} implied decimal${scale === 1 ? '' : 's'}`],
    scale < 0 && [`in units of 1${'0'.repeat(-scale)}`],
    model.sign && [SIGNS[model.sign]],
    isNumber && style.decimal && ['decimal mark ', characters(style.decimal)],
    isNumber && style.grouping && style.grouping !== 'none' && ['grouping ', characters(style.grouping)],
    isNumber && style.rounding && [`rounded ${style.rounding}`],
    type === 'Date' && /(?<!y)yy(?!y)/i.test(format ?? '') && [`years ${pivot} to ${pivot + 99}`],
    type === 'Date' &&
      style.locale &&
      /MMM|ddd/.test(`${format} ${model.accept}`) && ['names in the locale ', code(style.locale)],
    padding(field, layout),
    layout.format.hasDelimiters && style.quote === 'always' && ['always in qualifiers'],
  ]);
  const name = custom ? model.type! : TYPES[type];
  return present<DocumentPhrase>([
    shownFormat ? [`${name} `, code(shownFormat)] : [name],
    details.length > 0 && details.flatMap((detail, index) => (index === 0 ? detail : [', ', ...detail])),
  ]);
}

/** `inputs` are the fields that the plan found for it, which name a source that is only implied. */
export function contentOf(
  { model, derived, code: name }: Field,
  inputs: Field[] | undefined,
  counts: Block | undefined,
): DocumentPhrase[] {
  const constant = model.identifier ?? model.value;
  const sources = model.source ?? [];
  if (derived !== undefined) return [['Not in the file. Computed as ', formula(derived)]];
  if (model.control !== undefined) return [['Control: ', formula(model.control)]];
  if (model.identifier !== undefined) return [[characters(model.identifier), ', which marks the record']];
  if (constant !== undefined) return [constant.trim() === '' ? ['Blank'] : ['Always ', code(constant)]];
  if (model.formula !== undefined)
    return [[formula(model.formula)], ...sources.map((source, index) => [code(`$${index + 1}`), ' is ', code(source)])];
  if (sources.length > 0) return [[...listOf(sources.map(code)), sources.length > 1 ? ', joined' : '']];
  if (counts) return [['The number of ', code(counts.code ?? 'repetitions')]];
  if (inputs?.length) return [listOf(inputs.map(({ label }) => code(label)))];
  if (inputs) return model.default?.trim() ? [['Its default']] : [['Blank']];
  return name === undefined ? [['Not used']] : [];
}

export function rulesOf({ model, style, type }: Field, { side }: Layout): DocumentPhrase[] {
  const writes = side === 'output';
  return present<DocumentPhrase>([
    model.required && ['Required'],
    model.values && ['One of ', ...listOf(model.values.split(',').map((value) => code(value.trim())))],
    model.pattern && ['Matches ', code(model.pattern)],
    model.assert && ['Must satisfy ', formula(model.assert)],
    !writes && model.column && [`In column ${model.column}`],
    !writes && model.aliases && ['May also be headed ', ...listOf(aliasesOf({ model }).map(code))],
    !writes && model.accept && ['May also be written as ', ...listOf(acceptedPatterns(model.accept).map(code))],
    !writes && model.fill && ['If empty: the last value above it'],
    model.default?.trim() && ['If empty: ', code(model.default)],
    model.null !== undefined && ['Empty is written as ', characters(model.null)],
    model.match && ['Takes what matches ', code(model.match)],
    model.sizeFrom &&
      (model.sizeFrom === '*' ? ['Runs to the end of the record'] : ['Its size is in ', code(model.sizeFrom)]),
    model.scaleFrom && ['The number of its implied decimals is in ', code(model.scaleFrom)],
    model.declares && ['The character that stands for ', characters(model.declares), ' from here on'],
    model.greedy && ['Runs to the end of the record'],
    writes && type === 'Char' && style.overflow === 'truncate' && ['Cut if too long'],
    writes && style.overflow === 'extend' && ['May be wider than its size'],
    !writes && model.invalid === 'keep' && ['Kept as text if not valid'],
    !writes && model.invalid === 'blank' && ['Taken as empty if not valid'],
  ]);
}

export function repetitionOf({ repeat, when, components }: Block): DocumentPhrase[] {
  return present<DocumentPhrase>([
    repeat.kind === 'count' && [`Repeats ${repeat.count} times`],
    repeat.kind === 'rest' && [`Repeats to the end of ${components ? 'its value' : 'the record'}`],
    repeat.kind === 'field' && [
      'Repeats as often as ',
      code(repeat.field.code ?? ''),
      ` says${repeat.max === undefined ? '' : `, at most ${repeat.max} times`}`,
      repeat.storedInFull ? '; there is always room for all' : '',
    ],
    when !== undefined && ['Present only if ', formula(when)],
  ]);
}
