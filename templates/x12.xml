<?xml version="1.0" encoding="UTF-8"?>
<!-- Any ASC X12 interchange: its envelopes, with the other segments as they are. See docs/layouts/x12.md. -->
<layout ver="1.0" name="X12" format="delimited" delimiter="*" newline="~\n" trailing="omit" grouping="none">
  <group code="interchange" isdetail="true" min="1">
    <section code="ISA" name="Interchange header">
      <field code="Tag" identifier="ISA"/>
      <field code="ElementSeparator" declares="*"/>
      <field code="AuthorizationKind" size="2" default="00"/>
      <field code="Authorization" size="10" trim="right"/>
      <field code="SecurityKind" size="2" default="00"/>
      <field code="Security" size="10" trim="right"/>
      <field code="SenderKind" size="2" default="ZZ"/>
      <field code="Sender" size="15" trim="right" required="true"/>
      <field code="ReceiverKind" size="2" default="ZZ"/>
      <field code="Receiver" size="15" trim="right" required="true"/>
      <field code="Date" type="Date" format="YYMMDD" required="true"/>
      <field code="Time" size="4" pattern="[0-9]{4}" required="true"/>
      <field code="RepetitionSeparator" declares="^" default="U" remarks="U before version 00402, which has none"/>
      <field code="Version" size="5" default="00401"/>
      <field code="Control" size="9" pattern="[0-9]{9}" required="true"/>
      <field code="WantsAcknowledgment" size="1" default="0"/>
      <field code="Usage" size="1" default="P" remarks="P for production, T for a test"/>
      <field code="ComponentSeparator" declares=":"/>
      <field code="SegmentTerminator" declares="~"/>
    </section>
    <section code="TA1" name="Interchange acknowledgment" isdetail="true">
      <field code="Tag" identifier="TA1"/>
      <field code="Acknowledged" required="true"/>
      <field code="Date" type="Date" format="YYMMDD"/>
      <field code="Time"/>
      <field code="Result"/>
      <field code="Note"/>
    </section>
    <group code="functionalGroup" isdetail="true">
      <section code="GS" name="Group header">
        <field code="Tag" identifier="GS"/>
        <field code="Function" required="true"/>
        <field code="Sender" required="true"/>
        <field code="Receiver" required="true"/>
        <field code="Date" pattern="[0-9]{6}|[0-9]{8}" required="true" remarks="With its century from version 004010"/>
        <field code="Time" required="true"/>
        <field code="Control" required="true"/>
        <field code="Agency" default="X"/>
        <field code="Version" required="true"/>
      </section>
      <group code="transactionSet" isdetail="true" unknown="skip">
        <section code="ST" name="Transaction set header">
          <field code="Tag" identifier="ST"/>
          <field code="Kind" required="true"/>
          <field code="Control" required="true"/>
          <field code="Convention"/>
        </section>
        <section code="segment" name="Segment of the transaction set" isdetail="true" placeholder="true" when="segment|Tag NOT IN ('ISA', 'GS', 'ST', 'SE', 'GE', 'IEA')">
          <field code="Tag" pattern="[A-Z][A-Z0-9]{1,2}" required="true"/>
          <field code="Elements" greedy="true"/>
        </section>
        <section code="SE" name="Transaction set trailer">
          <field code="Tag" identifier="SE"/>
          <field code="SegmentCount" type="Numeric" control="RECORDS()"/>
          <field code="Control" control="ST|Control"/>
        </section>
      </group>
      <section code="GE" name="Group trailer">
        <field code="Tag" identifier="GE"/>
        <field code="SetCount" type="Numeric" control="COUNT(transactionSet)"/>
        <field code="Control" control="GS|Control"/>
      </section>
    </group>
    <section code="IEA" name="Interchange trailer">
      <field code="Tag" identifier="IEA"/>
      <field code="GroupCount" type="Numeric" control="COUNT(functionalGroup)"/>
      <field code="Control" control="ISA|Control"/>
    </section>
  </group>
</layout>
