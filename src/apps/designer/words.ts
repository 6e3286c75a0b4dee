/** A code as a label: `EffectiveDate` is "Effective date". */
export function inWords(code: string): string {
  const words = code
    .replace(/(?<=[\p{Ll}\d])\p{Lu}(?!\p{Lu})/gu, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('_', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A decimal with commas between its thousands. It stays text, so no digit is lost. */
export function grouped(decimal: string): string {
  return decimal.replace(/(?<=^-?\d+)(?=(\d{3})+(\.|$))/g, ',');
}
