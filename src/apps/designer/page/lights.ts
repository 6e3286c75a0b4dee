// Which input columns and cells are lit: those of the selected field, or those that the selected output rests on.
import { fieldsOf, type FieldOutline, type InputRecord, type SectionOutline } from '../outline';
import { partByKey, state } from './state';

export interface Light {
  field: FieldOutline;
  isTotal: boolean;
  /** The record that the picked value came from, where that is one and is known. */
  row: number | undefined;
}

/** The record of a section that belongs with the one at `anchor`: the nearest in the same group. */
export function recordNear(
  records: InputRecord[],
  anchor: number,
  { index, openers }: SectionOutline,
): number | undefined {
  const opens = (row: number): boolean => openers.includes(records[row]!.section!);
  for (let row = Math.min(anchor, records.length - 1); row >= 0; row--) {
    if (records[row]!.section === index) return row;
    if (opens(row)) break;
  }
  for (let row = anchor + 1; row < records.length && !opens(row); row++)
    if (records[row]!.section === index) return row;
  return undefined;
}

export function lightsOf(field: FieldOutline, anchor: number | undefined): Light[] {
  const { input } = state.outline!;
  const inputs = fieldsOf(input);
  return field.sources.flatMap(({ key, isTotal }) => {
    const source = inputs.find((each) => each.key === key);
    if (!source) return [];
    const isOne = anchor !== undefined && !isTotal;
    const row = isOne ? recordNear(state.analysis!.records, anchor, input.sections[source.section]!) : undefined;
    return [{ field: source, isTotal, row }];
  });
}

export function currentLights(): Light[] {
  const part = partByKey(state.selected);
  if (part?.kind !== 'field') return [];
  if (part.side === 'input') return [{ field: part, isTotal: false, row: state.row }];
  return lightsOf(part, state.picked && state.written?.outputs[state.output]?.[state.picked.record]?.after);
}

/** A field's text in a record. */
export function textOf({ text, values, texts, spans }: InputRecord, field: FieldOutline): string | undefined {
  const index = state.outline!.input.sections[field.section]?.fields.indexOf(field) ?? -1;
  if (texts) return texts[index];
  const span = spans ? spans[index] : field.spans[0];
  if (!span || (!values && !spans && !state.outline!.input.format.hasPositions)) return undefined;
  return values ? values[span.start] : [...text].slice(span.start, span.start + span.length).join('');
}

/** Its text in the marked record, or else the first that is not blank. */
export function exampleOf(field: FieldOutline): string {
  const records = state.analysis?.records ?? [];
  const marked = records[state.row ?? -1];
  if (marked?.section === field.section) return textOf(marked, field) ?? '';
  let tried = 0;
  for (const record of records) {
    const text = record.section === field.section && tried++ < 20 ? textOf(record, field) : undefined;
    if (text?.trim()) return text;
  }
  return '';
}
