<?xml version="1.0" encoding="UTF-8"?>
<!-- The segments of an X12 remittance advice that x12-835-to-csv needs. See docs/layouts/x12.md. -->
<layout ver="1.0" name="X12 835 remittance advice" layout="x12">
  <group code="transactionSet">
    <section code="ST">
      <field code="Kind">
        <rule code="other-kind" assert="ST|Kind = '835'" severity="warning" message="this transaction set is no remittance advice, so it is skipped" hint="convert it with a template for its kind"/>
      </field>
    </section>
    <group code="remittance" min="0" when="ST|Kind = '835'" unknown="skip">
      <section code="BPR" name="Payment" rest="ignore">
        <field code="Tag" identifier="BPR"/>
        <field code="Handling"/>
        <field code="Payment" type="Numeric" required="true" assert="BPR|Payment = SUM(CLP|Paid) - SUM(PLB|Amount)" severity="warning"/>
        <field code="Side"/>
        <field code="Method"/>
        <field code="BankDetails" repeat="11"/>
        <field code="PaymentDate" type="Date" format="YYYYMMDD"/>
      </section>
      <section code="TRN" name="Trace" min="0" rest="ignore">
        <field code="Tag" identifier="TRN"/>
        <field code="TraceKind"/>
        <field code="Trace"/>
      </section>
      <section code="payer" min="0" rest="ignore">
        <field code="Tag" identifier="N1"/>
        <field code="Role" identifier="PR"/>
        <field code="Name"/>
      </section>
      <section code="payee" min="0" rest="ignore">
        <field code="Tag" identifier="N1"/>
        <field code="Role" identifier="PE"/>
        <field code="Name"/>
      </section>
      <group code="claims" min="0">
        <group code="claim" isdetail="true">
          <section code="CLP" name="Claim" rest="ignore">
            <field code="Tag" identifier="CLP"/>
            <field code="Claim" required="true"/>
            <field code="Status"/>
            <field code="Charged" type="Numeric" required="true"/>
            <field code="Paid" type="Numeric" required="true" assert="CLP|Charged - CLP|Paid = SUM(claimCAS|Amount) + SUM(CAS|Amount)" severity="warning"/>
            <field code="PatientShare" type="Numeric"/>
            <field code="Plan"/>
            <field code="PayerClaim"/>
          </section>
          <section code="claimCAS" name="Adjustments of the whole claim" isdetail="true">
            <fields use="adjustments"/>
          </section>
          <section code="patient" min="0" rest="ignore">
            <field code="Tag" identifier="NM1"/>
            <field code="Role" identifier="QC"/>
            <field code="PersonKind"/>
            <field code="LastName"/>
            <field code="FirstName"/>
          </section>
          <group code="service" isdetail="true">
            <section code="SVC" name="Service line" rest="ignore">
              <field code="Tag" identifier="SVC"/>
              <fields delimiter=":">
                <field code="CodeList"/>
                <field code="Procedure"/>
                <field code="Modifier" repeat="4"/>
              </fields>
              <field code="Charged" type="Numeric" required="true"/>
              <field code="Paid" type="Numeric" required="true"/>
              <field code="RevenueCode"/>
              <field code="Units" type="Numeric"/>
              <field code="Adjusted" type="Numeric" formula="SUM(CAS|Amount)" assert="Adjusted = SVC|Charged - SVC|Paid"/>
            </section>
            <section code="DTM" name="Date of service" isdetail="true" rest="ignore">
              <field code="Tag" identifier="DTM"/>
              <field code="Meaning"/>
              <field code="Date" type="Date" format="YYYYMMDD"/>
            </section>
            <section code="CAS" name="Adjustments of the service line" isdetail="true">
              <fields use="adjustments"/>
            </section>
          </group>
        </group>
      </group>
      <section code="PLB" name="Adjustments that belong to no claim" isdetail="true">
        <field code="Tag" identifier="PLB"/>
        <field code="Provider"/>
        <field code="FiscalYearEnd" type="Date" format="YYYYMMDD"/>
        <fields code="Adjustment" repeat="*">
          <fields delimiter=":">
            <field code="Reason"/>
            <field code="Reference"/>
          </fields>
          <field code="Amount" type="Numeric"/>
        </fields>
      </section>
    </group>
    <section code="SE">
      <field code="SegmentCount">
        <rule code="no-content" assert="ST|Kind &lt;> '835' OR COUNT(remittance) = 1" message="the remittance advice lacks its first segment" hint="ask its sender for it again"/>
      </field>
    </section>
  </group>
  <section code="IEA">
    <field code="GroupCount">
      <rule code="no-remittance" assert="COUNT(remittance) > 0 OR COUNT(transactionSet) = 0" message="the interchange holds no remittance advice" hint="check that this is the right file for the template"/>
    </field>
  </section>

  <fields code="adjustments">
    <field code="Tag" identifier="CAS"/>
    <field code="Liability" required="true" remarks="CO by contract, PR the patient's, OA and PI others"/>
    <fields code="Adjustment" repeat="*">
      <field code="Reason"/>
      <field code="Amount" type="Numeric"/>
      <field code="Units" type="Numeric"/>
    </fields>
  </fields>
</layout>
