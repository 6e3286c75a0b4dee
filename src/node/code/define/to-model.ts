// Turns a definition into the model that XML also gives, and keeps beside it what XML cannot say.
import { DataError } from '../../../base/diagnostics/errors';
import { messageOf } from '../../../base/diagnostics/fault';
import { PREDICATE } from '../../../base/values/extensions';
import type {
  BlockModel,
  FieldModel,
  LayoutModel,
  MemberModel,
  NodeModel,
  NodeProperties,
} from '../../../language/template/model';
import type { Custom, CustomFunction, CustomType } from '../../load/custom';
import { checkType } from '../../load/extensions';
import { KIND_OF_TYPE, type DataForm } from '../form';
import { fromCents } from '../money';
import { Mistakes } from './check-options';
import type { LayoutOptions, MemberOptions, MoneyOptions, NodeOptions } from './options';
import type {
  Block,
  BlockDefinition,
  Field,
  Group,
  GroupDefinition,
  Section,
  SectionDefinition,
  Spacer,
} from './parts';

const TYPE_OF_KIND: Partial<Record<DataForm['kind'], string>> = { text: 'Char', date: 'Date', boolean: 'Boolean' };
/** The code of the section of a layout that is defined by its fields alone. */
const ONLY_SECTION = 'record';

/** Something that only code can say, and so `toXml` cannot write. */
export interface CodeOnly {
  label: string;
  what: string;
  hint: string;
}

interface Ranked {
  member: MemberModel;
  position: number | undefined;
}

/** By `position` if the members have one, and otherwise as they were declared. */
function inOrder(label: string, entries: Ranked[], mistakes: Mistakes): MemberModel[] {
  const nameOf = ({ member }: Ranked): string => {
    const first = member.kind === 'fields' && member.code === undefined ? member.members[0] : member;
    return first?.code ?? 'a spacer';
  };
  if (entries.every(({ position }) => position === undefined)) return entries.map(({ member }) => member);
  const taken = new Map<number, Ranked>();
  for (const entry of entries) {
    const { position } = entry;
    if (typeof position !== 'number' || !Number.isFinite(position)) {
      const message = `${nameOf(entry)} has no number for its position, but others have`;
      mistakes.add('missing-position', label, message, 'give a position to all or to none');
    } else if (taken.has(position)) {
      const message = `${nameOf(taken.get(position)!)} and ${nameOf(entry)} both have position ${position}`;
      mistakes.add('duplicate-position', label, message, 'give each a rank of its own');
    } else {
      taken.set(position, entry);
    }
  }
  return entries.toSorted((left, right) => left.position! - right.position!).map(({ member }) => member);
}

/** A section's `when` as a formula function. Its failure ends the run: a mere fault would pass the line to the next section. */
function predicateOf(code: string, when: ((line: string) => boolean) | RegExp): CustomFunction {
  // `search` ignores the place that a global expression remembers.
  const test = when instanceof RegExp ? (line: string): boolean => line.search(when) >= 0 : when;
  function evaluate(line: string | null): boolean {
    try {
      const result: unknown = test(line ?? '');
      if (result instanceof Promise) throw new Error('it must not be async');
      return Boolean(result);
    } catch (error) {
      const message = `the when function of ${code} failed: ${messageOf(error)}`;
      const hint = 'it may be given any line of the file, and must return true or false';
      const excerpt = { text: line ?? '' };
      throw new DataError([{ severity: 'error', code: 'function-failed', message, excerpt, hint }], { cause: error });
    }
  }
  return { parameters: ['Char'], returns: 'Boolean', evaluate };
}

export class ModelBuilder {
  readonly mistakes = new Mistakes();
  readonly forms = new Map<FieldModel, DataForm>();
  readonly codeOnly: CodeOnly[] = [];
  readonly types: Record<string, CustomType>;
  readonly functions: Record<string, CustomFunction>;

  constructor(private readonly given: Custom) {
    this.types = { ...given.types };
    this.functions = { ...given.functions };
  }

  layout(definition: LayoutOptions & { fields?: unknown; sections?: unknown }): LayoutModel {
    const { fields, sections, size, rest, missing } = definition as Record<string, unknown>;
    const own = ['fields', 'sections', 'types', 'functions', 'limits', ...(fields ? ['size', 'rest', 'missing'] : [])];
    const properties = this.mistakes.properties('the layout', 'layout', definition, own);
    if (fields && sections)
      this.mistakes.add(
        'invalid-property',
        'the layout',
        'it has both fields and sections',
        'put the fields in a section',
      );
    const only = { kind: 'section', code: ONLY_SECTION, options: { many: true, fields, size, rest, missing } };
    return { format: 'fixed', ...properties, children: this.nodes('the layout', fields ? [only] : sections) };
  }

  private nodes(label: string, list: unknown): NodeModel[] {
    return this.mistakes
      .parts<Section | Group>(label, 'sections', list, ['section', 'group'])
      .map(({ kind, code, options = {} }) => {
        const own = ['many', 'optional', 'when', kind === 'group' ? 'sections' : 'fields'];
        const common = {
          code,
          ...this.mistakes.properties(code, kind, options, own),
          ...this.occurrence(code, options as NodeOptions),
        };
        if (kind === 'group')
          return { kind, ...common, children: this.nodes(code, (options as GroupDefinition).sections) };
        const members = inOrder(code, this.members(code, (options as SectionDefinition).fields), this.mistakes);
        return { kind, ...common, members };
      });
  }

