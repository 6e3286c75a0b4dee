<?xml version="1.0" encoding="UTF-8"?>
<!-- For writing NACHA batches that end with an entry on the sender's own account. See docs/layouts/nacha.md. -->
<layout ver="1.0" name="NACHA ACH, balanced" layout="nacha">
  <group code="batch">
    <group code="payment"/>
    <section code="offset" name="Entry that balances the batch" size="94" min="0">
      <field code="RecordType" start="1" size="1" identifier="6"/>
      <field code="TransactionCode" start="2" size="2" type="Numeric" pad="0" sign="none" required="true" values="22,27,32,37"/>
      <field code="Routing" start="4" size="9" required="true" pattern="[0-9]{9}">
        <rule code="check-digit" assert="ABACHECK(LEFT(offset|Routing, 8)) = RIGHT(offset|Routing, 1) AND NUMBER(offset|Routing) > 0"
              message="this is no routing number with a right check digit"/>
      </field>
      <field code="Account" start="13" size="17" required="true">
        <rule code="number" assert="MATCHES(offset|Account, '[1-9]') AND MATCHES(offset|Account, '^[0-9A-Za-z][-0-9A-Za-z ]*$')"
              message="this is no account number"
              hint="give that of the sender's own account, in digits, letters and hyphens"/>
      </field>
      <field code="Amount" start="30" size="10" type="Numeric" scale="2" pad="0" sign="none" control="ABS(SUM(entry|Amount, entry|IsDebit) - SUM(entry|Amount, NOT entry|IsDebit))"/>
      <field code="IdNumber" start="40" size="15" value="OFFSET"/>
      <field code="Name" start="55" size="22" required="true"/>
      <field code="AddendaIndicator" start="79" size="1" value="0"/>
      <field code="Trace" start="80" size="15" allow="may-overflow" control="batchHeader|OriginatingBank &amp; TEXT(NUMBER(RIGHT(LAST(entry|Trace), 7)) + 1, '0000000')"/>
    </section>
    <section code="batchControl">
      <field code="EntryHash" control="MOD(SUM(NUMBER(entry|ReceivingBank)) + SUM(NUMBER(LEFT(offset|Routing, 8))), 10000000000)"/>
      <field code="TotalDebit" control="SUM(entry|Amount, entry|IsDebit) + SUM(offset|Amount, offset|TransactionCode IN (27, 37))"/>
      <field code="TotalCredit" control="SUM(entry|Amount, NOT entry|IsDebit) + SUM(offset|Amount, offset|TransactionCode IN (22, 32))"/>
    </section>
  </group>
</layout>
