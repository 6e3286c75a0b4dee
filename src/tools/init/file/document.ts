// Drafts the layout of an XML or nested JSON document from the elements that its start holds.
import { Fault } from '../../../base/diagnostics/fault';
import { JsonTokenizer } from '../../../formats/json/tokenizer';
import type { Tokenizer, TreeHandler } from '../../../formats/tree/tokenizer';
import { XmlTokenizer } from '../../../formats/xml/tokenizer';
import { outlinedLayout, type Outline } from '../../../language/import/outline';
import type { LayoutModel } from '../../../language/template/model';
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
  readonly top = unseen();
  private readonly decoder = new TextDecoder();
  private readonly around = [{ seen: this.top, text: '', met: new Set<string>() }];

  open(name: string): void {
    const parent = this.around.at(-1)!;
    const seen = parent.seen.children.get(name) ?? unseen();
    parent.seen.children.set(name, seen);
    seen.repeats ||= parent.met.has(name);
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

function surveyed(tokenizer: Tokenizer, { bytes, complete }: Sample): [string, Seen] | undefined {
  const survey = new Survey();
  tokenizer.handler = survey;
  try {
    tokenizer.write(bytes.subarray(bytes[0] === 0xef ? 3 : 0));
    if (complete) tokenizer.close();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
  return [...survey.top.children][0];
}

/** Nothing, unless the sample is well-formed XML, or one JSON object with a list of objects in it. */
export async function documentLayout(engine: DraftRunner, sample: Sample): Promise<LayoutModel | undefined> {
  const first = new TextDecoder().decode(sample.bytes.subarray(0, 256)).trimStart()[0];
  const isXml = first === '<';
  if (!isXml && first !== '{') return undefined;
  const root = surveyed(isXml ? new XmlTokenizer(engine.limits) : new JsonTokenizer(engine.limits), sample);
  if (!root) return undefined;
  const drafted = (isTyped: boolean): LayoutModel => {
    const { path, children } = outlinedLayout(outlineOf(root[0] || 'document', root[1], isTyped));
    return isXml ? { format: 'xml', path, children } : { format: 'json', children };
  };
  const typed = drafted(true);
  if (!isXml && !typed.children.some(({ isdetail }) => isdetail)) return undefined;
  const { faults } = await engine.run(engine.compile(templateToXml(templateOf(typed, defaultOutput(typed)))), sample);
  return faults.length === 0 ? typed : drafted(false);
}
