// Lays the values of a JSON object out in the order of a section's fields, as if they were a delimited row.
import { Fault } from '../../base/diagnostics/fault';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Code } from '../../base/diagnostics/diagnostic';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { CELL_COUNT, CELL_ESCAPED, CELL_QUOTED } from '../../vm/kernel/shared/read-descriptors';
import type { Block, Field, Member, Section } from '../../language/layout/layout';
import { hasPath } from '../../language/layout/paths';
import { spanBetween, type Charset } from '../read/charset';
import { looseName, namesOf } from '../read/names';

import { objectMembersOf, type ObjectMembers } from './nested';
import { unescapeString, type JsonValue } from './parse';

const LETTER_N = 0x6e;

/** By exact name, then by loose name. */
type Keys = [Map<string, Member>, Map<string, Member>];

const keysByMembers = new WeakMap<Member[], Keys>();

export function keyNames(member: Member): string[] {
  if (member.kind === 'field' && member.hidden) return [];
  if (hasPath(member)) return member.path.slice(0, 1);
  const inner =
    member.kind === 'block' && member.code === undefined ? member.members.flatMap(keyNames).slice(0, 1) : [];
  return [...(member.code === undefined ? [] : [member.code]), ...namesOf(member), ...inner];
}

function keysOf(members: Member[]): Keys {
  let keys = keysByMembers.get(members);
  if (!keys) {
    const named = members.filter((member) => !hasPath(member));
    // Later entries win, so codes yield to names and headings, as a writer's keys do.
    const codes = named.flatMap((member) => keyNames(member).map((name) => [name, member] as const));
    const exact = [
      ...codes,
      ...named.flatMap((member) =>
        namesOf(member)
          .slice(0, 1)
          .map((name) => [name, member] as const),
      ),
    ];
    keys = [new Map(exact), new Map(exact.map(([name, member]) => [looseName(name), member]))];
    keysByMembers.set(members, keys);
  }
  return keys;
}

export class Flattener {
  private readonly bounds: number[] = [];

  constructor(
    private readonly record: Uint8Array,
    private readonly charset: Charset,
    private readonly tagged: boolean,
  ) {}

  /** The section that a tagged record names, and its fields. */
  untag(object: JsonValue): { tag: string; fields: JsonValue | undefined } {
    const parts = new Map(this.entries(object).map(([key, value]) => [this.textOf(key), value]));
    const [tag, fields] = [parts.get('section'), parts.get('fields')];
    const extra = [...parts.keys()].find((key) => key !== 'section' && key !== 'fields');
    const hint = 'a tagged record looks like {"section": "code", "fields": {"Name": "value"}}';
    if (tag?.kind !== 'string') throw new Fault('missing-tag', 'the record does not name its section', { hint });
    if (extra !== undefined) throw new Fault('unknown-key', `${quoted(extra)} stands outside "fields"`, { hint });
    if (2 * parts.size < object.items!.length) throw new Fault('duplicate-key', 'a key occurs twice', { hint });
    return { tag: this.textOf(tag), fields };
  }

  flatten(section: Section, object: JsonValue): number[] {
    this.addObject(section, this.tagged ? this.untag(object).fields : object);
    return this.bounds;
  }

  /** The text of one field, whatever the object's other values are. */
  textFor(field: Field, object: JsonValue): string {
    let value = hasPath(field) ? this.follow(object, field) : undefined;
    this.visit(objectMembersOf(field.section), object, (member, _key, found) => {
      if (member === field) value ??= found;
    });
    return !value || this.isNull(value) ? '' : this.textOf(value);
  }

  /** Calls `take` for each value that stands for a member. Where a block's object is there, its members come from it alone. */
  private visit(
    holder: ObjectMembers,
    object: JsonValue,
    take: (member: Member, key: JsonValue, value: JsonValue) => void,
  ): void {
    const { members, nested, label } = holder;
    const inNested = new Set<Member>();
    const own = this.entries(object).filter(([key, value]) => {
      const inner = nested.size > 0 ? nested.get(looseName(this.textOf(key))) : undefined;
      if (!inner || members.some((member) => member.kind === 'block' && this.names(key, member))) return true;
      if (value.kind === 'array') throw this.mismatch(value, inner.label, 'an object');
      if (value.kind !== 'object') return !this.isNull(value) || members.some((member) => this.names(key, member));
      for (const member of inner.members) inNested.add(member);
      this.visit(inner, value, take);
      return false;
    });
    const likeliest = own.map(([key]) => this.memberFor(members, key, label));
    own.forEach(([key, value], index) => {
      const first = likeliest[index];
      const isFree = (member: Member): boolean =>
        !inNested.has(member) && (member === first || !likeliest.includes(member));
      const member = first && nested.size > 0 ? this.outermost(holder, key, first, isFree) : first;
      if (member) take(member, key, value);
    });
  }

