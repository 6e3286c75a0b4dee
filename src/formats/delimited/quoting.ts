import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { forFiles, phrase, type Text } from '../../base/diagnostics/phrase';
import { replaceText } from '../../base/values/text';
import type { Layout } from '../../language/layout/layout';
import { WHITESPACE } from '../../language/layout/format';
import type { Quote } from '../../language/template/model';
import { collides, lineEndsOf, newlineOf } from '../write/line-ends';
import type { CellShape } from '../write/record-format';

/** Characters that a reader gives a meaning to. */
interface Mark {
  text: string;
  name: string;
  /** Unquoted, it would break the record. */
  breaks: boolean;
}

export function qualifierOf({ model }: Layout): string | undefined {
  return model.qualifier === 'none' ? undefined : (model.qualifier ?? '"');
}

export function separatorOf({ model }: Layout): string {
  return model.terminator ?? (model.delimiter === WHITESPACE ? ' ' : model.delimiter) ?? ',';
}

function marksOf(layout: Layout, greedy: boolean): Mark[] {
  const { terminator, endmark } = layout.model;
  const marks = lineEndsOf(layout).map((text) => ({ text, name: 'a line end', breaks: newlineOf(layout) !== '' }));
  if (greedy) return marks;
  const separator = separatorOf(layout);
  marks.push({
    text: separator,
    name: `the ${terminator ? 'terminator' : 'delimiter'} ${quoted(separator)}`,
    breaks: true,
  });
  if (layout.model.delimiter === WHITESPACE) marks.push({ text: '\t', name: 'a tab', breaks: true });
  if (endmark) marks.push({ text: endmark, name: `the end mark ${quoted(endmark)}`, breaks: true });
  return marks;
}

/** When and how the values of one delimited field are quoted. */
export class Quoting {
  private readonly marks: Mark[];
  /** Absent if nothing may be quoted. */
  readonly qualifier: string | undefined;
  private readonly escape: string;
  /** What a line must not start with. */
  private readonly comment: string | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly mode: Quote = 'auto',
    private readonly position: { first: boolean; greedy: boolean },
  ) {
    this.marks = marksOf(layout, position.greedy);
    this.qualifier = mode === 'never' || position.greedy ? undefined : qualifierOf(layout);
    this.escape = layout.model.escape ?? this.qualifier ?? '';
    this.comment = position.first ? layout.model.comment : undefined;
  }

  /** `text` is the `null` text, if any, of an `empty` value. */
  apply(text: string, empty: boolean): string {
    const { qualifier, escape, mode } = this;
    if (text === '' && this.layout.model.delimiter === WHITESPACE) return this.emptyBetweenBlanks();
    if (qualifier === undefined) return this.bare(text);
    if (mode !== 'always' && (mode !== 'nonempty' || empty) && !this.isMistakable(text, qualifier)) return text;
    const escaped = escape === qualifier ? text : replaceText(text, escape, escape + escape);
    return qualifier + replaceText(escaped, qualifier, escape + qualifier) + qualifier;
  }

  shape(): CellShape {
    const { qualifier, escape, mode, marks } = this;
    const isShort = (text: string): boolean => text.length === 1 && text < '\x80';
    const ownEscape = escape === qualifierOf(this.layout) ? '' : escape;
    const all = marks.map((mark) => mark.text).join('') + ownEscape;
    const declinedFirst = this.comment?.[0] ?? '';
    if (qualifier === undefined) return { declined: all, declinedFirst };
    if (!isShort(qualifier) || !isShort(escape)) {
      return {
        declined: all + qualifier + escape,
        quoting: { qualifier, escape, always: mode !== 'auto', on: '', escaped: '' },
        declinedFirst,
      };
    }
    const texts = marks.map((mark) => mark.text);
    const on = qualifier + texts.filter(isShort).join('');
    return {
      quoting: { qualifier, escape, always: mode !== 'auto', on, escaped: qualifier + escape },
      declined: texts.filter((text) => !isShort(text)).join('') + (mode === 'auto' ? ownEscape : ''),
      declinedFirst,
    };
  }

  /** With nothing between them, two runs of white space would be one. */
  private emptyBetweenBlanks(): string {
    if (this.qualifier !== undefined) return this.qualifier + this.qualifier;
    throw new Fault(
      'unquotable-value',
      'an empty value would vanish between runs of white space, and cannot be quoted',
      {
        value: '',
        hint: phrase`give the field a null text, or ${this.remedy()}`,
      },
    );
  }

  /** Outside qualifiers too, a reader drops an escape that stands before another, a qualifier or the delimiter. */
  private wouldEscape(text: string): boolean {
    const { escape, layout } = this;
    const qualifier = qualifierOf(layout);
    if (escape === '' || escape === qualifier || this.position.greedy) return false;
    return text.endsWith(escape) || text.includes(escape + escape) || text.includes(escape + (qualifier ?? escape));
  }

  private isMistakable(text: string, qualifier: string): boolean {
    if (this.wouldEscape(text)) return true;
    if (text.includes(qualifier) || (this.comment !== undefined && text.startsWith(this.comment))) return true;
    // A reader who searches from the right could join the start of the text to the mark before it.
    return this.marks.some((mark) => collides(text, mark.text) || (mark.text + text).lastIndexOf(mark.text) > 0);
  }

  private bare(text: string): string {
    const mark = this.marks.find(({ text: sought, breaks }) => breaks && collides(text, sought));
    if (!mark) return this.wouldEscape(text) ? replaceText(text, this.escape, this.escape + this.escape) : text;
    const cause = text.includes(mark.text) ? 'holds' : 'would run into';
    throw new Fault('unquotable-value', `${quoted(text)} ${cause} ${mark.name}, and cannot be quoted`, {
      value: text,
      hint: this.position.greedy
        ? forFiles('take it out with REPLACE in a formula')
        : phrase`${this.remedy()}${forFiles(', or take it out with REPLACE')}`,
    });
  }

  private remedy(): Text {
    return qualifierOf(this.layout) === undefined
      ? 'give the output a qualifier'
      : phrase`set ${{ quote: 'auto' }} on the field`;
  }
}
