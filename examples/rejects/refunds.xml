<setting ver="1.0">
  <input format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Order" pattern="[0-9]{5}"/>
      <field code="Amount" type="Numeric" required="true"/>
    </section>
  </input>
  <output format="fixed">
    <section code="refund" isdetail="true">
      <field code="Order" size="5"/>
      <field code="Amount" size="9" scale="2" pad="0"/>
    </section>
    <section code="total">
      <field code="Amount" size="14" type="Numeric" scale="2" pad="0" control="SUM(refund|Amount)" allow="total-may-overflow"/>
    </section>
  </output>
</setting>