  private occurrence(code: string, { many, optional, min, max, when }: NodeOptions): NodeProperties {
    if (!many && (min ?? max) !== undefined)
      this.mistakes.add(
        'invalid-property',
        code,
        'min and max are for what repeats',
        'add many: true, or use optional: true',
      );
    if (optional && min)
      this.mistakes.add('invalid-property', code, `it is optional, but its min is ${min}`, 'remove one');
    return {
      ...(many && { isdetail: true }),
      ...((optional || (many && min === undefined)) && { min: 0 }),
      ...(when !== undefined && { when: this.condition(code, when) }),
    };
  }

  private condition(code: string, when: NonNullable<NodeOptions['when']>): string {
    if (typeof when !== 'function' && !(when instanceof RegExp)) return when;

    const name = `${PREDICATE}${Object.keys(this.functions).length + 1}`;
    this.functions[name] = predicateOf(code, when);
    const hint = `give a field an identifier, or write a formula: when: "LEFT(LINE(), 4) = 'HEAD'"`;
    this.codeOnly.push({ label: code, what: 'its condition is JavaScript', hint });
    return `${name}(LINE())`;
  }

  private members(section: string, list: unknown): Ranked[] {
    return this.mistakes
      .parts<Field | Spacer | Block>(section, 'fields', list, ['field', 'spacer', 'block'])
      .flatMap((part) => {
        if (part.kind === 'block') return this.block(section, part.options);
        const { position } = part.options as MemberOptions;
        if (part.kind === 'field') return { member: this.field(section, part), position };
        const properties = this.mistakes.properties(`${section}|spacer`, 'field', part.options as object, ['position']);
        return { member: { kind: 'field', ...properties }, position };
      });
  }

  private block(section: string, options: BlockDefinition): Ranked[] {
    const { code, position, repeat, when, start } = options;
    const label = `${section}|${code ?? 'block'}`;
    const properties = this.mistakes.properties(label, 'fields', options, ['fields', 'position']);
    if (repeat !== undefined && code === undefined)
      this.mistakes.add('missing-property', label, 'a block that repeats needs a code', 'it is the key of its array');
    const around = (members: MemberModel[]): BlockModel => ({ kind: 'fields', ...properties, members });
    const inner = this.members(section, options.fields);
    // A block that only shares options lets its fields take their ranks among the section's others.
    if (
      (code ?? position ?? repeat ?? when ?? start ?? options.delimiter) === undefined &&
      inner.some((each) => each.position !== undefined)
    )
      return inner.map((each) => ({ ...each, member: around([each.member]) }));
    return [{ member: around(inOrder(label, inner, this.mistakes)), position }];
  }

  private field(section: string, { code, options, form }: Field): FieldModel {
    const label = `${section}|${code}`;
    const own = form.kind === 'money' ? ['position', 'places', 'cents'] : ['position'];
    const model: FieldModel = {
      kind: 'field',
      code,
      ...this.mistakes.properties(label, 'field', options as object, own),
    };
    if (typeof code !== 'string' || code === '')
      this.mistakes.add('missing-property', section, 'a field has no code', "write field.text('name', 10)");
    if (model.invalid === 'keep')
      this.mistakes.add(
        'invalid-property',
        label,
        "invalid: 'keep' would give a value of another type",
        "use 'blank', or field.text",
      );
    model.type = TYPE_OF_KIND[form.kind] ?? 'Numeric';
    const isWhole = form.kind === 'integer' || form.kind === 'bigint';
    if ((model.scale ?? model.scaleFrom) !== undefined && (isWhole || form.kind === 'money'))
      this.mistakes.add('invalid-property', label, 'scale is for field.decimal and field.float', 'money takes places');
    // With a scale, the engine refuses a written point.
    if (isWhole && model.formula === undefined && model.format === undefined) model.scale = 0;
    if (form.kind === 'money') this.forms.set(model, this.money(label, model, form, options as MoneyOptions));
    else this.forms.set(model, form.kind === 'custom' ? this.custom(label, model, form) : form);
    return model;
  }

  private money(label: string, model: FieldModel, form: DataForm, { places = 2, cents }: MoneyOptions): DataForm {
    if (!Number.isInteger(places) || places < 0 || places > 30) {
      this.mistakes.add('invalid-property', label, 'places must be a whole number from 0 to 30');
      return form;
    }
    if (cents && /^-?\d+$/.test(model.default ?? '')) model.default = fromCents(model.default!, places);
    if (model.formula !== undefined) return { ...form, places, cents };
    if (form.implied || model.usage?.endsWith('packed') || model.usage === 'binary') model.scale = places;
    else model.format ??= places === 0 ? '0' : `0.${'0'.repeat(places)}`;
    return { ...form, places, cents };
  }

  private custom(label: string, model: FieldModel, form: DataForm): DataForm {
    const custom = form.custom!;
    checkType(label, custom);
    const named = Object.keys(this.given.types ?? {}).find((name) => this.given.types![name] === custom);
    model.type = named ?? `custom${Object.keys(this.types).length + 1}`;
    if (named === undefined) {
      const hint = 'list it in the options of defineLayout, as in types: { hex }, and XML will call it by that name';
      this.codeOnly.push({ label, what: 'its custom type has no name', hint });
    }
    if (custom.type !== undefined && custom.type !== 'Char') {
      this.types[model.type] = custom;
      return { ...form, kind: KIND_OF_TYPE[custom.type], custom: undefined };
    }
    // The value may be any object, so the engine carries its text. It tries `parse`, to give a refusal its place.
    this.types[model.type] = { parse: (text) => (custom.parse(text), text), format: (text: string) => text };
    return form;
  }
}
