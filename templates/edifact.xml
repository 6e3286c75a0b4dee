<?xml version="1.0" encoding="UTF-8"?>
<!-- Any UN/EDIFACT interchange: its envelopes, with the other segments as they are. See docs/layouts/edifact.md. -->
<layout ver="1.0" name="EDIFACT" format="delimited" delimiter="+" newline="'\n" release="?" trailing="omit" grouping="none">
  <group code="interchange" isdetail="true" min="1">
    <section code="UNA" name="Separators" min="0">
      <field code="Tag" identifier="UNA"/>
      <field code="ComponentSeparator" declares=":"/>
      <field code="ElementSeparator" declares="+"/>
      <field code="DecimalMark" declares="."/>
      <field code="ReleaseCharacter" declares="?"/>
      <field code="RepetitionSeparator" declares="*" default=" " remarks="A space before syntax version 4"/>
      <field code="SegmentTerminator" declares="'"/>
    </section>
    <section code="UNB" name="Interchange header">
      <field code="Tag" identifier="UNB"/>
      <fields delimiter=":">
        <field code="Syntax" required="true"/>
        <field code="SyntaxVersion" required="true"/>
        <field code="Directory"/>
        <field code="Encoding"/>
        <field code="SyntaxRelease"/>
      </fields>
      <fields delimiter=":">
        <field code="Sender" required="true"/>
        <field code="SenderKind"/>
        <field code="SenderAddress"/>
        <field code="SenderSubAddress"/>
      </fields>
      <fields delimiter=":">
        <field code="Recipient" required="true"/>
        <field code="RecipientKind"/>
        <field code="RecipientAddress"/>
        <field code="RecipientSubAddress"/>
      </fields>
      <fields delimiter=":">
        <field code="Date" pattern="[0-9]{6}|[0-9]{8}" required="true" remarks="With its century from syntax version 4"/>
        <field code="Time" required="true"/>
      </fields>
      <field code="Control" required="true"/>
      <fields delimiter=":">
        <field code="Password"/>
        <field code="PasswordKind"/>
      </fields>
      <field code="Application"/>
      <field code="Priority"/>
      <field code="WantsAcknowledgment"/>
      <field code="Agreement"/>
      <field code="IsTest"/>
    </section>
    <group code="functionalGroup" isdetail="true">
      <section code="UNG" name="Group header" min="0">
        <field code="Tag" identifier="UNG"/>
        <field code="Function"/>
        <fields delimiter=":">
          <field code="Sender"/>
          <field code="SenderKind"/>
        </fields>
        <fields delimiter=":">
          <field code="Recipient"/>
          <field code="RecipientKind"/>
        </fields>
        <fields delimiter=":">
          <field code="Date"/>
          <field code="Time"/>
        </fields>
        <field code="Control" required="true"/>
        <field code="Further" greedy="true"/>
      </section>
      <group code="message" isdetail="true" min="1" unknown="skip">
        <section code="UNH" name="Message header">
          <field code="Tag" identifier="UNH"/>
          <field code="Control" required="true"/>
          <fields delimiter=":">
            <field code="Kind" required="true"/>
            <field code="Version"/>
            <field code="Release"/>
            <field code="Agency"/>
            <field code="Convention"/>
            <field code="CodeLists"/>
            <field code="SubFunction"/>
          </fields>
          <field code="Further" greedy="true"/>
        </section>
        <section code="segment" name="Segment of the message" isdetail="true" placeholder="true" when="segment|Tag NOT IN ('UNA', 'UNB', 'UNG', 'UNH', 'UNT', 'UNE', 'UNZ')">
          <field code="Tag" pattern="[A-Z0-9]{3}" required="true"/>
          <field code="Elements" greedy="true"/>
        </section>
        <section code="UNT" name="Message trailer">
          <field code="Tag" identifier="UNT"/>
          <field code="SegmentCount" type="Numeric" control="RECORDS()"/>
          <field code="Control" control="UNH|Control"/>
        </section>
      </group>
      <section code="UNE" name="Group trailer" min="0">
        <field code="Tag" identifier="UNE"/>
        <field code="MessageCount" type="Numeric" control="COUNT(message)"/>
        <field code="Control" control="UNG|Control"/>
      </section>
    </group>
    <section code="UNZ" name="Interchange trailer">
      <field code="Tag" identifier="UNZ"/>
      <field code="Count" type="Numeric" control="IF(COUNT(UNG) > 0, COUNT(UNG), COUNT(message))" assert="COUNT(UNE) = COUNT(UNG)"/>
      <field code="Control" control="UNB|Control"/>
    </section>
  </group>
</layout>
