<?xml version="1.0" encoding="UTF-8"?>
<!-- EDIFACT invoices to CSV, a row for each line. See docs/layouts/edifact.md. -->
<setting ver="1.0">
  <input layout="edifact-invoic">
    <section code="BGM">
      <field code="Issued" formula="COALESCE(FIRST(DTM|Date, DTM|Meaning = '3'), FIRST(DTM|Date, DTM|Meaning = '137'))"/>
      <field code="InvoiceDate" formula="IF(LEN(Issued) = 6, DATE(Issued, 'YYMMDD'), DATE(LEFT(Issued, 8), 'YYYYMMDD'))"/>
      <field code="Order" formula="FIRST(RFF|Reference, RFF|Meaning = 'ON')"/>
      <field code="Currency" formula="COALESCE(FIRST(CUX|Currency, CUX|Purpose = '4'), FIRST(CUX|Currency))"/>
      <field code="Seller" formula="FIRST(COALESCE(NAD|Name, NAD|AddressLine, NAD|Id), NAD|Role IN ('SE', 'SU'))"/>
      <field code="Buyer" formula="FIRST(COALESCE(NAD|Name, NAD|AddressLine, NAD|Id), NAD|Role IN ('BY', 'BT', 'IV'))"/>
    </section>
  </input>

  <output format="delimited" headings="true" spreadsheet="true">
    <group code="perLine" each="line">
      <section code="row">
        <field code="Sender" source="UNB|Sender"/>
        <field code="Invoice" source="BGM|Invoice"/>
        <field code="InvoiceDate" source="BGM|InvoiceDate"/>
        <field code="InvoiceType" source="BGM|InvoiceType"/>
        <field code="Order" source="BGM|Order"/>
        <field code="Currency" source="BGM|Currency"/>
        <field code="Seller" source="BGM|Seller"/>
        <field code="Buyer" source="BGM|Buyer"/>
        <field code="Line" formula="COALESCE(LIN|Line, TEXT(SEQ(line)))"/>
        <field code="ProductKind" source="LIN|ProductKind"/>
        <field code="Product" source="LIN|Product"/>
        <field code="Description" formula="JOIN(IMD|Description &amp; IMD|Continued, ' ')"/>
        <!-- The quantity that is invoiced; else the one that was sent or delivered. -->
        <field code="Quantity" formula="COALESCE(FIRST(QTY|Quantity, QTY|Meaning = '47'), FIRST(QTY|Quantity, QTY|Meaning IN ('12', '46')))"/>
        <field code="Unit" formula="IF(COUNT(QTY, QTY|Meaning = '47') > 0, FIRST(QTY|Unit, QTY|Meaning = '47'), FIRST(QTY|Unit, QTY|Meaning IN ('12', '46')))"/>
        <field code="NetPrice" formula="FIRST(PRI|Price, PRI|Meaning IN ('AAA', 'INV'))"/>
        <field code="GrossPrice" formula="FIRST(PRI|Price, PRI|Meaning = 'AAB')"/>
        <field code="PriceBasis" formula="FIRST(PRI|Basis, PRI|Meaning IN ('AAA', 'INV', 'AAB'))"/>
        <field code="Amount" formula="COALESCE(FIRST(MOA|Amount, MOA|Meaning = '203'), FIRST(MOA|Amount, MOA|Meaning = '66'))"/>
      </section>
    </group>
  </output>
</setting>
