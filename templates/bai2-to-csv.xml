<?xml version="1.0" encoding="UTF-8"?>
<!-- A BAI2 report to one CSV row for each transaction. See docs/layouts/bai2.md. -->
<setting ver="1.0">
  <input layout="bai2"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <section code="row" each="transaction">
      <field code="AsOfDate" source="groupHeader|AsOfDate"/>
      <field code="Account" source="accountHeader|AccountNumber"/>
      <field code="Currency" formula="COALESCE(accountHeader|Currency, groupHeader|Currency, 'USD')"/>
      <field code="TypeCode" source="transaction|TypeCode"/>
      <field code="Side" formula="IF(LEFT(transaction|TypeCode, 1) IN ('1', '2', '3') OR LEFT(transaction|TypeCode, 2) IN ('92', '93', '94', '95'), 'credit', IF(LEFT(transaction|TypeCode, 1) IN ('4', '5', '6') OR LEFT(transaction|TypeCode, 2) IN ('96', '97', '98', '99'), 'debit'))"/>
      <field code="MinorUnits" source="transaction|Amount"/>
      <field code="ValueDate" source="transaction|ValueDate"/>
      <field code="BankReference" source="transaction|BankReference"/>
      <field code="CustomerReference" source="transaction|CustomerReference"/>
      <field code="Text" formula="TRIM(transaction|Text)"/>
    </section>
  </output>
</setting>
