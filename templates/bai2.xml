<?xml version="1.0" encoding="UTF-8"?>
<!-- BAI2 cash management balance reports. See docs/layouts/bai2.md. -->
<layout ver="1.0" name="BAI2" format="delimited" delimiter="," qualifier="none" continuation="88" endmark="/" wrap="fileHeader|RecordLength"
        unverified="that type codes exist, and that balances and summaries agree with the transactions">
  <section code="fileHeader" name="File header" missing="blank">
    <field code="RecordCode" identifier="01"/>
    <field code="Sender" required="true"/>
    <field code="Receiver"/>
    <field code="CreationDate" type="Date" format="YYMMDD" required="true"/>
    <field code="CreationTime"/>
    <field code="FileId"/>
    <field code="RecordLength" type="Numeric"/>
    <field code="BlockSize" type="Numeric"/>
    <field code="Version" default="2"/>
  </section>
  <group code="report" isdetail="true">
    <section code="groupHeader" name="Group header" missing="blank">
      <field code="RecordCode" identifier="02"/>
      <field code="Receiver"/>
      <field code="Originator"/>
      <field code="Status">
        <rule code="test" severity="warning" assert="TEXT(groupHeader|Status) &lt;> '4'"
              message="the group is marked as a test, so its amounts are not real money"
              hint="do not book it"/>
        <rule code="deletion" severity="warning" assert="TEXT(groupHeader|Status) NOT IN ('2', '3')"
              message="the group deletes or corrects one that was reported before"
              hint="do not book it on top of that one"/>
      </field>
      <field code="AsOfDate" type="Date" format="YYMMDD" required="true"/>
      <field code="AsOfTime"/>
      <field code="Currency"/>
      <field code="AsOfModifier"/>
    </section>
    <group code="account" isdetail="true">
      <section code="accountHeader" name="Account, with its balances and summaries" missing="blank">
        <field code="RecordCode" identifier="03"/>
        <field code="AccountNumber" required="true"/>
        <field code="Currency"/>
        <fields code="Summary" repeat="*">
          <field code="TypeCode"/>
          <field code="Amount" type="Numeric"/>
          <field code="ItemCount" type="Numeric"/>
          <fields use="funds"/>
        </fields>
      </section>
      <section code="transaction" name="Transaction" isdetail="true" missing="blank">
        <field code="RecordCode" identifier="16"/>
        <field code="TypeCode" required="true"/>
        <field code="Amount" type="Numeric"/>
        <fields use="funds"/>
        <field code="BankReference"/>
        <field code="CustomerReference"/>
        <field code="Text" greedy="true"/>
      </section>
      <section code="accountTrailer" name="Account trailer">
        <field code="RecordCode" identifier="49"/>
        <field code="ControlTotal" type="Numeric" control="SUM(accountHeader|Amount) + SUM(transaction|Amount)"/>
        <field code="RecordCount" type="Numeric" control="RECORDS()"/>
      </section>
    </group>
    <section code="groupTrailer" name="Group trailer">
      <field code="RecordCode" identifier="98"/>
      <field code="ControlTotal" type="Numeric" control="SUM(accountTrailer|ControlTotal)"/>
      <field code="AccountCount" type="Numeric" control="COUNT(account)"/>
      <field code="RecordCount" type="Numeric" control="RECORDS()"/>
    </section>
  </group>
  <section code="fileTrailer" name="File trailer">
    <field code="RecordCode" identifier="99"/>
    <field code="ControlTotal" type="Numeric" control="SUM(groupTrailer|ControlTotal)"/>
    <field code="GroupCount" type="Numeric" control="COUNT(report)"/>
    <field code="RecordCount" type="Numeric" control="RECORDS()"/>
  </section>

  <!-- The funds type decides which values follow it. -->
  <fields code="funds">
    <field code="FundsType" values="0,1,2,S,V,D,Z"/>
    <fields when="FundsType = 'V'">
      <field code="ValueDate" type="Date" format="YYMMDD"/>
      <field code="ValueTime"/>
    </fields>
    <fields when="FundsType = 'S'">
      <field code="AvailableNow" type="Numeric"/>
      <field code="AvailableInOneDay" type="Numeric"/>
      <field code="AvailableLater" type="Numeric"/>
    </fields>
    <fields when="FundsType = 'D'">
      <field code="DistributionCount" type="Numeric"/>
      <fields code="Distribution" repeat="DistributionCount">
        <field code="Days" type="Numeric"/>
        <field code="Available" type="Numeric"/>
      </fields>
    </fields>
  </fields>
</layout>
