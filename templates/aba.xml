<?xml version="1.0" encoding="UTF-8"?>
<!-- Australian direct entry (ABA, Cemtex) files. See docs/layouts/aba.md. -->
<layout ver="1.0" name="ABA direct entry" format="fixed" charset="ascii" newline="crlf"
        unverified="that branches and accounts exist, that a batch balances, and the punctuation that your bank allows">
  <group code="batch" isdetail="true" min="1">
    <section code="header" name="Descriptive record" size="120">
      <field code="RecordType" start="1" size="1" identifier="0"/>
      <field code="BankData1" start="2" size="17"/>
      <field code="ReelSequence" start="19" size="2" type="Numeric" pad="0" sign="none" default="1"/>
      <field code="Bank" start="21" size="3" required="true"/>
      <field code="BankData2" start="24" size="7"/>
      <field code="UserName" start="31" size="26" required="true"/>
      <field code="UserId" start="57" size="6" required="true">
        <rule code="digits" severity="error-in-writing" assert="MATCHES(header|UserId, '^[0-9]+$')"
              message="the user number is not digits"
              hint="ask the bank for the six digits of its direct entry user number"/>
      </field>
      <field code="Description" start="63" size="12"/>
      <field code="ProcessingDate" start="75" size="6" type="Date" format="DDMMYY" pad="0" required="true"/>
      <field code="BankData3" start="81" size="40"/>
    </section>
    <section code="detail" name="Payment" size="120" isdetail="true" min="1">
      <field code="RecordType" start="1" size="1" identifier="1"/>
      <field code="Bsb" start="2" size="7" required="true" pattern="[0-9]{3}-[0-9]{3}"/>
      <field code="Account" start="9" size="9" align="right" required="true">
        <rule code="not-zeros" severity="error-in-writing" assert="NOT ISEMPTY(REPLACE(detail|Account, '0', ''))"
              message="the account number is all zeros"
              hint="enter the real one"/>
      </field>
      <field code="Indicator" start="18" size="1">
        <rule code="known" severity="error-in-writing" assert="ISEMPTY(Indicator) OR Indicator IN ('N', 'T', 'W', 'X', 'Y')"
              message="there is no such indicator"
              hint="leave it blank, or use N, T, W, X or Y"/>
      </field>
      <field code="TransactionCode" start="19" size="2" type="Numeric" pad="0" sign="none" required="true" values="13,50,51,52,53,54,55,56,57"/>
      <field code="Amount" start="21" size="10" type="Numeric" scale="2" pad="0" sign="none" required="true">
        <rule code="not-zero" severity="error-in-writing" assert="detail|Amount > 0.00"
              message="a payment has no amount"
              hint="leave it out"/>
      </field>
      <field code="AccountName" start="31" size="32" required="true"/>
      <field code="Reference" start="63" size="18"/>
      <field code="TraceBsb" start="81" size="7" required="true" pattern="[0-9]{3}-[0-9]{3}"/>
      <field code="TraceAccount" start="88" size="9" align="right" required="true"/>
      <field code="Remitter" start="97" size="16">
        <rule code="filled" severity="error-in-writing" assert="NOT ISEMPTY(Remitter)"
              message="the remitter's name is blank"
              hint="fill it in"/>
      </field>
      <field code="WithholdingTax" start="113" size="8" type="Numeric" scale="2" pad="0" sign="none" default="0"/>
    </section>
    <section code="returned" name="Returned payment, which is refused" size="120" isdetail="true">
      <field code="RecordType" start="1" size="1" identifier="2">
        <rule code="returns" assert="returned|RecordType &lt;> '2'"
              message="this is a bank's file of returned payments, which the layout aba does not read"
              hint="the file is not damaged: copy the layout, and describe its records of type 2"/>
      </field>
    </section>
    <section code="total" name="Total record" size="120">
      <field code="RecordType" start="1" size="1" identifier="7"/>
      <field code="Bsb" start="2" size="7" value="999-999"/>
      <field code="Reserved1" start="9" size="12" default=""/>
      <field code="NetTotal" start="21" size="10" type="Numeric" scale="2" pad="0" sign="none" control="ABS(SUM(detail|Amount, detail|TransactionCode &lt;> 13) - SUM(detail|Amount, detail|TransactionCode = 13))"/>
      <field code="CreditTotal" start="31" size="10" type="Numeric" scale="2" pad="0" sign="none" control="SUM(detail|Amount, detail|TransactionCode &lt;> 13)"/>
      <field code="DebitTotal" start="41" size="10" type="Numeric" scale="2" pad="0" sign="none" control="SUM(detail|Amount, detail|TransactionCode = 13)"/>
      <field code="Reserved2" start="51" size="24" default=""/>
      <field code="DetailCount" start="75" size="6" type="Numeric" pad="0" sign="none" control="COUNT(detail)"/>
      <field code="Reserved3" start="81" size="40" default=""/>
    </section>
  </group>
  <section code="endOfFile" name="Closing line that some banks add" size="120" min="0">
    <field code="Mark" start="1" size="11" identifier="End-Of-File"/>
    <field code="Reserved" start="12" size="109" default=""/>
  </section>
</layout>