  /** Of the members that a key may stand for, one outside a block comes before one inside it. */
  private outermost(
    { depths, namesakes }: ObjectMembers,
    key: JsonValue,
    likeliest: Member,
    isFree: (member: Member) => boolean,
  ): Member | undefined {
    const name = this.textOf(key);
    const rivals = [...new Set([likeliest, ...(namesakes.get(looseName(name)) ?? [])])].filter(isFree);
    const depth = Math.min(...rivals.map((member) => depths.get(member) ?? 0));
    const outer = rivals.filter((member) => (depths.get(member) ?? 0) === depth);
    const exact = outer.filter((member) => namesOf(member)[0] === name);
    const [first, second] = exact.length > 0 ? exact : outer;
    if (!second || depth === 0) return first;
    const message = `${quoted(name)} may stand for ${first!.label} or for ${second.label}`;
    throw this.fault('duplicate-key', message, key, 'put it in the object of its block, or give one of them a heading');
  }

  private names(key: JsonValue, member: Member): boolean {
    return keyNames(member)
      .map(looseName)
      .includes(looseName(this.textOf(key)));
  }

  private addObject(owner: Section | Block, object: JsonValue | undefined): void {
    const { members } = owner;
    const values = new Map<Member, JsonValue | undefined>();
    const pathed = members.filter(hasPath);
    for (const member of pathed) values.set(member, this.follow(object, member));
    if (object && !this.isNull(object) && pathed.every(({ path }) => path.length > 0)) {
      if (object.kind !== 'object') throw this.mismatch(object, objectMembersOf(owner).label, 'an object');
      this.visit(objectMembersOf(owner), object, (member, key, value) => {
        if (values.has(member)) {
          throw this.fault('duplicate-key', `two keys stand for ${member.label}`, key, 'remove or rename one of them');
        }
        values.set(member, value);
      });
    }
    for (const member of members) {
      if (member.kind === 'block') this.addArray(member, values.get(member));
      else if (!member.hidden && member.derived === undefined) this.addValue(values.get(member), member.label);
    }
  }

  private follow(object: JsonValue | undefined, { path, label }: Member): JsonValue | undefined {
    return path.reduce((outer, step) => {
      if (!outer || this.isNull(outer)) return undefined;
      if (outer.kind !== 'object') throw this.mismatch(outer, `what holds ${quoted(step)} for ${label}`, 'an object');
      const [found, again] = this.entries(outer).filter(([key]) => this.textOf(key) === step);
      if (again)
        throw this.fault('duplicate-key', `two keys stand for ${label}`, again[0], 'remove or rename one of them');
      return found?.[1];
    }, object);
  }

  private addArray(block: Block, value: JsonValue | undefined): void {
    const items = !value || this.isNull(value) ? [] : value.kind === 'array' ? value.items! : [value];
    this.bounds.push(items.length, CELL_COUNT);
    for (const item of items) {
      const [only] = block.members;
      if (!block.single || only?.kind !== 'field') this.addObject(block, item);
      else if (only.derived === undefined) this.addValue(item, block.label);
    }
  }

  private addValue(value: JsonValue | undefined, label: string): void {
    if (value?.items) throw this.mismatch(value, label, 'a single value');
    if (!value || this.isNull(value)) this.bounds.push(0, 0);
    else
      this.bounds.push(
        value.start,
        value.end | (value.kind === 'string' ? CELL_QUOTED : 0) | (value.escaped ? CELL_ESCAPED : 0),
      );
  }

  private memberFor(members: Member[], key: JsonValue, label: string): Member | undefined {
    const name = this.textOf(key);
    const [exact, loose] = keysOf(members);
    const member = exact.get(name) ?? loose.get(looseName(name));
    if (member || !this.tagged) return member;
    throw this.fault('unknown-key', `${label} has no field ${quoted(name)}`, key, suggest(name, exact.keys()));
  }

  private entries({ items }: JsonValue): [JsonValue, JsonValue][] {
    const entries: [JsonValue, JsonValue][] = [];
    for (let index = 0; index < items!.length; index += 2) entries.push([items![index]!, items![index + 1]!]);
    return entries;
  }

  private textOf({ start, end, escaped }: JsonValue): string {
    const text = this.charset.show(this.record.subarray(start, end));
    return escaped ? unescapeString(text) : text;
  }

  private isNull({ kind, start }: JsonValue): boolean {
    return kind === 'word' && this.record[start] === LETTER_N;
  }

  private mismatch(value: JsonValue, label: string, wanted: string): Fault {
    const found = value.items ? `an ${value.kind}` : 'a single value';
    const hint =
      value.kind === 'array' ? phrase`to read an array, give the field or block ${{ repeat: '*' }}` : undefined;
    return this.fault('unexpected-json', `${label} must be ${wanted}, not ${found}`, value, hint);
  }

  private fault(code: Code, message: string, { start, end }: JsonValue, hint: Text | undefined): Fault {
    return new Fault(code, message, { span: spanBetween(this.charset, this.record, start, end), hint });
  }
}
