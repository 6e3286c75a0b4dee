<?xml version="1.0" encoding="UTF-8"?>
<!-- ISO 20022 credit transfers, versions 03 and 09. See docs/layouts/pain001.md. -->
<layout ver="1.0" name="ISO 20022 pain.001" format="xml" path="Document" grouping="none">
  <section code="document" name="Message version" path=".">
    <field code="Namespace" path="@xmlns" pattern=".*pain\.001\..*"/>
  </section>
  <section code="groupHeader" name="Group header" path="CstmrCdtTrfInitn/GrpHdr">
    <field code="MessageId" path="MsgId" size="35" required="true"/>
    <field code="Created" path="CreDtTm" required="true"/>
    <field code="NbOfTxs" type="Numeric" required="true" control="COUNT(payment)"/>
    <field code="CtrlSum" type="Numeric" control="SUM(transfer|Amount)"/>
    <field code="Initiator" path="InitgPty/Nm" size="140"/>
  </section>
  <group code="batch" path="CstmrCdtTrfInitn/PmtInf" isdetail="true" min="1">
    <section code="batchHeader" name="Debtor and date" path=".">
      <field code="BatchId" path="PmtInfId" size="35" required="true"/>
      <field code="Method" path="PmtMtd" values="TRF,CHK,TRA" required="true"/>
      <field code="BatchBooking" path="BtchBookg" type="Boolean"/>
      <field code="NbOfTxs" type="Numeric" control="COUNT(payment)"/>
      <field code="CtrlSum" type="Numeric" control="SUM(transfer|Amount)"/>
      <field code="ServiceLevel" path="PmtTpInf/SvcLvl/Cd" size="4" repeat="*"/>
      <field code="LocalInstrument" path="PmtTpInf/LclInstrm/Cd" size="35"/>
      <field code="OwnCategory" path="PmtTpInf/CtgyPurp/Prtry" size="35"/>
      <field code="Date03" path="ReqdExctnDt" type="Date"/>
      <field code="Date09" path="ReqdExctnDt/Dt" type="Date"/>
      <field code="DateTime09" path="ReqdExctnDt/DtTm"/>
      <field code="ExecutionDate" type="Date" required="true" formula="COALESCE(Date03, Date09, DATE(LEFT(DateTime09, 10)))"/>
      <field code="DebtorName" path="Dbtr/Nm" size="140"/>
      <field code="DebtorId" path="Dbtr/Id/OrgId/Othr/Id" size="35" repeat="*"/>
      <field code="DebtorIban" path="DbtrAcct/Id/IBAN" size="34"/>
      <field code="DebtorOtherAccount" path="DbtrAcct/Id/Othr/Id" size="34"/>
      <fields path="DbtrAgt/FinInstnId">
        <field code="DebtorBic03" path="BIC" size="11"/>
        <field code="DebtorBic09" path="BICFI" size="11"/>
        <field code="DebtorClearingSystem" path="ClrSysMmbId/ClrSysId/Cd" size="5"/>
        <field code="DebtorBankCode" path="ClrSysMmbId/MmbId" size="35"/>
        <field code="DebtorOtherBank" path="Othr/Id" size="35"/>
      </fields>
      <field code="ChargeBearer" path="ChrgBr" values="DEBT,CRED,SHAR,SLEV"/>
    </section>
    <group code="payment" path="CdtTrfTxInf" isdetail="true" min="1">
      <section code="transfer" name="Credit transfer" path=".">
        <field code="InstructionId" path="PmtId/InstrId" size="35"/>
        <field code="EndToEndId" path="PmtId/EndToEndId" size="35" required="true"/>
        <field code="InstructedAmount" path="Amt/InstdAmt" type="Numeric"/>
        <field code="InstructedCurrency" path="Amt/InstdAmt/@Ccy" size="3"/>
        <field code="EquivalentAmount" path="Amt/EqvtAmt/Amt" type="Numeric"/>
        <field code="EquivalentCurrency" path="Amt/EqvtAmt/Amt/@Ccy" size="3"/>
        <field code="TransferCurrency" path="Amt/EqvtAmt/CcyOfTrf" size="3"/>
        <field code="Amount" type="Numeric" formula="COALESCE(InstructedAmount, EquivalentAmount)" assert="transfer|Amount >= 0">
          <rule code="currency" assert="NOT (ISEMPTY(InstructedCurrency) AND ISEMPTY(EquivalentCurrency))"
                message="the amount has no currency" hint="give its element the attribute Ccy"/>
        </field>
        <fields path="CdtrAgt/FinInstnId">
          <field code="CreditorBic03" path="BIC" size="11"/>
          <field code="CreditorBic09" path="BICFI" size="11"/>
          <field code="CreditorClearingSystem" path="ClrSysMmbId/ClrSysId/Cd" size="5"/>
          <field code="CreditorBankCode" path="ClrSysMmbId/MmbId" size="35"/>
        </fields>
        <field code="CreditorName" path="Cdtr/Nm" size="140"/>
        <field code="CreditorIban" path="CdtrAcct/Id/IBAN" size="34"/>
        <field code="CreditorOtherAccount" path="CdtrAcct/Id/Othr/Id" size="34"/>
        <field code="CreditorAccountType" path="CdtrAcct/Tp/Cd" size="4"/>
        <field code="Purpose" path="Purp/Cd" size="4"/>
        <field code="Remittance" path="RmtInf/Ustrd" size="140" repeat="*"/>
        <fields code="Structured" path="RmtInf/Strd" repeat="*">
          <field code="CreditorReference" path="CdtrRefInf/Ref" size="35"/>
        </fields>
      </section>
    </group>
  </group>
</layout>
