// Writes a tree. An element is started only when the first value inside it is written, so that empty ones are left
// out; a count for each element says whether it is open.
import type { Block, Field, Group, Member, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Slot } from '../../vm/slots';
import type { FieldText } from '../write/field-text';
import { emitText, type CellFormat, type RecordFormat, type WriterTarget } from '../write/record-format';
import { keyOf, numberedMembers } from './record';
import type { TreeElement, TreeOutline, TreePart } from './outline';

const [CLOSED, OPEN, WRITTEN] = [0, 1, 2];

/** How a format spells a tree. */
export interface Markup {
  /** What stands before and after an element's content, or around a field's value. */
  start(element: TreeElement): string;
  end(element: TreeElement): string;
  /** What stands between two children. */
  separator: string;
  /** What stands in a list for an empty value. */
  emptyItem?: string;
  /** Takes back what must follow an attribute, which then writes it again. */
  emitBeforeAttribute?(code: Assembler): void;
  value(text: FieldText, leaf: TreeElement): Pick<CellFormat, 'place' | 'shape'>;
  opening: string;
  closing: string;
  /** After each record, where each is a document of its own. */
  recordEnd?: string;
}

/** Whether its start and its end can be part of the one instruction that writes its only child. */
function isWrapper(element: TreeElement): boolean {
  return element.kind === 'element' && element.parent !== undefined && !element.owner && element.children.length === 1;
}

/** An array keeps the places of its items, so an empty one is written too. */
function isItem({ parent }: TreeElement): boolean {
  return parent?.kind === 'list';
}

export class TreeWriter implements RecordFormat {
  readonly opening: string;
  readonly closing: string;
  private readonly members: Map<string, Member>;
  private readonly states = new Map<TreeElement, Slot>();
  /** What is closed after each part, the innermost first. */
  private readonly closed = new Map<TreePart, TreeElement[]>();
  private readonly lingering = new Set<TreeElement>();
  /** For each field, the outermost element that holds nothing but it. */
  private readonly tops = new Map<TreePart, TreeElement>();

  constructor(
    private readonly target: WriterTarget,
    private readonly outline: TreeOutline,
    private readonly markup: Markup,
  ) {
    [this.opening, this.closing] = [markup.opening, markup.closing];
    this.members = new Map(numberedMembers(target.layout).map((member) => [keyOf(member), member]));
    const wrapped = new Set<TreeElement>();
    for (const [part, leaf] of outline.elements) {
      if (part.kind !== 'field') continue;
      let top = leaf;
      for (wrapped.add(top); isWrapper(top.parent!); wrapped.add(top)) top = top.parent!;
      this.tops.set(part, top);
    }
    for (const element of outline.all.filter((each) => each.parent && !wrapped.has(each))) {
      const { closer } = element;
      this.states.set(element, target.machine.slots.state());
      if (closer) this.closed.set(closer, [element, ...(this.closed.get(closer) ?? [])]);
      else this.lingering.add(element);
    }
  }

  cell(text: FieldText): CellFormat | undefined {
    const field = this.original(text.field);
    const [leaf, top] = [this.outline.elements.get(field), this.tops.get(field)];
    if (!leaf || !top) return undefined;
    const { markup } = this;
    let [prefix, suffix] = ['', ''];
    for (let element = leaf; element !== top.parent; element = element.parent!) {
      // An attribute goes inside the start tag of a wrapper, which it ends.
      const isTakenBack = leaf.kind === 'attribute' && element === leaf.parent;
      prefix = markup.start(element).slice(0, isTakenBack ? -1 : undefined) + prefix;
      suffix += markup.end(element);
    }
    return { prefix, suffix, ...markup.value(text, leaf) };
  }

  emitField(code: Assembler, given: Field, value: Slot, write: () => void): void {
    const field = this.original(given);
    const top = this.tops.get(field)!;
    code.block((empty) => {
      if (field.model.null === undefined) code.jumpIfTag(empty, value, Tag.Empty);
      this.emitEnter(code, top);
      if (top.kind === 'attribute') this.markup.emitBeforeAttribute!(code);
      write();
    });
    this.emitAfter(code, field);
  }

