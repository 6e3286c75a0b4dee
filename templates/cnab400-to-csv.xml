<?xml version="1.0" encoding="UTF-8"?>
<!-- A CNAB 400 remessa or retorno to one CSV row for each title. See docs/layouts/cnab400.md. -->
<setting ver="1.0">
  <input layout="cnab400"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <section code="row" each="title">
      <field code="Bank" source="header|Bank"/>
      <field code="MovementCode" formula="COALESCE(returned|EventCode, remitted|Instruction)"/>
      <field code="TitleNumber" formula="TRIM(COALESCE(returned|TitleNumber, remitted|TitleNumber))"/>
      <field code="DocumentNumber" formula="TRIM(COALESCE(returned|DocumentNumber, remitted|DocumentNumber))"/>
      <field code="DueDate" formula="COALESCE(returned|DueDate, remitted|DueDate)"/>
      <field code="FaceAmount" formula="COALESCE(returned|FaceAmount, remitted|FaceAmount)"/>
      <field code="PayerTaxId" source="remitted|PayerTaxId"/>
      <field code="PayerName" source="remitted|PayerName"/>
      <field code="PaidAmount" source="returned|PaidAmount"/>
      <field code="Fee" source="returned|Fee"/>
      <field code="EventDate" source="returned|EventDate"/>
      <field code="CreditDate" source="returned|CreditDate"/>
    </section>
  </output>
</setting>
