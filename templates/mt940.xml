<?xml version="1.0" encoding="UTF-8"?>
<!-- SWIFT MT940 bank statements, with or without their envelope. See docs/layouts/mt940.md. -->
<layout ver="1.0" name="MT940" format="fixed" newline="crlf" decimal="," grouping="none" wrap="65"
        starts="^(:(13D?|2[01]|25P?|28C?|6[02][FM]?|6[145]|86|940|NS):|\{1:|-(\}|XXX|\W*$))">
  <section code="preamble" name="What some banks put above the first statement" min="0" when="RECORDNO() = 1 AND NOT MATCHES(LINE(), '^(:[0-9A-Z]+:|\{1:)')">
    <field code="Text" size="*"/>
  </section>
  <group code="statement" isdetail="true" min="1" unknown="skip">
    <section code="envelope" name="SWIFT header blocks" min="0">
      <field code="Tag" identifier="{1:"/>
      <field code="Blocks" match="(?s).*" remarks="Up to and including {4:"/>
    </section>
    <section code="messageType" min="0">
      <field code="Tag" identifier=":940:"/>
    </section>
    <section code="reference" name="Reference of the statement">
      <field code="Tag" identifier=":20:"/>
      <field code="Reference" match=".*"/>
    </section>
    <section code="related" name="Reference of the request" min="0">
      <field code="Tag" identifier=":21:"/>
      <field code="RelatedReference" match=".*"/>
    </section>
    <section code="account">
      <field code="Tag" identifier=":25"/>
      <field code="Option" match="P?"/>
      <field value=":"/>
      <field code="Account" match=".*" required="true"/>
      <field code="Owner" match="(\n.*)?"/>
    </section>
    <section code="number" name="Number of the statement and of its page" min="0">
      <field code="Tag" identifier=":28"/>
      <field code="Option" match="C?"/>
      <field value=":"/>
      <field code="Number" match=".*"/>
    </section>
    <section code="opening" name="Opening balance">
      <field code="Tag" identifier=":60"/>
      <field code="Option" match="[FM]?" remarks="M if it is carried over from the page before"/>
      <fields use="balance"/>
      <field code="Balance" type="Numeric" formula="IF(opening|Side = 'D', -opening|Amount, opening|Amount)"/>
    </section>
    <group code="entry" isdetail="true">
      <section code="transaction">
        <field code="Tag" identifier=":61:"/>
        <field code="ValueDate" size="6" type="Date" format="YYMMDD" required="true"/>
        <field code="EntryDay" match="([0-9]{4}| {4})?" remarks="MMDD"/>
        <field code="Side" match="R?[CD]" remarks="RC takes back a credit, and RD a debit"/>
        <field code="FundsCode" match="[A-Z]?"/>
        <field code="Amount" match="[0-9]+(,[0-9]*)?" type="Numeric" format="0.00###" sign="none"/>
        <field code="Type" match="[A-Z].{0,3}"/>
        <field code="CustomerReference" match="(?m)(/?[^/\n])*(/$)?"/>
        <field code="Slashes" match="(//)?" remarks="They stand before a bank's reference"/>
        <field code="BankReference" match=".*"/>
        <field code="Supplement" match="(\n.*)*"/>
        <field code="Signed" type="Numeric" formula="IF(transaction|Side IN ('D', 'RC'), -transaction|Amount, transaction|Amount)"/>
        <!-- The entry's year is the one that puts it nearest to the value date. -->
        <field code="MonthsApart" type="Numeric" formula="NUMBER(LEFT(EntryDay, 2)) - MONTH(ValueDate)"/>
        <field code="EntryDate" type="Date" formula="IF(NOT ISEMPTY(EntryDay), DATE((YEAR(ValueDate) + IF(MonthsApart > 6, -1, IF(MonthsApart &lt; -6, 1, 0))) &amp; EntryDay, 'YYYYMMDD'))"/>
      </section>
      <section code="details" name="Details of the transaction" isdetail="true">
        <field code="Tag" identifier=":86:"/>
        <field code="Text" size="*"/>
      </section>
    </group>
    <section code="closing" name="Closing balance">
      <field code="Tag" identifier=":62"/>
      <field code="Option" match="[FM]?" remarks="M if it is carried over to the next page"/>
      <fields use="balance"/>
      <field code="Balance" type="Numeric" formula="IF(closing|Side = 'D', -closing|Amount, closing|Amount)" assert="closing|Balance = opening|Balance + SUM(transaction|Signed)" severity="warning">
        <rule code="one-currency" assert="closing|Currency = opening|Currency" severity="warning" message="the statement closes in another currency than it opens in" hint="ask the bank which is right; the transactions are taken to be in the opening one"/>
      </field>
    </section>
    <section code="available" name="Available balance" min="0">
      <field code="Tag" identifier=":64"/>
      <fields use="balance"/>
    </section>
    <section code="forward" name="Balance that will be available" isdetail="true">
      <field code="Tag" identifier=":65"/>
      <fields use="balance"/>
    </section>
    <section code="information" name="Details of the statement" isdetail="true">
      <field code="Tag" identifier=":86:"/>
      <field code="Text" size="*"/>
    </section>
    <section code="end" name="End of the message" min="0">
      <field code="Tag" identifier="-"/>
      <field code="Trailer" match="((\}|XXX).*|[^\w\n]*)(\n.*)*"/>
    </section>
  </group>

  <fields code="balance">
    <field value=":"/>
    <field code="Side" size="1" values="C,D" required="true"/>
    <field code="Date" size="6" type="Date" format="YYMMDD" required="true"/>
    <field code="Currency" size="3" pattern="[A-Z]{3}" required="true"/>
    <field code="Amount" match="[0-9]+(,[0-9]*)?" type="Numeric" format="0.00###" sign="none"/>
  </fields>
</layout>