  emitRecord(code: Assembler, section: Section, body: () => void): void {
    body();
    this.emitAfter(code, this.target.layout.sections[section.index]!);
    emitText(code, this.target, this.markup.recordEnd ?? '');
  }

  emitRepetition(code: Assembler, block: Block, body: () => void): void {
    body();
    if (block.repeat.kind !== 'once') this.emitAfter(code, this.original(block));
  }

  emitEndGroup(code: Assembler, group: Group): void {
    this.emitAfter(code, group);
  }

  private original<Copy extends Member>(member: Copy): Copy {
    return this.members.get(keyOf(member)) as Copy;
  }

  /** A record that is counted as written must be there even if it is empty, and so must the document. */
  private isRequired({ owner, repeats, parent }: TreeElement): boolean {
    return (
      owner !== undefined && owner.kind !== 'block' && (repeats || !owner.parent || parent === this.outline.document)
    );
  }

  private emitAfter(code: Assembler, part: TreePart): void {
    for (const element of this.closed.get(part) ?? [])
      this.emitClose(code, element, isItem(element) || this.isRequired(element));
  }

  /** Readies the parent of `element` for it. */
  private emitEnter(code: Assembler, element: TreeElement): void {
    const parent = element.parent!;
    const state = this.states.get(parent);
    if (state === undefined) return;
    const others = parent.children.filter((other) => other !== element && this.lingering.has(other));
    if (element.kind === 'attribute' || (others.length === 0 && this.markup.separator === ''))
      return this.emitOpen(code, parent);
    code.block((done) => {
      code.block((closed) => {
        code.jumpUnlessBetween(closed, state, OPEN);
        for (const other of others) this.emitClose(code, other, false);
        emitText(code, this.target, this.markup.separator);
        code.jump(done);
      });
      this.emitOpen(code, parent);
    });
  }

  private emitOpen(code: Assembler, element: TreeElement): void {
    const state = this.states.get(element)!;
    code.block((open) => {
      code.jumpIfBetween(open, state, OPEN);
      this.emitEnter(code, element);
      emitText(code, this.target, this.markup.start(element));
      code.setCount(state, OPEN);
    });
  }

  private emitClose(code: Assembler, element: TreeElement, isRequired: boolean): void {
    const { markup, target } = this;
    const state = this.states.get(element)!;
    const inner = element.children.filter((child) => this.lingering.has(child));
    code.block((closed) => {
      if (!isRequired) code.jumpUnlessBetween(closed, state, OPEN);
      for (const child of inner) this.emitClose(code, child, false);
      for (const list of inner.filter(({ kind }) => kind === 'list')) this.emitEmptyList(code, list);
      if (isItem(element) && element.hasText) this.emitEmptyItem(code, element);
      else if (isRequired) this.emitOpen(code, element);
      emitText(code, target, markup.end(element));
      code.setCount(state, element.kind === 'list' ? WRITTEN : CLOSED);
    });
  }

  /** A value that was empty, or that a condition kept out. */
  private emitEmptyItem(code: Assembler, item: TreeElement): void {
    code.block((written) => {
      code.jumpIfBetween(written, this.states.get(item)!, OPEN);
      this.emitOpen(code, item);
      emitText(code, this.target, this.markup.emptyItem!);
    });
  }

  /** A list with no items is still there, so that whoever reads the document can go through it. */
  private emitEmptyList(code: Assembler, list: TreeElement): void {
    const { markup } = this;
    const state = this.states.get(list)!;
    code.block((written) => {
      code.jumpIfBetween(written, state, WRITTEN);
      this.emitEnter(code, list);
      emitText(code, this.target, markup.start(list) + markup.end(list).trimStart());
    });
    code.setCount(state, CLOSED);
  }
}
