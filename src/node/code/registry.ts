import { quoted, suggest } from '../../base/diagnostics/suggest';
import { wrongCall } from '../failures';
import { Layout, type LayoutTypes } from './layout';

type Layouts = Record<string, Layout<LayoutTypes>>;

/** Layouts by name. Each registry stands alone: the library itself remembers none. */
export class LayoutRegistry<Known extends Layouts = Record<never, never>> {
  readonly #layouts = new Map<string, Layout<LayoutTypes>>();

  constructor(layouts?: Known) {
    for (const [name, layout] of Object.entries(layouts ?? {})) this.add(name, layout);
  }

  /** Returns the same registry, typed with the new name too. */
  add<Name extends string, Added extends Layout<LayoutTypes>>(
    name: Name,
    layout: Added,
  ): LayoutRegistry<Known & Record<Name, Added>> {
    if (!(layout instanceof Layout))
      throw wrongCall('invalid-option', `${quoted(name)} is not a layout`, 'use defineLayout, or await loadLayout');
    if (this.has(name)) throw wrongCall('duplicate-layout', `there is already a layout ${quoted(name)}`, 'rename one');
    this.#layouts.set(name, layout);
    return this as unknown as LayoutRegistry<Known & Record<Name, Added>>;
  }

  /** Throws for a name that it lacks. */
  get<Name extends string>(name: Name): Name extends keyof Known ? Known[Name] : Layout {
    const layout = this.#layouts.get(name);
    if (layout) return layout as Name extends keyof Known ? Known[Name] : Layout;
    throw wrongCall('missing-layout', `there is no layout ${quoted(name)}`, suggest(name, this.names()));
  }

  has(name: string): boolean {
    return this.#layouts.has(name);
  }

  names(): string[] {
    return [...this.#layouts.keys()];
  }
}
