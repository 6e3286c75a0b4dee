// The engine words its hints for the author of XML and the user of the command. The page has words of its own.
const LABELS: Record<string, string> = {
  code: 'Name',
  name: 'Title',
  isdetail: 'Repeats',
  each: 'For each',
  by: 'Group by',
  when: 'Only when',
  scale: 'Decimals',
  newline: 'Line end',
  value: 'Constant',
  bom: 'Byte-order mark',
  rdw: 'Length word',
  layout: 'Layout file',
  skip: 'Skip lines',
  skipwhen: 'Skip when',
  skipstart: 'Skip at start',
  skipend: 'Skip at end',
  printremarks: 'Print remarks',
  endmark: 'End mark',
};

/** What the forms call a property. */
export function labelOf(name: string): string {
  return LABELS[name] ?? name[0]!.toUpperCase() + name.slice(1);
}

const ALLOW_HINT = /;? ?if it is meant, add allow="([\w-]+)"$/;

export function inPageWords(hint: string): string {
  return hint
    .replace(/pass --rejects FILE to go on without it/, 'set it aside')
    .replace(/pass --input .*/, 'choose its file')
    .replace(/raise --max-faults to see more/, 'correct these, and the rest will show')
    .replace(/keep one with --keep ITEM.*/, 'start from the copybook again, and say which field chooses')
    .replace(ALLOW_HINT, '')
    .replace(/\b(set )?([a-z]+)="([^"]*)"/g, (_all, set: string | undefined, name: string, value: string) =>
      set ? `set ${labelOf(name)} to “${value}”` : `${labelOf(name)} “${value}”`,
    );
}

/** The code of a warning that the template may allow. */
export function allowanceIn(hint: string = ''): string | undefined {
  return ALLOW_HINT.exec(hint)?.[1];
}

export interface Fix {
  on: 'field' | 'section' | 'input' | 'output';
  name: string;
  value: string;
}

/** The setting that a hint starts with. One that it offers as a way round the fault gets no button. */
export function fixIn(hint: string = ''): Fix | undefined {
  const [, name, value, on] = /^set (\w+)="([^"]*)" on the (field|section|input|output)\b/.exec(hint) ?? [];
  return name === undefined ? undefined : { on: on as Fix['on'], name, value: value! };
}

export const ROW_OF_TOTALS = 'the row seems to hold totals';

/** A fault of a row, for one who corrects values and never sees the template. */
export function forRow({ message, hint }: { message: string; hint?: string }): { message: string; hint?: string } {
  if (message.startsWith('the line seems to hold totals'))
    return { message: ROW_OF_TOTALS, hint: 'if it does, set it aside' };
  const isForAuthor = /="|--|correct the record|\b(null|section|layout|assert|field|size)\b/.test(hint ?? '');
  return { message: message.replace(/ \(rule [\w-]+\)$| \(ISO 8601\)/, ''), hint: isForAuthor ? undefined : hint };
}
