// Drafts the layout of an XML or nested JSON document from the elements that its start holds.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import { decodeDocument } from '../../../base/values/encoding';
import { JsonTokenizer } from '../../../formats/json/tokenizer';
import type { Tokenizer, TreeHandler } from '../../../formats/tree/tokenizer';
import { XmlTokenizer } from '../../../formats/xml/tokenizer';
import { outlinedLayout, outlinedMembers, type Outline } from '../../../language/import/outline';
import type { LayoutModel } from '../../../language/template/model';
import { declaredEncoding } from '../../../language/template/document';
import { localName } from '../../../language/template/schema-files';
import { templateToXml } from '../../../language/template/to-xml';
import { defaultOutput, templateOf } from '../default-output';
import type { DraftRunner } from '../engine';
import { inferType } from '../records/field-type';
import type { Sample } from '../sample';
import type { Doubts } from '../sketch';

const UNSPELLABLE = /\/|^\.\.?$|^\s|\s$/;

/** All the elements that have one path. */
interface Seen {
  repeats: boolean;
  texts: string[];
  children: Map<string, Seen>;
}

function unseen(): Seen {
  return { repeats: false, texts: [], children: new Map() };
}

class Survey implements TreeHandler {
  readonly listens = true;
  private readonly decoder = new TextDecoder();
  private readonly around: { seen: Seen; text: string; met: Set<string> }[];

  constructor(
    top: Seen,
    private readonly tokenizer: Tokenizer,
  ) {
    this.around = [{ seen: top, text: '', met: new Set() }];
  }

  open(name: string): void {
    const parent = this.around.at(-1)!;
    const seen = parent.seen.children.get(name) ?? unseen();
    parent.seen.children.set(name, seen);
    seen.repeats ||= parent.met.has(name) || this.tokenizer.isItem;
    parent.met.add(name);
    this.around.push({ seen, text: '', met: new Set() });
  }

  attribute(name: string, bytes: Uint8Array, start: number, end: number): void {
    if (/^xmlns\b/.test(name)) return;
    this.open(`@${localName({ name })}`);
    this.text(bytes, start, end);
    this.close();
  }

  text(bytes: Uint8Array, start: number, end: number): void {
    this.around.at(-1)!.text += this.decoder.decode(bytes.subarray(start, end), { stream: true });
  }

  close(): void {
    const { seen, text } = this.around.pop()!;
    if (text.trim() !== '') seen.texts.push(text);
  }
}

/** One attempt at a layout, with or without the types that the values suggest. */
interface Attempt {
  isTyped: boolean;
  /** The keys that no field can read. */
  leftOut: Set<string>;
}

/** A heading can stand for a key that a path cannot spell, but only for a value that stands in the record itself. */
function childOutline(key: string, seen: Seen, attempt: Attempt, isInRecord: boolean): Outline[] {
  const holdsArrays = seen.children.has('');
  const outline = holdsArrays ? undefined : outlineOf(key, seen, attempt);
  if (outline && !UNSPELLABLE.test(key)) return [outline];
  if (outline && isInRecord && outline.children.length === 0) return [{ ...outline, needsHeading: true }];
  attempt.leftOut.add(key);
  return [];
}

/** The items of a JSON array have no name, and stand for the key that holds them. */
function outlineOf(name: string, seen: Seen, attempt: Attempt, isRecord = false): Outline {
  const items = seen.children.get('');
  const { texts, children } = items ?? seen;
  const isInRecord = isRecord || seen.repeats;
  const inside = [...children].flatMap(([key, child]) =>
    key === '' ? [] : childOutline(key, child, attempt, isInRecord),
  );
  const hasValue = children.size === 0 || texts.length > 0;
  const value = attempt.isTyped ? inferType(texts, { fixed: false, semicolons: false, name }).properties : {};
  return { name, min: 0, max: items || seen.repeats ? Infinity : 1, ...(hasValue && { value }), children: inside };
}

