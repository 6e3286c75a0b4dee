import { quoted } from '../../base/diagnostics/suggest';
import type { LoadContext } from './context';
import { placeOf, type TemplateModel } from './model';

export const VERSION = '1.0';

/** Whether the rest of the file is worth reading: a later version may mean other things by the same words. */
export function checkVersion(context: LoadContext, owner: Pick<TemplateModel, 'ver' | 'place' | 'places'>): boolean {
  const { ver } = owner;
  if (ver === undefined || /^1(?:\.0+)*$/.test(ver)) return true;
  const place = placeOf(owner, 'ver');
  if (/^[1-9]\d*(?:\.\d+)*$/.test(ver)) {
    const message = `the file is written in version ${ver} of the template language, and this Flatwright reads ${VERSION}`;
    context.error('unsupported-version', message, place, `upgrade Flatwright, or write it for ver="${VERSION}"`);
    return false;
  }
  context.error('invalid-property', `${quoted(ver)} is not a version of the language`, place, `write ver="${VERSION}"`);
  return true;
}
