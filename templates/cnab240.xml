<?xml version="1.0" encoding="UTF-8"?>
<!-- FEBRABAN CNAB 240 collection files, remessa and retorno. See docs/layouts/cnab240.md. -->
<layout ver="1.0" name="CNAB 240" format="fixed" charset="ascii" newline="crlf"
        unverified="the amounts of titles, check digits, and movement codes">
  <section code="fileHeader" name="File header" size="240">
    <field code="Bank" start="1" size="3" required="true"/>
    <field code="Batch" start="4" size="4" value="0000"/>
    <field code="RecordType" start="8" size="1" identifier="0"/>
    <field code="Reserved1" start="9" size="9" default=""/>
    <field code="TaxIdKind" start="18" size="1"/>
    <field code="TaxId" start="19" size="14"/>
    <field code="Agreement" start="33" size="20"/>
    <field code="BranchAndAccount" start="53" size="20"/>
    <field code="CompanyName" start="73" size="30"/>
    <field code="BankName" start="103" size="30"/>
    <field code="Reserved2" start="133" size="10" default=""/>
    <field code="Direction" start="143" size="1" required="true" values="1,2"/>
    <field code="CreationDate" start="144" size="8" type="Date" format="DDMMYYYY" pad="0"/>
    <field code="CreationTime" start="152" size="6"/>
    <field code="FileSequence" start="158" size="6" type="Numeric" pad="0" sign="none"/>
    <field code="LayoutVersion" start="164" size="3"/>
    <field code="Density" start="167" size="5"/>
    <field code="BankData" start="172" size="20"/>
    <field code="CompanyData" start="192" size="20"/>
    <field code="Reserved3" start="212" size="29" default=""/>
  </section>
  <group code="batch" isdetail="true">
    <section code="batchHeader" name="Batch header" size="240">
      <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
      <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" required="true"/>
      <field code="RecordType" start="8" size="1" identifier="1"/>
      <field code="Operation" start="9" size="1"/>
      <field code="Service" start="10" size="2"/>
      <field code="PaymentMethod" start="12" size="2"/>
      <field code="LayoutVersion" start="14" size="3"/>
      <field code="Reserved1" start="17" size="1" default=""/>
      <field code="TaxIdKind" start="18" size="1"/>
      <field code="TaxId" start="19" size="15"/>
      <field code="Agreement" start="34" size="20"/>
      <field code="BranchAndAccount" start="54" size="20"/>
      <field code="CompanyName" start="74" size="30"/>
      <field code="Message1" start="104" size="40"/>
      <field code="Message2" start="144" size="40"/>
      <field code="FileNumber" start="184" size="8"/>
      <field code="Recorded" start="192" size="8"/>
      <field code="Credited" start="200" size="8"/>
      <field code="Reserved2" start="208" size="33" default=""/>
    </section>
    <group code="title" isdetail="true" choice="true">
      <group code="returned">
        <group code="returnedTitle" choice="true">
          <section code="segmentT" name="Returned title" size="240" when="fileHeader|Bank &lt;> '033'">
            <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
            <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
            <field code="RecordType" start="8" size="1" identifier="3"/>
            <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none" control="RECORDNO(batch) - 1"/>
            <field code="Segment" start="14" size="1" identifier="T"/>
            <field code="Reserved1" start="15" size="1" default=""/>
            <field code="MovementCode" start="16" size="2"/>
            <field code="BranchAndAccount" start="18" size="20"/>
            <field code="TitleNumber" start="38" size="20"/>
            <field code="Portfolio" start="58" size="1"/>
            <field code="DocumentNumber" start="59" size="15"/>
            <field code="Due" start="74" size="8"/>
            <field code="FaceAmount" start="82" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
            <field code="CollectingBank" start="97" size="3"/>
            <field code="CollectingBranch" start="100" size="6"/>
            <field code="CompanyReference" start="106" size="25"/>
            <field code="Currency" start="131" size="2"/>
            <field code="PayerTaxIdKind" start="133" size="1"/>
            <field code="PayerTaxId" start="134" size="15"/>
            <field code="PayerName" start="149" size="40"/>
            <field code="Contract" start="189" size="10"/>
            <field code="Fee" start="199" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
            <field code="Reasons" start="214" size="10"/>
            <field code="Reserved2" start="224" size="17" default=""/>
            <field code="DueDate" formula="IF(NOT (segmentT|Due IN ('11111111', '99999999')), DATE(segmentT|Due, 'DDMMYYYY'))"/>
          </section>
          <section code="santanderT" name="Returned title at Santander" size="240" when="fileHeader|Bank = '033'">
            <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
            <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
            <field code="RecordType" start="8" size="1" identifier="3"/>
            <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none" control="RECORDNO(batch) - 1"/>
            <field code="Segment" start="14" size="1" identifier="T"/>
            <field code="Reserved1" start="15" size="1" default=""/>
            <field code="MovementCode" start="16" size="2"/>
            <field code="BranchAndAccount" start="18" size="15"/>
            <field code="Reserved2" start="33" size="8" default=""/>
            <field code="TitleNumber" start="41" size="13"/>
            <field code="Portfolio" start="54" size="1"/>
            <field code="DocumentNumber" start="55" size="15"/>
            <field code="Due" start="70" size="8"/>
            <field code="FaceAmount" start="78" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
            <field code="CollectingBank" start="93" size="3"/>
            <field code="CollectingBranch" start="96" size="5"/>
            <field code="CompanyReference" start="101" size="25"/>
            <field code="Currency" start="126" size="2"/>
            <field code="PayerTaxIdKind" start="128" size="1"/>
            <field code="PayerTaxId" start="129" size="15"/>
            <field code="PayerName" start="144" size="40"/>
            <field code="CollectionAccount" start="184" size="10"/>
            <field code="Fee" start="194" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
            <field code="Reasons" start="209" size="10"/>
            <field code="Reserved3" start="219" size="22" default=""/>
            <field code="DueDate" formula="IF(NOT (santanderT|Due IN ('11111111', '99999999')), DATE(santanderT|Due, 'DDMMYYYY'))"/>
          </section>
        </group>
        <section code="segmentU" name="Amounts of a returned title" size="240">
          <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
          <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
          <field code="RecordType" start="8" size="1" identifier="3"/>
          <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none" control="RECORDNO(batch) - 1"/>
          <field code="Segment" start="14" size="1" identifier="U"/>
          <field code="Reserved1" start="15" size="1" default=""/>
          <field code="MovementCode" start="16" size="2"/>
          <field code="Interest" start="18" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Discount" start="33" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Rebate" start="48" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Tax" start="63" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="PaidAmount" start="78" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="NetAmount" start="93" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="OtherCharges" start="108" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="OtherCredits" start="123" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Event" start="138" size="8"/>
          <field code="Credit" start="146" size="8"/>
          <field code="PayerEventCode" start="154" size="4"/>
          <field code="PayerEvent" start="158" size="8"/>
          <field code="PayerEventAmount" start="166" size="15"/>
          <field code="PayerEventText" start="181" size="30"/>
          <field code="CorrespondentBank" start="211" size="3"/>
          <field code="CorrespondentNumber" start="214" size="20"/>
          <field code="Reserved2" start="234" size="7" default=""/>
          <field code="EventDate" formula="DATE(segmentU|Event, 'DDMMYYYY')"/>
          <field code="CreditDate" formula="DATE(segmentU|Credit, 'DDMMYYYY')"/>
        </section>
      </group>
      <group code="remitted">
        <section code="segmentP" name="Remitted title" size="240">
          <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
          <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
          <field code="RecordType" start="8" size="1" identifier="3"/>
          <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none" control="RECORDNO(batch) - 1"/>
          <field code="Segment" start="14" size="1" identifier="P"/>
          <field code="Reserved1" start="15" size="1" default=""/>
          <field code="MovementCode" start="16" size="2"/>
          <field code="BranchAndAccount" start="18" size="20"/>
          <field code="TitleNumber" start="38" size="20"/>
          <field code="Portfolio" start="58" size="1"/>
          <field code="Registration" start="59" size="1"/>
          <field code="DocumentKind" start="60" size="1"/>
          <field code="Issuer" start="61" size="1"/>
          <field code="Distribution" start="62" size="1"/>
          <field code="DocumentNumber" start="63" size="15"/>
          <field code="Due" start="78" size="8"/>
          <field code="FaceAmount" start="86" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="CollectingBranch" start="101" size="6"/>
          <field code="TitleKind" start="107" size="2"/>
          <field code="Accepted" start="109" size="1"/>
          <field code="Issue" start="110" size="8"/>
          <field code="InterestCode" start="118" size="1"/>
          <field code="InterestFrom" start="119" size="8"/>
          <field code="Interest" start="127" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="DiscountCode" start="142" size="1"/>
          <field code="DiscountUntil" start="143" size="8"/>
          <field code="Discount" start="151" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Tax" start="166" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Rebate" start="181" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="CompanyReference" start="196" size="25"/>
          <field code="ProtestCode" start="221" size="1"/>
          <field code="ProtestDays" start="222" size="2"/>
          <field code="WriteOffCode" start="224" size="1"/>
          <field code="WriteOffDays" start="225" size="3"/>
          <field code="Currency" start="228" size="2"/>
          <field code="Contract" start="230" size="10"/>
          <field code="Reserved2" start="240" size="1" default=""/>
          <field code="DueDate" formula="IF(NOT (segmentP|Due IN ('11111111', '99999999')), DATE(segmentP|Due, 'DDMMYYYY'))"/>
          <field code="IssueDate" formula="DATE(segmentP|Issue, 'DDMMYYYY')"/>
        </section>
        <section code="segmentQ" name="Payer" size="240" min="0">
          <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
          <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
          <field code="RecordType" start="8" size="1" identifier="3"/>
          <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none" control="RECORDNO(batch) - 1"/>
          <field code="Segment" start="14" size="1" identifier="Q"/>
          <field code="Reserved1" start="15" size="1" default=""/>
          <field code="MovementCode" start="16" size="2"/>
          <field code="PayerTaxIdKind" start="18" size="1"/>
          <field code="PayerTaxId" start="19" size="15"/>
          <field code="PayerName" start="34" size="40"/>
          <field code="Address" start="74" size="40"/>
          <field code="District" start="114" size="15"/>
          <field code="Postcode" start="129" size="8"/>
          <field code="City" start="137" size="15"/>
          <field code="State" start="152" size="2"/>
          <field code="GuarantorTaxIdKind" start="154" size="1"/>
          <field code="GuarantorTaxId" start="155" size="15"/>
          <field code="GuarantorName" start="170" size="40"/>
          <field code="CorrespondentBank" start="210" size="3"/>
          <field code="CorrespondentNumber" start="213" size="20"/>
          <field code="Reserved2" start="233" size="8" default=""/>
        </section>
        <section code="segmentR" name="Further discounts and the fine" size="240" min="0">
          <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
          <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
          <field code="RecordType" start="8" size="1" identifier="3"/>
          <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none" control="RECORDNO(batch) - 1"/>
          <field code="Segment" start="14" size="1" identifier="R"/>
          <field code="Reserved1" start="15" size="1" default=""/>
          <field code="MovementCode" start="16" size="2"/>
          <field code="Discount2Code" start="18" size="1"/>
          <field code="Discount2Until" start="19" size="8"/>
          <field code="Discount2" start="27" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="Discount3Code" start="42" size="1"/>
          <field code="Discount3Until" start="43" size="8"/>
          <field code="Discount3" start="51" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="FineCode" start="66" size="1"/>
          <field code="FineFrom" start="67" size="8"/>
          <field code="Fine" start="75" size="15" type="Numeric" scale="2" pad="0" sign="none"/>
          <field code="PayerInformation" start="90" size="10"/>
          <field code="Message3" start="100" size="40"/>
          <field code="Message4" start="140" size="40"/>
          <field code="BankData" start="180" size="61"/>
        </section>
      </group>
    </group>
    <section code="otherSegment" name="Any other segment" size="240" isdetail="true" when="NOT (otherSegment|Segment IN ('P', 'Q', 'R', 'T', 'U'))">
      <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
      <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
      <field code="RecordType" start="8" size="1" identifier="3"/>
      <field code="Sequence" start="9" size="5" type="Numeric" pad="0" sign="none"/>
      <field code="Segment" start="14" size="1" required="true"/>
      <field code="Data" start="15" size="226"/>
    </section>
    <section code="batchTrailer" name="Batch trailer" size="240">
      <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
      <field code="Batch" start="4" size="4" type="Numeric" pad="0" sign="none" control="batchHeader|Batch"/>
      <field code="RecordType" start="8" size="1" identifier="5"/>
      <field code="Reserved1" start="9" size="9" default=""/>
      <!-- A Santander retorno leaves the header and the trailer out of this count. -->
      <field code="RecordCount" start="18" size="6" type="Numeric" pad="0" sign="none" control="RECORDS() - IF(fileHeader|Bank = '033' AND fileHeader|Direction = '2', 2, 0)"/>
      <field code="Totals" start="24" size="217"/>
    </section>
  </group>
  <section code="fileTrailer" name="File trailer" size="240">
    <field code="Bank" start="1" size="3" control="fileHeader|Bank"/>
    <field code="Batch" start="4" size="4" default="9999"/>
    <field code="RecordType" start="8" size="1" identifier="9"/>
    <field code="Reserved1" start="9" size="9" default=""/>
    <field code="BatchCount" start="18" size="6" type="Numeric" pad="0" sign="none" control="COUNT(batch)"/>
    <field code="RecordCount" start="24" size="6" type="Numeric" pad="0" sign="none" control="RECORDS()"/>
    <field code="AccountCount" start="30" size="6"/>
    <field code="Reserved2" start="36" size="205" default=""/>
  </section>
</layout>
