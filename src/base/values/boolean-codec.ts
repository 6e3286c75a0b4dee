import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { phrase } from '../diagnostics/phrase';
import type { TypedCodec } from './codec';
import { patternFault } from './pattern-text';

const USUAL_YES = ['true', 'yes', 'on', 't', 'y', '1'];
const USUAL_NO = ['false', 'no', 'off', 'f', 'n', '0'];

export function createBooleanCodec(pattern = 'true/false'): TypedCodec<boolean> {
  const [yes = '', no, ...more] = pattern.split('/').map((word) => word.trim());
  if (no === undefined || more.length > 0 || yes.toLowerCase() === no.toLowerCase()) {
    throw patternFault(
      pattern,
      'yes/no',
      'it needs two different words',
      'write the word for yes, a slash and the word for no, as in Y/N',
    );
  }
  // Beside a pattern such as 1/2 or 0/1, the usual spellings would be a guess.
  const isUsual = USUAL_YES.includes(yes.toLowerCase()) && USUAL_NO.includes(no.toLowerCase());
  const [yesWords, noWords] = isUsual ? [USUAL_YES, USUAL_NO] : [[yes.toLowerCase()], [no.toLowerCase()]];
  return {
    parse(text: string): boolean {
      if (yesWords.includes(text.toLowerCase())) return true;
      if (noWords.includes(text.toLowerCase())) return false;
      throw new Fault('invalid-boolean', `${quoted(text)} is neither ${quoted(yes)} nor ${quoted(no)}`, {
        value: text,
        hint: phrase`if the file has other words for yes and no, give them as in ${{ format: 'J/N' }}`,
      });
    },
    format: (value) => (value ? yes : no),
    asWritten: (value) => value,
  };
}
