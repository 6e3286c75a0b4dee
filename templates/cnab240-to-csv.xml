<?xml version="1.0" encoding="UTF-8"?>
<!-- A CNAB 240 remessa or retorno to one CSV row for each title. See docs/layouts/cnab240.md. -->
<setting ver="1.0">
  <input layout="cnab240"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <section code="row" each="title">
      <field code="Bank" source="fileHeader|Bank"/>
      <field code="MovementCode" formula="COALESCE(segmentT|MovementCode, santanderT|MovementCode, segmentP|MovementCode)"/>
      <field code="TitleNumber" formula="COALESCE(segmentT|TitleNumber, santanderT|TitleNumber, segmentP|TitleNumber)"/>
      <field code="DocumentNumber" formula="COALESCE(segmentT|DocumentNumber, santanderT|DocumentNumber, segmentP|DocumentNumber)"/>
      <field code="DueDate" formula="COALESCE(segmentT|DueDate, santanderT|DueDate, segmentP|DueDate)"/>
      <field code="FaceAmount" formula="COALESCE(segmentT|FaceAmount, santanderT|FaceAmount, segmentP|FaceAmount)"/>
      <field code="PayerTaxId" formula="COALESCE(segmentT|PayerTaxId, santanderT|PayerTaxId, segmentQ|PayerTaxId)"/>
      <field code="PayerName" formula="COALESCE(segmentT|PayerName, santanderT|PayerName, segmentQ|PayerName)"/>
      <field code="PaidAmount" source="segmentU|PaidAmount"/>
      <field code="NetAmount" source="segmentU|NetAmount"/>
      <field code="Fee" formula="COALESCE(segmentT|Fee, santanderT|Fee)"/>
      <field code="EventDate" source="segmentU|EventDate"/>
      <field code="CreditDate" source="segmentU|CreditDate"/>
    </section>
  </output>
</setting>
