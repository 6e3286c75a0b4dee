<?xml version="1.0" encoding="UTF-8"?>
<!-- MT940 statements to CSV, a row for each transaction. See docs/layouts/mt940.md. -->
<setting ver="1.0">
  <input layout="mt940"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <group code="perEntry" each="entry">
      <section code="row">
        <field code="Account" source="account|Account"/>
        <field code="Statement" source="number|Number"/>
        <field code="ValueDate" source="transaction|ValueDate"/>
        <field code="EntryDate" source="transaction|EntryDate"/>
        <field code="Amount" source="transaction|Signed" format="0.00###"/>
        <field code="Currency" source="opening|Currency"/>
        <field code="IsReversal" formula="LEFT(transaction|Side) = 'R'"/>
        <field code="Type" source="transaction|Type"/>
        <field code="CustomerReference" source="transaction|CustomerReference"/>
        <field code="BankReference" source="transaction|BankReference"/>
        <field code="Supplement" source="transaction|Supplement"/>
        <field code="Details" formula="TRIM(JOIN(details|Text, ' '))"/>
      </section>
    </group>
  </output>
</setting>
