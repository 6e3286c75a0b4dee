// The fast paths that find a JSON record's section and its values.
import type { Field, Section } from '../../language/layout/layout';
import { hasPath } from '../../language/layout/paths';
import { LIST_END } from '../../vm/kernel/shared/read-descriptors';
import { Op } from '../../vm/opcodes';
import type { Label } from '../../vm/machine';
import { storeRange, type ReadFastPath } from '../read/fast/fast-path';
import { looseName, namesOf } from '../read/names';
import type { View } from '../read/reader';
import type { RecordStream } from '../read/record-stream';
import { keyNames } from './flatten';

/** The nesting that the kernel takes for granted in a tagged record. */
const TAGGED_NESTING = 2;

const utf8 = new TextEncoder();

function storeList({ machine }: RecordStream, entries: [text: string, index: number][]): number {
  const words = entries.flatMap(([text, index]) => [...storeRange(machine, utf8.encode(text)), index]);
  return machine.memory.storeWords([...words, LIST_END]);
}

const tagLists = new WeakMap<RecordStream, number>();

function tagsOf(stream: RecordStream): number {
  if (!tagLists.has(stream)) {
    const plain = stream.layout.sections.filter(({ code }) => !code.includes('\\'));
    tagLists.set(
      stream,
      storeList(
        stream,
        plain.map(({ code, index }) => [code, index]),
      ),
    );
  }
  return tagLists.get(stream)!;
}

export function fastIdentifyTag(stream: RecordStream, section: Section, otherwise: Label): ReadFastPath {
  return [Op.IdentifyTag, otherwise, stream.address, tagsOf(stream), section.index];
}

/** The likeliest spelling of each key, in order, and then every loose name; nothing if two fields share one. */
function keysOf({ fields, extent }: Section): [string, number][] | undefined {
  // Derived fields share a cell past the last, which nothing reads.
  const cellOf = (field: Field): number => (field.derived === undefined ? field.offset : extent);
  const loose = new Map<string, Field>();
  for (const field of fields) {
    for (const name of keyNames(field).map(looseName)) {
      if ((loose.get(name) ?? field) !== field) return undefined;
      loose.set(name, field);
    }
  }
  const spelt = fields.flatMap((field) =>
    namesOf(field)
      .slice(0, 1)
      .map((name): [string, number] => [name, cellOf(field)]),
  );
  return [...spelt, ...Array.from(loose, ([name, field]): [string, number] => [name, cellOf(field)])];
}

export function fastSplit(stream: RecordStream, view: View, section: Section): ReadFastPath {
  const { layout, limits } = stream;

  const keys =
    section.blocks.length === 0 && !section.fields.some(hasPath) && limits.nesting >= TAGGED_NESTING
      ? keysOf(section)
      : undefined;
  if (!keys) return undefined;
  return [
    Op.SplitObject,
    view.record,
    storeList(stream, keys),
    section.extent + 1,
    layout.model.tagged ? tagsOf(stream) : 0,
  ];
}
