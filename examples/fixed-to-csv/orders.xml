<setting ver="1.0">
  <input format="fixed">
    <section code="order" isdetail="true">
      <field code="Kind" size="1" identifier="D"/>
      <field code="Id" size="5" type="Numeric"/>
      <field code="Placed" size="8" type="Date" format="YYYYMMDD"/>
      <field code="Customer" size="20"/>
      <field code="Price" size="7" type="Numeric" scale="2"/>
      <field code="Quantity" size="3" type="Numeric"/>
    </section>
    <section code="trailer">
      <field code="Kind" size="1" identifier="T"/>
      <field code="Orders" size="5" type="Numeric" control="COUNT(order)"/>
    </section>
  </input>
  <output format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Id"/>
      <field code="Placed" format="MM/DD/YYYY"/>
      <field code="Customer"/>
      <field code="Total" formula="Price * Quantity"/>
    </section>
  </output>
</setting>
