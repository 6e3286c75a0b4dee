<?xml version="1.0" encoding="UTF-8"?>
<setting ver="1.0">
  <input format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Name" required="true" pattern="[A-Za-z, ]+"/>
      <field code="Placed" type="Date" format="YYYY-MM-DD"/>
      <field code="Amount" type="Numeric"/>
    </section>
  </input>
  <output format="fixed" sort="row|Placed">
    <group code="day" by="row|Placed">
      <section code="order" isdetail="true">
        <field code="Name" size="12"/>
        <field code="Number" size="4" formula="SEQ(order)"/>
      </section>
      <section code="total">
        <field code="Amount" size="12" scale="2" pad="0" formula="SUM(row|Amount)"/>
      </section>
    </group>
  </output>
</setting>
