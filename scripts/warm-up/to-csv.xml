<?xml version="1.0" encoding="UTF-8"?>
<setting ver="1.0">
  <input format="fixed">
    <section code="head">
      <field code="Kind" size="1" identifier="H"/>
      <field code="Made" type="Date" format="YYYYMMDD" size="8"/>
    </section>
    <section code="order" isdetail="true">
      <field code="Kind" size="1" identifier="D"/>
      <field code="Name" size="8"/>
      <field code="Placed" type="Date" format="YYYYMMDD" size="8"/>
      <field code="Amount" type="Numeric" size="6" scale="2" pad="0"/>
    </section>
    <section code="tail">
      <field code="Kind" size="1" identifier="T"/>
      <field code="Orders" type="Numeric" size="3" pad="0" control="COUNT(order)"/>
    </section>
  </input>
  <output format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field><code>Name</code><source><code>order|Name</code></source></field>
      <field code="Placed" format="YYYY-MM-DD"/>
      <field code="Amount" formula="IF(Amount > 0, ROUND(Amount * 1.2, 2), 0)" format="0.00"/>
    </section>
  </output>
</setting>
