<?xml version="1.0" encoding="UTF-8"?>
<!-- The segments of an X12 invoice that the shipped mappings need. See docs/layouts/x12.md. -->
<layout ver="1.0" name="X12 810 invoice" layout="x12">
  <group code="transactionSet">
    <section code="ST">
      <field code="Kind">
        <rule code="other-kind" assert="ST|Kind = '810'" severity="warning" message="this transaction set is no invoice, so it is skipped" hint="convert it with a template for its kind"/>
      </field>
    </section>
    <group code="invoice" min="0" when="ST|Kind = '810'" unknown="skip">
      <section code="BIG" name="Invoice" rest="ignore">
        <field code="Tag" identifier="BIG"/>
        <field code="InvoiceDate" type="Date" format="YYYYMMDD" required="true"/>
        <field code="Invoice" required="true"/>
        <field code="OrderDate" type="Date" format="YYYYMMDD"/>
        <field code="Order"/>
        <field code="Release"/>
        <field code="Change"/>
        <field code="InvoiceType" remarks="CR or CN for a credit"/>
      </section>
      <section code="CUR" name="Currency" min="0" rest="ignore">
        <field code="Tag" identifier="CUR"/>
        <field code="Party" required="true"/>
        <field code="Currency" required="true"/>
      </section>
      <!-- In a group of their own the parties come before the lines, so an N1 within a line is not one of them. -->
      <group code="parties" min="0">
        <section code="billTo" name="Party that is billed" isdetail="true" rest="ignore">
          <field code="Tag" identifier="N1"/>
          <field code="Role" identifier="BT"/>
          <fields use="party"/>
        </section>
        <section code="shipTo" name="Party that gets the goods" isdetail="true" rest="ignore">
          <field code="Tag" identifier="N1"/>
          <field code="Role" identifier="ST"/>
          <fields use="party"/>
        </section>
      </group>
      <group code="line" isdetail="true">
        <section code="IT1" name="Invoice line" rest="ignore">
          <field code="Tag" identifier="IT1"/>
          <field code="Line"/>
          <field code="Quantity" type="Numeric"/>
          <field code="Unit"/>
          <field code="UnitPrice" type="Numeric"/>
          <field code="PriceBasis"/>
          <field code="ProductKind"/>
          <field code="Product"/>
        </section>
        <section code="PID" name="Description" isdetail="true" rest="ignore">
          <field code="Tag" identifier="PID"/>
          <field code="Form" default="F"/>
          <field/>
          <field/>
          <field/>
          <field code="Description"/>
        </section>
      </group>
      <section code="TDS" name="Total" rest="ignore">
        <field code="Tag" identifier="TDS"/>
        <field code="Total" type="Numeric" scale="2" required="true"/>
      </section>
      <section code="CTT" name="Count of lines" min="0" rest="ignore">
        <field code="Tag" identifier="CTT"/>
        <field code="LineCount" type="Numeric" control="COUNT(line)"/>
      </section>
    </group>
    <section code="SE">
      <field code="SegmentCount">
        <rule code="no-content" assert="ST|Kind &lt;> '810' OR COUNT(invoice) = 1" message="the invoice lacks its first segment" hint="ask its sender for it again"/>
      </field>
    </section>
  </group>
  <section code="IEA">
    <field code="GroupCount">
      <rule code="no-invoice" assert="COUNT(invoice) > 0 OR COUNT(transactionSet) = 0" message="the interchange holds no invoice" hint="check that this is the right file for the template"/>
    </field>
  </section>

  <fields code="party">
    <field code="Name"/>
    <field code="IdKind"/>
    <field code="Id"/>
  </fields>
</layout>
