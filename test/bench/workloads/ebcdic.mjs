import { csvLine, csvSection, invoices, zeros } from './invoices.mjs';

/** Runs of characters that lie side by side in code page 037, by the byte of the first. */
const RUNS = {
  0x40: ' ',
  0x60: '-',
  0x6b: ',',
  0x81: 'abcdefghi',
  0x91: 'jklmnopqr',
  0xa2: 'stuvwxyz',
  0xc1: 'ABCDEFGHI',
  0xd1: 'JKLMNOPQR',
  0xe2: 'STUVWXYZ',
  0xf0: '0123456789',
};
const BYTES = Object.fromEntries(
  Object.entries(RUNS).flatMap(([first, run]) =>
    [...run].map((each, index) => [each, String.fromCharCode(Number(first) + index)]),
  ),
);

const text = (value) => value.replace(/./g, (character) => BYTES[character]);
const packed = (number, size) => Buffer.from(`${zeros(number, 2 * size - 1)}c`, 'hex').toString('latin1');

export const ebcdic = {
  name: 'ebcdic-packed',
  encodings: ['latin1', 'utf8'],
  template: `<setting ver="1.0"><input format="fixed" encoding="cp037" newline="none" widths="bytes">
    <section code="line" isdetail="true">
      <field code="Kind" size="1" identifier="L"/><field code="Number" size="5" type="Numeric" usage="packed"/>
      <field code="Issued" size="8" type="Date" format="YYYYMMDD"/>
      <field code="Customer" size="28"/><field code="Town" size="22"/><field code="Country" size="2"/>
      <field code="Price" size="6" type="Numeric" usage="packed" scale="2"/>
      <field code="Units" size="3" type="Numeric" usage="packed"/><field code="Reference" size="14"/>
    </section></input><output format="delimited">${csvSection()}</output></setting>`,
  *pairs(count) {
    for (const line of invoices(count)) {
      const middle = `${line.year}${line.month}${line.day}${line.customer.padEnd(28)}${line.town.padEnd(22)}${line.country}`;
      const stored = text('L') + packed(line.number, 5) + text(middle) + packed(line.cents, 6) + packed(line.units, 3);
      yield [stored + text(line.reference), `${csvLine(line)}\n`];
    }
  },
};
