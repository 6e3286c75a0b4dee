// What two versions of a template change about an output as a whole, which no field would show.
import type { Layout } from '../../language/layout/layout';
import { sameCode } from '../../engine/collections';
import type { Plan } from '../../engine/plan/plan';
import { outputCodes } from '../../node/output/output-paths';
import { headingsOf } from '../../formats/write/headings';
import { contrast } from './describe';

const PROPERTIES = [
  ...([
    'format',
    'encoding',
    'bom',
    'newline',
    'rdw',
    'delimiter',
    'terminator',
    'endmark',
    'qualifier',
    'escape',
  ] as const),
  ...(['headings', 'block', 'filler', 'sort', 'split', 'limit', 'sheet'] as const),
];

function settingOf(layout: Layout, property: (typeof PROPERTIES)[number]): string {
  const value = layout.model[property];
  return property === 'headings' && value ? headingsOf(layout).join(', ') : String(value || '');
}

export function layoutChanges(old: Plan, fresh: Plan): string[] {
  const [oldCodes, codes] = [outputCodes(old), outputCodes(fresh)];
  return fresh.outputs.flatMap(({ layout }, index) => {
    const isOnly = oldCodes.length === 1 && codes.length === 1;
    const twin = old.outputs[isOnly ? 0 : oldCodes.findIndex((code) => sameCode(code, codes[index]))]?.layout;
    return PROPERTIES.flatMap((property) => {
      const [before, after] = [settingOf(twin ?? layout, property), settingOf(layout, property)];
      const shown = contrast(before, after).map((text) => (text === '""' ? 'not set' : text));
      return before === after ? [] : `output${isOnly ? '' : ` ${codes[index]}`}, ${property}: ${shown.join(' -> ')}`;
    });
  });
}
