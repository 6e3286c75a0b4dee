// An edit of the template that knows which element each part of the outline is.
import { sameCode } from '../../../engine/collections';
import type { XmlTree } from '../../../language/template/xml';
import { layoutOf, type LayoutOutline, type TemplateOutline, type OutlinePart } from '../outline';
import { XmlEdit, type Handle } from '../xml/edit';

/** `stem`, or else `stem2`, `stem3` and so on; with `from`, it is always numbered. */
export function freshCode(stem: string, taken: { code: string | undefined }[], from?: number): string {
  for (let number = from ?? 1; ; number++) {
    const code = number === 1 && from === undefined ? stem : stem + number;
    if (!taken.some((part) => sameCode(part.code, code))) return code;
  }
}

export function usesLayoutFile(layout: LayoutOutline): boolean {
  return layout.properties.layout !== undefined;
}

export class Editing extends XmlEdit {
  /** `moved` tells where an offset of the outline's text is in this one. */
  constructor(
    text: string,
    readonly outline: TemplateOutline,
    private readonly moved: (at: number) => number = (at) => at,
    tree?: XmlTree,
  ) {
    super(text, tree);
  }

  /** The part's element, unless the template leaves the part to a layout file. */
  own(part: OutlinePart): Handle | undefined {
    const { root, outline } = this;
    if (part.kind === 'layout') {
      if (this.nameOf(root) === 'layout') return root;
      const index = outline.outputs.findIndex(({ key }) => key === part.key);
      return index < 0 ? this.find(root, ['input'])[0] : this.find(root, ['output'])[index];
    }
    const placed = part.at === undefined ? undefined : this.handle(this.changes.mapPos(this.moved(part.at), 1));
    if (placed && this.exists(placed) && this.nameOf(placed) === part.kind) return placed;
    if (!usesLayoutFile(layoutOf(outline, part))) return undefined;
    const holder = this.own(this.holderOf(part));
    return holder && this.find(holder, [part.kind], true).find((each) => sameCode(this.get(each, 'code'), part.code));
  }

  /** The part's element. One that only a layout file has is first named in the template. */
  element(part: OutlinePart): Handle {
    const { kind: name, code } = part;
    return this.own(part) ?? this.insert({ inside: this.element(this.holderOf(part)) }, { name, properties: { code } });
  }

  /** Whether the template itself describes the part, and so may rename, move or remove it. */
  isFree(part: OutlinePart): boolean {
    return part.kind !== 'layout' && !usesLayoutFile(layoutOf(this.outline, part)) && this.own(part) !== undefined;
  }

  private holderOf(part: OutlinePart): OutlinePart {
    const layout = layoutOf(this.outline, part);
    return part.kind === 'field' ? layout.sections[part.section]! : layout;
  }
}
