<?xml version="1.0" encoding="UTF-8"?>
<!-- HL7 v2 laboratory results (ORU) to CSV, a row for each observation. -->
<setting ver="1.0">
  <input format="delimited" delimiter="|" newline="cr" trailing="omit">
    <group code="message" isdetail="true" unknown="skip">
      <section code="MSH" rest="ignore">
        <field identifier="MSH"/>
        <field declares="|"/>
        <field declares="^"/>
        <field declares="~"/>
        <field declares="\"/>
        <field declares="&amp;"/>
        <field repeat="6"/>
        <fields delimiter="^"><field code="Kind" values="ORU"/></fields>
      </section>
      <section code="PID" rest="ignore">
        <field identifier="PID"/>
        <field repeat="2"/>
        <!-- Any number of identifiers, each with components, one of which has components of its own. -->
        <fields delimiter="~">
          <fields code="Identifier" repeat="*" delimiter="^">
            <field code="Id"/>
            <field/>
            <field/>
            <fields delimiter="&amp;"><field code="Issuer"/></fields>
            <field code="IdKind"/>
          </fields>
        </fields>
        <field code="Patient" formula="RECORD(FIRST(Id, IdKind = 'MR' AND Issuer = 'EXAMPLECLINIC'))"/>
      </section>
      <group code="order" isdetail="true">
        <section code="OBR" rest="ignore">
          <field identifier="OBR"/>
          <field repeat="2"/>
          <fields delimiter="^"><field code="Order"/></fields>
          <field repeat="3"/>
          <field code="Taken" type="Date" format="YYYYMMDDHHmm" accept="YYYYMMDDHHmmss|YYYYMMDD"/>
        </section>
        <section code="OBX" isdetail="true" rest="ignore">
          <field identifier="OBX"/>
          <field repeat="2"/>
          <fields delimiter="^"><field code="Test"/><field code="Name"/></fields>
          <field/>
          <field code="Value"/>
          <fields delimiter="^"><field code="Unit"/></fields>
          <field code="Range"/>
          <fields delimiter="~"><field code="Flag" repeat="*"/></fields>
        </section>
      </group>
    </group>
  </input>

  <output format="delimited" headings="true">
    <section code="row" each="OBX">
      <field code="Patient"/>
      <field code="Order"/>
      <field code="Taken"/>
      <field code="Test"/>
      <field code="Name"/>
      <field code="Value"/>
      <field code="Unit"/>
      <field code="Range"/>
      <field code="Flags" formula="RECORD(JOIN(Flag, ' '))"/>
    </section>
  </output>
</setting>
