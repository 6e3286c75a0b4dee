<layout ver="1.0" format="fixed">
  <section code="a b" remarks="Ends */ early">
    <field code="due date" type="Date" size="8"/>
    <field code="007" type="Boolean" size="1"/>
    <field size="2"/>
    <field code="list" type="Numeric" size="2" repeat="2"/>
  </section>
  <section code="a-b" isdetail="true">
    <fields repeat="2"><field code="n" size="1"/></fields>
  </section>
</layout>
