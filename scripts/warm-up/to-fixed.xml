<setting ver="1.0">
  <input format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Name"/>
      <field code="Placed" type="Date" format="YYYY-MM-DD"/>
      <field code="Amount" type="Numeric"/>
    </section>
  </input>
  <output format="fixed">
    <section code="order" isdetail="true">
      <field code="Kind" size="1" value="D"/>
      <field code="Name" size="12" formula="UPPER(row|Name) &amp; '.'"/>
      <field code="Placed" format="YYYYMMDD" size="8"/>
      <field code="Amount" size="6" scale="2" pad="0"/>
    </section>
    <section code="tail">
      <field code="Total" formula="SUM(row|Amount)" format="#,#0.00" size="12"/>
    </section>
  </output>
</setting>
