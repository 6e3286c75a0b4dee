// Whole jobs, each with its fastest known peer: a program in `peers/`, or a query that gives ClickHouse's lines.
import { fromCsv } from './from-csv.mjs';
import { fromFixed } from './from-fixed.mjs';
import { csvLine, fixedLine, invoices } from './invoices.mjs';
import { payroll } from './payroll.mjs';

const part = (start, size) => `substring(line, ${start}, ${size})`;
const decimal = (cents) => `toString(intDiv(${cents}, 100)), '.', right(toString(100 + ${cents} % 100), 2)`;
const TO_CSV = `WITH trimRight(${part(19, 28)}) AS customer, toUInt64(${part(71, 11)}) AS price, toUInt32(${part(82, 4)}) AS units
  SELECT concat(toString(toUInt64(${part(2, 9)})), ',', formatDateTime(YYYYMMDDToDate(toUInt32(${part(11, 8)})), '%d.%m.%Y'), ',',
    if(customer LIKE '%,%', concat('"', customer, '"'), customer), ',', trimRight(${part(47, 22)}), ',', upper(${part(69, 2)}), ',',
    ${decimal('price')}, ',', toString(units), ',', ${decimal('(price * units)')}, ',', ${part(86, 14)})
  FROM file('{input}', LineAsString)`;
const TO_FIXED = `SELECT concat('L', leftPad(toString(Number), 9, '0'), right(Issued, 4), substring(Issued, 4, 2), left(Issued, 2),
    rightPad(Customer, 28), rightPad(Town, 22), Country, leftPad(toString(toInt64(Price * 100) * Units), 11, '0'),
    leftPad(toString(Units), 4, '0'), Reference)
  FROM file('{input}', CSVWithNames, 'Number UInt64, Issued String, Customer String, Town String, Country String,
    Price Decimal(18, 2), Units UInt32, Reference String')`;

const fixedToCsv = { ...fromFixed[0], clickhouse: TO_CSV };

const sorted = {
  name: 'sorted',
  template: fixedToCsv.template.replace('<output ', '<output sort="line|Town, line|Issued, line|Reference" '),
  *pairs(count) {
    const rows = [];
    for (const line of invoices(count)) {
      const text = fixedLine(line);
      yield [`${text}\n`, ''];
      // The 44 characters of the keys, and then the number, since equal keys keep their order.
      rows.push(
        Buffer.from(
          text.slice(46, 68) + text.slice(10, 18) + text.slice(85) + text.slice(1, 10) + csvLine(line),
        ).toString(),
      );
    }
    for (const row of rows.sort()) yield ['', `${row.slice(53)}\n`];
  },
  clickhouse: `${TO_CSV} ORDER BY ${part(47, 22)}, ${part(11, 8)}, ${part(86, 14)}, ${part(2, 9)}`,
};

export const JOBS = [
  ...payroll,
  sorted,
  { ...fixedToCsv, title: 'fixed-to-csv, with rejects and a receipt', isGuarded: true },
  fixedToCsv,
  { ...fromCsv[0], clickhouse: TO_FIXED },
];
