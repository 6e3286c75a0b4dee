import { Fault } from '../../diagnostics/fault';
import type { Layout } from '../../layout/layout';
import type { Cut, Cutter, Input } from './cutter';
import type { Framing } from './framing';
import { isFiller, type Syntax } from './syntax';

interface Context {
  layout: Layout;
  syntax: Syntax;
  framing: Framing;
  heldBack: number;
}

/** Whether fewer than `heldBack` records follow `cut`, filler aside; nothing if it takes more bytes to tell. */
export function isHeldBack(
  { layout, syntax, framing, heldBack }: Context,
  input: Input,
  cut: Cut,
): boolean | undefined {
  if (!framing.cutterFor) return fewerFollow(framing.cut, syntax, input, cut.next, heldBack);
  // The lengths ahead are unknown, but those of the last sections are not: is there more left than they take?
  const tail = layout.sections.slice(-heldBack).reduce((sum, { extent }) => sum + extent, 0);
  return fewerFollow(framing.cutterFor(1), syntax, input, cut.start, tail + 1, false);
}

function fewerFollow(
  cutter: Cutter,
  syntax: Syntax,
  input: Input,
  from: number,
  count: number,
  fillerAside: boolean = true,
): boolean | undefined {
  let position = from;
  for (let found = 0; found < count;) {
    if (position === input.bytes.length) return input.last || undefined;
    let cut: Cut | undefined;
    try {
      cut = cutter(input, position);
    } catch (error) {
      // Something follows, and its fault is reported when its turn comes.
      if (error instanceof Fault) return false;
      throw error;
    }
    if (!cut) return undefined;
    if (cut.kind === 'record' && !(fillerAside && isFiller(syntax, input.bytes.subarray(cut.start, cut.end)))) found++;
    position = cut.next;
  }
  return false;
}
