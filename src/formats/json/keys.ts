// JSON may leave a key out, so a file with other keys would pass for empty records. Its first objects are examined.
import { Fault } from '../../base/diagnostics/fault';
import { nearest, quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import type { Member } from '../../language/layout/layout';
import { framingOf } from '../read/cut/framing';
import { syntaxOf } from '../read/cut/syntax';
import { keyNames } from './flatten';
import { objectMembersOf } from './nested';
import { parseObject, unescapeString, type JsonValue } from './parse';
import { likelyName, looseName, unmatchedColumn } from '../read/names';
import { SAMPLED_ROWS, textBetween, type Opening } from '../read/open/opening';

/** Each key with the kind of its value. What cannot be parsed is left for the reader to report. */
function sampleKeys(opening: Opening): Map<string, JsonValue['kind']> {
  const { layout, dialect, limits, input } = opening;
  const framing = framingOf(layout, dialect, syntaxOf(layout, dialect, limits));
  const keys = new Map<string, JsonValue['kind']>();
  try {
    for (let count = 0, { position } = opening; count < SAMPLED_ROWS && position < input.bytes.length; count++) {
      const cut = framing.cut(input, position);
      if (!cut) break;
      const items = cut.kind === 'record' ? parseObject(input.bytes.subarray(cut.start, cut.end), limits).items! : [];
      for (let index = 0; index < items.length; index += 2) {
        const { start, end } = items[index]!;
        keys.set(unescapeString(textBetween(opening, cut.start + start, cut.start + end)), items[index + 1]!.kind);
      }
      position = cut.next;
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
  return keys;
}

export function checkKeys(opening: Opening): void {
  const { layout, line, warn } = opening;
  if (layout.model.tagged) return;
  const members = layout.sections.flatMap((section) => section.members).filter((each) => keyNames(each).length > 0);
  const keys = sampleKeys(opening);
  const looseNames = (member: Member): string[] => keyNames(member).map(looseName);
  const [known, present] = [new Set(members.flatMap(looseNames)), new Set([...keys.keys()].map(looseName))];
  const objects = layout.sections.flatMap((section) => [...objectMembersOf(section).nested]);
  const inObjects = new Set(objects.flatMap(([name, object]) => (present.has(name) ? object.members : [])));
  for (const [name] of objects) known.add(name);
  const spare = [...keys.keys()].filter((key) => !known.has(looseName(key)));
  if (spare.length === 0 || members.length === 0) return;
  if (spare.length === keys.size) {
    const list = spare.find((key) => keys.get(key) === 'array');
    const hint =
      list === undefined
        ? 'set heading on each field to its key'
        : `if the records are in ${quoted(list)}, put the fields in <fields code=${quoted(list)} repeat="*">`;
    const message = `no key of the first records names a field: they have ${spare.slice(0, 12).map(quoted).join(', ')}`;
    throw new Fault('missing-column', message, { line, hint });
  }
  for (const member of members) {
    const isAbsent = !inObjects.has(member) && looseNames(member).every((name) => !present.has(name));
    const hasDefault = member.kind === 'field' && member.derived === undefined && member.model.default !== undefined;
    const likely = isAbsent && hasDefault && likelyName(keyNames(member)[0]!, spare.slice(0, 200));
    if (likely) warn(unmatchedColumn(member, 'key', likely, line), true, member);
    const isRead = member.kind === 'block' || (member.derived === undefined && member.model.default === undefined);
    const close = isAbsent && isRead && nearest(keyNames(member)[0]!, spare.slice(0, 200));
    if (!close) continue;
    const message = `the first records have no key for ${member.label}, which is read as empty, but they have ${quoted(close)}`;
    warn(
      new Fault('key-unmatched', message, { line, hint: phrase`set ${{ heading: close }} on the field if that is it` }),
      true,
      member,
    );
  }
}
