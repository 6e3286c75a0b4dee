// From a part of a checked formula back to what the template says, and where.
import type { Span } from '../../base/diagnostics/diagnostic';
import type { Syntax } from '../../language/formula/expression';
import type { Formula, Origin, Plan } from '../plan/plan-types';

export interface WrittenFormula {
  syntax: Syntax;
  /** Of this part alone, on one line. */
  text: string;
  origin: Origin;
  /** The call that it is an argument of. */
  parent: WrittenFormula | undefined;
}

export class FormulaTexts {
  private readonly bySpan = new Map<Span, WrittenFormula>();

  constructor(plan: Plan) {
    for (const { text, syntax, origin } of plan.parsed) this.add([...text], syntax, origin, undefined);
  }

  get all(): Iterable<WrittenFormula> {
    return this.bySpan.values();
  }

  /** Absent for what planning added of itself. */
  of({ span }: { span: Span }): WrittenFormula | undefined {
    return this.bySpan.get(span);
  }

  /** A derived field's formula may stand in for a reference to it, and then only its arguments keep their places. */
  ofCall(call: Formula & { kind: 'call' }): WrittenFormula | undefined {
    const candidates = [
      this.of(call),
      ...(call.span.length > 0 ? call.arguments.map((part) => this.of(part)?.parent) : []),
    ];
    return candidates.find((written) => written?.syntax.kind === 'call' && written.syntax.name === call.name);
  }

  private add(characters: string[], syntax: Syntax, origin: Origin, parent: WrittenFormula | undefined): void {
    const { start, length } = syntax.span;
    const text = characters
      .slice(start, start + length)
      .join('')
      .replace(/\s*\n\s*/g, ' ');
    // A source is put in brackets before it is parsed.
    const plain = syntax.kind === 'reference' ? text.replace(/(?<=^|\|)\[([a-z_]\w*)\]/gi, '$1') : text;
    const written = { syntax, text: plain, origin, parent };
    this.bySpan.set(syntax.span, written);
    const parts = syntax.kind === 'call' ? syntax.arguments : syntax.kind === 'reference' ? syntax.indexes : [];
    for (const part of parts) this.add(characters, part, origin, written);
  }
}
