// A block that does not repeat is dissolved into its parent, but in JSON its fields may stand in an object of its name.
import type { Block, Member, Section } from '../../language/layout/layout';
import { hasPath } from '../../language/layout/paths';
import type { MemberModel } from '../../language/template/model';
import { looseName, namesOf } from '../read/names';

/** The members that one object may hold. */
export interface ObjectMembers {
  label: string;
  /** Of a nested object: the name of its block. */
  name?: string;
  /** Those of the nested objects too, since they may as well stand here. */
  members: Member[];
  /** By loose name. */
  nested: Map<string, ObjectMembers>;
  /** How many named blocks each member is in, below this object. */
  depths: Map<Member, number>;
  /** The members by the loose form of the key that they are written with. */
  namesakes: Map<string, Member[]>;
}

const known = new WeakMap<Section | Block, ObjectMembers>();

export function objectMembersOf(owner: Section | Block): ObjectMembers {
  if (!known.has(owner)) {
    const { model, members } = owner;
    const byModel = new Map<MemberModel, Member>(members.map((member) => [member.model, member]));
    const gathered = gather(
      'members' in model ? model.members : [],
      byModel,
      owner.kind === 'block' ? owner.section : owner,
    );
    known.set(owner, { ...gathered, label: owner.kind === 'block' ? owner.label : owner.code, members });
  }
  return known.get(owner)!;
}

function gather(
  models: MemberModel[],
  byModel: Map<MemberModel, Member>,
  section: Section,
): Omit<ObjectMembers, 'label'> {
  const nested = new Map<string, ObjectMembers>();
  const depths = new Map<Member, number>();
  const members = models.flatMap((model) => {
    if (byModel.has(model) || model.kind === 'field') return byModel.get(model) ?? [];
    const inner = gather(model.members, byModel, section);
    const names = [model.code, model.name].filter((name) => name !== undefined);
    for (const [name, object] of inner.nested) if (!nested.has(name)) nested.set(name, object);
    for (const name of names) nested.set(looseName(name), { ...inner, name, label: `${section.code}|${names[0]}` });
    for (const member of inner.members) depths.set(member, (inner.depths.get(member) ?? 0) + Math.min(names.length, 1));
    return inner.members;
  });
  const namesakes = new Map<string, Member[]>();
  for (const member of members) {
    const name = hasPath(member) ? undefined : namesOf(member)[0];
    if (name !== undefined) namesakes.set(looseName(name), [...(namesakes.get(looseName(name)) ?? []), member]);
  }
  return { members, nested, depths, namesakes };
}
