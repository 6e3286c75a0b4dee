<!-- The header carries totals of the records after it, and each detail its share of them. -->
<setting ver="1.0">
  <param code="RunDate" type="Date" default="2026-01-31"/>
  <lookup code="terms">
    <entry key="net30" value="N30"/>
    <entry key="on receipt" value="REC"/>
  </lookup>
  <input format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Invoice" required="true"/>
      <field code="Customer"/>
      <field code="Terms"/>
      <field code="Amount" type="Numeric"/>
    </section>
  </input>
  <output format="fixed">
    <section code="header">
      <field code="Kind" size="1" identifier="H"/>
      <field code="RunDate" size="8" format="YYYYMMDD" formula="param|RunDate"/>
      <field code="Invoices" size="4" pad="0" formula="COUNT(row)" allow="total-may-overflow"/>
      <field code="Total" size="10" scale="2" pad="0" formula="SUM(row|Amount)"/>
    </section>
    <section code="detail" isdetail="true">
      <field code="Kind" size="1" identifier="D"/>
      <field code="Invoice" size="8"/>
      <field code="Customer" size="18" formula="UPPER(row|Customer)"/>
      <field code="Terms" size="3" formula="LOOKUP(terms, row|Terms)"/>
      <field code="Amount" size="10" scale="2" pad="0" sign="trailing"/>
      <field code="Share" size="7" format="0.0%" rounding="half-up" formula="row|Amount / SUM(row|Amount)"/>
    </section>
  </output>
</setting>
