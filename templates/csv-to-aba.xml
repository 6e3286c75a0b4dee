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
        <rule code="zeros" assert="Bsb NOT IN ('000000', '000-000')"
              message="no branch has this BSB"
              hint="enter the real one, or take the row out"/>
      </field>
      <!-- LUHN takes only digits, and settles the common case more quickly than MATCHES. -->
      <field code="Account" required="true">
        <rule code="exponent" assert="REPLACE(UPPER(Account), 'E+', '') = UPPER(Account)"
              message="a spreadsheet has cut this account number to an exponent, and its last digits are lost"
              hint="format the column as text, and enter the number again from its source"/>
        <rule code="number" assert="TRY(NOT ISEMPTY(LUHN(Account)), FALSE) AND REPLACE(Account, '0', '') &lt;> '' OR MATCHES(Account, '[1-9]') AND NOT MATCHES(Account, ',|[.]0+$')"
              message="this is no account number: it has no digit but 0, or is written as an amount"
              hint="enter the account number, or take the row out"/>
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
        <field code="Bank" formula="param|Bank"/>
        <field code="UserName" formula="IF(param|Capitals, UPPER(param|UserName), param|UserName)" overflow="truncate"/>
        <field code="UserId" formula="PADLEFT(param|UserId, 6, '0')" pattern="[0-9]{6}"/>
        <field code="Description" formula="IF(param|Capitals, UPPER(param|Description), param|Description)"/>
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
        <field code="Account" source="row|Account"/>
        <field code="Indicator" source="row|Indicator"/>
        <field code="TransactionCode" source="row|Code" allow="may-lose-sign"/>
        <field code="Amount" source="row|Amount"/>
        <field code="AccountName" formula="IF(param|Capitals, UPPER(row|Name), row|Name)" overflow="truncate"/>
        <field code="Reference" formula="IF(param|Capitals, UPPER(row|Reference), row|Reference)"/>
        <field code="TraceBsb" formula="param|TraceBsb"/>
        <field code="TraceAccount" formula="param|TraceAccount"/>
        <field code="Remitter" formula="IF(param|Capitals, UPPER(param|UserName), param|UserName)" overflow="truncate"/>
        <field code="WithholdingTax" source="row|WithholdingTax" allow="may-lose-sign"/>
      </section>
      <section code="offset" when="param|Balanced AND SUM(row|Amount, row|Code = 13) * 2 &lt;> SUM(row|Amount)"/>
    </group>
  </output>
</setting>
