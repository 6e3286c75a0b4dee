<?xml version="1.0" encoding="UTF-8"?>
<!-- Every property as a child element. The sections have no identifiers, so they go by their order in the file. -->
<setting ver="1.0">
  <input>
    <format>fixed width</format>
    <header>
      <code>banner</code>
      <isdetail>false</isdetail>
      <field><code>Branch</code><type>Char</type><start>1</start><end>20</end></field>
    </header>
    <header>
      <code>detail</code>
      <isdetail>true</isdetail>
      <field><code>Account</code><type>Char</type><start>1</start><end>8</end></field>
      <field><code>Amount</code><type>Numeric</type><start>9</start><end>18</end></field>
    </header>
  </input>
  <output>
    <format>fixed width</format>
    <allow>may-overflow</allow>
    <header>
      <code>Lines</code>
      <isdetail>true</isdetail>
      <printremarks>true</printremarks>
      <remarks>Account   Branch         Balance</remarks>
      <field><code>Account</code><source><code>detail|Account</code></source><size>10</size></field>
      <field><code>Branch</code><source><code>banner|Branch</code></source><size>10</size></field>
      <field>
        <code>Balance</code>
        <source><code>detail|Amount</code></source>
        <type>Numeric</type><format>#,#0.00</format><size>12</size><align>right</align>
      </field>
    </header>
    <header>
      <code>Totals</code>
      <isdetail>false</isdetail>
      <field>
        <code>Accounts</code>
        <source><code>detail|Account</code></source>
        <formula>{SUM}(1)</formula>
        <type>Numeric</type><size>20</size><align>left</align>
      </field>
      <field>
        <code>Total</code>
        <source><code>detail|Amount</code></source>
        <formula>{SUM}</formula>
        <type>Numeric</type><format>#,#0.00</format><size>12</size><align>right</align>
      </field>
    </header>
  </output>
</setting>
