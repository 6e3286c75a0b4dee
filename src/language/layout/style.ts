import type { Located, Style } from '../template/model';

const INHERITED = ['align', 'pad', 'trim', 'overflow', 'quote', 'decimal', 'grouping', 'rounding', 'locale'] as const;

/** The style inside `owner`: what it sets, over what it inherits. */
export function inheritStyle(outer: Style, owner: Style & Located): Style {
  const style: Style = { ...outer };
  for (const property of INHERITED) {
    if (owner[property] !== undefined) Object.assign(style, { [property]: owner[property] });
  }
  return style;
}
