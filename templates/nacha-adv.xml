<?xml version="1.0" encoding="UTF-8"?>
<!-- Accounting advices of an ACH operator. See docs/layouts/nacha.md. -->
<layout ver="1.0" name="NACHA accounting advice (ADV)" format="fixed" charset="ascii" block="10" filler="9"
        unverified="that the advice agrees with the files that it speaks of">
  <section code="fileHeader" name="File header" size="94">
    <field code="RecordType" start="1" size="1" identifier="1"/>
    <field code="PriorityCode" start="2" size="2" default="01"/>
    <field code="Destination" start="4" size="10" align="right" required="true"/>
    <field code="Origin" start="14" size="10" align="right" required="true"/>
    <field code="CreationDate" start="24" size="6" type="Date" format="YYMMDD" pad="0"/>
    <field code="CreationTime" start="30" size="4"/>
    <field code="FileIdModifier" start="34" size="1"/>
    <field code="RecordSize" start="35" size="3" value="094"/>
    <field code="BlockingFactor" start="38" size="2" value="10"/>
    <field code="FormatCode" start="40" size="1" value="1"/>
    <field code="DestinationName" start="41" size="23"/>
    <field code="OriginName" start="64" size="23"/>
    <field code="Reference" start="87" size="8"/>
  </section>
  <group code="batch" isdetail="true">
    <section code="batchHeader" name="Batch header" size="94">
      <field code="RecordType" start="1" size="1" identifier="5"/>
      <field code="ServiceClass" start="2" size="3" type="Numeric" pad="0" sign="none" default="280"/>
      <field code="CompanyName" start="5" size="16"/>
      <field code="CompanyData" start="21" size="20"/>
      <field code="CompanyId" start="41" size="10"/>
      <field code="EntryClass" start="51" size="3" default="ADV">
        <rule code="advice" assert="EntryClass = 'ADV'"
              message="this batch is no accounting advice"
              hint="use the layout nacha"/>
      </field>
      <field code="Description" start="54" size="10"/>
      <field code="DescriptiveDate" start="64" size="6"/>
      <field code="EffectiveDate" start="70" size="6" type="Date" format="YYMMDD" pad="0" invalid="keep"/>
      <field code="SettlementDay" start="76" size="3"/>
      <field code="OriginatorStatus" start="79" size="1" default="0"/>
      <field code="OriginatingBank" start="80" size="8" required="true"/>
      <field code="BatchNumber" start="88" size="7" type="Numeric" pad="0" sign="none" required="true"/>
    </section>
    <section code="entry" name="Advice" size="94" isdetail="true">
      <field code="RecordType" start="1" size="1" identifier="6"/>
      <field code="TransactionCode" start="2" size="2" type="Numeric" pad="0" sign="none" required="true" values="81,82,83,84,85,86,87,88"/>
      <field code="ReceivingBank" start="4" size="8" required="true"/>
      <field code="CheckDigit" start="12" size="1" control="ABACHECK(entry|ReceivingBank)"/>
      <field code="Account" start="13" size="15"/>
      <field code="Amount" start="28" size="12" type="Numeric" scale="2" pad="0" sign="none" required="true"/>
      <field code="AdviceRouting" start="40" size="9"/>
      <field code="FileId" start="49" size="5"/>
      <field code="OperatorData" start="54" size="1"/>
      <field code="Name" start="55" size="22"/>
      <field code="Discretionary" start="77" size="2"/>
      <field code="AddendaIndicator" start="79" size="1" default="0"/>
      <field code="OperatorBank" start="80" size="8"/>
      <field code="DayOfYear" start="88" size="3" type="Numeric" pad="0" sign="none"/>
      <field code="Sequence" start="91" size="4" type="Numeric" pad="0" sign="none"/>
      <field code="IsDebit" formula="MOD(entry|TransactionCode, 2) = 0"/>
    </section>
    <section code="batchControl" name="Batch control" size="94">
      <field code="RecordType" start="1" size="1" identifier="8"/>
      <field code="ServiceClass" start="2" size="3" type="Numeric" pad="0" sign="none" control="batchHeader|ServiceClass"/>
      <field code="EntryAddendaCount" start="5" size="6" type="Numeric" pad="0" sign="none" control="COUNT(entry)"/>
      <field code="EntryHash" start="11" size="10" type="Numeric" pad="0" sign="none" control="MOD(SUM(NUMBER(entry|ReceivingBank)), 10000000000)"/>
      <field code="TotalDebit" start="21" size="20" type="Numeric" scale="2" pad="0" sign="none" control="SUM(entry|Amount, entry|IsDebit)"/>
      <field code="TotalCredit" start="41" size="20" type="Numeric" scale="2" pad="0" sign="none" control="SUM(entry|Amount, NOT entry|IsDebit)"/>
      <field code="OperatorData" start="61" size="19"/>
      <field code="OriginatingBank" start="80" size="8" control="batchHeader|OriginatingBank"/>
      <field code="BatchNumber" start="88" size="7" type="Numeric" pad="0" sign="none" control="batchHeader|BatchNumber"/>
    </section>
  </group>
  <section code="fileControl" name="File control" size="94">
    <field code="RecordType" start="1" size="1" identifier="9"/>
    <field code="BatchCount" start="2" size="6" type="Numeric" pad="0" sign="none" control="COUNT(batch)"/>
    <field code="BlockCount" start="8" size="6" type="Numeric" pad="0" sign="none" control="CEILING(RECORDS() / 10)"/>
    <field code="EntryAddendaCount" start="14" size="8" type="Numeric" pad="0" sign="none" control="SUM(batchControl|EntryAddendaCount)"/>
    <field code="EntryHash" start="22" size="10" type="Numeric" pad="0" sign="none" control="MOD(SUM(batchControl|EntryHash), 10000000000)"/>
    <field code="TotalDebit" start="32" size="20" type="Numeric" scale="2" pad="0" sign="none" control="SUM(batchControl|TotalDebit)"/>
    <field code="TotalCredit" start="52" size="20" type="Numeric" scale="2" pad="0" sign="none" control="SUM(batchControl|TotalCredit)"/>
    <field code="Reserved" start="72" size="23" default=""/>
  </section>
</layout>
