<?xml version="1.0" encoding="UTF-8"?>
<!-- NACHA ACH files. See docs/layouts/nacha.md.
     A transaction code modulo 5 is 1 for a return, 2 for a payment, 3 for a prenote and 4 for an entry of no amount.
     The rules of an entry run for every record, so each asks first what settles the common case. -->
<layout ver="1.0" name="NACHA ACH" format="fixed" charset="ascii" block="10" filler="9"
        unverified="that banks and accounts exist, authorisations, settlement dates, and your bank's own limits">
  <section code="fileHeader" name="File header" size="94">
    <field code="RecordType" start="1" size="1" identifier="1"/>
    <field code="PriorityCode" start="2" size="2" default="01">
      <rule code="digits" severity="warning" assert="MATCHES(TRIM(PriorityCode), '^[0-9]+$')"
            message="the priority code is not a number"
            hint="use 01"/>
    </field>
    <field code="Destination" start="4" size="10" align="right" required="true">
      <rule code="routing" severity="error-in-writing" assert="MATCHES(TRIM(Destination), '^0?[0-9]{9}$') AND NUMBER(Destination) > 0 AND ABACHECK(LEFT(RIGHT(TRIM(Destination), 9), 8)) = RIGHT(TRIM(Destination), 1)"
            message="this is no routing number of nine digits with a right check digit"
            hint="ask the bank that takes the file for its routing number"/>
    </field>
    <field code="Origin" start="14" size="10" align="right" required="true">
      <rule code="not-zeros" severity="error-in-writing" assert="NOT MATCHES(TRIM(Origin), '^0+$')"
            message="the sender is all zeros"
            hint="give the number by which the bank knows the sender"/>
    </field>
    <field code="CreationDate" start="24" size="6" type="Date" format="YYMMDD" pad="0">
      <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(fileHeader|CreationDate)"
            message="the creation date is blank"
            hint="fill it in"/>
    </field>
    <field code="CreationTime" start="30" size="4">
      <rule code="time" severity="error-in-writing" assert="MATCHES(PADLEFT(TRIM(CreationTime), 4, '0'), '^([01][0-9][0-5][0-9]|2[0-3][0-5][0-9]|2400)$')"
            message="this is no time of day"
            hint="write it as HHmm, or leave it blank"/>
    </field>
    <field code="FileIdModifier" start="34" size="1">
      <rule code="character" severity="error-in-writing" assert="MATCHES(FileIdModifier, '^[A-Z0-9]$')"
            message="the file ID modifier must be a capital letter or a digit"
            hint="use A for the day's first file, B for the second, and so on"/>
    </field>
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
      <field code="ServiceClass" start="2" size="3" type="Numeric" pad="0" sign="none" required="true">
        <rule code="known" severity="error-in-writing" assert="batchHeader|ServiceClass IN (200, 220, 225) OR batchHeader|EntryClass = 'ADV'"
              message="there is no such service class"
              hint="use 220 for credits, 225 for debits, or 200 for both"/>
        <rule code="entry-class" severity="error-in-writing" assert="batchHeader|ServiceClass = 200 OR batchHeader|Description = 'REVERSAL' AND batchHeader|EntryClass NOT IN ('ACK', 'ATX', 'DNE') OR IF(batchHeader|ServiceClass = 220, batchHeader|EntryClass NOT IN ('ARC', 'BOC', 'POP', 'RCK', 'TEL', 'TRC', 'TRX', 'XCK'), batchHeader|EntryClass NOT IN ('ACK', 'ATX', 'CIE', 'DNE'))"
              message="the entry class has only debits and the service class only credits, or the other way round"/>
      </field>
      <field code="CompanyName" start="5" size="16">
        <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(batchHeader|CompanyName) OR batchHeader|EntryClass = 'IAT'"
              message="the company's name is blank"
              hint="fill it in"/>
      </field>
      <field code="CompanyData" start="21" size="20">
        <rule code="iat" severity="error-in-writing" assert="batchHeader|EntryClass &lt;> 'IAT' OR MATCHES(CompanyData, '^(FV[ 123]|VF[123]|FF[123])') AND MATCHES(MID(CompanyData, 19, 2), '^[A-Z]{2}$')"
              message="an IAT batch needs here FV, VF or FF, a kind of reference from 1 to 3, and last the two letters of a country"/>
      </field>
      <field code="CompanyId" start="41" size="10">
        <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(batchHeader|CompanyId)"
              message="the company's ID is blank"
              hint="fill it in"/>
        <rule code="not-zeros" severity="warning" assert="ISEMPTY(batchHeader|CompanyId) OR NOT ISEMPTY(TRIM(REPLACE(batchHeader|CompanyId, '0', '')))"
              message="the company's ID is all zeros"
              hint="give the ID by which the bank knows the company"/>
      </field>
      <field code="EntryClass" start="51" size="3" required="true">
        <rule code="advice" assert="batchHeader|EntryClass &lt;> 'ADV'"
              message="this is an ADV file, an operator's accounting advice, whose entries and totals have other widths"
              hint="use the layout nacha-adv"/>
        <rule code="known" severity="error-in-writing" assert="batchHeader|EntryClass IN ('PPD', 'CCD', 'CTX', 'WEB', 'TEL', 'IAT', 'COR', 'ACK', 'ADV', 'ARC', 'ATX', 'BOC', 'CIE', 'DNE', 'ENR', 'MTE', 'POP', 'POS', 'RCK', 'SHR', 'TRC', 'TRX', 'XCK')"
              message="there is no such entry class"
              hint="use PPD for people and CCD for companies, or the class that the bank names"/>
      </field>
      <field code="Description" start="54" size="10">
        <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(batchHeader|Description)"
              message="the description is blank"
              hint="fill it in"/>
        <rule code="prescribed" severity="error-in-writing" assert="TRIM(batchHeader|Description) IN ('REVERSAL', SWITCH(batchHeader|EntryClass, 'RCK', 'REDEPCHECK', 'ENR', 'AUTOENROLL', TRIM(batchHeader|Description)))"
              message="an RCK batch must be described as REDEPCHECK, and an ENR batch as AUTOENROLL"/>
      </field>
      <field code="DescriptiveDate" start="64" size="6">
        <rule code="iat" severity="error-in-writing" assert="batchHeader|EntryClass &lt;> 'IAT' OR MATCHES(DescriptiveDate, '^[A-Z]{6}$')"
              message="an IAT batch needs here the codes of its two currencies"/>
      </field>
      <field code="EffectiveDate" start="70" size="6" type="Date" format="YYMMDD" pad="0" invalid="keep"/>
      <field code="SettlementDay" start="76" size="3"/>
      <field code="OriginatorStatus" start="79" size="1" default="1">
        <rule code="known" severity="error-in-writing" assert="TEXT(OriginatorStatus) IN ('1', '2') OR batchHeader|EntryClass = 'ADV'"
              message="there is no such originator status"
              hint="use 1, or 2 for a federal agency"/>
        <rule code="agency" severity="error-in-writing" assert="batchHeader|EntryClass &lt;> 'DNE' OR TEXT(OriginatorStatus) = '2'"
              message="only a federal agency, of status 2, sends notices of death"/>
      </field>
      <field code="OriginatingBank" start="80" size="8" required="true">
        <rule code="digits" severity="error-in-writing" assert="TRY(NUMBER(batchHeader|OriginatingBank) > 0 AND NOT ISEMPTY(ABACHECK(PADLEFT(batchHeader|OriginatingBank, 8, '0'))), FALSE)"
              message="this is not the first eight digits of a routing number"/>
      </field>
      <field code="BatchNumber" start="88" size="7" type="Numeric" pad="0" sign="none" required="true">
        <rule code="ascending" severity="error-in-writing" assert="NOT batchHeader|BatchNumber &lt;= PREVIOUS(batchHeader|BatchNumber)"
              message="the batch number is not above that of the batch before"
              hint="number the batches upwards, as SEQ(batch) does"/>
      </field>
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
        <field code="TransactionCode" start="2" size="2" type="Numeric" pad="0" sign="none" required="true">
          <rule code="known" severity="error-in-writing" assert="entry|TransactionCode > 20 AND entry|TransactionCode &lt; 57 AND MOD(entry|TransactionCode, 5) > 0 OR entry|TransactionCode = 55"
                message="there is no such transaction code"
                hint="use 22 or 32 to pay to a checking or savings account, and 27 or 37 to draw on one"/>
          <rule code="service-class" severity="error-in-writing" assert="batchHeader|ServiceClass = 200 OR batchHeader|ServiceClass &lt;> IF(entry|IsDebit, 220, 225) OR batchHeader|EntryClass = 'IAT'"
                message="this is a debit in a batch of credits (ServiceClass 220), or a credit in one of debits (225)"
                hint="give a batch that holds both the ServiceClass 200"/>
          <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('PPD', 'CCD') OR IF(batchHeader|EntryClass IN ('ARC', 'BOC', 'POP', 'RCK', 'TEL', 'TRC', 'TRX', 'XCK'), entry|IsDebit OR batchHeader|Description = 'REVERSAL', SWITCH(batchHeader|EntryClass, 'CIE', NOT entry|IsDebit OR batchHeader|Description = 'REVERSAL', 'COR', MOD(entry|TransactionCode, 5) = 1, 'ACK', entry|TransactionCode IN (24, 34), 'ATX', entry|TransactionCode IN (24, 34), 'DNE', entry|TransactionCode IN (21, 23, 31, 33), TRUE))"
                message="the batch's entry class does not take this transaction code"/>
        </field>
        <field code="ReceivingBank" start="4" size="8" required="true"/>
        <field code="CheckDigit" start="12" size="1" control="ABACHECK(entry|ReceivingBank)"/>
        <field code="Account" start="13" size="17">
          <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(entry|Account)"
                message="the account number is blank"
                hint="fill it in"/>
        </field>
        <field code="Amount" start="30" size="10" type="Numeric" scale="2" pad="0" sign="none" required="true">
          <rule code="not-zero" severity="error-in-writing" assert="entry|Amount > 0.00 OR MOD(entry|TransactionCode, 5) NOT IN (0, 2) OR batchHeader|EntryClass = 'ENR'"
                message="a payment has no amount"
                hint="leave it out, or give it the transaction code of a prenote"/>
          <rule code="prenote" severity="error-in-writing" assert="MOD(entry|TransactionCode, 5) &lt; 3 OR entry|Amount = 0"
                message="the transaction code is that of a prenote, or of another entry that moves no money"
                hint="make the amount zero, or use the code of a payment"/>
          <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('PPD', 'CCD') OR NOT entry|Amount > IF(batchHeader|EntryClass IN ('COR', 'DNE', 'ENR'), 0, IF(batchHeader|EntryClass IN ('RCK', 'XCK'), 2500, IF(batchHeader|EntryClass IN ('ARC', 'BOC', 'POP'), 25000)))"
                message="the entry class allows less: 25,000 for ARC, BOC and POP, 2,500 for RCK and XCK, and nothing for COR, DNE and ENR"/>
        </field>
        <field code="IdNumber" start="40" size="15">
          <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('PPD', 'CCD') OR IF(batchHeader|EntryClass IN ('POS', 'SHR'), PADLEFT(entry|Discretionary, 2, '0') IN ('01', '02', '03', '11', '12', '13', '21', '99'), NOT ISEMPTY(entry|IdNumber) OR batchHeader|EntryClass NOT IN ('ARC', 'BOC', 'MTE', 'POP', 'RCK', 'TRC', 'XCK'))"
                message="the entry class needs a check's serial number or a card holder's ID here, or for POS and SHR the kind of card transaction in Discretionary"/>
        </field>
        <field code="Name" start="55" size="22">
          <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(entry|Name) OR batchHeader|EntryClass IN ('IAT', 'ARC', 'BOC', 'POP')"
                message="the receiver's name is blank"
                hint="fill it in"/>
        </field>
        <field code="Discretionary" start="77" size="2"/>
        <field code="AddendaIndicator" start="79" size="1" default="0" assert="entry|AddendaIndicator = IF(RECORDS() > 1, '1', '0')">
          <rule code="needed" severity="error-in-writing" assert="batchHeader|EntryClass IN ('PPD', 'CCD') AND MOD(entry|TransactionCode, 5) &lt;> 1 OR COUNT(returnAddenda) > 0 OR IF(MOD(entry|TransactionCode, 5) = 1, batchHeader|EntryClass IN ('COR', 'IAT') AND RECORDS() > 1, batchHeader|EntryClass NOT IN ('DNE', 'ENR', 'IAT', 'MTE', 'POS', 'SHR') OR RECORDS() > 1)"
                message="a return, a notification of change and an entry of the classes DNE, ENR, IAT, MTE, POS and SHR need an addenda record"/>
        </field>
        <!-- ABACHECK takes only eight digits, and asks that more quickly than MATCHES. -->
        <field code="Trace" start="80" size="15">
          <rule code="own-bank" severity="error-in-writing" assert="LEFT(entry|Trace, 8) = LEFT(batchHeader|OriginatingBank, 8) AND LEN(entry|Trace) = 15 AND TRY(NOT ISEMPTY(ABACHECK(RIGHT(entry|Trace, 8))), FALSE) OR TRY(FLOOR(NUMBER(entry|Trace) / 10000000) = NUMBER(batchHeader|OriginatingBank), FALSE)"
                message="the trace number is not 15 digits that start with the batch's OriginatingBank"
                hint="write those eight digits, and then a serial number of seven"/>
          <rule code="ascending" severity="error-in-writing" assert="NOT entry|Trace &lt;= PREVIOUS(entry|Trace)"
                message="the trace number is not above that of the entry before"
                hint="give each entry of a batch a higher one"/>
        </field>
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
        <field code="AddendaType" start="2" size="2" identifier="05">
          <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('PPD', 'CCD', 'WEB', 'CIE', 'ACK', 'DNE') AND SEQ() = 1 OR batchHeader|EntryClass IN ('CTX', 'ATX', 'ENR', 'TRX')"
                message="the entry class takes no payment addenda, or only one"
                hint="CTX takes several; PPD, CCD and WEB take one"/>
        </field>
        <field code="Text" start="4" size="80"/>
        <field code="Sequence" start="84" size="4" type="Numeric" pad="0" sign="none">
          <rule code="ascending" severity="error-in-writing" assert="addenda|Sequence > 0 AND NOT addenda|Sequence &lt; PREVIOUS(addenda|Sequence)"
                message="an entry's addenda must be numbered upwards from 1"/>
        </field>
        <field code="EntrySequence" start="88" size="7">
          <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(addenda|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                message="these are not the last seven digits of its entry's trace number"/>
        </field>
      </section>
      <section code="terminalAddenda" name="Point of sale or teller machine" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="02">
          <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('MTE', 'POS', 'SHR')"
                message="only MTE, POS and SHR entries have this addenda record"/>
        </field>
        <field code="Reference1" start="4" size="7"/>
        <field code="Reference2" start="11" size="3"/>
        <field code="TerminalId" start="14" size="6">
          <rule code="filled" severity="error-in-writing" assert="NOT (ISEMPTY(TerminalId) OR ISEMPTY(SerialNumber) OR ISEMPTY(TransactionDay) OR ISEMPTY(Location) OR ISEMPTY(City) OR ISEMPTY(State))"
                message="the terminal's ID, serial number, day, location, city and state must all be given"/>
        </field>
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
          <field code="AddendaType" start="2" size="2" identifier="10">
            <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('IAT', 'COR')"
                  message="only IAT entries have this addenda record"/>
            <rule code="service-class" severity="warning" assert="batchHeader|ServiceClass &lt;> IF(entry|IsDebit, 220, 225)"
                  message="the entry is not on the side that the batch's ServiceClass names"/>
          </field>
          <field code="PaymentType" start="4" size="3">
            <rule code="known" severity="error-in-writing" assert="PaymentType IN ('ANN', 'BUS', 'DEP', 'LOA', 'MIS', 'MOR', 'PEN', 'REM', 'RLS', 'SAL', 'TAX', 'ARC', 'BOC', 'MTE', 'POP', 'POS', 'RCK', 'SHR', 'TEL', 'WEB')"
                  message="there is no such kind of payment"/>
          </field>
          <field code="ForeignAmount" start="7" size="18" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="ForeignTrace" start="25" size="22"/>
          <field code="ReceiverName" start="47" size="35">
            <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(iatPayment|ReceiverName)"
                  message="the receiver's name is blank"
                  hint="fill it in"/>
          </field>
          <field code="Reserved" start="82" size="6" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatPayment|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatOriginator" name="IAT originator" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="11"/>
          <field code="Name" start="4" size="35">
            <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(iatOriginator|Name) AND NOT ISEMPTY(iatOriginator|Street)"
                  message="an IAT entry needs the whole name and address of both parties"/>
          </field>
          <field code="Street" start="39" size="35"/>
          <field code="Reserved" start="74" size="14" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatOriginator|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatOriginatorPlace" name="IAT originator city and country" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="12"/>
          <field code="CityAndState" start="4" size="35">
            <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(iatOriginatorPlace|CityAndState) AND NOT ISEMPTY(iatOriginatorPlace|CountryAndPostcode)"
                  message="an IAT entry needs the whole name and address of both parties"/>
          </field>
          <field code="CountryAndPostcode" start="39" size="35"/>
          <field code="Reserved" start="74" size="14" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatOriginatorPlace|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatOriginatingBank" name="IAT originating bank" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="13"/>
          <field code="Name" start="4" size="35"/>
          <field code="IdKind" start="39" size="2">
            <rule code="bank" severity="error-in-writing" assert="PADLEFT(iatOriginatingBank|IdKind, 2, '0') IN ('01', '02', '03') AND NOT (ISEMPTY(iatOriginatingBank|Name) OR ISEMPTY(iatOriginatingBank|Id) OR ISEMPTY(iatOriginatingBank|Country))"
                  message="a bank needs a name, a country and an ID of the kind 01, 02 or 03"/>
          </field>
          <field code="Id" start="41" size="34"/>
          <field code="Country" start="75" size="3"/>
          <field code="Reserved" start="78" size="10" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatOriginatingBank|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatReceivingBank" name="IAT receiving bank" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="14"/>
          <field code="Name" start="4" size="35"/>
          <field code="IdKind" start="39" size="2">
            <rule code="bank" severity="error-in-writing" assert="PADLEFT(iatReceivingBank|IdKind, 2, '0') IN ('01', '02', '03') AND NOT (ISEMPTY(iatReceivingBank|Name) OR ISEMPTY(iatReceivingBank|Id) OR ISEMPTY(iatReceivingBank|Country))"
                  message="a bank needs a name, a country and an ID of the kind 01, 02 or 03"/>
          </field>
          <field code="Id" start="41" size="34"/>
          <field code="Country" start="75" size="3"/>
          <field code="Reserved" start="78" size="10" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatReceivingBank|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatReceiver" name="IAT receiver" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="15"/>
          <field code="IdNumber" start="4" size="15"/>
          <field code="Street" start="19" size="35">
            <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(iatReceiver|Street)"
                  message="an IAT entry needs the whole name and address of both parties"/>
          </field>
          <field code="Reserved" start="54" size="34" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatReceiver|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatReceiverPlace" name="IAT receiver city and country" size="94">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="16"/>
          <field code="CityAndState" start="4" size="35">
            <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(iatReceiverPlace|CityAndState) AND NOT ISEMPTY(iatReceiverPlace|CountryAndPostcode)"
                  message="an IAT entry needs the whole name and address of both parties"/>
          </field>
          <field code="CountryAndPostcode" start="39" size="35"/>
          <field code="Reserved" start="74" size="14" default=""/>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatReceiverPlace|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatRemittance" name="IAT remittance information" size="94" isdetail="true">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="17"/>
          <field code="Text" start="4" size="80"/>
          <field code="Sequence" start="84" size="4" type="Numeric" pad="0" sign="none">
            <rule code="most" severity="error-in-writing" assert="SEQ() &lt;= 2"
                  message="an IAT entry has at most two remittance records"/>
          </field>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatRemittance|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
        <section code="iatCorrespondent" name="IAT correspondent bank" size="94" isdetail="true">
          <field code="RecordType" start="1" size="1" identifier="7"/>
          <field code="AddendaType" start="2" size="2" identifier="18"/>
          <field code="Name" start="4" size="35"/>
          <field code="IdKind" start="39" size="2">
            <rule code="bank" severity="error-in-writing" assert="PADLEFT(iatCorrespondent|IdKind, 2, '0') IN ('01', '02', '03') AND NOT (ISEMPTY(iatCorrespondent|Name) OR ISEMPTY(iatCorrespondent|Id) OR ISEMPTY(iatCorrespondent|Country))"
                  message="a bank needs a name, a country and an ID of the kind 01, 02 or 03"/>
          </field>
          <field code="Id" start="41" size="34"/>
          <field code="Country" start="75" size="3"/>
          <field code="Reserved" start="78" size="6" default=""/>
          <field code="Sequence" start="84" size="4" type="Numeric" pad="0" sign="none">
            <rule code="most" severity="error-in-writing" assert="SEQ() &lt;= 5"
                  message="an IAT entry has at most five correspondent banks"/>
          </field>
          <field code="EntrySequence" start="88" size="7">
            <rule code="own-entry" severity="error-in-writing" assert="PADLEFT(iatCorrespondent|EntrySequence, 7, '0') = RIGHT(entry|Trace, 7)"
                  message="these are not the last seven digits of its entry's trace number"/>
          </field>
        </section>
      </group>
      <section code="changeAddenda" name="Notification of change" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="98">
          <rule code="entry-class" severity="error-in-writing" assert="batchHeader|EntryClass IN ('COR', 'IAT')"
                message="a notification of change belongs in a COR batch"/>
        </field>
        <field code="ChangeCode" start="4" size="3">
          <rule code="known" severity="error-in-writing" assert="ChangeCode >= 'C01' AND ChangeCode &lt;= 'C14' OR ChangeCode >= 'C61' AND ChangeCode &lt;= 'C69'"
                message="there is no such change code"/>
        </field>
        <field code="OriginalTrace" start="7" size="15"/>
        <field code="Reserved1" start="22" size="6" default=""/>
        <field code="OriginalBank" start="28" size="8"/>
        <field code="CorrectedData" start="36" size="35">
          <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(changeAddenda|CorrectedData)"
                message="the corrected data is blank"
                hint="fill it in"/>
        </field>
        <field code="Reserved2" start="71" size="9" default=""/>
        <field code="Trace" start="80" size="15"/>
      </section>
      <section code="returnAddenda" name="Return" size="94" isdetail="true">
        <field code="RecordType" start="1" size="1" identifier="7"/>
        <field code="AddendaType" start="2" size="2" identifier="99">
          <rule code="transaction-code" severity="error-in-writing" assert="MOD(entry|TransactionCode, 5) = 1 OR batchHeader|EntryClass = 'IAT'"
                message="the transaction code of its entry is not that of a return"
                hint="use a code that ends in 1 or 6"/>
        </field>
        <field code="ReturnReason" start="4" size="3">
          <rule code="known" severity="error-in-writing" assert="ReturnReason >= 'R01' AND ReturnReason &lt;= 'R90'"
                message="there is no such return reason"/>
        </field>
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
      <field code="EntryAddendaCount" start="5" size="6" type="Numeric" pad="0" sign="none" control="RECORDS() - 2">
        <rule code="not-empty" severity="error-in-writing" assert="batchControl|EntryAddendaCount > 0"
              message="the batch has no entries"
              hint="leave the batch out"/>
      </field>
      <field code="EntryHash" start="11" size="10" type="Numeric" pad="0" sign="none" control="MOD(SUM(NUMBER(entry|ReceivingBank)), 10000000000)"/>
      <field code="TotalDebit" start="21" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(entry|Amount, entry|IsDebit)"/>
      <field code="TotalCredit" start="33" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(entry|Amount, NOT entry|IsDebit)"/>
      <field code="CompanyId" start="45" size="10">
        <rule code="as-header" severity="error-in-writing" assert="TRIM(batchControl|CompanyId) = TRIM(batchHeader|CompanyId) OR batchHeader|EntryClass = 'IAT'"
              message="this is not the company's ID in the batch header"
              hint="repeat that one"/>
      </field>
      <field code="AuthenticationCode" start="55" size="19"/>
      <field code="Reserved" start="74" size="6" default=""/>
      <field code="OriginatingBank" start="80" size="8" control="batchHeader|OriginatingBank"/>
      <field code="BatchNumber" start="88" size="7" type="Numeric" pad="0" sign="none" control="batchHeader|BatchNumber"/>
    </section>
  </group>
  <section code="fileControl" name="File control" size="94">
    <field code="RecordType" start="1" size="1" identifier="9"/>
    <field code="BatchCount" start="2" size="6" type="Numeric" pad="0" sign="none" control="COUNT(batch)">
      <rule code="not-empty" severity="warning" assert="fileControl|BatchCount > 0"
            message="the file has no batches"
            hint="send it only if the bank expects an empty file"/>
    </field>
    <field code="BlockCount" start="8" size="6" type="Numeric" pad="0" sign="none" control="CEILING(RECORDS() / 10)"/>
    <field code="EntryAddendaCount" start="14" size="8" type="Numeric" pad="0" sign="none" control="SUM(batchControl|EntryAddendaCount)"/>
    <field code="EntryHash" start="22" size="10" type="Numeric" pad="0" sign="none" control="MOD(SUM(batchControl|EntryHash), 10000000000)"/>
    <field code="TotalDebit" start="32" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(batchControl|TotalDebit)"/>
    <field code="TotalCredit" start="44" size="12" type="Numeric" scale="2" pad="0" sign="none" control="SUM(batchControl|TotalCredit)"/>
    <field code="Reserved" start="56" size="39" default=""/>
  </section>
</layout>
