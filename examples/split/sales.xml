<!-- Two outputs from one reading: a summary, and a file for each region. -->
<setting ver="1.0">
  <input format="delimited" headings="true">
    <section code="sale" isdetail="true">
      <field code="Region"/>
      <field code="Item"/>
      <field code="Amount" type="Numeric"/>
    </section>
  </input>
  <output code="summary" format="delimited" sort="sale|Region">
    <group code="region" by="sale|Region">
      <section code="total">
        <field code="Region"/>
        <field code="Amount" formula="SUM(sale|Amount)"/>
      </section>
    </group>
  </output>
  <output code="detail" format="delimited" split="sale|Region">
    <section code="line" isdetail="true">
      <field code="Item"/>
      <field code="Amount"/>
    </section>
  </output>
</setting>
