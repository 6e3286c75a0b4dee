/** Characters that Unicode does not decompose, each followed by its usual spelling. */
const SPELLINGS = `ßss ẞSS æae ÆAE œoe ŒOE øo ØO đd ĐD ðd ÐD þth ÞTH łl ŁL ħh ĦH ıi ŧt ŦT ŋn ŊN ‘' ’' ‚' ʼ' “" ”" „" «" »" ‐- –- —- −- ⁄/ ×x €EUR £GBP`;

function spellingOf(character: string): string | undefined {
  const at = SPELLINGS.indexOf(character);
  return at < 0 ? undefined : SPELLINGS.slice(at + 1).split(' ', 1)[0];
}

/** How a character is spelt in ASCII, if it can be. A lone accent is spelt as nothing. */
export function asciiSpelling(character: string): string | undefined {
  const parts = [...character.normalize('NFKD').replace(/[\u0300-\u036f]/g, '')];
  const spelt = parts.map((part) => (part < '\x80' ? part : spellingOf(part)));
  return spelt.includes(undefined) ? undefined : spelt.join('');
}
