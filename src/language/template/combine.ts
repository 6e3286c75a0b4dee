import { allowedCodes } from './allow';
import type { Described, Located } from './model';

/** `base` with the properties of `overlay` on top. Each keeps the place where it was written. `allow` adds up. */
export function combine<Model extends Located>(base: Model, overlay: Partial<Model>): Model {
  const combined = { ...base, ...overlay, places: { ...base.places, ...overlay.places } };
  if (base.allow && overlay.allow) combined.allow = [...new Set([base, overlay].flatMap(allowedCodes))].join(', ');
  return combined;
}

/** A copy of `model` that lacks these properties. */
export function without<Model extends Located>(model: Model, ...names: (keyof Model & string)[]): Model {
  const copy = { ...model, places: { ...model.places } };
  for (const name of names) for (const owner of [copy, copy.places]) Reflect.deleteProperty(owner, name);
  return copy;
}

/** Puts `overlay` on `base` in place. It keeps its code as first spelt, and the place where it was first described. */
export function overwrite<Model extends Described>(base: Model, overlay: Model): void {
  Object.assign(base, combine(base, without(overlay, 'code', 'place')));
}
