// JSON may leave a key out, so a file with other keys would pass for empty records. Its first objects are examined.
import { Fault } from '../../base/diagnostics/fault';
import { nearest, quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import type { Member } from '../../language/layout/layout';
import { hasPath } from '../../language/layout/paths';
import { framingOf } from '../read/cut/framing';
import { syntaxOf } from '../read/cut/syntax';
import { keyNames } from './flatten';
import { objectMembersOf, type ObjectMembers } from './nested';
import { parseObject, unescapeString, type JsonValue } from './parse';
import { likelyName, looseName, unmatchedColumn } from '../read/names';
import { SAMPLED_ROWS, textBetween, type Opening } from '../read/open/opening';

const MOST_COMPARED = 200;

/** The keys of some objects: for each, the kinds of its values, and the keys of the objects in those. */
type Keys = Map<string, { kinds: Set<JsonValue['kind'] | 'null'>; inner: Keys }>;

function addKeys(keys: Keys, { kind, items = [] }: JsonValue, textOf: (value: JsonValue) => string): void {
  if (kind === 'array') for (const item of items) addKeys(keys, item, textOf);
  for (let index = 0; kind === 'object' && index < items.length; index += 2) {
    const [name, value] = [unescapeString(textOf(items[index]!)), items[index + 1]!];
    if (!keys.has(name)) keys.set(name, { kinds: new Set(), inner: new Map() });
    keys.get(name)!.kinds.add(value.kind === 'word' && textOf(value) === 'null' ? 'null' : value.kind);
    addKeys(keys.get(name)!.inner, value, textOf);
  }
}

/** What cannot be parsed is left for the reader to report. */
function sampleKeys(opening: Opening): Keys {
  const { layout, dialect, limits, input } = opening;
  const framing = framingOf(layout, dialect, syntaxOf(layout, dialect, limits));
  const keys: Keys = new Map();
  try {
    for (let count = 0, { position } = opening; count < SAMPLED_ROWS && position < input.bytes.length; count++) {
      const cut = framing.cut(input, position);
      if (!cut) break;
      const textOf = ({ start, end }: JsonValue): string => textBetween(opening, cut.start + start, cut.start + end);
      if (cut.kind === 'record') addKeys(keys, parseObject(input.bytes.subarray(cut.start, cut.end), limits), textOf);
      position = cut.next;
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
  return keys;
}

const looseNames = (member: Member): string[] => keyNames(member).map(looseName);

function membersOf(holders: ObjectMembers[]): Member[] {
  return holders.flatMap(({ members }) => members).filter((member) => keyNames(member).length > 0);
}

/** The keys that name nothing in any of the objects that a record may be. */
function spareKeys(holders: ObjectMembers[], keys: Keys): string[] {
  const known = new Set([
    ...membersOf(holders).flatMap(looseNames),
    ...holders.flatMap(({ nested }) => [...nested.keys()]),
  ]);
  return [...keys.keys()].filter((key) => !known.has(looseName(key)));
}

export function checkKeys(opening: Opening): void {
  const { layout, line } = opening;
  if (layout.model.tagged) return;
  const [holders, keys] = [layout.sections.map(objectMembersOf), sampleKeys(opening)];
  const spare = spareKeys(holders, keys);
  if (spare.length > 0 && spare.length === keys.size && membersOf(holders).length > 0) {
    const list = spare.find((key) => keys.get(key)!.kinds.has('array'));
    const hint =
      list === undefined
        ? 'set heading on each field to its key'
        : `if the records are in ${quoted(list)}, put the fields in <fields code=${quoted(list)} repeat="*">`;
    const message = `no key of the first records names a field: they have ${spare.slice(0, 12).map(quoted).join(', ')}`;
    throw new Fault('missing-column', message, { line, hint });
  }
  warnOfNearKeys(opening, holders, keys);
}

/** Looks at one object, and then at those inside it. */
function warnOfNearKeys(opening: Opening, holders: ObjectMembers[], keys: Keys): void {
  const spare = spareKeys(holders, keys).slice(0, MOST_COMPARED);
  const present = new Map([...keys].map(([key, found]) => [looseName(key), found]));
  const members = membersOf(holders);
  const objects = holders.flatMap(({ nested }) => [...nested]);
  const inObjects = new Set(
    objects.flatMap(([name, each]) => (present.get(name)?.kinds.has('object') ? each.members : [])),
  );
  const isAbsent = (member: Member): boolean =>
    !inObjects.has(member) && looseNames(member).every((name) => !present.has(name));
  for (const member of members.filter(isAbsent)) warnOfNearKey(opening, member, spare);

  const inner = new Map<Keys, ObjectMembers[]>();
  const enter = (name: string, holder: ObjectMembers): void => {
    const found = present.get(name)?.inner;
    if (found?.size) inner.set(found, [...(inner.get(found) ?? []), holder]);
  };
  for (const member of members) {
    if (member.kind !== 'block' || member.single || hasPath(member)) continue;
    for (const name of new Set(looseNames(member))) enter(name, objectMembersOf(member));
  }
  for (const [name, object] of objects) {
    enter(name, object);
    // A key that a field outside the block has too is that field's.
    const outside = new Set(members.filter((member) => !object.members.includes(member)).flatMap(looseNames));
    const isUnread = (member: Member): boolean =>
      isAbsent(member) || (!inObjects.has(member) && looseNames(member).some((each) => outside.has(each)));
    if (!outside.has(name) && object.members.every(isUnread))
      warnOfUnreadBlock(opening, object, present.get(name), spare);
  }
  for (const [found, within] of inner) warnOfNearKeys(opening, within, found);
}

function warnOfNearKey({ line, warn }: Opening, member: Member, spare: string[]): void {
  if (member.kind === 'field' && member.derived !== undefined) return;
  const hasDefault = member.kind === 'field' && member.model.default !== undefined;
  const close = (hasDefault ? likelyName : nearest)(keyNames(member)[0]!, spare);
  if (!close) return;
  if (hasDefault) return warn(unmatchedColumn(member, 'key', close, line), true, member);
  const message = `the first records have no key for ${member.label}, which is read as empty, but they have ${quoted(close)}`;
  const hint = phrase`set ${{ heading: close }} on the field if that is it`;
  warn(new Fault('key-unmatched', message, { line, hint }), true, member);
}

function warnOfUnreadBlock(
  { line, warn }: Opening,
  { name, label, members: [first] }: ObjectMembers,
  found: ReturnType<Keys['get']>,
  spare: string[],
): void {
  const close = found ? undefined : nearest(name!, spare);
  const isSingle = found?.kinds.has('word') || found?.kinds.has('string');
  if (!first || !(close || isSingle)) return;
  const [instead, hint] = close
    ? [`they have ${quoted(close)}`, phrase`set ${{ code: close }} on the block if that is it`]
    : [`${quoted(name!)} holds a single value`, 'to read that value, use a field in place of the block'];
  const message = `the first records have no object for ${label}, which is read as empty, but ${instead}`;
  warn(new Fault('key-unmatched', message, { line, hint }), true, first);
}
