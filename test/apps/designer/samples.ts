// Made-up files, as their users would bring them.
import ExcelJS from 'exceljs';

const HEADINGS = [
  'Employee ID',
  'Employee Name',
  'Routing Number',
  'Account Number',
  'Account Type',
  'Net Pay',
  'Pay Date',
];
export const PAYROLL: [string, string, string, string, string, number][] = [
  ['2001', 'Abara, Nia', '121000358', '7310458821', 'Checking', 3803.45],
  ['2002', 'Peña, Iván', '021000021', '5120087345', 'Savings', 2381.33],
  ['2003', 'Lindqvist, Maja', '011000138', '0538524520', 'Checking', 4136.39],
  ['2004', 'Oyelaran, Tunde', '322271627', '6467001255', 'Checking', 922.55],
];
/** A Wednesday that lies ahead, whose day cannot be taken for a month. */
const PAY_DAY = new Date(Date.UTC(new Date().getUTCFullYear() + 1, 2, 15));
PAY_DAY.setUTCDate(15 + ((10 - PAY_DAY.getUTCDay()) % 7));

export async function payrollWorkbook(rows: unknown[][] = [HEADINGS, ...PAYROLL.map((row) => [...row, PAY_DAY])]) {
  const workbook = new ExcelJS.Workbook();
  workbook.addWorksheet('Payroll').addRows(rows);
  return Buffer.from(await workbook.xlsx.writeBuffer());
}

/** As a spreadsheet saves it, having taken the routing and account numbers for numbers. */
export function payrollCsv() {
  const rows = PAYROLL.map(([id, name, routing, account, type, pay]) =>
    [
      id,
      `"${name}"`,
      +routing,
      +account,
      type,
      `"$${pay.toLocaleString('en-US')} "`,
      `3/${PAY_DAY.getUTCDate()}/${PAY_DAY.getUTCFullYear()}`,
    ].join(),
  );
  return `\ufeff${[HEADINGS.join(), ...rows].join('\r\n')}\r\n`;
}

export const INVOICES = `<setting ver="1.0">
  <input format="fixed">
    <section code="invoice" isdetail="true">
      <field code="Customer" size="12"/>
      <field code="Issued" size="8" type="Date" format="YYYYMMDD"/>
      <field code="Amount" size="10" type="Numeric" scale="2"/>
      <field code="Currency" size="3"/>
    </section>
  </input>
  <output format="delimited"><section code="row" isdetail="true"><field code="Customer"/><field code="Issued"/><field code="Amount"/></section></output>
</setting>`;

/** With a wrong date, a letter in an amount, and a name that has lost a letter. */
export function invoices() {
  const good = 'KAREN MILLER202601270000424856USD';
  const bad = {
    18: good.replace('0127', '1341'),
    89: good.replace('0424', 'O424'),
    121: good.replace('KAREN', 'KARN'),
  };
  return Array.from({ length: 200 }, (_, index) => `${bad[index + 1] ?? good}\n`).join('');
}
