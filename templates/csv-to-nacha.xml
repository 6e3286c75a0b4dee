<?xml version="1.0" encoding="UTF-8"?>
<!-- A payroll CSV to a NACHA file of PPD credits, one batch for each effective date. See docs/layouts/nacha.md. -->
<setting ver="1.0">
  <param code="CompanyName" remarks="The name that employees see on their statements"/>
  <param code="CompanyId" remarks="The ten characters by which the bank knows the company"/>
  <param code="BankRouting" remarks="The routing number of the bank that takes the file"/>
  <param code="BankName" default="BANK"/>
  <param code="Description" default="PAYROLL"/>
  <param code="FileIdModifier" default="A" remarks="B, C and so on for further files on the same day"/>

  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true" min="1">
      <field code="IdNumber"/>
      <field code="Name" required="true"/>
      <!-- The output computes the check digit, so a mistyped routing number has to be caught here. -->
      <field code="Routing" required="true" pattern="[0-9]{9}" assert="ABACHECK(LEFT(Routing, 8)) = RIGHT(Routing, 1)"/>
      <field code="Account" required="true"/>
      <field code="AccountType" required="true" assert="LOWER(AccountType) IN ('checking', 'savings')"/>
      <field code="Amount" type="Numeric" required="true" assert="Amount > 0 AND Amount = ROUND(Amount, 2)"/>
      <!-- The file has two digits for the year. -->
      <field code="EffectiveDate" type="Date" required="true" assert="EffectiveDate >= '1970-01-01' AND EffectiveDate &lt; '2070-01-01'"/>
      <field code="Memo" default=" "/>
      <!-- Rows that nacha-to-csv made of debits, returns or other classes must not turn into payroll. -->
      <field code="Side" default="credit" values="credit"/>
      <field code="TransactionCode" default="22" values="22,32"/>
      <field code="EntryClass" default="PPD" values="PPD"/>
    </section>
  </input>

  <output layout="nacha" encoding="ascii" sort="TEXT(row|EffectiveDate, 'YYYYMMDD')">
    <section code="fileHeader">
      <field code="Destination" formula="param|BankRouting" pattern="[0-9]{9}" assert="ABACHECK(LEFT(fileHeader|Destination, 8)) = RIGHT(fileHeader|Destination, 1)"/>
      <field code="Origin" formula="param|CompanyId"/>
      <field code="CreationDate" formula="TODAY()"/>
      <field code="CreationTime" formula="TEXT(NOW(), 'HHmm')"/>
      <field code="FileIdModifier" formula="param|FileIdModifier" pattern="[A-Z0-9]"/>
      <field code="DestinationName" formula="ASCII(param|BankName)" overflow="truncate"/>
      <field code="OriginName" formula="ASCII(param|CompanyName)" overflow="truncate"/>
      <field code="Reference" value=""/>
    </section>
    <!-- A time of day starts no new batch. With min, no file is written when every row is rejected. -->
    <group code="batch" by="TEXT(row|EffectiveDate, 'YYYYMMDD')" min="1">
      <section code="batchHeader">
        <field code="ServiceClass" value="220"/>
        <field code="CompanyName" formula="ASCII(param|CompanyName)" overflow="truncate"/>
        <field code="CompanyId" formula="param|CompanyId"/>
        <field code="EntryClass" value="PPD"/>
        <field code="Description" formula="param|Description"/>
        <field code="EffectiveDate" source="row|EffectiveDate" allow="may-lose-century"/>
        <field code="OriginatingBank" formula="LEFT(param|BankRouting, 8)"/>
        <field code="BatchNumber" formula="SEQ(batch)"/>
        <field code="CompanyData" value=""/>
        <field code="DescriptiveDate" value=""/>
        <field code="SettlementDay" value=""/>
      </section>
      <group code="payment" each="row">
        <section code="entry">
          <field code="TransactionCode" formula="IF(LOWER(row|AccountType) = 'savings', 32, 22)"/>
          <field code="ReceivingBank" formula="LEFT(row|Routing, 8)"/>
          <field code="Account" source="row|Account"/>
          <field code="Amount" source="row|Amount"/>
          <field code="IdNumber" source="row|IdNumber"/>
          <field code="Name" formula="ASCII(row|Name)" overflow="truncate"/>
          <field code="AddendaIndicator" formula="IF(ISEMPTY(TRIM(row|Memo)), '0', '1')"/>
          <field code="Trace" formula="LEFT(param|BankRouting, 8) &amp; TEXT(FILE(SEQ(payment)), '0000000')"/>
          <field code="Discretionary" value=""/>
        </section>
        <section code="addenda" each="row" when="NOT ISEMPTY(TRIM(row|Memo))">
          <field code="Text" formula="ASCII(row|Memo)"/>
          <field code="Sequence" value="1"/>
          <field code="EntrySequence" formula="TEXT(FILE(SEQ(payment)), '0000000')"/>
        </section>
      </group>
      <section code="batchControl">
        <field code="CompanyId" formula="param|CompanyId"/>
        <field code="AuthenticationCode" value=""/>
      </section>
    </group>
  </output>
</setting>
