<?xml version="1.0" encoding="UTF-8"?>
<!-- NACHA ACH files. See docs/layouts/nacha.md. -->
<layout ver="1.0" name="NACHA ACH" format="fixed" block="10" filler="9">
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
      <field code="ServiceClass" start="2" size="3" type="Numeric" pad="0" sign="none" required="true"/>
      <field code="CompanyName" start="5" size="16"/>
      <field code="CompanyData" start="21" size="20"/>
      <field code="CompanyId" start="41" size="10"/>
      <field code="EntryClass" start="51" size="3" required="true"/>
      <field code="Description" start="54" size="10"/>
      <field code="DescriptiveDate" start="64" size="6"/>
      <field code="EffectiveDate" start="70" size="6" type="Date" format="YYMMDD" pad="0" invalid="keep"/>
      <field code="SettlementDay" start="76" size="3"/>
      <field code="OriginatorStatus" start="79" size="1" default="1"/>
      <field code="OriginatingBank" start="80" size="8" required="true"/>
      <field code="BatchNumber" start="88" size="7" type="Numeric" pad="0" sign="none" required="true"/>
      <!-- An IAT header gives other meanings to CompanyName, CompanyData and DescriptiveDate. -->
      <field code="IatIndicator" formula="IF(EntryClass = 'IAT', CompanyName)"/>
      <field code="IatExchangeIndicator" formula="IF(EntryClass = 'IAT', LEFT(CompanyData, 2))"/>
      <field code="IatExchangeReferenceKind" formula="IF(EntryClass = 'IAT', MID(CompanyData, 3, 1))"/>
      <field code="IatExchangeReference" formula="IF(EntryClass = 'IAT', TRIM(MID(CompanyData, 4, 15)))"/>
      <field code="IatDestinationCountry" formula="IF(EntryClass = 'IAT', MID(CompanyData, 19, 2))"/>
      <field code="IatOriginCurrency" formula="IF(EntryClass = 'IAT', LEFT(DescriptiveDate, 3))"/>
      <field code="IatDestinationCurrency" formula="IF(EntryClass = 'IAT', MID(DescriptiveDate, 4, 3))"/>
    </section>
    <group code="payment" isdetail="true" reject="whole">
      <section code="entry" name="Entry of any class" size="94">
        <field code="RecordType" start="1" size="1" identifier="6"/>
        <field code="TransactionCode" start="2" size="2" type="Numeric" pad="0" sign="none" required="true"/>
        <field code="ReceivingBank" start="4" size="8" required="true"/>
        <field code="CheckDigit" start="12" size="1" control="ABACHECK(entry|ReceivingBank)"/>
        <field code="Account" start="13" size="17"/>
        <field code="Amount" start="30" size="10" type="Numeric" scale="2" pad="0" sign="none" required="true"/>
        <field code="IdNumber" start="40" size="15"/>
        <field code="Name" start="55" size="22"/>
        <field code="Discretionary" start="77" size="2"/>
        <field code="AddendaIndicator" start="79" size="1" default="0" assert="entry|AddendaIndicator = IF(RECORDS() > 1, '1', '0')"/>
        <field code="Trace" start="80" size="15"/>
        <field code="IsDebit" formula="MOD(entry|TransactionCode, 10) >= 5"/>
        <!-- CTX and IAT entries give other meanings to Account, IdNumber, Name and Discretionary. -->
        <field code="ReceiverAccount" formula="IF(batchHeader|EntryClass = 'IAT', TRIM(LEFT(PADRIGHT(entry|IdNumber, 15) &amp; entry|Name, 35)), entry|Account)"/>
        <field code="ReceiverName" formula="IF(batchHeader|EntryClass = 'CTX', TRIM(MID(entry|Name, 5, 16)), IF(batchHeader|EntryClass &lt;> 'IAT', entry|Name))"/>
        <field code="CtxAddendaCount" formula="IF(batchHeader|EntryClass = 'CTX', NUMBER(LEFT(entry|Name, 4)))" assert="ISEMPTY(entry|CtxAddendaCount) OR COUNT(returnAddenda) > 0 OR entry|CtxAddendaCount = RECORDS() - 1"/>
        <field code="IatAddendaCount" formula="IF(batchHeader|EntryClass = 'IAT', NUMBER(LEFT(entry|Account, 4)))" assert="ISEMPTY(entry|IatAddendaCount) OR COUNT(returnAddenda) > 0 OR entry|IatAddendaCount IN (RECORDS() - 1, 7)"/>
        <field code="IatGatewayScreening" formula="IF(batchHeader|EntryClass = 'IAT', TRIM(LEFT(entry|Discretionary, 1)))"/>
        <field code="IatSecondaryScreening" formula="IF(batchHeader|EntryClass = 'IAT', MID(entry|Discretionary, 2, 1))"/>
      </section>
      <section code="addenda" name="Payment information" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="05"/>
        <field code="Text" start="4" size="80"/>
        <field code="Sequence" start="84" size="4" type="Numeric" pad="0" sign="none"/>
        <field code="EntrySequence" start="88" size="7"/>
      </section>
      <section code="terminalAddenda" name="Point of sale or teller machine" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="02"/>
        <field code="Reference1" start="4" size="7"/>
        <field code="Reference2" start="11" size="3"/>
        <field code="TerminalId" start="14" size="6"/>
        <field code="SerialNumber" start="20" size="6"/>
        <field code="TransactionDay" start="26" size="4"/>
        <field code="Authorization" start="30" size="6"/>
        <field code="Location" start="36" size="27"/>
        <field code="City" start="63" size="15"/>
        <field code="State" start="78" size="2"/>
        <field code="Trace" start="80" size="15"/>
      </section>
      <group code="iat" isdetail="true" max="1">
        <section code="iatPayment" name="IAT payment" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="10"/>
          <field code="PaymentType" start="4" size="3"/>
          <field code="ForeignAmount" start="7" size="18" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="ForeignTrace" start="25" size="22"/>
          <field code="ReceiverName" start="47" size="35"/>
          <field code="Reserved" start="82" size="6" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatOriginator" name="IAT originator" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="11"/>
          <field code="Name" start="4" size="35"/>
          <field code="Street" start="39" size="35"/>
          <field code="Reserved" start="74" size="14" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatOriginatorPlace" name="IAT originator city and country" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="12"/>
          <field code="CityAndState" start="4" size="35"/>
          <field code="CountryAndPostcode" start="39" size="35"/>
          <field code="Reserved" start="74" size="14" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatOriginatingBank" name="IAT originating bank" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="13"/>
          <field code="Name" start="4" size="35"/>
          <field code="IdKind" start="39" size="2"/>
          <field code="Id" start="41" size="34"/>
          <field code="Country" start="75" size="3"/>
          <field code="Reserved" start="78" size="10" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatReceivingBank" name="IAT receiving bank" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="14"/>
          <field code="Name" start="4" size="35"/>
          <field code="IdKind" start="39" size="2"/>
          <field code="Id" start="41" size="34"/>
          <field code="Country" start="75" size="3"/>
          <field code="Reserved" start="78" size="10" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatReceiver" name="IAT receiver" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="15"/>
          <field code="IdNumber" start="4" size="15"/>
          <field code="Street" start="19" size="35"/>
          <field code="Reserved" start="54" size="34" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatReceiverPlace" name="IAT receiver city and country" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="16"/>
          <field code="CityAndState" start="4" size="35"/>
          <field code="CountryAndPostcode" start="39" size="35"/>
          <field code="Reserved" start="74" size="14" default=""/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatRemittance" name="IAT remittance information" size="94" isdetail="true">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="17"/>
          <field code="Text" start="4" size="80"/>
          <field code="Sequence" start="84" size="4" type="Numeric" pad="0" sign="none"/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
        <section code="iatCorrespondent" name="IAT correspondent bank" size="94" isdetail="true">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="18"/>
          <field code="Name" start="4" size="35"/>
          <field code="IdKind" start="39" size="2"/>
          <field code="Id" start="41" size="34"/>
          <field code="Country" start="75" size="3"/>
          <field code="Reserved" start="78" size="6" default=""/>
          <field code="Sequence" start="84" size="4" type="Numeric" pad="0" sign="none"/>
          <field code="EntrySequence" start="88" size="7"/>
        </section>
      </group>
      <section code="changeAddenda" name="Notification of change" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="98"/>
        <field code="ChangeCode" start="4" size="3"/>
        <field code="OriginalTrace" start="7" size="15"/>
        <field code="Reserved1" start="22" size="6" default=""/>
        <field code="OriginalBank" start="28" size="8"/>
        <field code="CorrectedData" start="36" size="35"/>
        <field code="Reserved2" start="71" size="9" default=""/>
        <field code="Trace" start="80" size="15"/>
      </section>
      <section code="returnAddenda" name="Return" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="99"/>
        <field code="ReturnReason" start="4" size="3"/>
        <field code="OriginalTrace" start="7" size="15"/>
        <field code="DateOfDeath" start="22" size="6"/>
        <field code="OriginalBank" start="28" size="8"/>
        <field code="Text" start="36" size="44"/>
        <field code="Trace" start="80" size="15"/>
      </section>
    </group>
    <section code="batchControl" name="Batch control" size="94">
      <field code="RecordType" start="1" size="1" identifier="8"/>
      <field code="ServiceClass" start="2" size="3" type="Numeric" pad="0" sign="none" control="batchHeader|ServiceClass"/>
      <field code="EntryAddendaCount" start="5" size="6" type="Numeric" pad="0" sign="none" control="RECORDS() - 2"/>
      <field code="EntryHash" start="11" size="10" type="Numeric" pad="0" sign="none" control="MOD(SUM(NUMBER(entry|ReceivingBank)), 10000000000)"/>
      <field code="TotalDebit" start="21" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(entry|Amount, entry|IsDebit)"/>
      <field code="TotalCredit" start="33" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(entry|Amount, NOT entry|IsDebit)"/>
      <field code="CompanyId" start="45" size="10"/>
      <field code="AuthenticationCode" start="55" size="19"/>
      <field code="Reserved" start="74" size="6" default=""/>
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
    <field code="TotalDebit" start="32" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(batchControl|TotalDebit)"/>
    <field code="TotalCredit" start="44" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(batchControl|TotalCredit)"/>
    <field code="Reserved" start="56" size="39" default=""/>
  </section>
</layout>
