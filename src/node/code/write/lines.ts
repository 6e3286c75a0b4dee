// Walks the caller's data, and makes a line of tagged JSON for each record, in the order of the file.
import { Fault } from '../../../base/diagnostics/fault';
import { quoted, suggest } from '../../../base/diagnostics/suggest';
import { phrase } from '../../../base/diagnostics/phrase';
import type { Group, Node, Section } from '../../../language/layout/layout';
import { mayBeAbsent } from '../../../engine/grammar';
import { repeats } from '../../../engine/plan/tree';
import { isMade, type DataShape } from '../shape';
import { objectError, PATH_CODE } from './messages';
import { asObject, isIterable, slipFor, valueAt, type FieldsEncoder } from './record-line';

type Chunks = AsyncGenerator<Uint8Array, void>;

const CHUNK_LENGTH = 64 * 1024;
const ROOT = 'the data';
const LIST = 'records';

export class Lines {
  private pending = '';

  constructor(
    private readonly shape: DataShape,
    private readonly encoders: ReadonlyMap<Section, FieldsEncoder>,
  ) {}

  async *of(data: unknown): Chunks {
    const { only, layout } = this.shape;
    if (only) yield* this.several(only, data ?? asObject(data, ROOT), LIST);
    else if (isIterable(data)) yield* this.each(data, (item, index) => this.tagged(item, `${LIST}[${index}]`));
    else yield* this.group(layout.root, data, ROOT);
    yield this.take();
  }

  private take(): Uint8Array {
    const bytes = Buffer.from(this.pending);
    this.pending = '';
    return bytes;
  }

  private record(section: Section, given: unknown, path: string): undefined {
    const start = `{"section":${JSON.stringify(section.code)},"fields":{"${PATH_CODE}":${JSON.stringify(path)}`;
    this.pending += `${start}${this.encoders.get(section)!(given, path)}}}\n`;
  }

  private tagged(item: unknown, path: string): undefined {
    const { sections } = this.shape.layout;
    const { section: code, fields } = asObject(item, path);
    if (typeof code !== 'string' || fields === undefined) {
      const hint = `give { section, fields } for each record, or one object: { ${this.shape.layout.root.children.map((node) => node.code).join(', ')} }`;
      throw objectError(path, new Fault('missing-tag', 'it does not name its section and fields', { hint }));
    }
    const section = sections.find((each) => each.code === code);
    if (section) return this.record(section, fields, path);
    const hint = suggest(
      code,
      sections.map((each) => each.code),
    );
    throw objectError(path, new Fault('unknown-section', `the layout has no section ${quoted(code)}`, { hint }));
  }

  /** Returns the number of items. Those of a plain iterable cost no promise each. */
  private async *each(
    items: Iterable<unknown> | AsyncIterable<unknown>,
    add: (item: unknown, index: number) => Chunks | undefined,
  ): AsyncGenerator<Uint8Array, number> {
    let count = 0;
    if (Symbol.iterator in items) {
      for (const item of items) {
        const inner = add(item, count++);
        if (inner) yield* inner;
        if (this.pending.length >= CHUNK_LENGTH) yield this.take();
      }
    } else {
      for await (const item of items) {
        const inner = add(item, count++);
        if (inner) yield* inner;
        if (this.pending.length >= CHUNK_LENGTH) yield this.take();
      }
    }
    return count;
  }

  private one(node: Node, given: unknown, path: string): Chunks | undefined {
    return node.kind === 'section' ? this.record(node, given, path) : this.group(node, given, path);
  }

  private async *several(node: Node, given: unknown, path: string): Chunks {
    const items =
      isIterable(given) && !(given instanceof Map) ? given : given === undefined || given === null ? [] : [given];
    const count = yield* this.each(items, (item, index) => {
      if (index < node.max) return this.one(node, item, `${path}[${index}]`);
      const hint = `raise the max of ${node.code}, if more are allowed`;
      throw objectError(
        `${path}[${index}]`,
        new Fault('too-many-records', `there may be at most ${node.max}`, { hint }),
      );
    });
    if (count >= node.min || (count === 0 && node.parent!.model.choice)) return;
    const hint = `add what is missing, or lower the min of ${node.code}`;
    throw objectError(path, new Fault('missing-section', `it has ${count}, but needs at least ${node.min}`, { hint }));
  }

  private async *group(group: Group, object: unknown, path: string): Chunks {
    const given = asObject(object, path);
    checkKeys(group, given, path);
    for (const node of group.children) {
      const at = path === ROOT ? node.code : `${path}.${node.code}`;
      const listed = valueAt(given, node.code);
      const value = (repeats(node) ? listed : onlyItem(node, listed, at)) ?? undefined;
      if (repeats(node)) {
        if (node.min > 0 || (value !== undefined && !isEmptyArray(value))) yield* this.several(node, value, at);
        continue;
      }
      if (value === undefined && (node.min === 0 || group.model.choice)) continue;
      if (value === undefined && !(node.kind === 'section' ? isMade(this.shape, node) : mayBeAbsent(node))) {
        const hint = phrase`give it, or set ${{ min: 0 }} on it if the file can do without`;
        throw objectError(
          path,
          new Fault('missing-section', `${node.code} is missing`, { hint }),
          undefined,
          this.shape.layout.audience,
        );
      }
      const inner = this.one(node, value ?? {}, at);
      if (inner) yield* inner;
    }
  }
}

/** What occurs once may be given as an array of one. */
function onlyItem({ code }: Node, given: unknown, path: string): unknown {
  if (!Array.isArray(given)) return given;
  if (given.length <= 1) return given[0];
  const hint = `give one, or make ${code} repeat`;
  throw objectError(`${path}[1]`, new Fault('too-many-records', 'there may be at most 1', { hint }));
}

function isEmptyArray(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

/** Records under a wrong key would be left out of the file, and so would all but one of a choice. */
function checkKeys(group: Group, given: Record<string, unknown>, path: string): void {
  const codes = group.children.map(({ code }) => code);
  const missing = codes.filter((code) => valueAt(given, code) === undefined);
  for (const key of missing.length > 0 ? Object.keys(given) : []) {
    const value = given[key];
    const holdsRecords = typeof value === 'object' && value !== null && !(value instanceof Date);
    if (codes.includes(key) || !(holdsRecords || slipFor(key, missing))) continue;
    const message = `there is no section or group ${quoted(key)} here`;
    throw objectError(path, new Fault('unknown-section', message, { hint: suggest(key, missing) }));
  }
  if (!group.model.choice) return;
  const chosen = codes.filter(
    (code) => (valueAt(given, code) ?? undefined) !== undefined && !isEmptyArray(given[code]),
  );
  if (chosen.length === 1 || (chosen.length === 0 && group.children.some(mayBeAbsent))) return;
  const message = `it must have exactly one of ${codes.join(', ')}, but has ${chosen.join(' and ') || 'none'}`;
  throw objectError(path, new Fault('invalid-choice', message));
}
