// Builds the records from the entries, by their levels.
import { Fault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import type { ImportContext } from '../context';
import { readClauses } from './entry';
import { isNamed, lineageOf, nameOf, newItem, type CopybookItem } from './item';
import { Words, type Sentence } from './sentences';

function refuseLevel(word: string): Fault {
  if (word === '77' || word === '78') {
    return new Fault('unsupported-clause', `level ${word} is no part of a record`, {
      hint: 'remove the entry, and write any count that it names in digits',
    });
  }
  return new Fault('invalid-copybook', `expected a level from 01 to 49, 66 or 88, but found ${quoted(word)}`, {
    hint: 'keep only the entries that describe the records; a comment has * in column 7, or starts with *>',
  });
}

/** Rules, boxes and entries that were commented out say nothing about the item. */
function commentOf({ comments }: Sentence): string | undefined {
  const texts = comments.map((text) =>
    text
      .replace(/^[\s*=-]+/, '')
      .replace(/[\s*=-]+$/, '')
      .replace(/\s+/g, ' '),
  );
  return texts.filter((text) => /\p{L}/u.test(text) && !/^\d\d? .*\.$/.test(text)).join(' ') || undefined;
}

function readEntry(context: ImportContext, sentence: Sentence): CopybookItem | undefined {
  const words = new Words(sentence.tokens);
  const level = words.take();
  const item = newItem(Number(level), words.place);
  try {
    if (!/^(0?[1-9]|[1-4]\d|66|88)$/.test(level)) throw refuseLevel(level);
    readClauses(words, item);
    if ((item.level === 66) !== (item.renames !== undefined))
      throw new Fault('invalid-copybook', 'level 66 and RENAMES go together');
    if (item.level === 88 && (item.picture !== undefined || item.values.length === 0)) {
      throw new Fault('invalid-copybook', 'a level 88 has a VALUE and nothing else');
    }
    return { ...item, comment: item.level === 1 ? undefined : commentOf(sentence) };
  } catch (error) {
    context.fault(error, words.place, item.name === undefined ? '' : `${item.name}: `);
    return undefined;
  }
}

function attach(item: CopybookItem, parent: CopybookItem): void {
  if (parent.picture !== undefined) {
    throw new Fault('invalid-copybook', `it stands inside ${nameOf(parent)}, which has a picture`, {
      hint: `give it level ${parent.level}, or remove that picture`,
    });
  }
  item.parent = parent;
  const area = parent.areas.at(-1);
  if (item.redefines === undefined) parent.areas.push([item]);
  else if (area?.some((other) => isNamed(other, item.redefines!))) area.push(item);
  else {
    throw new Fault(
      'invalid-copybook',
      `it redefines ${item.redefines}, which is not the item before it at its level`,
      {
        hint: area && `that is ${nameOf(area[0]!)}`,
      },
    );
  }
}

/** A copybook that is meant to be copied under a level 01 gets its file's name. */
function implicitRecord({ file }: ImportContext, place: CopybookItem['place']): CopybookItem {
  const stem = /([^/\\.]*)[^/\\]*$/.exec(file)![1]!.replace(/[^\p{L}\d_]+/gu, '-');
  return { ...newItem(1, place), name: /\p{L}/u.test(stem) ? stem.toUpperCase() : 'RECORD' };
}

export function readRecords(context: ImportContext, sentences: Sentence[]): CopybookItem[] {
  const entries = sentences.flatMap((sentence) => readEntry(context, sentence) ?? []);
  if (context.failed) return [];
  const records: CopybookItem[] = [];
  let last: CopybookItem | undefined;
  for (const item of entries) {
    if (item.level === 1) {
      records.push((last = item));
      continue;
    }
    if (!last) records.push((last = implicitRecord(context, item.place)));
    if (item.level === 88) last.conditions.push({ name: nameOf(item), values: item.values });
    else if (item.level === 66) records.at(-1)!.aliases.push(item);
    else {
      const parent = lineageOf(last).find(({ level }) => level < item.level)!;
      context.attempt(item.place, () => attach(item, parent), `${nameOf(item)}: `);
      if (item.parent) last = item;
    }
  }
  return records;
}
