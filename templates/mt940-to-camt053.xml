<?xml version="1.0" encoding="UTF-8"?>
<!-- MT940 statements to camt.053.001.02. See docs/layouts/mt940.md. -->
<setting ver="1.0">
  <input layout="mt940">
    <section code="account">
      <field code="IsIban" formula="MATCHES(account|Account, '^[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}$') AND MOD97(MID(account|Account, 5) &amp; LEFT(account|Account, 2)) = MID(account|Account, 3, 2)"/>
    </section>
    <!-- A camt statement has all its balances before the entries: 1 is the opening, 2 the closing, 3 the available one. -->
    <section code="opening">
      <field code="Place" repeat="3" formula="INDEX()"/>
    </section>
  </input>

  <output layout="camt053" indent="2" allow="unfilled-field">
    <section code="document">
      <field code="Namespace" value="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"/>
    </section>
    <section code="groupHeader">
      <field code="MessageId" formula="'MT940-' &amp; TEXT(NOW(), 'YYYYMMDDHHmmss')"/>
      <field code="Created" formula="TEXT(NOW(), 'YYYY-MM-DD') &amp; 'T' &amp; TEXT(NOW(), 'HH:mm:ss')"/>
    </section>
    <group code="statement" each="statement">
      <section code="statementHeader">
        <field code="StatementId" formula="reference|Reference &amp; '-' &amp; SEQ(statement)"/>
        <field code="Sequence" formula="NUMBER(EXTRACT(number|Number, '^[0-9]+'))"/>
        <field code="StatementCreated" formula="TEXT(NOW(), 'YYYY-MM-DD') &amp; 'T' &amp; TEXT(NOW(), 'HH:mm:ss')"/>
        <field code="Iban" formula="IF(account|IsIban, account|Account)"/>
        <field code="OtherAccount" formula="IF(NOT account|IsIban, account|Account)"/>
        <field code="AccountCurrency" source="opening|Currency"/>
        <field code="Owner" value=""/>
      </section>
      <section code="balance" each="opening|Place" when="Place &lt; 3 OR COUNT(available) > 0">
        <field code="Type" formula="SWITCH(Place, 1, IF(opening|Option = 'M', 'ITBD', 'OPBD'), 2, IF(closing|Option = 'M', 'ITBD', 'CLBD'), 'CLAV')"/>
        <field code="Amount" formula="SWITCH(Place, 1, opening|Amount, 2, closing|Amount, available|Amount)"/>
        <field code="Currency" formula="SWITCH(Place, 1, opening|Currency, 2, closing|Currency, available|Currency)"/>
        <field code="Side" formula="IF(SWITCH(Place, 1, opening|Side, 2, closing|Side, available|Side) = 'D', 'DBIT', 'CRDT')"/>
        <field code="Date" formula="SWITCH(Place, 1, opening|Date, 2, closing|Date, available|Date)"/>
      </section>
      <group code="entry" each="entry">
        <section code="booking">
          <field code="Amount" source="transaction|Amount"/>
          <field code="Currency" source="opening|Currency"/>
          <field code="Side" formula="IF(transaction|Side IN ('D', 'RC'), 'DBIT', 'CRDT')"/>
          <field code="IsReversal" formula="IF(LEFT(transaction|Side) = 'R', TRUE)"/>
          <field code="Status02" value="BOOK"/>
          <field code="BookingDate" formula="COALESCE(transaction|EntryDate, transaction|ValueDate)"/>
          <field code="ValueDate" source="transaction|ValueDate"/>
          <field code="BankReference" source="transaction|BankReference"/>
          <field code="OwnCode" source="transaction|Type"/>
          <field code="OwnCodeIssuer" value="SWIFT"/>
        </section>
        <section code="detail" each="transaction" when="transaction|CustomerReference NOT IN ('', 'NONREF')">
          <field code="EndToEndId" source="transaction|CustomerReference"/>
          <field code="Remittance" repeat="1"/>
          <fields code="Structured" repeat="1"/>
        </section>
        <section code="note">
          <field code="Information" formula="TRIM(transaction|Supplement &amp; ' ' &amp; TRIM(JOIN(details|Text, ' ')))" overflow="truncate"/>
        </section>
      </group>
    </group>
  </output>
</setting>
