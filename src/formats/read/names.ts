import type { Member } from '../../language/layout/layout';

/** Headings and keys are the same whatever their case, spaces, `_` and `-`. */
export function looseName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** What a member may be called in a file, the likeliest first. */
export function namesOf({ model }: Member): string[] {
  if (model.kind === 'field' && model.heading !== undefined) return [model.heading];
  return [model.name, model.code].filter((name) => name !== undefined);
}
