<?xml version="1.0" encoding="UTF-8"?>
<!-- An ABA file to one CSV row for each payment. See docs/layouts/aba.md. -->
<setting ver="1.0">
  <input layout="aba"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <section code="row" each="detail">
      <field code="Name" source="detail|AccountName"/>
      <field code="Bsb" source="detail|Bsb"/>
      <field code="Account" source="detail|Account"/>
      <field code="Amount" source="detail|Amount"/>
      <field code="Reference" source="detail|Reference"/>
      <field code="TransactionCode" source="detail|TransactionCode"/>
      <field code="Indicator" source="detail|Indicator"/>
      <field code="WithholdingTax" source="detail|WithholdingTax"/>
      <field code="Side" formula="IF(detail|TransactionCode = 13, 'debit', 'credit')"/>
      <field code="ProcessingDate" source="header|ProcessingDate"/>
      <field code="Remitter" source="detail|Remitter"/>
      <field code="TraceBsb" source="detail|TraceBsb"/>
      <field code="TraceAccount" source="detail|TraceAccount"/>
    </section>
  </output>
</setting>
