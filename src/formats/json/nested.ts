// A block that does not repeat is dissolved into its parent, but in JSON its fields may stand in an object of its name.
import type { Block, Member, Section } from '../../language/layout/layout';
import type { MemberModel } from '../../language/template/model';
import { looseName } from '../read/names';

/** The members that one object may hold. */
export interface ObjectMembers {
  label: string;
  /** Those of the nested objects too, since they may as well stand here. */
  members: Member[];
  /** By loose name. */
  nested: Map<string, ObjectMembers>;
}

const known = new WeakMap<Section | Block, ObjectMembers>();

export function objectMembersOf(owner: Section | Block): ObjectMembers {
  if (!known.has(owner)) {
    const { model, members } = owner;
    const byModel = new Map<MemberModel, Member>(members.map((member) => [member.model, member]));
    const { nested } = gather(
      'members' in model ? model.members : [],
      byModel,
      owner.kind === 'block' ? owner.section : owner,
    );
    known.set(owner, { label: owner.kind === 'block' ? owner.label : owner.code, members, nested });
  }
  return known.get(owner)!;
}

function gather(
  models: MemberModel[],
  byModel: Map<MemberModel, Member>,
  section: Section,
): Omit<ObjectMembers, 'label'> {
  const nested = new Map<string, ObjectMembers>();
  const members = models.flatMap((model) => {
    if (byModel.has(model) || model.kind === 'field') return byModel.get(model) ?? [];
    const inner = gather(model.members, byModel, section);
    const names = [model.code, model.name].filter((name) => name !== undefined);
    for (const [name, object] of inner.nested) if (!nested.has(name)) nested.set(name, object);
    for (const name of names) nested.set(looseName(name), { ...inner, label: `${section.code}|${names[0]}` });
    return inner.members;
  });
  return { members, nested };
}
