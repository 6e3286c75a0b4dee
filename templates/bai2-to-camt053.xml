<?xml version="1.0" encoding="UTF-8"?>
<!-- A BAI2 report to camt.053.001.02, a statement for each account. See docs/layouts/camt053.md. -->
<setting ver="1.0">
  <lookup code="balanceTypes">
    <entry key="010" value="OPBD"/>
    <entry key="015" value="CLBD"/>
    <entry key="030" value="ITBD"/>
    <entry key="040" value="OPAV"/>
    <entry key="045" value="CLAV"/>
    <entry key="060" value="ITAV"/>
  </lookup>

  <input layout="bai2">
    <section code="fileHeader">
      <field code="Time" formula="IF(fileHeader|CreationTime IN ('2400', '9999'), '23:59:59', TEXT(DATE(COALESCE(fileHeader|CreationTime, '0000'), 'HHmm'), 'HH:mm:ss'))"/>
      <field code="Timestamp" formula="TEXT(fileHeader|CreationDate, 'YYYY-MM-DD') &amp; 'T' &amp; fileHeader|Time"/>
    </section>
    <section code="accountHeader">
      <field code="Money" formula="COALESCE(accountHeader|Currency, groupHeader|Currency, 'USD')"/>
      <field code="MinorUnit" formula="IF(Money IN ('BIF', 'CLP', 'DJF', 'GNF', 'ISK', 'JPY', 'KMF', 'KRW', 'PYG', 'RWF', 'UGX', 'VND', 'VUV', 'XAF', 'XOF', 'XPF'), 1, IF(Money IN ('BHD', 'IQD', 'JOD', 'KWD', 'LYD', 'OMR', 'TND'), 0.001, 0.01))"/>
    </section>
    <section code="transaction">
      <!-- Other type codes do not say which way the money went. -->
      <field code="Direction" formula="IF(MATCHES(transaction|TypeCode, '^([1-3][0-9]|9[2-5])[0-9]$'), 1, IF(MATCHES(transaction|TypeCode, '^([4-6][0-9]|9[6-9])[0-9]$'), -1))" assert="NOT ISEMPTY(Direction) OR COALESCE(transaction|Amount, 0) = 0"/>
    </section>
  </input>

  <output layout="camt053" indent="2" allow="unfilled-field">
    <section code="document">
      <field code="Namespace" value="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"/>
    </section>
    <section code="groupHeader">
      <field code="MessageId" formula="TEXT(fileHeader|CreationDate, 'YYYYMMDD') &amp; '-' &amp; fileHeader|FileId"/>
      <field code="Created" source="fileHeader|Timestamp"/>
    </section>
    <group code="statement" each="account">
      <section code="statementHeader">
        <field code="StatementId" formula="TEXT(groupHeader|AsOfDate, 'YYYYMMDD') &amp; '-' &amp; fileHeader|FileId &amp; '-' &amp; SEQ(statement)"/>
        <field code="StatementCreated" source="fileHeader|Timestamp"/>
        <field code="OtherAccount" source="accountHeader|AccountNumber"/>
        <field code="AccountCurrency" source="accountHeader|Money"/>
        <field code="BankCode" source="groupHeader|Originator"/>
      </section>
      <section code="balance" each="accountHeader|Summary" when="NOT ISEMPTY(accountHeader|Amount)">
        <field code="Type" formula="LOOKUP('balanceTypes', accountHeader|TypeCode, '')"/>
        <field code="OwnType" formula="IF(ISEMPTY(@Type), 'BAI ' &amp; accountHeader|TypeCode)"/>
        <field code="Amount" formula="ABS(accountHeader|Amount) * accountHeader|MinorUnit"/>
        <field code="Currency" source="accountHeader|Money"/>
        <field code="Side" formula="IF(accountHeader|Amount &lt; 0, 'DBIT', 'CRDT')"/>
        <field code="Date" source="groupHeader|AsOfDate"/>
      </section>
      <group code="entry" each="transaction" when="NOT ISEMPTY(transaction|Direction * transaction|Amount)">
        <section code="booking">
          <field code="Amount" formula="ABS(transaction|Amount) * accountHeader|MinorUnit"/>
          <field code="Currency" source="accountHeader|Money"/>
          <field code="Side" formula="IF(transaction|Direction * IF(transaction|Amount &lt; 0, -1, 1) &lt; 0, 'DBIT', 'CRDT')"/>
          <field code="Status02" value="BOOK"/>
          <field code="BookingDate" source="groupHeader|AsOfDate"/>
          <field code="ValueDate" source="transaction|ValueDate"/>
          <field code="ValueTime" value=""/>
          <field code="BankReference" formula="TRIM(transaction|BankReference)"/>
          <field code="OwnCode" source="transaction|TypeCode"/>
          <field code="OwnCodeIssuer" value="BAI"/>
        </section>
        <section code="detail" each="transaction" when="NOT ISEMPTY(transaction|CustomerReference)">
          <field code="EndToEndId" formula="TRIM(transaction|CustomerReference)"/>
          <field code="Remittance" repeat="1"/>
          <fields code="Structured" repeat="1"/>
        </section>
        <section code="note">
          <field code="Information" formula="TRIM(transaction|Text)" overflow="truncate"/>
        </section>
      </group>
    </group>
  </output>
</setting>
