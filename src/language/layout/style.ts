import { quoted } from '../../base/diagnostics/suggest';
import type { Located, Style } from '../template/model';
import { countCharacters } from '../../base/values/text';
import type { Resolution } from './resolution';

const INHERITED = ['align', 'pad', 'trim', 'overflow', 'quote', 'decimal', 'grouping', 'rounding'] as const;

/** The style inside `owner`: what it sets, over what it inherits. */
export function inheritStyle(resolution: Resolution, outer: Style, owner: Style & Located): Style {
  const style: Style = { ...outer };
  for (const property of INHERITED) {
    if (owner[property] !== undefined) Object.assign(style, { [property]: owner[property] });
  }
  if (owner.pad !== undefined && countCharacters(owner.pad) !== 1) {
    const message = `pad must be one character, not ${quoted(owner.pad)}`;
    resolution.error(owner, 'pad', 'invalid-pad', message, 'write one character, such as pad="0"; it is repeated');
    style.pad = outer.pad;
  }
  return style;
}
