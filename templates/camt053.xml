<?xml version="1.0" encoding="UTF-8"?>
<!-- ISO 20022 bank statements, versions 02 to 08. See docs/layouts/camt053.md. -->
<layout ver="1.0" name="ISO 20022 camt.053" format="xml" path="Document" grouping="none">
  <section code="document" name="Message version" path=".">
    <field code="Namespace" path="@xmlns" pattern=".*camt\.053\..*"/>
  </section>
  <section code="groupHeader" name="Group header" path="BkToCstmrStmt/GrpHdr">
    <field code="MessageId" path="MsgId" size="35" required="true"/>
    <field code="Created" path="CreDtTm" required="true"/>
  </section>
  <group code="statement" path="BkToCstmrStmt/Stmt" isdetail="true" min="1">
    <section code="statementHeader" name="Account" path=".">
      <field code="StatementId" path="Id" size="35" required="true"/>
      <field code="Sequence" path="ElctrncSeqNb" type="Numeric"/>
      <field code="StatementCreated" path="CreDtTm"/>
      <field code="Iban" path="Acct/Id/IBAN" size="34"/>
      <field code="OtherAccount" path="Acct/Id/Othr/Id" size="34"/>
      <field code="AccountCurrency" path="Acct/Ccy" size="3"/>
      <field code="Owner" path="Acct/Ownr/Nm" size="140"/>
      <field code="BankCode" path="Acct/Svcr/FinInstnId/ClrSysMmbId/MmbId" size="35"/>
    </section>
    <section code="balance" name="Balance" path="Bal" isdetail="true" min="1">
      <field code="Type" path="Tp/CdOrPrtry/Cd" size="4"/>
      <field code="OwnType" path="Tp/CdOrPrtry/Prtry" size="35"/>
      <fields use="amount"/>
      <field code="Date" path="Dt/Dt" type="Date"/>
      <field code="DateTime" path="Dt/DtTm"/>
      <field code="Signed" type="Numeric" formula="IF(balance|Side = 'DBIT', -balance|Amount, balance|Amount)"/>
    </section>
    <group code="entry" path="Ntry" isdetail="true">
      <section code="booking" name="Entry" path=".">
        <field code="EntryReference" path="NtryRef" size="35"/>
        <fields use="amount"/>
        <field code="IsReversal" path="RvslInd" type="Boolean"/>
        <field code="Status02" path="Sts" size="4"/>
        <field code="Status07" path="Sts/Cd" size="4"/>
        <field code="OwnStatus" path="Sts/Prtry" size="35"/>
        <field code="BookingDate" path="BookgDt/Dt" type="Date"/>
        <field code="BookingTime" path="BookgDt/DtTm"/>
        <field code="ValueDate" path="ValDt/Dt" type="Date"/>
        <field code="ValueTime" path="ValDt/DtTm"/>
        <field code="BankReference" path="AcctSvcrRef" size="35"/>
        <field code="Domain" path="BkTxCd/Domn/Cd" size="4"/>
        <field code="Family" path="BkTxCd/Domn/Fmly/Cd" size="4"/>
        <field code="SubFamily" path="BkTxCd/Domn/Fmly/SubFmlyCd" size="4"/>
        <field code="OwnCode" path="BkTxCd/Prtry/Cd" size="35"/>
        <field code="OwnCodeIssuer" path="BkTxCd/Prtry/Issr" size="35"/>
        <field code="Status" formula="COALESCE(Status02, Status07, OwnStatus)" required="true"/>
        <field code="Signed" type="Numeric" formula="IF(booking|Side = 'DBIT', -booking|Amount, booking|Amount)"/>
      </section>
      <section code="detail" name="Transaction within an entry" path="NtryDtls/TxDtls" isdetail="true">
        <field code="EndToEndId" path="Refs/EndToEndId" size="35"/>
        <field code="MandateId" path="Refs/MndtId" size="35"/>
        <fields path="RltdPties">
          <field code="Debtor02" path="Dbtr/Nm" size="140"/>
          <field code="Debtor07" path="Dbtr/Pty/Nm" size="140"/>
          <field code="DebtorIban" path="DbtrAcct/Id/IBAN" size="34"/>
          <field code="DebtorOtherAccount" path="DbtrAcct/Id/Othr/Id" size="34"/>
          <field code="Creditor02" path="Cdtr/Nm" size="140"/>
          <field code="Creditor07" path="Cdtr/Pty/Nm" size="140"/>
          <field code="CreditorIban" path="CdtrAcct/Id/IBAN" size="34"/>
          <field code="CreditorOtherAccount" path="CdtrAcct/Id/Othr/Id" size="34"/>
        </fields>
        <field code="Remittance" path="RmtInf/Ustrd" size="140" repeat="*"/>
        <fields code="Structured" path="RmtInf/Strd" repeat="*">
          <field code="CreditorReference" path="CdtrRefInf/Ref" size="35"/>
        </fields>
      </section>
      <section code="note" name="Text of an entry" path="AddtlNtryInf" min="0">
        <field code="Information" path="." size="500"/>
      </section>
    </group>
    <section code="totals" name="What the balances and entries add up to" path=".">
      <field code="OpeningBalance" type="Numeric" formula="FIRST(balance|Signed, balance|Type IN ('OPBD', 'PRCD'))"/>
      <field code="Booked" type="Numeric" formula="SUM(booking|Signed, booking|Status = 'BOOK')"/>
      <field code="ClosingBalance" type="Numeric" formula="LAST(balance|Signed, balance|Type = 'CLBD')" assert="ClosingBalance = OpeningBalance + Booked OR ISEMPTY(OpeningBalance + ClosingBalance)" severity="warning"/>
    </section>
  </group>

  <fields code="amount">
    <field code="Amount" path="Amt" type="Numeric" sign="none" required="true"/>
    <field code="Currency" path="Amt/@Ccy" pattern="[A-Z]{3}" required="true"/>
    <field code="Side" path="CdtDbtInd" values="CRDT,DBIT" required="true"/>
  </fields>
</layout>
