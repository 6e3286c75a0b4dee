<?xml version="1.0" encoding="UTF-8"?>
<!-- A CSV of payments to an ABA file of one batch. See docs/layouts/aba.md. -->
<setting ver="1.0">
  <param code="Bank" remarks="The three letters of the bank that takes the file, such as NAB"/>
  <param code="UserName" remarks="The name under which the bank knows the sender"/>
  <param code="UserId" remarks="The sender's direct entry user number"/>
  <param code="TraceBsb" remarks="The branch of the account that returned payments go to, as 000-000"/>
  <param code="TraceAccount" remarks="The number of that account"/>
  <param code="ProcessingDate" type="Date"/>
  <param code="Description" default="PAYROLL"/>

  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true" min="1">
      <field code="Name" required="true"/>
      <field code="Bsb" required="true" pattern="[0-9]{3}-?[0-9]{3}"/>
      <field code="Account" required="true"/>
      <field code="Amount" type="Numeric" required="true" assert="Amount > 0 AND Amount = ROUND(Amount, 2)"/>
      <field code="Reference"/>
      <field code="TransactionCode" type="Numeric" default="53"/>
      <field code="Indicator" default=" "/>
      <field code="WithholdingTax" type="Numeric" default="0" assert="WithholdingTax = ROUND(WithholdingTax, 2)"/>
    </section>
  </input>

  <output layout="aba" encoding="ascii" newline="crlf">
    <group code="batch" by="param|ProcessingDate">
      <section code="header">
        <field code="Bank" formula="param|Bank"/>
        <field code="UserName" formula="ASCII(param|UserName)" overflow="truncate"/>
        <field code="UserId" formula="PADLEFT(param|UserId, 6, '0')" pattern="[0-9]{6}"/>
        <field code="Description" formula="param|Description"/>
        <field code="ProcessingDate" formula="param|ProcessingDate"/>
        <field code="BankData1" value=""/>
        <field code="BankData2" value=""/>
        <field code="BankData3" value=""/>
      </section>
      <section code="detail" each="row">
        <field code="Bsb" formula="LEFT(row|Bsb, 3) &amp; '-' &amp; RIGHT(row|Bsb, 3)"/>
        <field code="Account" source="row|Account"/>
        <field code="Indicator" source="row|Indicator"/>
        <field code="TransactionCode" source="row|TransactionCode" allow="may-lose-sign"/>
        <field code="Amount" source="row|Amount"/>
        <field code="AccountName" formula="ASCII(row|Name)" overflow="truncate"/>
        <field code="Reference" formula="ASCII(row|Reference)"/>
        <field code="TraceBsb" formula="param|TraceBsb"/>
        <field code="TraceAccount" formula="param|TraceAccount"/>
        <field code="Remitter" formula="ASCII(param|UserName)" overflow="truncate"/>
        <field code="WithholdingTax" source="row|WithholdingTax" allow="may-lose-sign"/>
      </section>
    </group>
  </output>
</setting>
