<?xml version="1.0" encoding="UTF-8"?>
<!-- A CSV of payments to one batch of SEPA credit transfers. See docs/layouts/pain001.md. -->
<setting ver="1.0">
  <param code="DebtorName" remarks="Who pays"/>
  <param code="DebtorIban" remarks="The account that pays"/>
  <param code="ExecutionDate" type="Date" remarks="The day on which the bank is to pay"/>
  <param code="DebtorBic" default=""/>
  <param code="MessageId" default="" remarks="By default the time of the run. A bank refuses one that it has had"/>
  <param code="Version" default="09" remarks="09, or 03 for a bank that wants the older message"/>

  <lookup code="ibanLengths">
    <entry key="AD" value="24"/><entry key="AL" value="28"/><entry key="AT" value="20"/>
    <entry key="BE" value="16"/><entry key="BG" value="22"/><entry key="CH" value="21"/>
    <entry key="CY" value="28"/><entry key="CZ" value="24"/><entry key="DE" value="22"/>
    <entry key="DK" value="18"/><entry key="EE" value="20"/><entry key="ES" value="24"/>
    <entry key="FI" value="18"/><entry key="FR" value="27"/><entry key="GB" value="22"/>
    <entry key="GI" value="23"/><entry key="GR" value="27"/><entry key="HR" value="21"/>
    <entry key="HU" value="28"/><entry key="IE" value="22"/><entry key="IS" value="26"/>
    <entry key="IT" value="27"/><entry key="LI" value="21"/><entry key="LT" value="20"/>
    <entry key="LU" value="20"/><entry key="LV" value="21"/><entry key="MC" value="27"/>
    <entry key="MD" value="24"/><entry key="ME" value="22"/><entry key="MK" value="19"/>
    <entry key="MT" value="31"/><entry key="NL" value="18"/><entry key="NO" value="15"/>
    <entry key="PL" value="28"/><entry key="PT" value="25"/><entry key="RO" value="24"/>
    <entry key="RS" value="22"/><entry key="SE" value="24"/><entry key="SI" value="19"/>
    <entry key="SK" value="24"/><entry key="SM" value="27"/><entry key="VA" value="22"/>
  </lookup>

  <input format="delimited" headings="true" trim="true">
    <section code="row" isdetail="true" min="1">
      <field code="Name" required="true"/>
      <field code="Iban" required="true" pattern="[A-Z]{2}[0-9]{2}( ?[A-Z0-9]){11,30}">
        <rule code="check-digits" assert="MID(Iban, 3, 2) = MOD97(REPLACE(MID(Iban, 5), ' ', '') &amp; LEFT(Iban, 2))"
              message="the check digits of the IBAN do not fit the rest" hint="a character is mistyped: compare it with its source"/>
        <rule code="length" assert="LOOKUP('ibanLengths', LEFT(Iban, 2), 'any') IN ('any', TEXT(LEN(REPLACE(Iban, ' ', ''))))"
              message="an IBAN of this country has another length" hint="a character is missing or doubled: compare it with its source"/>
      </field>
      <field code="Amount" type="Numeric" required="true" assert="Amount > 0 AND Amount &lt; 1000000000 AND Amount = ROUND(Amount, 2)"/>
      <field code="Reference"/>
      <field code="Text"/>
      <field code="Bic" default=" "/>
      <!-- Rows that pain001-to-csv made of other currencies must not turn into euros. -->
      <field code="Currency" default="EUR" values="EUR"/>
    </section>
  </input>

  <output layout="pain001" indent="2" allow="unfilled-field">
    <section code="document">
      <field code="Namespace" formula="'urn:iso:std:iso:20022:tech:xsd:pain.001.001.' &amp; param|Version" pattern=".*\.001\.001\.0[39]"/>
    </section>
    <section code="groupHeader">
      <field code="MessageId" formula="COALESCE(param|MessageId, 'M' &amp; TEXT(NOW(), 'YYYYMMDDHHmmss'))" pattern="[A-Za-z0-9?:().,'+ -]+(/[A-Za-z0-9?:().,'+ -]+)*"/>
      <field code="Created" formula="TEXT(NOW(), 'YYYY-MM-DD') &amp; 'T' &amp; TEXT(NOW(), 'HH:mm:ss')"/>
      <field code="Initiator" formula="REPLACE(ASCII(param|DebtorName), '&amp;', '+')" size="70"/>
    </section>
    <group code="batch" isdetail="false" max="1">
      <section code="batchHeader">
        <field code="BatchId" formula="COALESCE(param|MessageId, 'M' &amp; TEXT(NOW(), 'YYYYMMDDHHmmss'))"/>
        <field code="Method" value="TRF"/>
        <field code="ServiceLevel" value="SEPA" repeat="1"/>
        <field code="Date03" formula="IF(param|Version = '03', param|ExecutionDate)" format="YYYY-MM-DD"/>
        <field code="Date09" formula="IF(param|Version = '09', param|ExecutionDate)" format="YYYY-MM-DD"/>
        <field code="DebtorName" formula="REPLACE(ASCII(param|DebtorName), '&amp;', '+')" size="70" required="true" pattern="[A-Za-z0-9/?:().,'+ -]*"/>
        <field code="DebtorId" repeat="1"/>
        <field code="DebtorIban" formula="UPPER(REPLACE(param|DebtorIban, ' ', ''))" required="true" pattern="[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}">
          <rule code="check-digits" assert="MID(DebtorIban, 3, 2) = MOD97(MID(DebtorIban, 5) &amp; LEFT(DebtorIban, 2))"
                message="the check digits of the IBAN do not fit the rest" hint="a character is mistyped: compare it with its source"/>
          <rule code="length" assert="LOOKUP('ibanLengths', LEFT(DebtorIban, 2), 'any') IN ('any', TEXT(LEN(DebtorIban)))"
                message="an IBAN of this country has another length" hint="a character is missing or doubled: compare it with its source"/>
        </field>
        <field code="DebtorBic03" formula="IF(param|Version = '03', UPPER(param|DebtorBic))" pattern="[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?"/>
        <field code="DebtorBic09" formula="IF(param|Version = '09', UPPER(param|DebtorBic))" pattern="[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?"/>
        <field code="DebtorOtherBank" formula="IF(ISEMPTY(param|DebtorBic), 'NOTPROVIDED')"/>
        <field code="ChargeBearer" value="SLEV"/>
      </section>
      <group code="payment" each="row" min="1">
        <section code="transfer">
          <field code="EndToEndId" formula="COALESCE(row|Reference, 'NOTPROVIDED')" pattern="[A-Za-z0-9?:().,'+ -]+(/[A-Za-z0-9?:().,'+ -]+)*"/>
          <field code="InstructedAmount" source="row|Amount" format="0.00"/>
          <field code="InstructedCurrency" source="row|Currency"/>
          <field code="CreditorBic03" formula="IF(param|Version = '03', UPPER(TRIM(row|Bic)))" pattern="[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?"/>
          <field code="CreditorBic09" formula="IF(param|Version = '09', UPPER(TRIM(row|Bic)))" pattern="[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?"/>
          <field code="CreditorName" formula="REPLACE(ASCII(row|Name), '&amp;', '+')" size="70" pattern="[A-Za-z0-9/?:().,'+ -]*"/>
          <field code="CreditorIban" formula="REPLACE(row|Iban, ' ', '')" allow="may-overflow"/>
          <field code="Remittance" formula="REPLACE(ASCII(row|Text), '&amp;', '+')" repeat="1" pattern="[A-Za-z0-9/?:().,'+ -]*"/>
          <fields code="Structured" repeat="1"/>
        </section>
      </group>
    </group>
  </output>
</setting>
