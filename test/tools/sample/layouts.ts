// Layouts of the kinds that users write. Each has a text field called Name, for the tests of mask.
import { layout, rows } from './support';

const NAME = '<field code="Name" size="12"/>';
const TYPED = `${NAME}<field code="Amount" type="Numeric" size="9" format="0.00"/><field code="Day" type="Date" size="10"/>
  <field code="Paid" type="Boolean" format="Y/N" size="1"/>`;
const MAINFRAME = `${NAME}<field code="Amount" type="Numeric" size="5" scale="2" usage="packed"/>
  <field code="Zoned" type="Numeric" size="6" scale="1" sign="overpunch" pad="0"/>
  <field code="Binary" type="Numeric" size="4" usage="binary" digits="9"/><field code="Float" type="Numeric" size="8" usage="ibm-float"/>`;
const COUNTED = `<field code="Count" type="Numeric" size="2" pad="0"/>
  <fields code="Item" repeat="Count" max="12" STORED><field code="Sku" size="4" required="true"/><field code="Cost" type="Numeric" size="3" usage="packed"/></fields>`;
const rule = (fields) => rows('format="delimited" delimiter=";" headings="true"', NAME + fields);

export const LAYOUTS = {
  fixed: rows('format="fixed" newline="crlf"', TYPED),
  'gaps and order': rows(
    'format="fixed"',
    '<field code="Name" start="20" size="8"/><field code="Id" start="3" size="4" type="Numeric"/>',
  ),
  'fixed with a delimiter': rows('format="fixed" delimiter="|"', TYPED),
  'widths in bytes': rows('format="fixed" widths="bytes" encoding="utf-8"', TYPED),
  'no line ends': rows('format="fixed" newline="none" skipstart="3" skipend="2"', TYPED),
  csv: rows('format="delimited" headings="true" skip="2"', TYPED),
  'utf-16': rows('format="delimited" delimiter="tab" encoding="utf-16le" bom="true" headings="true"', TYPED),
  'shift-jis': rows('format="delimited" delimiter="," encoding="shift_jis"', TYPED),
  terminated: rows('format="delimited" terminator="*" qualifier="none" comment="W" ignore="~"', TYPED),
  json: rows(
    'format="json"',
    `${TYPED}<field code="Tags" repeat="*"/><fields code="Part" repeat="2"><field code="Qty" type="Numeric"/></fields>`,
  ),
  'tagged json lines': layout(
    'format="jsonl" tagged="true"',
    `<section code="row" isdetail="true">${TYPED}</section><section code="end"><field code="Total" type="Numeric" control="SUM(Amount)"/></section>`,
  ),
  workbook: rows('format="xlsx" headings="true"', TYPED),
  ebcdic: rows('format="fixed" encoding="cp500" newline="none"', MAINFRAME),
  'counted repeat': rows('format="fixed" encoding="cp037" newline="rdw"', COUNTED.replace('STORED', '') + MAINFRAME),
  'stored repeat in blocks': rows(
    'format="fixed" encoding="cp037" newline="bdw"',
    COUNTED.replace('STORED', 'stored="all"') + MAINFRAME,
  ),
  'varying length with no line ends': rows(
    'format="fixed" encoding="cp037" newline="none"',
    COUNTED.replace('STORED', '') + NAME,
  ),
  redefinitions: rows(
    'format="fixed" encoding="cp037" newline="none"',
    `<field code="Kind" size="1" values="P,C"/>${NAME}
    <field code="Text" start="14" size="8"/><field code="Packed" start="14" size="4" type="Numeric" usage="packed"/>
    <field code="Day" start="14" size="8" type="Date" format="YYYYMMDD"/><field code="Used" formula="IF(Kind = 'P', Packed)"/>`,
  ),
  'conditional fields': rows(
    'format="fixed"',
    `<field code="Kind" size="1"/><fields when="Kind = 'A'"><field code="Extra" size="3" required="true"/></fields>
    ${NAME}<fields code="Part" repeat="*"><field code="Qty" size="2" type="Numeric" required="true" assert="Qty > INDEX()"/></fields>`,
  ),
  patterns:
    rule(String.raw`<field code="Post" required="true" pattern="[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}"/><field code="Mail" size="20" pattern="(?i)[\w.]+@(?:mail|post)\.\p{L}{2,3}"/>
    <field code="Zip" type="Numeric" format="00000" pattern="0[1-4]\d{3}" required="true"/><field code="Odd" pattern="^[^[:alnum:]\s;]\x41{2}$"/>`),
  'check digits':
    rule(`<field code="Card" required="true" pattern="4[0-9]{15}" assert="RIGHT(Card, 1) = LUHN(LEFT(Card, 15))"/>
    <field code="Iban" required="true" pattern="DE[0-9]{20}" assert="MID(Iban, 3, 2) = MOD97(MID(Iban, 5) &amp; LEFT(Iban, 2))"/>
    <field code="Bank" size="8"/><field code="Digit" assert="Digit = ABACHECK(Bank)"/><field code="Eleven" control="MOD11(Bank, 7)"/>`),
  assertions:
    rule(`<field code="Gross" type="Numeric" assert="Gross > 1000000 AND Gross &lt; 1000100"/><field code="Tax" type="Numeric" assert="Tax >= 0 AND Tax &lt;= Gross"/>
    <field code="Net" type="Numeric" assert="Net + Tax = Gross"/><field code="From" type="Date" assert="YEAR(From) = 1999"/>
    <field code="To" type="Date" assert="To > From AND DAYSBETWEEN(From, To) &lt;= 30"/><field code="State" assert="LEN(State) = 2 AND UPPER(State) NOT IN ('XX')"/>
    <field code="Number" type="Numeric" assert="Number = SEQ()"/>`),
  'totals of repetitions':
    rule(`<field code="V" type="Numeric" repeat="3" values="1,1.0,2"/><field code="Kinds" type="Numeric" control="RECORD(COUNTDISTINCT(V))"/>
    <field code="Sum" type="Numeric" control="RECORD(SUM(V))"/><field code="Twice" type="Numeric" control="Sum * 2" assert="Twice > Sum"/>`),
  'a derived count': rows(
    'format="fixed"',
    `<field code="Length" type="Numeric" size="1"/><field code="N" formula="Length - 1"/><field code="V" size="1" repeat="N" max="9"/>${NAME}`,
  ),
  'repeats within repeats': rows(
    'format="delimited" delimiter=","',
    `<field code="N" type="Numeric"/><fields code="A" repeat="N" max="3"><field code="K" values="x,y"/>
    <fields when="K = 'x'"><field code="E" type="Numeric" assert="E > 5"/></fields><field code="M" type="Numeric"/>
    <field code="B" type="Numeric" repeat="M" max="2"/><field code="T" type="Numeric" control="RECORD(SUM(B))"/></fields>${NAME}`,
  ),
  lookup: layout(
    'format="fixed"',
    `<lookup code="kinds"><entry key="QQ7" value="one"/><entry key="ZZ9" value="two"/></lookup>
    <section code="row" isdetail="true">${NAME}<field code="Kind" size="3"/><field code="Word" formula="LOOKUP('kinds', Kind)" values="two"/></section>`,
  ),
  'by order': layout(
    'format="fixed"',
    `<section code="head"><field code="Count" type="Numeric" size="3" control="COUNT(row)"/><field code="Total" type="Numeric" size="8" format="0.00" sign="none" control="SUM(Amount)"/></section>
    <section code="row" isdetail="true">${TYPED}<field code="Running" type="Numeric" size="12" control="RUNNINGSUM(Amount)"/></section>
    <section code="end"><field code="Count" size="5" control="RECORDS()"/><field code="Names" type="Numeric" size="3" control="COUNTDISTINCT(Name)"/></section>`,
  ),
  'by LINE': layout(
    'format="fixed"',
    `<section code="head" when="LEFT(LINE(), 4) = 'HEAD'"><field code="Day" start="5" size="8" type="Date" format="YYYYMMDD"/></section>
    <section code="note" isdetail="true" when="MATCHES(LINE(), '^#[0-9]')" rest="ignore"><field code="Text" size="10"/></section><section code="row" isdetail="true">${NAME}</section>`,
  ),
  groups: layout(
    'format="delimited" delimiter="," block="4" filler="END"',
    `<section code="head"><field code="Kind" identifier="H"/><field code="Total" type="Numeric" size="9" control="SUM(open|Total)"/><field code="Way" values="in,out"/></section>
    <group code="batch" isdetail="true" min="2" max="5"><section code="open"><field code="Kind" identifier="B"/><field code="Total" type="Numeric" size="7" control="SUM(row|Qty * row|Price)"/></section>
      <section code="row" isdetail="true" min="3"><field code="Kind" identifier="D"/>${NAME}<field code="Qty" type="Numeric" size="4"/><field code="Price" type="Numeric" size="6"/></section>
      <group code="end" choice="true"><section code="in" when="head|Way = 'in'"><field code="Kind" identifier="T"/><field code="Most" type="Numeric" control="MAX(row|Qty)"/></section>
        <section code="out" when="head|Way = 'out'"><field code="Kind" identifier="T"/><field code="Number" type="Numeric" control="SEQ(batch)"/></section></group></group>`,
  ),
  'debits equal credits': layout(
    'format="fixed"',
    `<group code="posting" isdetail="true"><section code="row" isdetail="true" min="1"><field code="Kind" identifier="D"/>${NAME}<field code="Amount" size="7" type="Numeric" sign="none" required="true"/></section>
    <section code="credit"><field code="Kind" identifier="C"/><field code="Amount" size="9" type="Numeric" assert="credit|Amount = SUM(row|Amount)"/></section></group>`,
  ),
};

export const SHIPPED = ['aba', 'bai2', 'cnab240', 'cnab400', 'ghcn-daily', 'nacha'];
