<setting ver="1.0">
  <input format="delimited" headings="true">
    <section code="row" isdetail="true">
      <field code="Account"/>
      <field code="PayDate" type="Date"/>
      <field code="Gross" type="Numeric"/>
      <field code="Tax" type="Numeric"/>
    </section>
  </input>
  <output layout="bank.xml" sort="row|PayDate">
    <group code="batch" by="row|PayDate">
      <section code="entry" each="row">
        <field code="Amount" formula="row|Gross - row|Tax"/>
      </section>
    </group>
  </output>
</setting>
