<?xml version="1.0" encoding="UTF-8"?>
<!-- CNAB 400 collection files, remessa and retorno. See docs/layouts/cnab400.md. -->
<layout ver="1.0" name="CNAB 400" format="fixed" charset="ascii" newline="crlf"
        unverified="check digits, codes, and amounts other than the face amounts of an Itau retorno">
  <section code="header" name="Header" size="400">
    <field code="RecordType" start="1" size="1" identifier="0"/>
    <field code="Direction" start="2" size="1" required="true" values="1,2"/>
    <field code="DirectionName" start="3" size="7"/>
    <field code="Service" start="10" size="2"/>
    <field code="ServiceName" start="12" size="15"/>
    <field code="CompanyAccount" start="27" size="20"/>
    <field code="CompanyName" start="47" size="30"/>
    <field code="Bank" start="77" size="3" required="true"/>
    <field code="BankName" start="80" size="15"/>
    <field code="CreationDate" start="95" size="6" type="Date" format="DDMMYY" pad="0"/>
    <field code="BankData" start="101" size="294"/>
    <field code="RecordNumber" start="395" size="6" type="Numeric" pad="0" sign="none" control="RECORDNO()"/>
  </section>
  <group code="title" isdetail="true">
    <group code="detail" choice="true">
      <section code="remitted" name="Title in a remessa" size="400" when="header|Direction = '1'">
        <field code="RecordType" start="1" size="1" identifier="1"/>
        <field code="CompanyAccount" start="2" size="36"/>
        <field code="CompanyReference" start="38" size="25"/>
        <field code="TitleNumber" start="63" size="20"/>
        <field code="BankData1" start="83" size="26"/>
        <field code="Instruction" start="109" size="2"/>
        <field code="DocumentNumber" start="111" size="10"/>
        <field code="Due" start="121" size="6"/>
        <field code="FaceAmount" start="127" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="CollectingBank" start="140" size="3"/>
        <field code="CollectingBranch" start="143" size="5"/>
        <field code="TitleKind" start="148" size="2"/>
        <field code="Accepted" start="150" size="1"/>
        <field code="Issue" start="151" size="6"/>
        <field code="Instruction1" start="157" size="2"/>
        <field code="Instruction2" start="159" size="2"/>
        <field code="DailyInterest" start="161" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="DiscountUntil" start="174" size="6"/>
        <field code="Discount" start="180" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="Tax" start="193" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="Rebate" start="206" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="PayerTaxIdKind" start="219" size="2"/>
        <field code="PayerTaxId" start="221" size="14"/>
        <field code="PayerName" start="235" size="40"/>
        <field code="Address" start="275" size="40"/>
        <field code="BankData2" start="315" size="12"/>
        <field code="Postcode" start="327" size="8"/>
        <field code="BankData3" start="335" size="60"/>
        <field code="RecordNumber" start="395" size="6" type="Numeric" pad="0" sign="none" control="RECORDNO()"/>
        <field code="DueDate" formula="IF(NOT (remitted|Due IN ('777777', '888888', '999999')), DATE(remitted|Due, 'DDMMYY'))"/>
        <field code="IssueDate" formula="DATE(remitted|Issue, 'DDMMYY')"/>
      </section>
      <section code="returned" name="Title in a retorno" size="400" when="header|Direction = '2'">
        <field code="RecordType" start="1" size="1" identifier="1"/>
        <field code="TaxIdKind" start="2" size="2"/>
        <field code="TaxId" start="4" size="14"/>
        <field code="CompanyAccount" start="18" size="20"/>
        <field code="CompanyReference" start="38" size="25"/>
        <field code="TitleNumber" start="63" size="20"/>
        <field code="BankData1" start="83" size="26"/>
        <field code="EventCode" start="109" size="2"/>
        <field code="Event" start="111" size="6"/>
        <field code="DocumentNumber" start="117" size="10"/>
        <field code="BankData2" start="127" size="20"/>
        <field code="Due" start="147" size="6"/>
        <field code="FaceAmount" start="153" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="CollectingBank" start="166" size="3"/>
        <field code="CollectingBranch" start="169" size="5"/>
        <field code="TitleKind" start="174" size="2"/>
        <field code="Fee" start="176" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="BankData3" start="189" size="26"/>
        <field code="Tax" start="215" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="Rebate" start="228" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="Discount" start="241" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="PaidAmount" start="254" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="Interest" start="267" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="OtherCredits" start="280" size="13" type="Numeric" scale="2" pad="0" sign="none"/>
        <field code="BankData4" start="293" size="3"/>
        <field code="Credit" start="296" size="6"/>
        <field code="BankData5" start="302" size="93"/>
        <field code="RecordNumber" start="395" size="6" type="Numeric" pad="0" sign="none" control="RECORDNO()"/>
        <field code="DueDate" formula="IF(NOT (returned|Due IN ('777777', '888888', '999999')), DATE(returned|Due, 'DDMMYY'))"/>
        <field code="EventDate" formula="DATE(returned|Event, 'DDMMYY')"/>
        <field code="CreditDate" formula="DATE(returned|Credit, 'DDMMYY')"/>
      </section>
      <section code="bancoDoBrasil" name="Title at Banco do Brasil, which is refused" size="400" when="header|Bank = '001'">
        <field code="RecordType" start="1" size="1" identifier="7">
          <rule code="other-positions" assert="header|Bank &lt;> '001'"
                message="this is a title of type 7 from Banco do Brasil, whose positions the layout cnab400 does not describe"
                hint="the file is not damaged: ask the bank for CNAB 240, or describe this record in a copy of the layout"/>
        </field>
      </section>
    </group>
    <!-- At Banco do Brasil a record of type 7 is a title with positions of its own, which must not pass for an extra. -->
    <section code="extra" name="Optional record after a title" size="400" isdetail="true" when="NOT (extra|RecordType IN ('0', '1', '9') OR (extra|RecordType = '7' AND header|Bank = '001'))">
      <field code="RecordType" start="1" size="1" required="true"/>
      <field code="Data" start="2" size="393"/>
      <field code="RecordNumber" start="395" size="6" type="Numeric" pad="0" sign="none" control="RECORDNO()"/>
    </section>
  </group>
  <group code="end" choice="true">
    <section code="trailer" name="Trailer" size="400" when="NOT (header|Bank = '341' AND header|Direction = '2')">
      <field code="RecordType" start="1" size="1" identifier="9"/>
      <field code="BankData" start="2" size="393"/>
      <field code="RecordNumber" start="395" size="6" type="Numeric" pad="0" sign="none" control="RECORDNO()"/>
    </section>
    <section code="itauTrailer" name="Trailer of an Itau retorno" size="400" when="header|Bank = '341' AND header|Direction = '2'">
      <field code="RecordType" start="1" size="1" identifier="9"/>
      <field code="BankData1" start="2" size="211"/>
      <field code="TitleCount" start="213" size="8" type="Numeric" pad="0" sign="none" control="FILE(COUNT(returned))"/>
      <field code="FaceTotal" start="221" size="14" type="Numeric" scale="2" pad="0" sign="none" control="FILE(SUM(returned|FaceAmount))"/>
      <field code="BankData2" start="235" size="160"/>
      <field code="RecordNumber" start="395" size="6" type="Numeric" pad="0" sign="none" control="RECORDNO()"/>
    </section>
  </group>
</layout>
