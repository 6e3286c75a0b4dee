// A field whose condition does not hold takes no space, so a value for it would be dropped. The JSON that the engine
// reads is given a rule against that, wherever the condition can be judged from the caller's values.
import type { Diagnostic } from '../../diagnostics/diagnostic';
import type { MemberModel, SectionModel } from '../../template/model';
import { allMembers } from '../../template/tree';
import { fieldEntries, isFilled, type Entry } from '../shape';

const RULE = /breaks the rule ISEMPTY\(\[[^\]]*\]\) OR \(([^]*)\)$/;

function mentions(formula: string, code: string): boolean {
  return new RegExp(`(?<!\\w)${code.replace(/[^\w\s]/g, (mark) => `\\${mark}`)}(?!\\w)`, 'i').test(formula);
}

function* conditionsOf(members: MemberModel[], outer: string[]): Generator<[MemberModel, string[]]> {
  for (const member of members) {
    const conditions = member.when === undefined ? outer : [...outer, member.when];
    if (member.kind === 'fields') yield* conditionsOf(member.members, conditions);
    else if (conditions.length > 0) yield [member, conditions];
  }
}

/** `input` is the JSON twin of `section`. */
export function guardConditions(input: SectionModel, section: SectionModel, entries: Entry[]): void {
  const twins = new Map(
    allMembers(input.members).flatMap((each) => (each.kind === 'field' ? [[each.code, each] as const] : [])),
  );
  const filled = fieldEntries(entries).filter(isFilled);
  for (const [member, conditions] of conditionsOf(section.members, [])) {
    const twin = twins.get(member.code);
    const condition = conditions.length === 1 ? conditions[0]! : conditions.map((each) => `(${each})`).join(' AND ');
    if (!twin || filled.some(({ code }) => code === member.code || mentions(condition, code))) continue;
    twin.assert = `ISEMPTY([${member.code}]) OR (${condition})`;
  }
}

export function explainGuard(diagnostic: Diagnostic): Diagnostic {
  const condition = diagnostic.code === 'assertion-failed' ? RULE.exec(diagnostic.message)?.[1] : undefined;
  if (condition === undefined) return diagnostic;
  const message = `it has a value, but the record has this field only when ${condition}`;
  return { ...diagnostic, code: 'absent-field', message, hint: 'set it to null, or make the condition hold' };
}
