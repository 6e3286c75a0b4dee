import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { whole } from '../../base/values/value';
import type { Field, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { CELL_COUNT, CELL_END, CELL_ESCAPED, CELL_QUOTED, Form } from '../../vm/kernel/shared/read-descriptors';
import type { Label } from '../../vm/machine';
import { Op } from '../../vm/opcodes';
import { spanBetween } from '../read/charset';
import { UNBOUNDED, type ReadFastPath } from '../read/fast/fast-path';
import type { RecordStream } from '../read/record-stream';
import type { RecordView } from '../read/record-view';
import type { Content, Shape } from '../read/shape';
import { fastIdentifyTag, fastSplit } from './fast';
import { Flattener } from './flatten';
import { exactFromJson } from './number';
import { parseObject, unescapeString } from './parse';

/** A number, `true` or `false` is a value already, for a field of its type. */
export function contentOfWord(field: Field, text: string, limits: Limits): Content {
  if (field.custom || text === '') return text;
  const logical = text === 'true' || text === 'false';
  if (field.type === 'Boolean' && logical) return { value: text === 'true', text };
  return field.type === 'Numeric' && !logical ? { value: exactFromJson(text, limits), text } : text;
}

/** Whatever its number of values. */
export function acceptAny({ address }: RecordStream): ReadFastPath {
  return [Op.AcceptRow, address, 0, UNBOUNDED, 0];
}

/** A record that cannot be split is only marked as flawed; accepting or decoding it then works out why. */
export class JsonShape implements Shape {
  readonly hasFastFields = true;

  constructor(private readonly stream: RecordStream) {}

  fastSplit(view: RecordView, section: Section): ReadFastPath {
    return fastSplit(this.stream, view, section);
  }

  fastAccept(): ReadFastPath {
    return acceptAny(this.stream);
  }

  emitIdentify(code: Assembler, section: Section, otherwise: Label): boolean {
    const { stream } = this;
    if (!stream.layout.model.tagged) return false;
    code.emitOperation(fastIdentifyTag(stream, section, otherwise), () =>
      this.hasTag(stream.current, section) ? undefined : otherwise,
    );
    return true;
  }

  split(view: RecordView, section: Section): void {
    const bounds = unlessFault(() => this.flatten(view, section));
    view.setCells({ bounds: bounds ?? [], flaw: Number(!bounds) });
  }

  /** A record that names no known section passes for any, so that its own fault is what gets reported. */
  hasTag(view: RecordView, section: Section): boolean {
    return (unlessFault(() => this.sectionOf(view)) ?? section) === section;
  }

  content(view: RecordView, field: Field, base: number): Content {
    if (view.flaw) this.flatten(view, field.section);
    const cell = base + field.offset;
    if (cell >= view.count) return '';
    const [start, end] = [view.startOf(cell), view.endOf(cell)];
    if (end & CELL_COUNT) return { value: whole(start), text: String(start) };
    const text = this.stream.charset.decode(view.bytes.subarray(start, end & CELL_END));
    if (end & CELL_QUOTED) return end & CELL_ESCAPED ? unescapeString(text) : text;
    return contentOfWord(field, text, this.stream.limits);
  }

  /** A record that is flawed as this section may be a good one of another. One that is no JSON passes for any. */
  peek(view: RecordView, field: Field): string {
    const { charset, limits } = this.stream;
    const alone = (): string =>
      new Flattener(view.bytes, charset, false).textFor(field, parseObject(view.bytes, limits));
    const content =
      unlessFault(() => (view.flaw ? alone() : this.content(view, field, 0))) ?? field.model.identifier ?? '';
    return typeof content === 'string' ? content : content.text;
  }

  span(view: RecordView, field: Field, base: number): Span | undefined {
    const cell = base + field.offset;
    const end = cell < view.count ? view.endOf(cell) & CELL_END : 0;
    return end > 0 && end > view.startOf(cell)
      ? spanBetween(this.stream.charset, view.bytes, view.startOf(cell), end)
      : undefined;
  }

  hasMore(view: RecordView, position: number): boolean {
    return position < view.count;
  }

  accept(section: Section, _end: number, verify: boolean): void {
    if (verify && this.stream.current.flaw) this.flatten(this.stream.current, section);
  }

  private flatten(view: RecordView, section: Section): number[] {
    const { charset, layout, limits } = this.stream;
    if (view.form === Form.Damaged) throw charset.damage(view.bytes, 'record');
    const tagged = layout.model.tagged ?? false;
    const object = parseObject(view.bytes, limits);
    const flattener = new Flattener(view.bytes, charset, tagged);
    if (tagged) this.sectionNamed(flattener.untag(object).tag);
    return flattener.flatten(section, object);
  }

  private sectionOf({ bytes }: RecordView): Section {
    const { charset, limits } = this.stream;
    return this.sectionNamed(new Flattener(bytes, charset, true).untag(parseObject(bytes, limits)).tag);
  }

  private sectionNamed(tag: string): Section {
    const { sections } = this.stream.layout;
    const section = sections.find(({ code }) => code.toLowerCase() === tag.toLowerCase());
    if (section) return section;
    const hint = suggest(
      tag,
      sections.map(({ code }) => code),
    );
    throw new Fault('unknown-section', `the layout has no section ${quoted(tag)}`, { value: tag, hint });
  }
}