/** Nothing if one of the texts is malformed. Only the last may be cut short. */
function surveyed(create: () => Tokenizer, texts: string[], complete: boolean): [string, Seen] | undefined {
  const top = unseen();
  try {
    for (const [index, text] of texts.entries()) {
      const tokenizer = create();
      tokenizer.handler = new Survey(top, tokenizer);
      tokenizer.write(new TextEncoder().encode(text));
      if (complete || index < texts.length - 1) tokenizer.close();
    }
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
  return [...top.children][0];
}

/** A sample may end inside a character. */
function textOf({ bytes, complete }: Sample): string | undefined {
  for (let spare = 0; spare <= (complete ? 0 : 3); spare++) {
    const text = unlessFault(
      () => decodeDocument(bytes.subarray(0, bytes.length - spare), declaredEncoding(bytes)).text,
    );
    if (text !== undefined) return text;
  }
  return undefined;
}

type Drafter = (attempt: Attempt) => LayoutModel;

/** Records that hold only plain values are a table, and are drafted as one. */
function recordsDrafter(format: string, record: Seen): Drafter | undefined {
  if (![...record.children.values()].some(({ repeats, children }) => repeats || children.size > 0)) return undefined;
  return (attempt) => {
    const members = outlinedMembers({ ...outlineOf('record', record, attempt, true), max: 1 });
    return { format, children: [{ kind: 'section', code: 'record', isdetail: true, members }] };
  };
}

function drafterOf({ limits }: DraftRunner, sample: Sample): Drafter | undefined {
  const text = textOf(sample) ?? '';
  const first = /\S/.exec(text)?.[0];
  if (first === '<') {
    const root = surveyed(() => new XmlTokenizer(limits), [text], sample.complete);
    return root && ((attempt) => ({ format: 'xml', ...outlinedLayout(outlineOf(...root, attempt)) }));
  }
  if (first !== '{' && first !== '[') return undefined;
  const surveyJson = (texts: string[]): Seen | undefined =>
    surveyed(() => new JsonTokenizer(limits), texts, sample.complete)?.[1];
  const whole = surveyJson([text]);
  if (!whole) {
    const record = first === '{' ? surveyJson(text.split('\n').filter((line) => line.trim() !== '')) : undefined;
    return record && recordsDrafter('jsonl', record);
  }
  if (first === '[') return whole.children.has('') ? recordsDrafter('json', whole.children.get('')!) : undefined;
  const document: Drafter = (attempt) => ({
    format: 'json',
    children: outlinedLayout(outlineOf('document', whole, attempt, true)).children,
  });
  const isOneLine = !text.trim().includes('\n');
  if (document({ isTyped: false, leftOut: new Set() }).children.some(({ isdetail }) => isdetail)) return document;
  return isOneLine ? recordsDrafter('jsonl', whole) : recordsDrafter('json', whole) && document;
}

/** Nothing, unless the sample is well-formed XML, or JSON with nested values. */
export async function documentLayout(
  engine: DraftRunner,
  sample: Sample,
  doubts: Doubts,
): Promise<LayoutModel | undefined> {
  const drafted = drafterOf(engine, sample);
  if (!drafted) return undefined;
  const leftOut = new Set<string>();
  const tried = async (isTyped: boolean): Promise<{ layout: LayoutModel; failure: string | undefined }> => {
    const layout = drafted({ isTyped, leftOut });
    const { faults } = await engine.run(
      engine.compile(templateToXml(templateOf(layout, defaultOutput(layout)))),
      sample,
    );
    return { layout, failure: faults[0]?.message };
  };
  const typed = await tried(true);
  const { layout, failure } = typed.failure === undefined ? typed : await tried(false);
  const found = [
    // JSON shows what repeats by its arrays, and has no root element.
    layout.path !== undefined && 'an element that the sample never repeats is taken to stand once',
    leftOut.size > 0 &&
      `no path reaches into an array of arrays, or spells a key with "/", so these are left out: ${[...leftOut].map((key) => quoted(key)).join(', ')}`,
    failure !== undefined && `it does not read all of the sample: ${failure}`,
  ].filter(Boolean);
  if (found.length > 0) doubts.set(layout, found.join('; '));
  return layout;
}
