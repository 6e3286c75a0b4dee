<?xml version="1.0" encoding="UTF-8"?>
<!-- A payroll CSV to a NACHA file of PPD entries, one batch for each effective date. See docs/layouts/nacha.md. -->
<setting ver="1.0">
  <param code="CompanyName" remarks="The name that employees see on their statements"/>
  <param code="CompanyId" remarks="The ten characters by which the bank knows the company"/>
  <param code="BankRouting" remarks="The routing number of the bank that takes the file"/>
  <param code="BankName" default="BANK"/>
  <param code="Description" default="PAYROLL"/>
  <param code="FileNumber" counter="daily" remarks="Which of the day's files this is"/>
  <param code="FileIdModifier" default="" remarks="In place of the letter or digit that FileNumber gives"/>
  <param code="Capitals" type="Boolean" default="false" remarks="Write all text in capitals"/>
  <param code="Crlf" type="Boolean" default="false" remarks="End the records with CRLF"/>
  <param code="Debits" type="Boolean" default="false" remarks="Draw the amounts from the accounts"/>
  <param code="Prenotes" type="Boolean" default="false" remarks="Only test the accounts, with entries of no amount"/>
  <param code="OffsetAccount" default="" remarks="The company's own account, for an entry that balances each batch"/>
  <param code="OffsetRouting" default="" remarks="The routing number of that account, if it is not BankRouting"/>
  <param code="OffsetSavings" type="Boolean" default="false" remarks="That account is a savings account"/>

  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true" min="1">
      <field code="IdNumber"/>
      <field code="Name" required="true"/>
      <!-- The output computes the check digit, so a mistyped routing number has to be caught here. -->
      <field code="Routing" required="true">
        <rule code="lost-zero" assert="LEN(Routing) NOT IN (7, 8)"
              message="a routing number has nine digits, and a spreadsheet drops a zero at its start"
              hint="format the column as text, and enter the number again from its source"/>
        <rule code="check-digit" assert="LEN(Routing) IN (7, 8) OR LEN(Routing) = 9 AND TRY(ABACHECK(LEFT(Routing, 8)) = RIGHT(Routing, 1), FALSE)"
              message="this is no routing number of nine digits with a right check digit"
              hint="look for a mistyped digit"/>
        <rule code="zeros" assert="Routing &lt;> '000000000'"
              message="no bank has this routing number"
              hint="enter the real one, or take the row out"/>
      </field>
      <!-- LUHN takes only digits, and settles the common case more quickly than MATCHES. -->
      <field code="IsPlainAccount" formula="TRY(NOT ISEMPTY(LUHN(Account)), FALSE) AND REPLACE(Account, '0', '') &lt;> ''"/>
      <field code="Account" required="true">
        <rule code="exponent" assert="IsPlainAccount OR NOT MATCHES(UPPER(Account), 'E[+]|[.,][0-9]+E-?[0-9]+$')"
              message="a spreadsheet has cut this account number to an exponent, and its last digits are lost"
              hint="format the column as text, and enter the number again from its source"/>
        <rule code="masked" assert="IsPlainAccount OR NOT MATCHES(UPPER(Account), '[*•]|XXX|##|[.][.][.]|…')"
              message="a part of this account number is hidden"
              hint="export the payments again with whole account numbers"/>
        <rule code="number" assert="IsPlainAccount OR MATCHES(Account, '[1-9]') AND NOT MATCHES(Account, '[,$!?]|^[-+=(]|[.]0+$|^[0-9]+/[0-9]+/[0-9]+$')"
              message="this is no account number: it has no digit but 0, or is written as an amount, a date or a formula"
              hint="enter the account number, or take the row out"/>
        <rule code="quoted" assert="IsPlainAccount OR NOT MATCHES(Account, '[''&quot;]')"
              message="a quotation mark is no part of an account number"
              hint="take it out"/>
        <rule code="characters" severity="warning" assert="IsPlainAccount OR MATCHES(Account, '^[-0-9A-Za-z ]+$')"
              message="this account number has more than digits, letters, hyphens and spaces, so its bank may not find it"
              hint="compare it with its source"/>
      </field>
      <field code="AccountType" required="true">
        <rule code="known" assert="LOWER(AccountType) IN ('checking', 'savings')"
              message="an account is either checking or savings"
              hint="enter one of these words"/>
      </field>
      <field code="Amount" type="Numeric" currency="$" required="true">
        <rule code="positive" assert="Amount >= 0 AND (Amount > 0 OR param|Prenotes)"
              message="a payment must be more than zero"
              hint="correct the amount, or take the row out"/>
        <rule code="cents" assert="Amount = ROUND(Amount, 2)"
              message="the amount has a fraction of a cent"
              hint="round it in its source"/>
      </field>
      <!-- The file has two digits for the year. -->
      <field code="EffectiveDate" type="Date" accept="M/D/YYYY|M/D/YY|M/D/YYYY H:mm|D-MMM-YY" required="true" assert="EffectiveDate >= '1970-01-01' AND EffectiveDate &lt; '2070-01-01'"/>
      <field code="Memo" default=" "/>
      <!-- Rows that nacha-to-csv made of the other side, returns or other classes must not turn into payments. -->
      <field code="Side" default=" " allow="unused-field">
        <rule code="as-file" assert="ISEMPTY(Side) OR LOWER(Side) = IF(param|Debits, 'debit', 'credit')"
              message="the row is not on the side of the file"
              hint="give credits and debits a file each, and set the parameter Debits for the latter"/>
      </field>
      <field code="TransactionCode" default=" " allow="unused-field">
        <rule code="payment" assert="ISEMPTY(TransactionCode) OR IF(param|Debits, TransactionCode IN ('27', '37'), TransactionCode IN ('22', '32'))"
              message="the row is no payment on the side of the file"
              hint="take it out"/>
      </field>
      <field code="EntryClass" default="PPD" allow="unused-field">
        <rule code="ppd" assert="EntryClass = 'PPD'"
              message="the row is of another entry class than PPD"
              hint="take it out"/>
      </field>
    </section>
  </input>

  <output layout="nacha-balanced" crlf="Crlf" sort="TEXT(row|EffectiveDate, 'YYYYMMDD')">
    <section code="fileHeader">
      <field code="Destination" formula="param|BankRouting" pattern="[0-9]{9}"/>
      <field code="Origin" formula="param|CompanyId"/>
      <field code="CreationDate" formula="TODAY()"/>
      <field code="CreationTime" formula="TEXT(NOW(), 'HHmm')"/>
      <field code="FileIdModifier" formula="COALESCE(param|FileIdModifier, MID('ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789', param|FileNumber, 1))">
        <rule code="character" hint="a day has room for 36 files: give FileNumber from 1 to 36, or FileIdModifier from A to Z or 0 to 9"/>
      </field>
      <field code="DestinationName" formula="IF(param|Capitals, UPPER(param|BankName), param|BankName)" overflow="truncate"/>
      <field code="OriginName" formula="IF(param|Capitals, UPPER(param|CompanyName), param|CompanyName)" overflow="truncate"/>
      <field code="Reference" value=""/>
    </section>
    <!-- A time of day starts no new batch. With min, no file is written when every row is rejected. -->
    <group code="batch" by="TEXT(row|EffectiveDate, 'YYYYMMDD')" min="1">
      <section code="batchHeader">
        <field code="ServiceClass" formula="IF(ISEMPTY(param|OffsetAccount) OR param|Prenotes, IF(param|Debits, 225, 220), 200)">
          <rule code="offset" assert="NOT ISEMPTY(param|OffsetAccount) OR ISEMPTY(param|OffsetRouting) AND NOT param|OffsetSavings"
                message="OffsetRouting or OffsetSavings is given without OffsetAccount, so the batch would not be balanced"
                hint="give OffsetAccount too, or none of them"/>
        </field>
        <field code="CompanyName" formula="IF(param|Capitals, UPPER(param|CompanyName), param|CompanyName)" overflow="truncate"/>
        <field code="CompanyId" formula="param|CompanyId"/>
        <field code="EntryClass" value="PPD"/>
        <field code="Description" formula="IF(param|Capitals, UPPER(param|Description), param|Description)"/>
        <field code="EffectiveDate" source="row|EffectiveDate" allow="may-lose-century">
          <rule code="past" severity="warning" assert="batchHeader|EffectiveDate >= TODAY()"
                message="the pay date is past, so the bank will pay at its next opportunity or refuse the file"
                hint="see that day and month are not swapped, and that this is not an old file"/>
          <rule code="far" severity="warning" assert="batchHeader|EffectiveDate &lt;= ADDDAYS(TODAY(), 30)"
                message="the pay date is more than 30 days ahead"
                hint="see that day and month are not swapped, and that the year is right"/>
          <rule code="banking-day" severity="warning" assert="ISWORKDAY(batchHeader|EffectiveDate, 'us-federal-reserve')"
                message="the pay date is no banking day, so the money will arrive later"
                hint="choose the banking day before it"/>
        </field>
        <field code="OriginatingBank" formula="LEFT(param|BankRouting, 8)"/>
        <field code="BatchNumber" formula="SEQ(batch)"/>
        <field code="CompanyData" value=""/>
        <field code="DescriptiveDate" value=""/>
        <field code="SettlementDay" value=""/>
      </section>
      <group code="payment" each="row">
        <section code="entry">
          <field code="TransactionCode" formula="IF(LOWER(row|AccountType) = 'savings', 32, 22) + IF(param|Debits, 5, 0) + IF(param|Prenotes, 1, 0)"/>
          <field code="ReceivingBank" formula="LEFT(row|Routing, 8)"/>
          <field code="Account" source="row|Account"/>
          <field code="Amount" formula="IF(param|Prenotes, 0, row|Amount)"/>
          <field code="IdNumber" formula="IF(param|Capitals, UPPER(row|IdNumber), row|IdNumber)"/>
          <field code="Name" formula="IF(param|Capitals, UPPER(row|Name), row|Name)" overflow="truncate"/>
          <field code="AddendaIndicator" formula="IF(ISEMPTY(TRIM(row|Memo)), '0', '1')"/>
          <field code="Trace" formula="LEFT(param|BankRouting, 8) &amp; TEXT(FILE(SEQ(payment)) + IF(ISEMPTY(param|OffsetAccount) OR param|Prenotes, 0, SEQ(batch) - 1), '0000000')"/>
          <field code="Discretionary" value=""/>
        </section>
        <section code="addenda" each="row" when="NOT ISEMPTY(TRIM(row|Memo))">
          <field code="Text" formula="IF(param|Capitals, UPPER(row|Memo), row|Memo)"/>
          <field code="Sequence" value="1"/>
          <field code="EntrySequence" formula="TEXT(FILE(SEQ(payment)) + IF(ISEMPTY(param|OffsetAccount) OR param|Prenotes, 0, SEQ(batch) - 1), '0000000')"/>
        </section>
      </group>
      <section code="offset" when="NOT (ISEMPTY(param|OffsetAccount) OR param|Prenotes)">
        <field code="TransactionCode" formula="IF(param|OffsetSavings, 32, 22) + IF(param|Debits, 0, 5)"/>
        <field code="Routing" formula="COALESCE(param|OffsetRouting, param|BankRouting)"/>
        <field code="Account" formula="param|OffsetAccount"/>
        <field code="Name" formula="IF(param|Capitals, UPPER(param|CompanyName), param|CompanyName)" overflow="truncate"/>
      </section>
      <section code="batchControl">
        <field code="CompanyId" formula="param|CompanyId"/>
        <field code="AuthenticationCode" value=""/>
      </section>
    </group>
  </output>
</setting>
