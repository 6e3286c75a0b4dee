// In code a number's default is a value. The model holds text, which may also be taken as the field writes it.
import type { FieldModel, LayoutModel, MemberModel, NodeModel } from '../../../language/template/model';

/** Text that reads as the value either way: `5` could be 0.05 with a scale, and `1.125` a thousand with a comma. */
function unambiguous(text: string, { scale }: FieldModel, decimal: string | undefined): string {
  if (!scale) return text.replace('.', () => decimal ?? '.');
  const [integer, fraction = ''] = text.split('.');
  return `${integer}.${fraction.padEnd(decimal !== undefined && fraction.length === 3 ? 4 : 1, '0')}`;
}

export function spellDefaults(part: LayoutModel | NodeModel | MemberModel, inherited?: string): void {
  const decimal = part.decimal ?? inherited;
  if ('children' in part || 'members' in part) {
    for (const inner of 'children' in part ? part.children : part.members) spellDefaults(inner, decimal);
  } else if (part.type === 'Numeric' && /^-?\d+(\.\d+)?$/.test(part.default ?? '')) {
    part.default = unambiguous(part.default!, part, decimal);
  }
}
