// X12 invoices of eight lines each, read by the shipped mapping. A quarter of the segments are ones that it passes over.
import { readFileSync } from 'node:fs';
import { cell, invoices, money } from './invoices.mjs';

const LINES = 8;
const HEADINGS =
  'Sender,Invoice,InvoiceDate,InvoiceType,Order,Currency,BillTo,ShipTo,Line,ProductKind,Product,Description,Quantity,Unit,UnitPrice,PriceBasis\n';
const segments = (...texts) => texts.map((text) => `${text}~\n`).join('');

function invoiceOf(lines, control) {
  const [{ number, customer, town }] = lines;
  const body = [
    `ST*810*${control}`,
    `BIG*20260128*INV-${number}**PO-${number + 7}`,
    `REF*VR*${number % 9973}`,
    ...[`N1*BT*${customer}*92*${number % 997}`, 'N3*P.O. BOX 2545', `N4*${town}*TX*76503`],
    ...[`N1*ST*${customer}*92*${number % 991}`, 'N3*1000 SAMPLE HIGHWAY', `N4*${town}*GA*30603`],
    'ITD*01*3*1.000**15**16',
  ];
  let [rows, total] = ['', 0];
  for (const [index, line] of lines.entries()) {
    const [quantity, cents, product] = [1 + (line.number % 40), Math.abs(line.cents), 2840000000 + line.number];
    total += quantity * cents;
    body.push(`IT1*${index + 1}*${quantity}*CA*${money(cents)}**UA*${product}`, `PID*F****${line.town} BLEND`);
    rows += `SENDER,INV-${number},2026-01-28,,PO-${number + 7},,${cell(customer)},${cell(customer)},${index + 1},UA,${product},${cell(`${line.town} BLEND`)},${quantity},CA,${money(cents)},\n`;
  }
  body.push(`TDS*${total}`, 'CAD*****FREEFORM', `CTT*${lines.length}`);
  return [segments(...body, `SE*${body.length + 1}*${control}`), rows];
}

/** `count` is that of the lines. */
function* pairs(count) {
  const envelope =
    'ISA*00*          *00*          *ZZ*SENDER         *ZZ*RECEIVER       *260130*0900*U*00401*000000731*0*P*>';
  yield [segments(envelope, 'GS*IN*SENDER*RECEIVER*20260130*0900*731*X*004010'), HEADINGS];
  let [lines, sets] = [[], 0];
  for (const line of invoices(count)) {
    if (lines.push(line) < LINES) continue;
    yield invoiceOf(lines, String(++sets).padStart(9, '0'));
    lines = [];
  }
  yield [segments(`GE*${sets}*731`, 'IEA*1*000000731'), ''];
}

const template = readFileSync(new URL('../../../templates/x12-810-to-csv.xml', import.meta.url), 'utf8');

export const segmented = { name: 'x12-to-csv', template, pairs };
