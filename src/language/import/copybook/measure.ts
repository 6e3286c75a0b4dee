// Gives every item its offset and size.
import { listed, type ImportContext } from '../context';
import { endOf, itemsIn, lineageOf, nameOf, type CopybookItem } from './item';
import { elementaryField } from './usage';

/** The multiple that SYNCHRONIZED moves an item to, by the rules of IBM's compilers. */
export function boundaryOf(item: CopybookItem): number {
  const { usage = 'display', size = 1 } = item.field ?? {};
  if (usage === 'display' || usage.endsWith('packed') || !lineageOf(item).some(({ synchronized }) => synchronized))
    return 1;
  return usage === 'binary' ? Math.min(size, 4) : size;
}

function roundUp(position: number, multiple: number): number {
  return Math.ceil(position / multiple) * multiple;
}

function measure(context: ImportContext, item: CopybookItem, offset: number, float: 'float' | 'ibm-float'): void {
  item.offset = offset;
  if (item.areas.length === 0) {
    const typed = context.attempt(item.place, () => elementaryField(item, float), `${nameOf(item)}: `);
    if (typed?.caveat && item.name)
      context.warn('edited-picture', `${item.name} PIC ${item.picture}: ${typed.caveat}`, item.place);
    item.field = typed?.properties ?? { size: 1 };
    item.size = item.field.size!;
    item.offset = roundUp(offset, boundaryOf(item));
    return;
  }
  let end = offset;
  for (const area of item.areas) {
    const start = end;
    for (const [index, inner] of area.entries()) {
      measure(context, inner, index === 0 ? start : area[0]!.offset, float);
      end = Math.max(end, endOf(inner));
    }
    const longer = area.filter((inner) => endOf(inner) > endOf(area[0]!));
    if (longer.length === 0) continue;
    const message = `${nameOf(area[0]!)} is shorter than ${listed(longer.map(nameOf))}, so the longest decides what room they take`;
    context.note('longer-redefinition', message, longer[0]!.place);
  }
  // Slack bytes before its first item are no part of a group.
  item.offset = item.areas[0]![0]!.offset;
  // Every occurrence must be aligned as the first is.
  const boundary = item.occurs ? itemsIn(item).reduce((most, inner) => Math.max(most, boundaryOf(inner)), 1) : 1;
  item.size = roundUp(end - item.offset, boundary);
}

export function measureRecords(context: ImportContext, records: CopybookItem[], float: 'float' | 'ibm-float'): void {
  for (const record of records) measure(context, record, 0, float);
}
