import { cell, csvValues, fixedLine, invoices, quoted } from './invoices.mjs';

const HEADINGS = 'Number,Issued,Customer,Town,Country,Price,Units,Reference\n';

const template = `<setting ver="1.0">
<input format="delimited" headings="true"><section code="row" isdetail="true">
  <field code="Number" type="Numeric"/><field code="Issued" type="Date" format="DD.MM.YYYY"/>
  <field code="Customer"/><field code="Town"/><field code="Country"/>
  <field code="Price" type="Numeric"/><field code="Units" type="Numeric"/><field code="Reference"/>
</section></input>
<output format="fixed"><section code="line" isdetail="true">
  <field code="Kind" size="1" identifier="L"/><field code="Number" size="9" pad="0"/>
  <field code="Issued" size="8" format="YYYYMMDD"/><field code="Customer" size="28"/><field code="Town" size="22"/>
  <field code="Country" size="2"/><field code="Amount" size="11" scale="2" pad="0" formula="row|Price * row|Units"/>
  <field code="Units" size="4" pad="0"/><field code="Reference" size="14"/>
</section></output></setting>`;

const MILLER = `print "L" . fmtifnum($Number, "%09d") . substr($Issued, 6, 9) . substr($Issued, 3, 4) . substr($Issued, 0, 1)
  . truncate($Customer . "${' '.repeat(28)}", 28) . truncate($Town . "${' '.repeat(22)}", 22) . $Country . fmtifnum(int(round($Price * 100)) * $Units, "%011d")
  . fmtifnum($Units, "%04d") . $Reference`;

function workload(name, quote, change = (line) => line) {
  return {
    name,
    template,
    *pairs(count) {
      yield [HEADINGS, ''];
      for (const made of invoices(count)) {
        const line = change(made);
        const values = csvValues(line).map((value) => quote(String(value)));
        yield [`${values.join(',')}\n`, `${fixedLine(line, line.cents * line.units)}\n`];
      }
    },
    // Miller takes a quoted value for text, so it is told which are numbers.
    peers: {
      mlr: ['--icsv', 'put', '-q', `$Number = int($Number); $Price = float($Price); $Units = int($Units); ${MILLER}`],
    },
  };
}

export const fromCsv = [
  workload('csv-to-fixed', cell),
  workload('quoted', quoted, (line) => (line.number % 10 ? line : { ...line, customer: 'The "Old" Forge' })),
];
