// How one output field is filled: by what its values show, else by its name.
import { quoted } from '../../../base/diagnostics/suggest';
import type { FieldModel } from '../../../language/template/model';
import { isUniform } from '../lists';
import { nameSimilarity } from '../matches';
import type { Doubts } from '../sketch';
import type { AlignedSource } from './align';
import { UNTYPED, type Filling, type Question } from './filling';
import { copyFilling, joinFilling, partFilling, translationFilling } from './text-fillings';
import { dateFilling, numberFilling } from './typed-fillings';

function sequenceFilling(question: Question): Filling | undefined {
  const texts = question.texts.map((_, index) => String(index + 1));
  const counter = {
    ...question.sources[0]!,
    field: { kind: 'field', type: 'Numeric' } as const,
    reference: 'SEQ()',
    texts,
  };
  const counts = texts.length > 1 && question.texts.every((text, index) => Number(text) === index + 1);
  return counts ? numberFilling({ ...question, sources: [counter] }) : undefined;
}

export function byValues(given: Question): Filling | undefined {
  const { field, texts } = given;
  if (!texts.some(Boolean)) return undefined;
  // One short value is found anywhere by chance, unless the names agree too.
  const isWeak = isUniform(texts) && texts[0]!.replace(/^[0.]+/, '').length < 3;
  const sources = given.sources
    .map((source) => ({ source, score: nameSimilarity(source.field, field) }))
    .filter(({ score }) => !isWeak || score > 0)
    .sort((left, right) => right.score - left.score)
    .map(({ source }) => source);
  const question = { ...given, sources };
  const isTyped = given.settled.output && field.type !== undefined && field.type !== 'Char';
  const filling =
    dateFilling(question) ?? (isTyped ? undefined : copyFilling(question, false)) ?? numberFilling(question);
  return (
    filling ??
    copyFilling(question, true) ??
    sequenceFilling(question) ??
    partFilling(question) ??
    joinFilling(question) ??
    translationFilling(question)
  );
}

export function byName({ field }: Question, source: AlignedSource): Filling {
  const isSameType = field.type === source.field.type;
  const properties = isSameType || (field.type === 'Numeric' && source.field.type === undefined) ? {} : UNTYPED;
  return {
    expression: source.reference,
    properties,
    doubt: 'matched by name alone: the values in the samples do not show it',
  };
}

/** What the template says of the field. With no filling, it is a constant if it can be one. */
export function describeField(question: Question, filling: Filling | undefined, doubts: Doubts): FieldModel {
  const { field, texts, settled, fixed } = question;
  const base: FieldModel = settled.output ? { kind: 'field', code: field.code } : { ...field };
  if (filling) {
    const { expression, properties, lesson, doubt } = filling;
    if (lesson && !settled.input) doubts.delete(Object.assign(lesson.field, lesson.properties));
    Object.assign(
      base,
      !settled.output && properties,
      /^[\p{L}\w]+\|[\p{L}\w]+$/u.test(expression) ? { source: [expression] } : { formula: expression },
    );
    if (doubt) doubts.set(base, doubt);
  } else if (!isUniform(texts) && settled.output && field.required) {
    // Left blank, it would fail the whole mapping.
    base.value = texts[0];
    doubts.set(base, 'NOT MAPPED: it varies, and no source was found; replace this value with a source or a formula');
  } else if (!isUniform(texts)) {
    Object.assign(base, !settled.output && { ...UNTYPED, formula: "''" });
    doubts.set(
      base,
      `no source was found for values such as ${quoted(texts.find(Boolean)!)}: give it a source or a formula`,
    );
  } else if (texts[0] === '') {
    if (!settled.output) base.formula = "''";
  } else {
    Object.assign(
      base,
      !settled.output && { ...UNTYPED, ...(fixed && field.type === 'Numeric' && !field.align && { align: 'right' }) },
      { value: texts[0] },
    );
    const pattern = settled.output ? '' : ` type="Date" format="${field.format}"`;
    if (field.type === 'Date')
      doubts.set(base, `the sample's date; for the day of the run, set formula="TODAY()"${pattern} in place of value`);
    else if (texts.length === 1 && /\d/.test(texts[0]!))
      doubts.set(base, 'taken for a constant, on the evidence of one record');
  }
  return base;
}
