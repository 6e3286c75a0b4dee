import { quoted } from '../../base/diagnostics/suggest';
import type { LoadContext } from './context';
import { readElement } from './element';
import { readLookupFile } from './lookup-file';
import { placeOf, type LookupModel, type ParameterModel } from './model';
import { keyOf } from './vocabulary';
import type { XmlElement } from './xml';

type Declaration = ParameterModel | LookupModel;

interface Declared {
  model: Declaration;
  /** 0 in the template, 1 in a layout file that it names, and so on. */
  level: number;
}

type Entry = LookupModel['entries'][number];

/** A wrong key column makes a conflict of nearly every row. */
const MOST_CONFLICTS = 10;

function readEntry(context: LoadContext, element: XmlElement): Entry[] {
  const { properties } = readElement<Partial<Entry>>(context, element, 'entry');
  const { key, value = '' } = properties;
  if (key !== undefined) return [{ ...properties, key, value }];
  context.error('missing-property', 'this <entry> has no key', element.place, 'write <entry key="..." value="..."/>');
  return [];
}

function withoutRepeats(context: LoadContext, entries: Entry[]): Entry[] {
  const byKey = new Map<string, Entry>();
  let conflicts = 0;
  for (const entry of entries) {
    const first = byKey.get(entry.key);
    if (!first) byKey.set(entry.key, entry);
    else if (first.value !== entry.value && conflicts++ < MOST_CONFLICTS) {
      const earlier = `${quoted(first.value)} at ${first.place!.file}:${first.place!.line}`;
      const message = `the key ${quoted(entry.key)} gives ${quoted(entry.value)} here, but ${earlier}`;
      context.error('duplicate-key', message, entry.place, 'keep one of them');
    }
  }
  return [...byKey.values()];
}

/** The lookup with its entries: those of its file, then its own. */
function completeLookup(context: LoadContext, lookup: LookupModel, children: XmlElement[]): LookupModel {
  const own = children.flatMap((child) => readEntry(context, child));
  if (lookup.file === undefined && (lookup.key ?? lookup.value) !== undefined) {
    const message = `key and value name the columns of a file, but the lookup ${quoted(lookup.code)} has none`;
    context.error('missing-property', message, placeOf(lookup, 'key'), 'add file="...", or move them to an <entry>');
  }
  const filed = lookup.file === undefined ? [] : readLookupFile(context, lookup);
  return { ...lookup, entries: withoutRepeats(context, [...filed, ...own]) };
}

function meaningOf(model: Declaration): string {
  if ('entries' in model) return JSON.stringify(model.entries.map(({ key, value }) => [key, value]));
  return JSON.stringify([model.type, model.format, model.default]);
}

/** The parameters and lookups of a template and its layout files. A file overrides the layout files that it names. */
export class Declarations {
  private readonly declared: Declared[] = [];

  constructor(private readonly context: LoadContext) {}

  read(elements: XmlElement[], level: number): void {
    for (const element of elements) {
      const { name, place } = element;
      if (name !== 'param' && name !== 'lookup') continue;
      const { properties, children } = readElement<LookupModel>(this.context, element, name);
      if (!('code' in properties)) {
        this.context.error('missing-property', `this <${name}> has no code`, place, 'add code="..."');
        continue;
      }
      const model = name === 'param' ? properties : completeLookup(this.context, properties, children);
      this.declared.push({ model, level });
    }
  }

  finish(): { parameters: ParameterModel[]; lookups: LookupModel[] } {
    const ordered = this.declared.toSorted((one, other) => one.level - other.level);
    return {
      parameters: this.join(ordered.filter(({ model }) => !('entries' in model))),
      lookups: this.join(ordered.filter(({ model }) => 'entries' in model)) as LookupModel[],
    };
  }

  private join(all: Declared[]): Declaration[] {
    const byCode = new Map<string, Declared>();
    for (const { model, level } of all) {
      const first = byCode.get(keyOf(model.code));
      if (!first) byCode.set(keyOf(model.code), { model, level });
      if (first?.level !== level) continue;
      const { file, line } = first.model.place!;
      if (file !== model.place!.file && meaningOf(model) === meaningOf(first.model)) continue;
      const message = `${quoted(model.code)} is already declared at ${file}:${line}`;
      this.context.error('duplicate-code', message, model.place, 'rename one, or declare it once in the template');
    }
    return [...byCode.values()].map(({ model }) => model);
  }
}
