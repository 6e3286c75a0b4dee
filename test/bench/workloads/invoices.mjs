// Made-up invoice lines, and the pieces of templates and peers' programs that the workloads share.
export const PLAIN = {
  customers: ['North Mill', 'Harbour Freight Lines', 'Oak and Ash', 'Blue Kiln', 'Delta Dairy', 'Summit Tools, Ltd'],
  towns: ['Leeds', 'Rotterdam', 'Newcastle upon Tyne', 'Cork', 'Antwerp', 'Bergen'],
};
export const ACCENTED = {
  customers: ['Müller Söhne', 'Société Générale du Thé', 'Peña y Niño', 'Café Noël', 'Åsen Fisk', 'Crème Brûlée, SA'],
  towns: ['Zürich', 'São Paulo', 'Málaga', 'Besançon', 'Tromsø', 'Köln'],
};
export const COUNTRIES = { gb: 'Britain', nl: 'Netherlands', ie: 'Ireland', be: 'Belgium', no: 'Norway' };

export const zeros = (number, width) => String(number).padStart(width, '0');
export const money = (cents) => `${Math.floor(cents / 100)}.${zeros(cents % 100, 2)}`;
export const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
export const cell = (text) => (/[",\n]/.test(text) ? quoted(text) : text);

/** Whole numbers below a bound, by xorshift: the same on every run. */
export function seeded() {
  let state = 88172645;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

export function* invoices(count, { customers, towns } = PLAIN) {
  const below = seeded();
  const pick = (list) => list[below(list.length)];
  const countries = Object.keys(COUNTRIES);
  for (let number = 1; number <= count; number++) {
    const [year, month, day] = [2010 + below(17), zeros(1 + below(12), 2), zeros(1 + below(28), 2)];
    const [customer, town, country] = [pick(customers), pick(towns), pick(countries)];
    const [cents, units, reference] = [below(500_000), 1 + below(90), `PO-${zeros(below(2 ** 31), 11)}`];
    yield { number, year, month, day, customer, town, country, cents, units, reference };
  }
}

export const fixedLine = (line, cents = line.cents) =>
  `L${zeros(line.number, 9)}${line.year}${line.month}${line.day}${line.customer.padEnd(28)}${line.town.padEnd(22)}` +
  `${line.country}${zeros(cents, 11)}${zeros(line.units, 4)}${line.reference}`;

export const csvValues = (line) => [
  line.number,
  `${line.day}.${line.month}.${line.year}`,
  line.customer,
  line.town,
  line.country,
  money(line.cents),
  line.units,
  line.reference,
];

/** What `CSV_FIELDS` makes of a line. */
export const csvLine = (line, country = line.country.toUpperCase()) =>
  `${line.number},${line.day}.${line.month}.${line.year},${cell(line.customer)},${line.town},${country},` +
  `${money(line.cents)},${line.units},${money(line.cents * line.units)},${line.reference}`;

export const FIXED_SECTION = `<section code="line" isdetail="true">
  <field code="Kind" size="1" identifier="L"/>
  <field code="Number" size="9" type="Numeric"/>
  <field code="Issued" size="8" type="Date" format="YYYYMMDD"/>
  <field code="Customer" size="28"/>
  <field code="Town" size="22"/>
  <field code="Country" size="2"/>
  <field code="Price" size="11" type="Numeric" scale="2"/>
  <field code="Units" size="4" type="Numeric"/>
  <field code="Reference" size="14"/>
</section>`;

export const csvSection = ({ country = 'UPPER(line|Country)', properties = '' } = {}) => `
<section code="row" each="line" ${properties}>
  <field code="Number"/><field code="Issued" format="DD.MM.YYYY"/><field code="Customer"/><field code="Town"/>
  <field code="Country" formula="${country}"/><field code="Price"/><field code="Units"/>
  <field code="Amount" formula="line|Price * line|Units"/><field code="Reference"/>
</section>`;

export const awkRow = (country = 'toupper(substr($0, 69, 2))', end = '\\n') => `
  customer = substr($0, 19, 28); sub(/ +$/, "", customer); if (index(customer, ",")) customer = "\\"" customer "\\""
  town = substr($0, 47, 22); sub(/ +$/, "", town)
  cents = substr($0, 71, 11) + 0; units = substr($0, 82, 4) + 0; amount = cents * units
  printf "%d,%s.%s.%s,%s,%s,%s,%d.%02d,%d,%d.%02d,%s${end}", substr($0, 2, 9), substr($0, 17, 2), substr($0, 15, 2),
    substr($0, 11, 4), customer, town, ${country}, cents / 100, cents % 100, units, amount / 100, amount % 100, substr($0, 86, 14)`;
