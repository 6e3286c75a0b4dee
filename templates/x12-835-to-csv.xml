<?xml version="1.0" encoding="UTF-8"?>
<!-- X12 remittance advices to CSV, a row for each service line. See docs/layouts/x12.md. -->
<setting ver="1.0">
  <fields code="ofClaim">
    <field code="Payer" source="payer|Name"/>
    <field code="Payee" source="payee|Name"/>
    <field code="Trace" source="TRN|Trace"/>
    <field code="PaymentDate" source="BPR|PaymentDate"/>
    <field code="Claim" source="CLP|Claim"/>
    <field code="PayerClaim" source="CLP|PayerClaim"/>
    <field code="Status" source="CLP|Status"/>
    <field code="LastName" source="patient|LastName"/>
    <field code="FirstName" source="patient|FirstName"/>
    <field code="ClaimCharged" source="CLP|Charged"/>
    <field code="ClaimPaid" source="CLP|Paid"/>
  </fields>

  <input layout="x12-835"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <group code="perClaim" each="claim">
      <group code="perService" each="service">
        <section code="row">
          <fields use="ofClaim"/>
          <field code="Procedure" source="SVC|Procedure"/>
          <field code="Modifiers" formula="JOIN(SVC|Modifier, ' ')"/>
          <field code="ServiceDate" formula="FIRST(DTM|Date, DTM|Meaning IN ('472', '150'))"/>
          <field code="Units" source="SVC|Units"/>
          <field code="Charged" source="SVC|Charged"/>
          <field code="Paid" source="SVC|Paid"/>
          <field code="Adjusted" source="SVC|Adjusted"/>
          <field code="PatientShare" formula="SUM(CAS|Amount, CAS|Liability = 'PR')"/>
          <field code="Adjustments" formula="JOIN(CAS|Liability &amp; '-' &amp; CAS|Reason &amp; ' ' &amp; CAS|Amount, '; ', NOT ISEMPTY(CAS|Amount))"/>
        </section>
      </group>
      <!-- A claim that is paid as a whole would otherwise be missing. -->
      <section code="wholeClaim" when="COUNT(service) = 0">
        <fields use="ofClaim"/>
        <field code="Procedure" value=""/>
        <field code="Modifiers" value=""/>
        <field code="ServiceDate" value=""/>
        <field code="Units" value=""/>
        <field code="Charged" source="CLP|Charged"/>
        <field code="Paid" source="CLP|Paid"/>
        <field code="Adjusted" formula="SUM(claimCAS|Amount)"/>
        <field code="PatientShare" formula="SUM(claimCAS|Amount, claimCAS|Liability = 'PR')"/>
        <field code="Adjustments" formula="JOIN(claimCAS|Liability &amp; '-' &amp; claimCAS|Reason &amp; ' ' &amp; claimCAS|Amount, '; ', NOT ISEMPTY(claimCAS|Amount))"/>
      </section>
    </group>
  </output>
</setting>
