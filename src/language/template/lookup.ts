import { quoted } from '../../base/diagnostics/suggest';
import type { LoadContext } from './context';
import { readElement } from './element';
import { readLookupFile } from './lookup-file';
import { placeOf, type LookupModel } from './model';
import type { XmlElement } from './xml';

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
export function completeLookup(context: LoadContext, lookup: LookupModel, children: XmlElement[]): LookupModel {
  const own = children.flatMap((child) => readEntry(context, child));
  if (lookup.file === undefined && (lookup.key ?? lookup.value) !== undefined) {
    const message = `key and value name the columns of a file, but the lookup ${quoted(lookup.code)} has none`;
    context.error('missing-property', message, placeOf(lookup, 'key'), 'add file="...", or move them to an <entry>');
  }
  const filed = lookup.file === undefined ? [] : readLookupFile(context, lookup);
  return { ...lookup, entries: withoutRepeats(context, [...filed, ...own]) };
}
