import { Fault } from '../../../base/diagnostics/fault';
import type { Layout } from '../../../language/layout/layout';
import type { Cut, Cutter, CutterInput } from './cutter';
import type { Framing } from './framing';
import { isFiller, type RecordSyntax } from './syntax';

interface Context {
  layout: Layout;
  syntax: RecordSyntax;
  framing: Framing;
  heldBack: number;
}

/** Whether fewer than `heldBack` records follow `cut`, filler aside; nothing if it takes more bytes to tell. */
export function isHeldBack(
  { layout, syntax, framing, heldBack }: Context,
  input: CutterInput,
  cut: Cut,
): boolean | undefined {
  const isRows = framing.kind === 'row' || framing.kind === 'count';
  if (!framing.cutterFor) return fewerFollow(framing.cut, syntax, input, cut.next, heldBack, { isRows });
  // The lengths ahead are unknown, but those of the last sections are not: is there more left than they take?
  const tail = layout.sections.slice(-heldBack).reduce((sum, { extent }) => sum + extent, 0);
  return fewerFollow(framing.cutterFor(1), syntax, input, cut.start, tail + 1, { fillerAside: false });
}

/**
 * Whether a row that has only begun is surely a record, as the kernel judges it. Threads may differ in the path that a row
 * takes, and must stop at the same one, so this path may not wait for more bytes where the kernel goes on.
 */
function opensRow({ comment, filler, delimiter, blank }: RecordSyntax, { bytes }: CutterInput, start: number): boolean {
  if (bytes[start] === comment[0] || bytes[start] === filler[0]) return false;
  const isPassed = (byte: number): boolean => byte === blank || byte === delimiter[0];
  const first = delimiter.length === 1 ? bytes.subarray(start).find((byte) => !isPassed(byte)) : bytes[start];
  return first !== undefined && !isPassed(first) && first > blank;
}

function fewerFollow(
  cutter: Cutter,
  syntax: RecordSyntax,
  input: CutterInput,
  from: number,
  count: number,
  { fillerAside = true, isRows = false }: { fillerAside?: boolean; isRows?: boolean },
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
    if (!cut) return isRows && found === count - 1 && opensRow(syntax, input, position) ? false : undefined;
    if (cut.kind === 'record' && !(fillerAside && isFiller(syntax, input.bytes.subarray(cut.start, cut.end)))) found++;
    position = cut.next;
  }
  return false;
}
