import type { Place } from '../../../base/diagnostics/diagnostic';
import type { Described } from '../../template/model';
import type { ImportContext } from '../context';

const SPACER = /^(filler( ?\d+)?|reserved|unused|not used|blanks?|spaces)$/i;

/** A line that is blank, or only drawn. */
export function isRule(text: string): boolean {
  return /^[\s|,;:"+=_\u2500-\u257f-]*$/.test(text);
}

/** Gives codes that are unique and can stand in a formula. A filler gets none. */
export function codeGiver(context: ImportContext): (name: string, place: Place) => Described {
  const taken = new Set<string>();
  return (name, place) => {
    if (SPACER.test(name)) return {};
    const wanted = name.replace(/[[\]|\s]+/g, ' ').trim();
    if (wanted === '') {
      context.warn(
        'missing-name',
        'the row has no name, so it is taken for a filler',
        place,
        'name it if it holds data',
      );
      return {};
    }
    let code = wanted;
    for (let number = 2; taken.has(code.toLowerCase()); number++) code = `${wanted} ${number}`;
    taken.add(code.toLowerCase());
    if (code !== wanted) context.note('renamed', `the name ${wanted} is used twice, so this one became ${code}`, place);
    return wanted === name ? { code } : { code, name };
  };
}
