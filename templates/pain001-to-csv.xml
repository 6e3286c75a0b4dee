<?xml version="1.0" encoding="UTF-8"?>
<!-- A pain.001 message to one CSV row for each payment. See docs/layouts/pain001.md. -->
<setting ver="1.0">
  <input layout="pain001"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <section code="row" each="transfer">
      <field code="Name" source="transfer|CreditorName"/>
      <field code="Iban" source="transfer|CreditorIban"/>
      <field code="Amount" source="transfer|Amount"/>
      <field code="Reference" source="transfer|EndToEndId"/>
      <field code="Text" formula="RECORD(JOIN(transfer|Remittance, ' '))"/>
      <field code="Bic" formula="COALESCE(transfer|CreditorBic09, transfer|CreditorBic03)"/>
      <field code="Currency" formula="COALESCE(transfer|InstructedCurrency, transfer|EquivalentCurrency)"/>
      <field code="OtherAccount" source="transfer|CreditorOtherAccount"/>
      <field code="BankCode" source="transfer|CreditorBankCode"/>
      <field code="CreditorReference" formula="RECORD(JOIN(transfer|CreditorReference, ' '))"/>
      <field code="ExecutionDate" source="batchHeader|ExecutionDate"/>
      <field code="DebtorName" source="batchHeader|DebtorName"/>
      <field code="DebtorAccount" formula="COALESCE(batchHeader|DebtorIban, batchHeader|DebtorOtherAccount)"/>
      <field code="BatchId" source="batchHeader|BatchId"/>
      <field code="MessageId" source="groupHeader|MessageId"/>
    </section>
  </output>
</setting>
