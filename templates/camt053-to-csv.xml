<?xml version="1.0" encoding="UTF-8"?>
<!-- A camt.053 message to one CSV row for each entry. See docs/layouts/camt053.md. -->
<setting ver="1.0">
  <input layout="camt053">
    <section code="detail">
      <field code="Text" formula="RECORD(JOIN(detail|Remittance, ' '))"/>
      <field code="References" formula="RECORD(JOIN(detail|CreditorReference, ' '))"/>
    </section>
  </input>
  <output format="delimited" headings="true" spreadsheet="true">
    <group code="entry" each="entry">
      <section code="row">
        <field code="Account" formula="COALESCE(statementHeader|Iban, statementHeader|OtherAccount)"/>
        <field code="StatementId" source="statementHeader|StatementId"/>
        <field code="BookingDate" formula="COALESCE(booking|BookingDate, DATE(LEFT(booking|BookingTime, 10)))"/>
        <field code="ValueDate" formula="COALESCE(booking|ValueDate, DATE(LEFT(booking|ValueTime, 10)))"/>
        <field code="Amount" source="booking|Signed"/>
        <field code="Currency" source="booking|Currency"/>
        <field code="Status" source="booking|Status"/>
        <field code="IsReversal" formula="booking|IsReversal = TRUE"/>
        <field code="Code" formula="IF(ISEMPTY(booking|Domain), booking|OwnCode, booking|Domain &amp; '/' &amp; booking|Family &amp; '/' &amp; booking|SubFamily)"/>
        <field code="BankReference" source="booking|BankReference"/>
        <field code="Transactions" formula="COUNT(detail)"/>
        <!-- An entry that sums up several transactions has no one party or reference. -->
        <field code="Party" formula="IF(@Transactions = 1, FIRST(IF(booking|Side = 'CRDT', COALESCE(detail|Debtor02, detail|Debtor07), COALESCE(detail|Creditor02, detail|Creditor07))))"/>
        <field code="PartyAccount" formula="IF(@Transactions = 1, FIRST(IF(booking|Side = 'CRDT', COALESCE(detail|DebtorIban, detail|DebtorOtherAccount), COALESCE(detail|CreditorIban, detail|CreditorOtherAccount))))"/>
        <field code="EndToEndId" formula="IF(@Transactions = 1, FIRST(detail|EndToEndId))"/>
        <field code="CreditorReference" formula="IF(@Transactions = 1, FIRST(detail|References))"/>
        <field code="Text" formula="IF(@Transactions = 1, FIRST(detail|Text))"/>
        <field code="Information" source="note|Information"/>
      </section>
    </group>
  </output>
</setting>
