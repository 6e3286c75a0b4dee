// Fields and blocks, with `<fields use>` expanded.
import { limitFault } from '../../base/diagnostics/limits';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Place } from '../../base/diagnostics/diagnostic';
import { combine, without } from './combine';
import type { LoadContext } from './context';
import { readElement, type Element } from './element';
import { placeOf, type BlockModel, type MemberModel } from './model';
import { readField } from './rules';
import { keyOf } from './vocabulary';
import type { XmlElement } from './xml';

type WrittenBlock = BlockModel & { use?: string };

interface Declared {
  code: string;
  scope: Blocks;
  element: Element<WrittenBlock>;
  model?: BlockModel;
}

/** The declared blocks that one part of a file can use. */
export class Blocks {
  private readonly declared = new Map<string, Declared>();
  /** The declarations being expanded, outermost first. */
  private readonly active: Declared[];

  constructor(
    private readonly context: LoadContext,
    siblings: XmlElement[],
    private readonly outer?: Blocks,
  ) {
    this.active = outer?.active ?? [];
    for (const element of siblings) if (element.name === 'fields') this.declare(element);
    // A block that nothing uses has its mistakes reported too.
    for (const declared of this.declared.values()) this.expand(declared, 1);
  }

  members(elements: XmlElement[], depth = 1): MemberModel[] {
    return elements.map((element) =>
      element.name === 'field'
        ? readField(this.context, element)
        : this.block(readElement(this.context, element, 'fields'), depth),
    );
  }

  private declare(xml: XmlElement): void {
    const element = readElement<WrittenBlock>(this.context, xml, 'fields');
    const { code } = element.properties;
    if (code === undefined) {
      const hint = 'give it a code to declare a block, or move it into a section';
      this.context.error('missing-property', '<fields> outside a section has no code', xml.place, hint);
    } else if (this.declared.has(keyOf(code))) {
      this.context.error('duplicate-code', `the block ${quoted(code)} is declared twice`, xml.place, 'rename one');
    } else {
      this.declared.set(keyOf(code), { code, scope: this, element });
    }
  }

  private expand(declared: Declared, depth: number): BlockModel {
    if (declared.model) return declared.model;
    this.active.push(declared);
    declared.model = declared.scope.block(declared.element, depth);
    this.active.pop();
    return declared.model;
  }

  private block({ properties, children }: Element<WrittenBlock>, depth: number): BlockModel {
    const own: BlockModel = { ...without(properties, 'use'), kind: 'fields', members: [] };
    if (!this.within('nesting', Math.max(depth, this.active.length), own.place)) return own;
    own.members = this.members(children, depth + 1);
    const place = placeOf(properties, 'use');
    const used = properties.use === undefined ? undefined : this.find(properties.use, place, depth);
    if (!used) return own;
    const block = combine(used, { ...own, members: [...this.copy(used.members, depth + 1, place), ...own.members] });
    // Formulas need a name only for what repeats or may be absent; otherwise it could clash with a field's.
    const named = own.code !== undefined || block.repeat !== undefined || block.when !== undefined;
    return named ? block : without(block, 'code');
  }

  private visible(): Declared[] {
    return [...this.declared.values(), ...(this.outer?.visible() ?? [])];
  }

  private find(code: string, place: Place | undefined, depth: number): BlockModel | undefined {
    const declared = this.declared.get(keyOf(code)) ?? this.outer?.declared.get(keyOf(code));
    if (!declared) {
      const codes = this.visible().map((block) => block.code);
      const hint = suggest(code, codes) ?? `declare it with <fields code="${code}"> under <setting> or <layout>`;
      this.context.error('unknown-block', `there is no block ${quoted(code)}`, place, hint);
    } else if (this.active.includes(declared)) {
      const circle = [...this.active.slice(this.active.indexOf(declared)), declared].map((block) => block.code);
      this.context.error('circular-block', `a block uses itself: ${circle.join(' uses ')}`, place, 'remove one use');
    } else {
      return this.expand(declared, depth);
    }
    return undefined;
  }

  /** Blocks that each use the one before twice would double at every level, so copies are counted. */
  private copy(members: MemberModel[], depth: number, place: Place | undefined): MemberModel[] {
    this.context.copies += members.length;
    if (!this.within('fieldsPerRecord', this.context.copies, place)) return [];
    return members.map((member) => {
      if (member.kind === 'field') return { ...member };
      return {
        ...member,
        members: this.within('nesting', depth, place) ? this.copy(member.members, depth + 1, place) : [],
      };
    });
  }

  /** The first limit that is passed is reported, and ends all expansion. */
  private within(limit: 'nesting' | 'fieldsPerRecord', amount: number, place: Place | undefined): boolean {
    const { context } = this;
    if (!context.blocksCut && amount > context.options.limits[limit]) {
      const what = limit === 'nesting' ? 'blocks are nested too deeply' : 'the blocks expand to too many fields';
      context.fault(limitFault(context.options.limits, limit, what), place);
      context.blocksCut = true;
    }
    return !context.blocksCut;
  }
}
