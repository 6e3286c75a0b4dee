// A payroll, as CSV and as the NACHA file that pays it: a batch for each of five pay days.
import { cell, invoices, money, zeros } from './invoices.mjs';

const DAYS = ['02', '03', '04', '05', '06'];
const [BANK, COMPANY] = ['12345678', '9876543210'];
const HEADINGS = 'Number,Name,Routing,Account,Kind,Amount,Day\n';

function* payments(count) {
  for (const { number, customer, cents, units, reference } of invoices(count)) {
    const bank = `12${reference.slice(-6)}`;
    const sum = [...bank].reduce((total, digit, index) => total + digit * [3, 7, 1][index % 3], 0);
    const [routing, account] = [bank + ((10 - (sum % 10)) % 10), reference.slice(3)];
    yield {
      number,
      name: customer,
      routing,
      account,
      isSavings: units < 20,
      cents: 1 + (cents % 90_000),
      day: DAYS[cents % 5],
    };
  }
}

/** The records of the file. Each entry comes with its payment, its batch and its trace number. */
function* records(count, memoOf) {
  yield [`101 ${BANK}0${COMPANY}2603010000A094101`.padEnd(94)];
  const file = { records: 0, hash: 0, cents: 0 };
  let entries = 0;
  for (const [index, day] of DAYS.entries()) {
    const [batch, end] = [{ records: 0, hash: 0, cents: 0 }, BANK + zeros(index + 1, 7)];
    yield [`5220${'BLUE KILN'.padEnd(36)}${COMPANY}PPD${'WAGES'.padEnd(16)}2603${day}   1${end}`];
    for (const payment of payments(count)) {
      if (payment.day !== day) continue;
      const { number, name, routing, account, isSavings, cents } = payment;
      const [memo, trace] = [memoOf(payment), BANK + zeros(++entries, 7)];
      const payee = `${String(number).padEnd(15)}${name.toUpperCase().padEnd(22)}`;
      const entry = `6${isSavings ? 32 : 22}${routing}${account.padEnd(17)}${zeros(cents, 10)}${payee}  ${memo ? 1 : 0}${trace}`;
      yield [entry, { ...payment, memo, trace, batch: index + 1 }];
      if (memo) yield [`705${memo.padEnd(80)}0001${zeros(entries, 7)}`];
      for (const totals of [batch, file]) {
        totals.records += memo ? 2 : 1;
        totals.hash = (totals.hash + Number(routing.slice(0, 8))) % 1e10;
        totals.cents += cents;
      }
    }
    yield [`8220${zeros(batch.records, 6)}${sums(batch)}${COMPANY.padEnd(35)}${end}`];
  }
  const lines = file.records + 2 * DAYS.length + 2;
  yield [
    `9${zeros(DAYS.length, 6)}${zeros(Math.ceil(lines / 10), 6)}${zeros(file.records, 8)}${sums(file)}`.padEnd(94),
  ];
  for (let filler = lines; filler % 10 > 0; filler++) yield ['9'.repeat(94)];
}

const sums = ({ hash, cents }) => `${zeros(hash, 10)}${zeros(0, 12)}${zeros(cents, 12)}`;
const constants = (values) =>
  Object.entries(values)
    .map(([code, value]) => `<field code="${code}" value="${value}"/>`)
    .join('');

const nachaToCsv = {
  name: 'nacha-to-csv',
  template: `<setting ver="1.0"><input layout="nacha"/><output format="delimited"><section code="row" each="entry">
    <field code="Batch" source="batchHeader|BatchNumber"/><field code="Day" source="batchHeader|EffectiveDate"/>
    <field code="Number" source="entry|IdNumber"/><field code="Name" source="entry|ReceiverName"/>
    <field code="Routing" formula="CONCAT(entry|ReceivingBank, entry|CheckDigit)"/>
    <field code="Account" source="entry|ReceiverAccount"/><field code="Side" formula="IF(entry|IsDebit, 'debit', 'credit')"/>
    <field code="Amount" source="entry|Amount"/><field code="Trace" source="entry|Trace"/>
    <field code="Memo" source="addenda|Text" allow="first-record-only"/>
  </section></output></setting>`,
  *pairs(count) {
    for (const [record, entry] of records(count, ({ number }) => (number % 4 === 0 ? `WAGES ${number}` : ''))) {
      const { batch, day, number, name, routing, account, cents, trace, memo } = entry ?? {};
      const row = entry && [
        batch,
        `2026-03-${day}`,
        number,
        cell(name.toUpperCase()),
        routing,
        account,
        'credit',
        money(cents),
        trace,
        memo,
      ];
      yield [`${record}\n`, row ? `${row.join(',')}\n` : ''];
    }
  },
  java: 'NachaToCsv',
};

const payrollToNacha = {
  name: 'payroll-to-nacha',
  template: `<setting ver="1.0"><input format="delimited" headings="true"><section code="row" isdetail="true">
    <field code="Number"/><field code="Name" required="true"/>
    <field code="Routing" pattern="[0-9]{9}" assert="RIGHT(Routing, 1) = ABACHECK(LEFT(Routing, 8))"/>
    <field code="Account" required="true"/><field code="Kind" values="checking,savings"/>
    <field code="Amount" type="Numeric" required="true"/><field code="Day" type="Date" required="true"/>
  </section></input>
  <output layout="nacha" sort="row|Day">
    <section code="fileHeader">${constants({ Destination: `${BANK}0`, Origin: COMPANY, CreationDate: '2026-03-01', CreationTime: '0000', FileIdModifier: 'A' })}</section>
    <group code="batch" by="row|Day">
      <section code="batchHeader">
        ${constants({ ServiceClass: 220, CompanyName: 'BLUE KILN', CompanyId: COMPANY, EntryClass: 'PPD', Description: 'WAGES', OriginatingBank: BANK })}
        <field code="EffectiveDate" source="row|Day"/><field code="BatchNumber" formula="SEQ(batch)"/>
      </section>
      <group code="payment" each="row"><section code="entry">
        <field code="TransactionCode" formula="IF(row|Kind = 'savings', 32, 22)"/>
        <field code="ReceivingBank" formula="LEFT(row|Routing, 8)"/><field code="Account" source="row|Account"/>
        <field code="Amount" source="row|Amount"/><field code="IdNumber" source="row|Number"/>
        <field code="Name" formula="UPPER(row|Name)"/>
        <field code="Trace" formula="CONCAT('${BANK}', TEXT(FILE(SEQ(payment)), '0000000'))"/>
      </section></group>
      <section code="batchControl">${constants({ CompanyId: COMPANY })}</section>
    </group>
  </output></setting>`,
  *pairs(count) {
    yield [HEADINGS, ''];
    for (const { number, name, routing, account, isSavings, cents, day } of payments(count)) {
      const row = [
        number,
        cell(name),
        routing,
        account,
        isSavings ? 'savings' : 'checking',
        money(cents),
        `2026-03-${day}`,
      ];
      yield [`${row.join(',')}\n`, ''];
    }
    for (const [record] of records(count, () => '')) yield ['', `${record}\n`];
  },
  java: 'PayrollToNacha',
};

export const payroll = [nachaToCsv, payrollToNacha];
