// One job, fixed width to CSV, with one feature at a time added to it.
import { ACCENTED, awkRow, COUNTRIES, csvLine, csvSection, FIXED_SECTION, fixedLine } from './invoices.mjs';
import { invoices, money, zeros } from './invoices.mjs';

const template = ({ input = '', output = '', declarations = '', reads = FIXED_SECTION, writes = csvSection() }) =>
  `<setting ver="1.0">${declarations}<input format="fixed" ${input}>${reads}</input>
  <output format="delimited" ${output}>${writes}</output></setting>`;

function* eachLine(count, words, end = '\n', convert = csvLine) {
  for (const line of invoices(count, words)) yield [fixedLine(line) + end, convert(line) + end];
}

const COUNTRY_ENTRIES = Object.entries(COUNTRIES);
const BATCH = 200;

export const fromFixed = [
  {
    name: 'fixed-to-csv',
    template: template({}),
    pairs: (count) => eachLine(count),
    peers: { mawk: [`{${awkRow()}}`] },
  },
  { name: 'accented', template: template({}), pairs: (count) => eachLine(count, ACCENTED) },
  {
    name: 'windows-1252',
    encodings: ['latin1', 'utf8'],
    template: template({ input: 'encoding="windows-1252"' }),
    pairs: (count) => eachLine(count, ACCENTED),
  },
  {
    name: 'crlf',
    template: template({ output: 'newline="crlf"' }),
    pairs: (count) => eachLine(count, undefined, '\r\n'),
    peers: { mawk: [`{${awkRow(undefined, '\\r\\n')}}`] },
  },
  {
    name: 'lookups',
    template: template({
      declarations: `<lookup code="countries">${COUNTRY_ENTRIES.map(([key, value]) => `<entry key="${key}" value="${value}"/>`).join('')}</lookup>`,
      writes: csvSection({ country: 'LOOKUP(countries, line|Country)' }),
    }),
    pairs: (count) => eachLine(count, undefined, '\n', (line) => csvLine(line, COUNTRIES[line.country])),
    peers: {
      mawk: [
        `BEGIN { ${COUNTRY_ENTRIES.map(([key, value]) => `name["${key}"] = "${value}"`).join('; ')} }
        {${awkRow('name[substr($0, 69, 2)]')}}`,
      ],
    },
  },
  {
    name: 'conditions',
    template: template({
      writes: csvSection({
        properties: 'when="line|Units > 5"',
        country: "IF(line|Country IN ('nl', 'be', 'ie'), 'EU', IF(line|Price >= 1000, 'DUTY', 'FREE'))",
      }),
    }),
    *pairs(count) {
      for (const line of invoices(count)) {
        const zone = ['nl', 'be', 'ie'].includes(line.country) ? 'EU' : line.cents >= 100_000 ? 'DUTY' : 'FREE';
        yield [`${fixedLine(line)}\n`, line.units > 5 ? `${csvLine(line, zone)}\n` : ''];
      }
    },
    peers: {
      mawk: [
        `substr($0, 82, 4) + 0 > 5 {${awkRow('(substr($0, 69, 2) ~ /nl|be|ie/ ? "EU" : cents >= 100000 ? "DUTY" : "FREE")')}}`,
      ],
    },
  },
  {
    name: 'groups',
    template: template({
      reads: `<group code="batch" isdetail="true">
        <section code="open"><field code="Kind" size="1" identifier="B"/><field code="Batch" size="8" type="Numeric"/></section>
        ${FIXED_SECTION}
        <section code="close"><field code="Kind" size="1" identifier="E"/>
          <field code="Lines" size="6" type="Numeric" control="COUNT(line)"/>
          <field code="Prices" size="14" type="Numeric" scale="2" control="SUM(line|Price)"/></section></group>`,
      writes: `<group code="part" each="batch">${csvSection()}
        <section code="subtotal"><field code="Batch"/><field code="Total" formula="SUM(line|Price * line|Units)"/></section></group>`,
    }),
    *pairs(count) {
      let [lines, prices, total] = [0, 0, 0];
      for (const line of invoices(count)) {
        const batch = Math.ceil(line.number / BATCH);
        if (lines === 0) yield [`B${zeros(batch, 8)}\n`, ''];
        [lines, prices, total] = [lines + 1, prices + line.cents, total + line.cents * line.units];
        yield [`${fixedLine(line)}\n`, `${csvLine(line)}\n`];
        if (lines < BATCH && line.number < count) continue;
        yield [`E${zeros(lines, 6)}${zeros(prices, 14)}\n`, `${batch},${money(total)}\n`];
        lines = prices = total = 0;
      }
    },
    peers: {
      mawk: [
        `/^B/ { batch = substr($0, 2) + 0; lines = prices = total = 0 }
        /^L/ {${awkRow()}; lines++; prices += cents; total += amount }
        /^E/ { if (substr($0, 2, 6) + 0 != lines || substr($0, 8) + 0 != prices) exit 1; printf "%d,%.2f\\n", batch, total / 100 }`,
      ],
    },
  },
  {
    name: 'header-totals',
    template: template({
      writes: `<section code="head"><field code="Lines" formula="COUNT(line)"/><field code="Prices" formula="SUM(line|Price)"/></section>${csvSection()}`,
    }),
    *pairs(count) {
      let prices = 0;
      for (const { cents } of invoices(count)) prices += cents;
      yield ['', `${count},${money(prices)}\n`];
      yield* eachLine(count);
    },
    peers: {
      mawk: [
        `BEGIN { ARGV[ARGC++] = ARGV[1] } NR == FNR { prices += substr($0, 71, 11); next }
        FNR == 1 { printf "%d,%.2f\\n", NR - 1, prices / 100 } {${awkRow()}}`,
      ],
    },
  },
];
