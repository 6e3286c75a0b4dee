// One batch of credit transfers, as pain.001 and as CSV. Its counts and sums stand ahead of the payments.
import { cell, invoices, money } from './invoices.mjs';

const NAMESPACE = 'urn:iso:std:iso:20022:tech:xsd:pain.001.001.09';
const HEADINGS = 'Reference,Amount,Name,Town,Iban,Text\n';
const PATHS = {
  Reference: 'PmtId/EndToEndId',
  Amount: 'Amt/InstdAmt',
  Name: 'Cdtr/Nm',
  Town: 'Cdtr/PstlAdr/TwnNm',
  Iban: 'CdtrAcct/Id/IBAN',
  Text: 'RmtInf/Ustrd',
};

const MESSAGE = { MsgId: 'M-1', CreDtTm: '2026-03-31T09:00:00' };
const BATCH = { PmtInfId: 'B-1', PmtMtd: 'TRF' };
const DATE = { 'ReqdExctnDt/Dt': '2026-04-01' };

const constants = (values) =>
  Object.entries(values)
    .map(([path, value]) => `<field path="${path}" value="${value}"/>`)
    .join('');
const elements = (values) =>
  Object.entries(values)
    .map(([path, value]) => path.split('/').reduceRight((inner, name) => `<${name}>${inner}</${name}>`, value))
    .join('');
const fields = (withPaths) =>
  Object.entries(PATHS)
    .map(
      ([code, path]) =>
        `<field code="${code}"${withPaths ? ` path="${path}"` : ''}${code === 'Amount' ? ' type="Numeric"' : ''}/>`,
    )
    .join('');
const TOTALS =
  '<field code="NbOfTxs" type="Numeric" control="COUNT(payment)"/><field code="CtrlSum" type="Numeric" control="SUM(payment|Amount)"/>';
const rows = (side, each) =>
  `<${side} format="csv" headings="true"><section code="row" ${each}>${fields(false)}</section></${side}>`;
const document = (
  side,
  properties,
  batch,
  each,
) => `<${side} format="xml" path="Document/CstmrCdtTrfInitn" ${properties}>
  <section code="header" path="GrpHdr">${constants(MESSAGE)}${TOTALS}</section>
  <group code="batch" path="PmtInf" ${batch}><section code="head" path=".">${constants(BATCH)}${TOTALS}${constants(DATE)}</section>
    <section code="payment" path="CdtTrfTxInf" ${each}>${fields(true)}<field path="Amt/InstdAmt/@Ccy" value="EUR"/></section>
  </group></${side}>`;

/** Pieces of CSV, each with the same as XML. */
function* pairs(count) {
  let cents = 0;
  for (const invoice of invoices(count)) cents += Math.abs(invoice.cents);
  const totals = `<NbOfTxs>${count}</NbOfTxs><CtrlSum>${money(cents)}</CtrlSum>`;
  const start = `<Document xmlns="${NAMESPACE}"><CstmrCdtTrfInitn><GrpHdr>${elements(MESSAGE)}${totals}</GrpHdr><PmtInf>${elements(BATCH)}${totals}${elements(DATE)}`;
  yield [HEADINGS, `<?xml version="1.0" encoding="UTF-8"?>\n${start}`];
  for (const { number, customer, town, ...invoice } of invoices(count)) {
    const [reference, amount, iban] = [
      `E2E-${number}`,
      money(Math.abs(invoice.cents)),
      `DE89${String(number).padStart(18, '0')}`,
    ];
    const text = `Invoice ${number} of March`;
    yield [
      `${[reference, amount, customer, town, iban, text].map(cell).join(',')}\n`,
      `<CdtTrfTxInf><PmtId><EndToEndId>${reference}</EndToEndId></PmtId><Amt><InstdAmt Ccy="EUR">${amount}</InstdAmt></Amt>` +
        `<Cdtr><Nm>${customer.replaceAll('&', '&amp;')}</Nm><PstlAdr><TwnNm>${town}</TwnNm></PstlAdr></Cdtr>` +
        `<CdtrAcct><Id><IBAN>${iban}</IBAN></Id></CdtrAcct><RmtInf><Ustrd>${text}</Ustrd></RmtInf></CdtTrfTxInf>`,
    ];
  }
  yield ['', '</PmtInf></CstmrCdtTrfInitn></Document>\n'];
}

export const payments = [
  {
    name: 'csv-to-xml',
    template: `<setting ver="1.0">${rows('input', 'isdetail="true"')}${document('output', `namespace="${NAMESPACE}"`, '', 'each="row"')}</setting>`,
    pairs,
  },
  {
    name: 'xml-to-csv',
    template: `<setting ver="1.0">${document('input', '', 'isdetail="true"', 'isdetail="true"')}${rows('output', 'each="payment"')}</setting>`,
    *pairs(count) {
      for (const [csv, xml] of pairs(count)) yield [xml, csv];
    },
  },
];
