// Makes the object of a record. This is the loop that `records` spends its time in.
import { DataError } from '../../../base/diagnostics/errors';
import { Fault, messageOf } from '../../../base/diagnostics/fault';
import { toCents, withPlaces } from '../money';
import type { ShapeEntry, FieldEntry } from '../shape';
import type { ValueCells } from './cells';

export type RecordObject = Record<string, unknown>;

// From a value's default text to its JavaScript form.

type ValueDecoder = (text: string) => unknown;

function wholePart(text: string): string {
  if (!/\.\d*[1-9]/.test(text)) return text.split('.')[0]!;
  throw new Fault('invalid-number', `${text} is not a whole number`, { value: text, hint: 'use field.decimal' });
}

function toInteger(text: string): number {
  const value = Number(text.includes('.') ? wholePart(text) : text);
  if (Number.isSafeInteger(value)) return value;
  const hint = 'use field.bigint, or field.decimal';
  throw new Fault('inexact-number', `${text} is more than a number holds exactly`, { value: text, hint });
}

function toFloat(text: string): number {
  if (Number.isFinite(Number(text))) return Number(text);
  throw new Fault('inexact-number', 'it is more than a number holds', { value: text, hint: 'use field.decimal' });
}

/** None if the text is the value. */
function filledDecoder({ form, field }: FieldEntry): ValueDecoder | undefined {
  const { places = 0 } = form;
  switch (form.kind) {
    case 'integer':
      return toInteger;
    case 'float':
      return toFloat;
    case 'bigint':
      return (text) => BigInt(wholePart(text));
    case 'money':
      if (form.cents) return (text) => toCents(text, places);
      return field.model.scale === places && !field.model.default ? undefined : (text) => withPlaces(text, places);
    case 'boolean':
      // Any other text is what `invalid="keep"` has kept.
      return (text) => (text === 'true' ? true : text === 'false' ? false : text);
    case 'custom':
      return (text) => form.custom!.parse(text);
    default:
      return undefined;
  }
}

/** None if the text is the value, and no text is the field's blank. */
function decoderOf(entry: FieldEntry): ValueDecoder | undefined {
  const { kind, read } = entry.form;
  const filled = filledDecoder(entry);
  const plain: ValueDecoder = (text) => (text === '' && kind !== 'text' ? null : filled ? filled(text) : text);
  if (!read) return filled && plain;
  return (text) => {
    const value = plain(text);
    return value === null || value === undefined ? null : read(value);
  };
}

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
  const message = `its read function threw: ${messageOf(error)}`;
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
