// Drafts the layout of an XML or nested JSON document from the elements that its start holds.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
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

/** The items of a JSON array have no name, and stand for the key that holds them. */
function outlineOf(name: string, seen: Seen, isTyped: boolean): Outline {
  const items = seen.children.get('');
  const { texts, children } = items ?? seen;
  const inside = [...children].flatMap(([key, child]) => (key === '' ? [] : outlineOf(key, child, isTyped)));
  const hasValue = inside.length === 0 || (texts.length > 0 && inside.every((child) => child.name.startsWith('@')));
  const value = isTyped ? inferType(texts, { fixed: false, semicolons: false, name }).properties : {};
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

/** A layout, with or without the types that the values suggest. */
type Drafter = (isTyped: boolean) => LayoutModel;

/** Records that hold only plain values are a table, and are drafted as one. */
function recordsDrafter(format: string, record: Seen): Drafter | undefined {
  if (![...record.children.values()].some(({ repeats, children }) => repeats || children.size > 0)) return undefined;
  return (isTyped) => {
    const members = outlinedMembers({ ...outlineOf('record', record, isTyped), max: 1 });
    return { format, children: [{ kind: 'section', code: 'record', isdetail: true, members }] };
  };
}

function drafterOf({ limits }: DraftRunner, sample: Sample): Drafter | undefined {
  const text = textOf(sample) ?? '';
  const first = /\S/.exec(text)?.[0];
  if (first === '<') {
    const root = surveyed(() => new XmlTokenizer(limits), [text], sample.complete);
    return root && ((isTyped) => ({ format: 'xml', ...outlinedLayout(outlineOf(...root, isTyped)) }));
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
  const document: Drafter = (isTyped) => ({
    format: 'json',
    children: outlinedLayout(outlineOf('document', whole, isTyped)).children,
  });
  const isOneLine = !text.trim().includes('\n');
  if (document(false).children.some(({ isdetail }) => isdetail)) return document;
  return isOneLine ? recordsDrafter('jsonl', whole) : recordsDrafter('json', whole) && document;
}

/** Nothing, unless the sample is well-formed XML, or JSON with nested values. */
export async function documentLayout(engine: DraftRunner, sample: Sample): Promise<LayoutModel | undefined> {
  const drafted = drafterOf(engine, sample);
  if (!drafted) return undefined;
  const typed = drafted(true);
  const { faults } = await engine.run(engine.compile(templateToXml(templateOf(typed, defaultOutput(typed)))), sample);
  return faults.length === 0 ? typed : drafted(false);
}
