// Makes the object of a record. This is the loop that `records` spends its time in.
import { DataError } from '../../../base/diagnostics/errors';
import { Fault } from '../../../base/diagnostics/fault';
import type { ShapeEntry, FieldEntry } from '../shape';
import type { ValueCells } from './cells';
import { decoderOf } from './values';

export type RecordObject = Record<string, unknown>;

/** The commonest values are taken in line, and the others by a call. */
const enum Way {
  Text,
  TextOrNull,
  Integer,
  Call,
}

interface Slot {
  key: string;
  way: Way;
  take(cells: ValueCells, record: number): unknown;
}

function failure(error: unknown, { field }: FieldEntry, record: number): DataError {
  const common = { severity: 'error', record, field: field.label } as const;
  if (error instanceof Fault) return new DataError([{ ...common, ...error.worded(), value: error.details.value }]);
  const message = `its read function threw: ${error instanceof Error ? error.message : String(error)}`;
  return new DataError([{ ...common, code: 'transform-failed', message }], { cause: error });
}

function arraySlot(key: string, item: Slot['take']): Slot {
  const take = (cells: ValueCells, record: number): unknown[] => {
    const items = [];
    for (let left = Number(cells.text()); left > 0; left--) items.push(item(cells, record));
    return items;
  };
  return { key, way: Way.Call, take };
}

function slotOf(entry: ShapeEntry): Slot {
  const key = entry.code;
  if (!('field' in entry)) {
    const inner = new Builder(entry.entries);
    return arraySlot(key, (cells, record) => inner.build(cells, record));
  }
  const { kind, read } = entry.form;
  const decode = decoderOf(entry);
  const take: Slot['take'] = (cells, record) => {
    const text = cells.text();
    try {
      return decode ? decode(text) : kind === 'text' ? text : text || null;
    } catch (error) {
      throw failure(error, entry, record);
    }
  };
  if (entry.isArray) return arraySlot(key, take);
  if (!decode) return { key, way: kind === 'text' ? Way.Text : Way.TextOrNull, take };
  return { key, way: kind === 'integer' && !read ? Way.Integer : Way.Call, take };
}

/** V8 learns the key of each assignment in the source. One assignment for all keys would be a third slower. */
// prettier-ignore
function assign(fields: RecordObject, index: number, key: string, value: unknown): void {
  switch (index) {
    case 0: fields[key] = value; break;
    case 1: fields[key] = value; break;
    case 2: fields[key] = value; break;
    case 3: fields[key] = value; break;
    case 4: fields[key] = value; break;
    case 5: fields[key] = value; break;
    case 6: fields[key] = value; break;
    case 7: fields[key] = value; break;
    case 8: fields[key] = value; break;
    case 9: fields[key] = value; break;
    case 10: fields[key] = value; break;
    case 11: fields[key] = value; break;
    default: fields[key] = value;
  }
}

export class Builder {
  private readonly slots: Slot[];
  /** Copies of it have room for every key inside the object itself, which JSON.parse alone arranges. */
  private readonly blank: RecordObject;

  constructor(entries: ShapeEntry[]) {
    this.blank = JSON.parse(`{${entries.map(({ code }) => `${JSON.stringify(code)}:null`).join()}}`) as RecordObject;
    this.slots = entries.map(slotOf);
  }

  /** `record` is its number, for messages. */
  build(cells: ValueCells, record: number): RecordObject {
    const { slots } = this;
    const fields = { ...this.blank };
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index]!;
      let value: unknown;
      if (slot.way <= Way.TextOrNull) {
        const text = cells.text();
        value = text.length === 0 && slot.way === Way.TextOrNull ? null : text;
      } else {
        const digits = slot.way === Way.Integer ? cells.digits() : -1;
        value = digits >= 0 ? digits : slot.take(cells, record);
      }
      assign(fields, index, slot.key, value);
    }
    return fields;
  }
}
