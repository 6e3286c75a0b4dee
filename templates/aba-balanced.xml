<?xml version="1.0" encoding="UTF-8"?>
<!-- For writing ABA batches that end with a record on the sender's own account. See docs/layouts/aba.md. -->
<layout ver="1.0" name="ABA direct entry, balanced" layout="aba">
  <group code="batch">
    <section code="returned"/>
    <section code="offset" name="Record that balances the batch" size="120" min="0">
      <field code="RecordType" start="1" size="1" identifier="1"/>
      <field code="Bsb" start="2" size="7" control="LAST(detail|TraceBsb)"/>
      <field code="Account" start="9" size="9" align="right" control="LAST(detail|TraceAccount)"/>
      <field code="TransactionCode" start="19" size="2" type="Numeric" pad="0" sign="none" control="IF(SUM(detail|Amount, detail|TransactionCode = 13) * 2 > SUM(detail|Amount), 50, 13)"/>
      <field code="Amount" start="21" size="10" type="Numeric" scale="2" pad="0" sign="none" allow="may-overflow" control="ABS(SUM(detail|Amount, detail|TransactionCode = 13) * 2 - SUM(detail|Amount))"/>
      <field code="AccountName" start="31" size="32" control="header|UserName"/>
      <field code="Reference" start="63" size="18" control="header|Description"/>
      <field code="TraceBsb" start="81" size="7" control="LAST(detail|TraceBsb)"/>
      <field code="TraceAccount" start="88" size="9" align="right" control="LAST(detail|TraceAccount)"/>
      <field code="Remitter" start="97" size="16" control="LAST(detail|Remitter)"/>
      <field code="WithholdingTax" start="113" size="8" value="00000000"/>
    </section>
    <section code="total" allow="may-overflow">
      <field code="NetTotal" control="ABS(total|CreditTotal - total|DebitTotal)"/>
      <field code="CreditTotal" control="SUM(detail|Amount, detail|TransactionCode &lt;> 13) + SUM(offset|Amount, offset|TransactionCode &lt;> 13)"/>
      <field code="DebitTotal" control="SUM(detail|Amount, detail|TransactionCode = 13) + SUM(offset|Amount, offset|TransactionCode = 13)"/>
      <field code="DetailCount" control="COUNT(detail) + COUNT(offset)"/>
    </section>
  </group>
</layout>
