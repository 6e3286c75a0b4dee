<?xml version="1.0" encoding="UTF-8"?>
<!-- The segments of an EDIFACT invoice that edifact-invoic-to-csv needs. See docs/layouts/edifact.md. -->
<layout ver="1.0" name="EDIFACT INVOIC" layout="edifact">
  <group code="message">
    <section code="UNH">
      <field code="Kind">
        <rule code="other-kind" assert="UNH|Kind = 'INVOIC'" severity="warning" message="this message is no invoice, so it is skipped" hint="convert it with a template for its kind"/>
      </field>
    </section>
    <group code="invoice" min="0" when="UNH|Kind = 'INVOIC'" unknown="skip">
      <section code="BGM" name="Invoice" rest="ignore">
        <field code="Tag" identifier="BGM"/>
        <fields delimiter=":"><field code="InvoiceType" remarks="380 for an invoice, 381 for a credit note"/></fields>
        <fields delimiter=":"><field code="Invoice"/></fields>
      </section>
      <!-- In groups of their own these keep their places: the DTM of a reference or the NAD of a line is not one of them. -->
      <group code="dates" min="0">
        <section code="DTM" name="Date" isdetail="true">
          <field code="Tag" identifier="DTM"/>
          <fields delimiter=":">
            <field code="Meaning" required="true"/>
            <field code="Date"/>
            <field code="Format"/>
          </fields>
        </section>
      </group>
      <group code="heading" min="0">
        <section code="RFF" name="Reference" isdetail="true" rest="ignore">
          <field code="Tag" identifier="RFF"/>
          <fields delimiter=":">
            <field code="Meaning" required="true"/>
            <field code="Reference"/>
          </fields>
        </section>
        <section code="NAD" name="Party" isdetail="true" rest="ignore">
          <field code="Tag" identifier="NAD"/>
          <field code="Role" required="true"/>
          <fields delimiter=":"><field code="Id"/></fields>
          <fields delimiter=":"><field code="AddressLine"/></fields>
          <fields delimiter=":"><field code="Name"/></fields>
        </section>
        <section code="CUX" name="Currency" isdetail="true" rest="ignore">
          <field code="Tag" identifier="CUX"/>
          <fields delimiter=":">
            <field code="Meaning"/>
            <field code="Currency"/>
            <field code="Purpose" remarks="4 for the currency of the invoice"/>
          </fields>
        </section>
      </group>
      <group code="line" isdetail="true">
        <section code="LIN" name="Invoice line" rest="ignore">
          <field code="Tag" identifier="LIN"/>
          <field code="Line"/>
          <field code="Action"/>
          <fields delimiter=":">
            <field code="Product"/>
            <field code="ProductKind"/>
          </fields>
        </section>
        <section code="IMD" name="Description" isdetail="true" rest="ignore">
          <field code="Tag" identifier="IMD"/>
          <field code="Form"/>
          <field/>
          <fields delimiter=":">
            <field/>
            <field/>
            <field/>
            <field code="Description"/>
            <field code="Continued"/>
          </fields>
        </section>
        <section code="QTY" name="Quantity" isdetail="true">
          <field code="Tag" identifier="QTY"/>
          <fields delimiter=":">
            <field code="Meaning" required="true"/>
            <field code="Quantity" type="Numeric" required="true"/>
            <field code="Unit"/>
          </fields>
        </section>
        <section code="MOA" name="Amount" isdetail="true" rest="ignore">
          <field code="Tag" identifier="MOA"/>
          <fields delimiter=":">
            <field code="Meaning" required="true"/>
            <field code="Amount" type="Numeric"/>
          </fields>
        </section>
        <section code="PRI" name="Price" isdetail="true" rest="ignore">
          <field code="Tag" identifier="PRI"/>
          <fields delimiter=":">
            <field code="Meaning"/>
            <field code="Price" type="Numeric"/>
            <field code="PriceKind"/>
            <field code="Specification"/>
            <field code="Basis" type="Numeric"/>
          </fields>
        </section>
      </group>
      <section code="UNS" name="Start of the summary">
        <field code="Tag" identifier="UNS"/>
        <field code="Section" value="S"/>
      </section>
      <section code="CNT" name="Count of lines" min="0" rest="ignore">
        <field code="Tag" identifier="CNT"/>
        <fields delimiter=":">
          <field code="Meaning" identifier="2"/>
          <field code="LineCount" type="Numeric" control="COUNT(line)"/>
        </fields>
      </section>
    </group>
    <section code="UNT">
      <field code="SegmentCount">
        <rule code="no-content" assert="UNH|Kind &lt;> 'INVOIC' OR COUNT(invoice) = 1" message="the invoice lacks its first segment" hint="ask its sender for it again"/>
      </field>
    </section>
  </group>
  <section code="UNZ">
    <field code="Count">
      <rule code="no-invoice" assert="COUNT(invoice) > 0 OR COUNT(message) = 0" message="the interchange holds no invoice" hint="check that this is the right file for the template"/>
    </field>
  </section>
</layout>
