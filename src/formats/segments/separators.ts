// The characters that give segments their shape: those of the layout, and those in force at a point of a file.
import { SLOT_SIZE } from '../../vm/kernel/shared/memory-map';
import { Role, ROLES } from '../../vm/kernel/shared/segment-descriptors';
import { membersOf } from '../../language/layout/components';
import type { Field, Group, Layout, Section } from '../../language/layout/layout';
import type { LayoutModel } from '../../language/template/model';
import type { Assembler } from '../../vm/assembler';
import type { Machine } from '../../vm/machine';

/** As a terminator: any line end. */
export const LINE_END = '\n';
const NAMED_LINE_ENDS = ['lf', 'crlf', 'cr'];
const ROLE_NAMES = ['the delimiter', 'the end of a record', 'the release character', 'the decimal mark'];

/** `~` for `~\n`, whose line end is only for people to read it by. */
export function terminatorOf({ newline = 'lf' }: LayoutModel): string {
  return NAMED_LINE_ENDS.includes(newline) ? LINE_END : newline.replace(/[\r\n]+$/, '') || LINE_END;
}

/** The layout's own characters by `Role`, and no text for a role that it lacks. */
export function ownSeparators(model: LayoutModel): string[] {
  const { delimiter = ',', release = '', decimal = '.' } = model;
  const members = membersOf(model);
  const declared = members.flatMap((member) => (member.kind === 'field' ? (member.declares ?? []) : []));
  const first = [delimiter, terminatorOf(model), release, declared.includes(decimal) ? decimal : ''];
  const components = members.flatMap((member) => (member.kind === 'fields' ? (member.delimiter ?? []) : []));
  return [...first, ...new Set([...components, ...declared].filter((character) => !first.includes(character)))];
}

export function roleName(role: number): string {
  return ROLE_NAMES[role] ?? 'a separator of components';
}

export function storedFields({ fields }: Section): Field[] {
  return fields.filter(({ derived }) => derived === undefined);
}

export function declaresSeparators({ fields }: Section): boolean {
  return fields.some(({ model }) => model.declares !== undefined);
}

/** The fields of a declaring section up to the last that declares. They do not follow the usual rules. */
export function declarationOf(section: Section): Field[] {
  const fields = storedFields(section);
  return fields.slice(0, fields.findLastIndex(({ model }) => model.declares !== undefined) + 1);
}

/** Whether a delimiter stands before a field of a declaration. Declared characters stand side by side. */
export function isParted(before: Field, field: Field, own: string[]): boolean {
  if (before.model.declares === own[Role.Delimiter]) return false;
  return field.model.declares === undefined || (before.model.declares ?? before.model.identifier) === undefined;
}

/** A letter, a digit or a space declares that the file has no such separator. */
export function declaresNone(character: string): boolean {
  return /^[\dA-Za-z ]?$/.test(character);
}

/** The groups at whose end the layout's own separators hold again, because the next one need not declare any. */
export function scopesOf({ sections }: Layout): Group[] {
  return sections.filter((section) => declaresSeparators(section) && section.min === 0).map(({ parent }) => parent);
}

/** Eight bytes in two state slots, where the kernel finds them. */
export class SeparatorState {
  constructor(
    private readonly machine: Machine,
    readonly address: number,
    private readonly initial: Uint8Array,
  ) {
    machine.slots.kept.push(address, address + SLOT_SIZE);
    this.reset();
  }

  get bytes(): Uint8Array {
    const { slots } = this.machine;
    return new Uint8Array(Uint32Array.of(slots.count(this.address), slots.count(this.address + SLOT_SIZE)).buffer);
  }

  set bytes(bytes: Uint8Array) {
    const words = new Uint32Array(bytes.slice(0, ROLES).buffer);
    words.forEach((word, index) => this.machine.slots.setCount(this.address + index * SLOT_SIZE, word));
  }

  reset(): void {
    this.bytes = this.initial;
  }

  emitReset(code: Assembler): void {
    code.slow(() => this.reset());
  }
}

/** Those in force until a file declares its own. One that the layout only declares, and never uses, is not among them. */
export function initialSeparators(model: LayoutModel, encode: (text: string) => Uint8Array): Uint8Array {
  const used = membersOf(model).map((member) => member.kind === 'fields' && member.delimiter);
  const own = ownSeparators(model).map((character, role) =>
    role < Role.Component || used.includes(character) ? character : '',
  );
  return Uint8Array.from({ length: ROLES }, (_, role) => encode(own[role] ?? '')[0] ?? 0);
}
