<?xml version="1.0" encoding="UTF-8"?>
<!-- The domestic credits of a NACHA file to pain.001, batch for batch. See docs/layouts/pain001.md. -->
<setting ver="1.0">
  <param code="DebtorAccount" default="NOTPROVIDED" remarks="The account that pays, which a NACHA file does not name"/>
  <param code="Version" default="09" remarks="09, or 03 for a bank that wants the older message"/>

  <input layout="nacha">
    <section code="fileHeader">
      <field code="CreationDate" required="true"/>
    </section>
    <section code="batchHeader">
      <field code="ServiceClass">
        <rule code="credits" assert="batchHeader|ServiceClass &lt;> 225" message="the batch holds debits, which are no credit transfers" hint="send credits in a file of their own"/>
      </field>
      <field code="EntryClass">
        <rule code="transfers" assert="batchHeader|EntryClass IN ('PPD', 'CCD', 'CTX', 'WEB', 'CIE')" message="entries of this class are no domestic credit transfers" hint="send those in a file of their own"/>
      </field>
      <field code="EffectiveDate" invalid="error" required="true"/>
    </section>
    <section code="entry">
      <!-- Debits, prenotes and returns are no credit transfers. -->
      <field code="TransactionCode" assert="entry|TransactionCode IN (22, 32, 42, 52)"/>
    </section>
  </input>

  <output layout="pain001" indent="2" allow="unfilled-field">
    <section code="document">
      <field code="Namespace" formula="'urn:iso:std:iso:20022:tech:xsd:pain.001.001.' &amp; param|Version" pattern=".*\.001\.001\.0[39]"/>
    </section>
    <section code="groupHeader">
      <field code="MessageId" formula="TRIM(fileHeader|Origin) &amp; '-' &amp; TEXT(fileHeader|CreationDate, 'YYYYMMDD') &amp; fileHeader|CreationTime &amp; fileHeader|FileIdModifier"/>
      <field code="Created" formula="TEXT(fileHeader|CreationDate, 'YYYY-MM-DD') &amp; 'T' &amp; TEXT(DATE(COALESCE(fileHeader|CreationTime, '0000'), 'HHmm'), 'HH:mm:ss')"/>
      <field code="Initiator" source="fileHeader|OriginName"/>
    </section>
    <group code="batch" each="batch">
      <section code="batchHeader">
        <field code="BatchId" formula="TEXT(batchHeader|BatchNumber)"/>
        <field code="Method" value="TRF"/>
        <field code="ServiceLevel" value="NURG" repeat="1"/>
        <field code="LocalInstrument" source="batchHeader|EntryClass"/>
        <field code="OwnCategory" source="batchHeader|Description"/>
        <field code="Date03" formula="IF(param|Version = '03', batchHeader|EffectiveDate)"/>
        <field code="Date09" formula="IF(param|Version = '09', batchHeader|EffectiveDate)"/>
        <field code="DebtorName" source="batchHeader|CompanyName" required="true"/>
        <field code="DebtorId" source="batchHeader|CompanyId" repeat="1"/>
        <field code="DebtorOtherAccount" formula="param|DebtorAccount" required="true" assert="DebtorOtherAccount &lt;> 'NOTPROVIDED'" severity="warning"/>
        <field code="DebtorClearingSystem" value="USABA"/>
        <field code="DebtorBankCode" formula="batchHeader|OriginatingBank &amp; ABACHECK(batchHeader|OriginatingBank)"/>
      </section>
      <group code="payment" each="payment">
        <section code="transfer">
          <field code="InstructionId" source="entry|Trace"/>
          <field code="EndToEndId" formula="COALESCE(TRIM(entry|IdNumber), 'NOTPROVIDED')"/>
          <field code="InstructedAmount" source="entry|Amount"/>
          <field code="InstructedCurrency" value="USD"/>
          <field code="CreditorClearingSystem" value="USABA"/>
          <field code="CreditorBankCode" formula="entry|ReceivingBank &amp; entry|CheckDigit"/>
          <field code="CreditorName" source="entry|ReceiverName"/>
          <field code="CreditorOtherAccount" source="entry|ReceiverAccount" required="true" allow="may-overflow"/>
          <field code="CreditorAccountType" formula="SWITCH(entry|TransactionCode, 22, 'CACC', 32, 'SVGS', 52, 'LOAN')"/>
          <field code="Remittance" source="addenda|Text"/>
          <fields code="Structured" repeat="1"/>
        </section>
      </group>
    </group>
  </output>
</setting>
