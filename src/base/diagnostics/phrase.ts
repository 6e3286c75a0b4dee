// Text whose wording depends on its reader. What differs is a typed parameter, and is put into words only when a
// diagnostic is made: phrase`set ${{ skip: 2 }} on ${INPUT}` is `set skip="2" on the input` to the author of a
// template, and `set skip: 2 on the layout` to a programmer.

/**
 * How a reader differs from one who gives an XML template to the command: they give `objects` to be written, describe
 * the layout in `code`, or set options of the `library`. Where several apply, the first has its way.
 */
export type Trait = 'objects' | 'code' | 'library';
export type Audience = readonly Trait[];

export type Text = string | Phrase;
/** A property of a layout, with its value. */
type Setting = Record<string, string | number | boolean>;
type Part = Text | number | Setting;

/** It holds only data, so that equal phrases compare as equal. */
export class Phrase {
  constructor(
    private readonly parts: Part[],
    private readonly others: Partial<Record<Trait, Text>> = {},
  ) {}

  words(audience: Audience): string {
    const trait = audience.find((each) => this.others[each] !== undefined);
    const show = (part: Part): string | number =>
      part instanceof Phrase ? part.words(audience) : typeof part === 'object' ? spell(part, audience) : part;
    return (trait ? [this.others[trait]!] : this.parts).map(show).join('');
  }

  toString(): string {
    return this.words([]);
  }
}

export function say<Given extends Text | undefined>(
  text: Given,
  audience: Audience = [],
): Exclude<Given, Phrase> | string {
  return typeof text === 'object' ? text.words(audience) : (text as Exclude<Given, Phrase>);
}

export function varies(usual: Text, others: Partial<Record<Trait, Text>>): Phrase {
  return new Phrase([usual], others);
}

const OPTIONS_IN_CODE: Record<string, string> = { 'min="0"': 'optional: true', 'isdetail="true"': 'many: true' };

function spell(setting: Setting, audience: Audience): string {
  const [name, value] = Object.entries(setting)[0]!;
  const text = JSON.stringify(String(value));
  if (!audience.includes('code')) return `${name}=${text}`;
  const literal = typeof value !== 'string' ? value : /['"]/.test(value) ? text : `'${text.slice(1, -1)}'`;
  return OPTIONS_IN_CODE[`${name}=${text}`] ?? `${name}: ${literal}`;
}

export function phrase(words: TemplateStringsArray, ...parameters: Part[]): Phrase {
  return new Phrase(words.flatMap((text, index) => [text, parameters[index] ?? '']));
}

export const INPUT = varies('the input', { code: 'the layout' });
export const sideName = (side: 'input' | 'output'): Text => (side === 'input' ? INPUT : 'the output');
/** A remedy that belongs to an input file or a mapping. One who gives objects has neither. */
export const forFiles = (remedy: Text): Phrase => varies(remedy, { objects: '' });
