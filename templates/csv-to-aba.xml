<?xml version="1.0" encoding="UTF-8"?>
<!-- A CSV of payments to an ABA file of one batch. See docs/layouts/aba.md. -->
<setting ver="1.0">
  <param code="Bank" remarks="The three letters of the bank that takes the file, such as NAB"/>
  <param code="UserName" remarks="The name under which the bank knows the sender"/>
  <param code="UserId" remarks="The sender's direct entry user number"/>
  <param code="TraceBsb" remarks="The branch of the account that returned payments go to, as 000-000"/>
  <param code="TraceAccount" remarks="The number of that account"/>
  <param code="ProcessingDate" type="Date" accept="D/M/YYYY|D/M/YY|D-MMM-YY"/>
  <param code="Description" default="PAYROLL"/>
  <param code="Capitals" type="Boolean" default="false" remarks="Write all text in capitals"/>
  <param code="Debits" type="Boolean" default="false" remarks="Rows with no TransactionCode draw their amounts from the accounts"/>
  <param code="Balanced" type="Boolean" default="false" remarks="End with a record on the trace account that brings the net total to zero"/>

  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true" min="1">
      <field code="Name" required="true"/>
      <field code="Bsb" required="true" pattern="[0-9]{3}-?[0-9]{3}|[0-9]{5}">
        <rule code="lost-zero" assert="LEN(Bsb) &lt;> 5"
              message="a BSB has six digits, and a spreadsheet drops a zero at its start"
              hint="format the column as text, and enter the number again from its source"/>
        <rule code="zeros" assert="Bsb NOT IN ('000000', '000-000', '999999', '999-999')"
              message="no branch has this BSB"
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
      <field code="Amount" type="Numeric" currency="$" required="true" assert="Amount > 0 AND Amount = ROUND(Amount, 2)"/>
      <field code="Reference"/>
      <field code="TransactionCode" type="Numeric" default=""/>
      <field code="Code" formula="COALESCE(TransactionCode, IF(param|Debits, 13, 53))"/>
      <field code="Indicator" default=" "/>
      <field code="WithholdingTax" type="Numeric" currency="$" default="0" assert="WithholdingTax = ROUND(WithholdingTax, 2)"/>
    </section>
  </input>

  <output layout="aba-balanced">
    <group code="batch" by="param|ProcessingDate">
      <section code="header">
        <field code="Bank" formula="IF(param|Capitals, UPPER(param|Bank), param|Bank)">
          <rule code="letters" severity="warning" assert="MATCHES(header|Bank, '^[A-Z]{3}$')"
                message="a bank is named by three capital letters"
                hint="give those of the bank that takes the file, such as NAB"/>
        </field>
        <field code="UserName" formula="IF(param|Capitals, UPPER(param|UserName), param|UserName)" overflow="truncate"/>
        <field code="UserId" formula="PADLEFT(param|UserId, 6, '0')" pattern="[0-9]{6}">
          <rule code="given" severity="warning" assert="NOT ISEMPTY(param|UserId)"
                message="the parameter UserId is empty, and is written as zeros"
                hint="give the user number, or 0 if the bank asks for zeros"/>
        </field>
        <field code="Description" formula="IF(param|Capitals, UPPER(param|Description), param|Description)">
          <rule code="filled" severity="warning" assert="NOT ISEMPTY(header|Description)"
                message="the description is blank, which a bank may refuse"
                hint="say what the file is for, such as PAYROLL"/>
        </field>
        <field code="ProcessingDate" formula="param|ProcessingDate">
          <rule code="past" severity="warning" assert="header|ProcessingDate >= TODAY()"
                message="the pay date is past, so the bank will pay at its next opportunity or refuse the file"
                hint="see that day and month are not swapped, and that this is not an old file"/>
          <rule code="far" severity="warning" assert="header|ProcessingDate &lt;= ADDDAYS(TODAY(), 30)"
                message="the pay date is more than 30 days ahead"
                hint="see that day and month are not swapped, and that the year is right"/>
          <rule code="banking-day" severity="warning" assert="WEEKDAY(header|ProcessingDate) &lt; 6 AND (ISWORKDAY(header|ProcessingDate, 'target2') OR TEXT(header|ProcessingDate, 'MMDD') = '0501') AND TEXT(header|ProcessingDate, 'MMDD') NOT IN ('0126', '0425') AND NOT (WEEKDAY(header|ProcessingDate) = 1 AND TEXT(header|ProcessingDate, 'MMDD') IN ('0102', '0103', '0127', '0128')) AND NOT (WEEKDAY(header|ProcessingDate) &lt; 3 AND TEXT(header|ProcessingDate, 'MMDD') IN ('1227', '1228'))"
                message="the pay date is no banking day, so the money will arrive later"
                hint="choose the banking day before it"/>
        </field>
        <field code="BankData1" value=""/>
        <field code="BankData2" value=""/>
        <field code="BankData3" value=""/>
      </section>
      <section code="detail" each="row">
        <field code="Bsb" formula="LEFT(row|Bsb, 3) &amp; '-' &amp; RIGHT(row|Bsb, 3)"/>
        <field code="Account" formula="IF(LEN(row|Account) > 9, REPLACE(REPLACE(row|Account, '-', ''), ' ', ''), row|Account)"/>
        <field code="Indicator" source="row|Indicator"/>
        <field code="TransactionCode" source="row|Code" allow="may-lose-sign"/>
        <field code="Amount" source="row|Amount"/>
        <field code="AccountName" formula="IF(param|Capitals, UPPER(row|Name), row|Name)" overflow="truncate"/>
        <field code="Reference" formula="IF(param|Capitals, UPPER(row|Reference), row|Reference)"/>
        <field code="TraceBsb" formula="IF(LEN(param|TraceBsb) = 6, LEFT(param|TraceBsb, 3) &amp; '-' &amp; RIGHT(param|TraceBsb, 3), param|TraceBsb)">
          <rule code="zeros" assert="detail|TraceBsb NOT IN ('000-000', '999-999')"
                message="no branch has this BSB"
                hint="give that of the account that returned payments go to"/>
        </field>
        <field code="TraceAccount" formula="param|TraceAccount">
          <rule code="number" assert="TRY(NOT ISEMPTY(LUHN(param|TraceAccount)), FALSE) AND REPLACE(param|TraceAccount, '0', '') &lt;> '' OR MATCHES(param|TraceAccount, '[1-9]') AND MATCHES(TRIM(param|TraceAccount), '^[0-9A-Za-z][-0-9A-Za-z ]*$')"
                message="this is no account number"
                hint="give that of the account that returned payments go to"/>
        </field>
        <field code="Remitter" formula="IF(param|Capitals, UPPER(param|UserName), param|UserName)" overflow="truncate"/>
        <field code="WithholdingTax" source="row|WithholdingTax" allow="may-lose-sign"/>
      </section>
      <section code="offset" when="param|Balanced AND SUM(row|Amount, row|Code = 13) * 2 &lt;> SUM(row|Amount)"/>
    </group>
  </output>
</setting>
