<?xml version="1.0" encoding="UTF-8"?>
<!-- A NACHA file to one CSV row for each entry. See docs/layouts/nacha.md. -->
<setting ver="1.0">
  <input layout="nacha"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <group code="rows" each="payment">
      <section code="row">
        <field code="IdNumber" formula="IF(batchHeader|EntryClass = 'IAT', iatReceiver|IdNumber, entry|IdNumber)"/>
        <field code="Name" formula="COALESCE(entry|ReceiverName, iatPayment|ReceiverName)"/>
        <field code="Routing" formula="entry|ReceivingBank &amp; entry|CheckDigit"/>
        <field code="Account" source="entry|ReceiverAccount"/>
        <field code="AccountType" formula="IF(entry|TransactionCode &lt; 30, 'checking', IF(entry|TransactionCode &lt; 40, 'savings', IF(entry|TransactionCode &lt; 50, 'ledger', 'loan')))"/>
        <field code="Amount" source="entry|Amount"/>
        <field code="EffectiveDate" source="batchHeader|EffectiveDate"/>
        <!-- A record that is full goes on in the next; after any other there is a space. -->
        <field code="Memo" formula="TRIM(JOIN(IF(LEN(addenda|Text) = 80, addenda|Text, addenda|Text &amp; ' '), '') &amp; JOIN(iatRemittance|Text, ' '))"/>
        <field code="Side" formula="IF(entry|IsDebit, 'debit', 'credit')"/>
        <field code="TransactionCode" source="entry|TransactionCode"/>
        <field code="EntryClass" source="batchHeader|EntryClass"/>
        <field code="CompanyId" source="batchHeader|CompanyId"/>
        <field code="BatchNumber" source="batchHeader|BatchNumber"/>
        <field code="Trace" source="entry|Trace"/>
        <field code="ReturnReason" formula="JOIN(returnAddenda|ReturnReason, ' ')"/>
        <field code="ChangeCode" formula="JOIN(changeAddenda|ChangeCode, ' ')"/>
      </section>
    </group>
  </output>
</setting>
