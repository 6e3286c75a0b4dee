export const LONG = `<?xml version="1.0"?>
<setting>
  <ver>1.0</ver>
  <input>
    <format>Fixed Width</format>
    <header>
      <code>detail</code><isdetail>True</isdetail>
      <field><code>1</code><type>numeric</type><size> 9 </size><start></start><remarks></remarks></field>
    </header>
  </input>
  <output>
    <format>delimiter-separated</format>
    <header>
      <code>total</code><printremarks>false</printremarks>
      <field>
        <code>Total</code>
        <source><code>detail|1</code></source>
        <source>detail|2</source>
        <formula>
          &lt;SUM&gt;($1)
        </formula>
        <format>#,#0.00</format><align>RIGHT</align><trim/>
      </field>
    </header>
  </output>
</setting>`;

export const SHORT = `<setting ver="1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="template.xsd">
  <input format="fixed"><section code="detail" isdetail="true"><field code="1" type="Numeric" size="9"/></section></input>
  <output format="csv">
    <section code="total" printremarks="no">
      <field code="Total" source="detail|1" formula="&lt;SUM>($1)" format="#,#0.00" align="right"><source code="detail|2"/></field>
    </section>
  </output>
</setting>`;

export const BANK = `<layout ver="1.0" format="fixed" block="5" filler="9">
  <param code="Site" default="north"/>
  <lookup code="kinds"><entry key="C" value="Credit"/></lookup>
  <fields code="kind"><field code="Kind" size="1" identifier="N"/></fields>
  <section code="top"><field code="Sender" start="1" end="6" size="6" value="NONE"/></section>
  <group code="batch" isdetail="true">
    <group code="payment" isdetail="true">
      <group code="either" choice="true">
        <section code="entry" when="Amount > 0">
          <field code="Amount" type="Numeric" size="6"/>
          <field size="2"/>
          <field code="Twice" formula="Amount * 2"/>
          <fields code="Item" repeat="2"><field code="Sku" size="1"/></fields>
        </section>
        <section code="refund"><field code="Amount" type="Numeric" size="6"/></section>
      </group>
      <section code="note" isdetail="true"><fields use="kind"/></section>
    </group>
    <section code="close"><field code="Total" type="Numeric" size="7" control="SUM(entry|Amount)"/></section>
  </group>
  <section code="end" min="0"><field code="Kind" size="1" identifier="T"/></section>
</layout>`;

export const TO_BANK = `<setting ver="1.0">
  <lookup code="states" file="states.csv" key="Code" value="Name"/>
  <input format="csv"><section code="row" isdetail="true"><field code="Net" type="Numeric"/></section></input>
  <output layout="bank.xml" newline="crlf">
    <section code="TOP"><field code="sender" formula="param|Site"/></section>
    <section code="entry" each="row" when="Net &lt;> 0"><field code="Amount" source="row|Net"/><field code="Sku" value="x"/></section>
  </output>
</setting>`;

export const FILES = { 'bank.xml': BANK, 'states.csv': 'Code,Name\nTX,Texas\n' };
