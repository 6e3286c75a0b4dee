<?xml version="1.0" encoding="UTF-8"?>
<!-- A CSV of invoice lines to one X12 interchange of 810 invoices, version 4010. See docs/layouts/x12.md. -->
<setting ver="1.0">
  <param code="Sender" remarks="Your id, as the partner knows it"/>
  <param code="Receiver" remarks="The partner's id"/>
  <param code="ControlNumber" counter="continuous" max="999999999" remarks="The number of the interchange and of its group"/>
  <param code="SenderKind" default="ZZ"/>
  <param code="ReceiverKind" default="ZZ"/>
  <param code="Usage" default="P" remarks="T for a test"/>

  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true" min="1">
      <field code="Invoice" required="true"/>
      <field code="InvoiceDate" type="Date" required="true"/>
      <field code="InvoiceType" default=""/>
      <field code="Order" default=""/>
      <field code="Currency" default=""/>
      <field code="BillTo" default=""/>
      <field code="ShipTo" default=""/>
      <field code="ProductKind" default="VP"/>
      <field code="Product" required="true"/>
      <field code="Description" default=""/>
      <field code="Quantity" type="Numeric" required="true"/>
      <field code="Unit" default="EA"/>
      <field code="UnitPrice" type="Numeric" required="true"/>
      <!-- The total is quantity times price, so a price per hundred or per thousand is refused. -->
      <field code="PriceBasis" default="" values="PE"/>
    </section>
  </input>

  <output layout="x12-810" encoding="ascii" sort="row|Invoice" allow="unfilled-field">
    <group code="interchange" by="1">
      <section code="ISA">
        <field code="SenderKind" formula="param|SenderKind"/>
        <field code="Sender" formula="param|Sender"/>
        <field code="ReceiverKind" formula="param|ReceiverKind"/>
        <field code="Receiver" formula="param|Receiver"/>
        <field code="Date" formula="TODAY()"/>
        <field code="Time" formula="TEXT(NOW(), 'HHmm')"/>
        <field code="Control" formula="TEXT(param|ControlNumber, '000000000')"/>
        <field code="Usage" formula="param|Usage" values="P,T"/>
        <field code="ComponentSeparator" value="&gt;"/>
      </section>
      <group code="functionalGroup" by="1">
        <section code="GS">
          <field code="Function" value="IN"/>
          <field code="Sender" formula="param|Sender"/>
          <field code="Receiver" formula="param|Receiver"/>
          <field code="Date" formula="TEXT(TODAY(), 'YYYYMMDD')"/>
          <field code="Time" formula="TEXT(NOW(), 'HHmm')"/>
          <field code="Control" formula="TEXT(param|ControlNumber, '0')"/>
          <field code="Version" value="004010"/>
        </section>
        <group code="transactionSet" by="row|Invoice, row|InvoiceDate, row|InvoiceType, row|Order, row|Currency, row|BillTo, row|ShipTo">
          <section code="ST">
            <field code="Kind" value="810"/>
            <field code="Control" formula="TEXT(SEQ(transactionSet), '0000')"/>
          </section>
          <section code="BIG">
            <field code="InvoiceDate" source="row|InvoiceDate"/>
            <field code="Invoice" formula="ASCII(row|Invoice)" size="22"/>
            <field code="Order" formula="ASCII(row|Order)" size="22"/>
            <field code="InvoiceType" source="row|InvoiceType"/>
          </section>
          <section code="CUR" when="NOT ISEMPTY(row|Currency)">
            <field code="Party" value="SE"/>
            <field code="Currency" source="row|Currency" pattern="[A-Z]{3}"/>
          </section>
          <section code="billTo" isdetail="false" min="0" when="NOT ISEMPTY(row|BillTo)">
            <field code="Name" formula="ASCII(row|BillTo)" size="60"/>
          </section>
          <section code="shipTo" isdetail="false" min="0" when="NOT ISEMPTY(row|ShipTo)">
            <field code="Name" formula="ASCII(row|ShipTo)" size="60"/>
          </section>
          <group code="line" each="row">
            <section code="IT1">
              <field code="Line" formula="TEXT(SEQ(line))"/>
              <field code="Quantity" source="row|Quantity"/>
              <field code="Unit" source="row|Unit" size="2"/>
              <field code="UnitPrice" source="row|UnitPrice"/>
              <field code="PriceBasis" source="row|PriceBasis"/>
              <field code="ProductKind" source="row|ProductKind" size="2"/>
              <field code="Product" formula="ASCII(row|Product)" size="48"/>
            </section>
            <section code="PID" each="row" when="NOT ISEMPTY(row|Description)">
              <field code="Description" formula="ASCII(row|Description)" size="80"/>
            </section>
          </group>
          <section code="TDS">
            <field code="Total" formula="SUM(ROUND(row|Quantity * row|UnitPrice, 2))"/>
          </section>
          <section code="CTT"/>
        </group>
        <section code="GE">
          <field code="SetCount">
            <rule code="rows-agree" assert="COUNT(transactionSet) = COUNTDISTINCT(BIG|Invoice)" message="the rows of an invoice differ in InvoiceDate, InvoiceType, Order, Currency, BillTo or ShipTo" hint="give all rows with one Invoice the same values in those columns"/>
          </field>
        </section>
      </group>
    </group>
  </output>
</setting>
