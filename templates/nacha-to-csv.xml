<?xml version="1.0" encoding="UTF-8"?>
<!-- A NACHA file to one CSV row for each entry. See docs/layouts/nacha.md. -->
<setting ver="1.0">
  <input layout="nacha"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <section code="row" each="entry">
      <field code="IdNumber" formula="IF(batchHeader|EntryClass = 'IAT', iatReceiver|IdNumber, entry|IdNumber)"/>
      <field code="Name" formula="COALESCE(entry|ReceiverName, iatPayment|ReceiverName)"/>
      <field code="Routing" formula="entry|ReceivingBank &amp; entry|CheckDigit"/>
      <field code="Account" source="entry|ReceiverAccount"/>
      <field code="AccountType" formula="IF(entry|TransactionCode &lt; 30, 'checking', IF(entry|TransactionCode &lt; 40, 'savings', IF(entry|TransactionCode &lt; 50, 'ledger', 'loan')))"/>
      <field code="Amount" source="entry|Amount"/>
      <field code="EffectiveDate" source="batchHeader|EffectiveDate"/>
      <!-- A row has room for the first addenda of each kind. -->
      <field code="Memo" source="addenda|Text" allow="first-record-only"/>
      <field code="Side" formula="IF(entry|IsDebit, 'debit', 'credit')"/>
      <field code="TransactionCode" source="entry|TransactionCode"/>
      <field code="EntryClass" source="batchHeader|EntryClass"/>
      <field code="CompanyId" source="batchHeader|CompanyId"/>
      <field code="BatchNumber" source="batchHeader|BatchNumber"/>
      <field code="Trace" source="entry|Trace"/>
      <field code="ReturnReason" source="returnAddenda|ReturnReason" allow="first-record-only"/>
      <field code="ChangeCode" source="changeAddenda|ChangeCode" allow="first-record-only"/>
    </section>
  </output>
</setting>
