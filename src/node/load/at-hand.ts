// The layouts and mappings that a name can stand for, and hints that draw on them.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DEFAULT_LIMITS } from '../../base/diagnostics/limits';
import { parseXml, type XmlElement } from '../../language/template/xml';
import { ifPossible } from '../failures';
import { readWithin } from './disk-files';

export interface TemplateAtHand {
  name: string;
  path: string;
  kind: 'layout' | 'mapping';
  title: string;
  /** The layout that a layout builds on. */
  base: string | undefined;
  /** The names of the layouts that a mapping reads and writes. */
  reads: string[];
  writes: string[];
}

function propertyOf({ attributes, children }: XmlElement, name: string): string | undefined {
  return [...attributes, ...children].find((each) => each.name === name)?.text;
}

/** From the XML alone, so a template with a mistake in it is listed too. */
function describe(path: string): TemplateAtHand | undefined {
  const text = new TextDecoder().decode(readWithin(path, 'templateSize', DEFAULT_LIMITS)).replace(/\r\n?/g, '\n');
  const root = parseXml(path, text, DEFAULT_LIMITS)?.root;
  if (root?.name !== 'layout' && root?.name !== 'setting') return undefined;
  const comment = /<!--\s*([^]*?)(?:\.\s|\s*-->)/.exec(text.slice(0, root.from))?.[1];
  const title = (propertyOf(root, 'name') ?? propertyOf(root, 'remarks') ?? comment ?? '').replace(/\s+/g, ' ');
  const layoutsOf = (side: string): string[] =>
    root.children
      .flatMap((child) => (child.name === side && propertyOf(child, 'layout')) || [])
      .map((layout) => basename(layout, '.xml'));
  const kind = root.name === 'layout' ? 'layout' : 'mapping';
  return {
    name: basename(path, '.xml'),
    path,
    kind,
    title,
    base: propertyOf(root, 'layout'),
    reads: layoutsOf('input'),
    writes: layoutsOf('output'),
  };
}

/** The XML files, by name. Of two with one name, only that in the earlier folder can be found. */
export function filesAtHand(folders: readonly string[]): { name: string; path: string }[] {
  const found = new Map<string, string>();
  for (const folder of folders) {
    for (const file of ifPossible(() => readdirSync(folder)) ?? [])
      if (file.endsWith('.xml') && !found.has(file)) found.set(file, join(folder, file));
  }
  const all = [...found].map(([file, path]) => ({ name: basename(file, '.xml'), path }));
  return all.sort((first, second) => (first.name < second.name ? -1 : 1));
}

export function templatesAtHand(folders: readonly string[]): TemplateAtHand[] {
  return filesAtHand(folders).flatMap(({ path }) => ifPossible(() => describe(path)) ?? []);
}

/** For a word that people use for a format, such as "ach". Layouts come before mappings, and short names first. */
export function suggestByTitle(word: string, folders: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const [best] = templatesAtHand(folders)
    .filter(({ title }) => [title, ...title.split(/\s/)].some((part) => part !== '' && plain(part) === plain(word)))
    .sort((first, second) => first.kind.localeCompare(second.kind) || first.name.length - second.name.length);
  return best && word.length > 2 ? `did you mean ${best.name}? "flatwright list" shows all` : undefined;
}

/** For a layout that was given where a mapping is needed. */
export function suggestMappings(path: string, folders: readonly string[]): string | undefined {
  const [layout, all] = [basename(path, '.xml'), templatesAtHand(folders)];
  const variants = [layout, ...all.filter(({ base }) => base === layout).map(({ name }) => name)];
  const ways = (['reads', 'writes'] as const).flatMap((side) => {
    const names = all.filter((each) => each[side].some((name) => variants.includes(name))).map(({ name }) => name);
    return names.length > 0 ? [`to ${side.slice(0, -1)} it, use ${names.join(' or ')}`] : [];
  });
  return ways.length > 0 ? ways.join('; ') : undefined;
}
