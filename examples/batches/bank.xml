<!-- The partner's format, described once. Its controls are computed on writing and verified on reading. -->
<layout ver="1.0" format="fixed">
  <group code="batch" isdetail="true">
    <section code="open">
      <field code="Kind" size="1" identifier="B"/>
      <field code="PayDate" size="8" type="Date" format="YYYYMMDD"/>
    </section>
    <section code="entry" isdetail="true">
      <field code="Kind" size="1" identifier="E"/>
      <field code="Account" size="8"/>
      <field code="Amount" size="9" type="Numeric" scale="2" pad="0"/>
    </section>
    <section code="close">
      <field code="Kind" size="1" identifier="C"/>
      <field code="Entries" size="4" type="Numeric" pad="0" control="COUNT(entry)"/>
      <field code="Total" size="11" type="Numeric" scale="2" pad="0" control="SUM(entry|Amount)"/>
    </section>
  </group>
  <section code="end">
    <field code="Kind" size="1" identifier="Z"/>
    <field code="Records" size="6" type="Numeric" pad="0" control="RECORDS()"/>
  </section>
</layout>
