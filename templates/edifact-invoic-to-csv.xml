<?xml version="1.0" encoding="UTF-8"?>
<!-- EDIFACT invoices to CSV, a row for each line. See docs/layouts/edifact.md. -->
<setting ver="1.0">
  <input layout="edifact-invoic">
    <section code="DTM">
      <field code="Format">
        <rule code="known-format" assert="DTM|Meaning NOT IN ('3', '137') OR DTM|Spelling &lt;> 'unknown'" message="the format code is not that of a day, so the invoice's date cannot be read" hint="ask its sender for format 102"/>
      </field>
      <field code="Spelling" formula="IF(DTM|Format IN ('102', '203', '204', '205', '303', '304'), 'YYYYMMDD',
        IF(DTM|Format IN ('101', '201', '202', '301', '302'), 'YYMMDD',
        IF(DTM|Format = '2', 'DDMMYY', IF(DTM|Format = '3', 'MMDDYY', IF(DTM|Format = '4', 'DDMMYYYY',
        IF(NOT ISEMPTY(DTM|Format), 'unknown', IF(LEN(DTM|Date) IN (6, 10), 'YYMMDD', 'YYYYMMDD')))))))"/>
      <field code="Issued" type="Date" formula="IF(DTM|Meaning IN ('3', '137') AND Spelling &lt;> 'unknown', DATE(LEFT(DTM|Date, LEN(Spelling)), Spelling))"/>
    </section>
    <section code="BGM">
      <field code="InvoiceDate" formula="COALESCE(FIRST(DTM|Issued, DTM|Meaning = '3'), FIRST(DTM|Issued))"/>
      <field code="Order" formula="FIRST(RFF|Reference, RFF|Meaning = 'ON')"/>
      <field code="Currency" formula="COALESCE(FIRST(CUX|Currency, CUX|Purpose = '4'), FIRST(CUX|Currency))"/>
      <field code="Seller" formula="COALESCE(FIRST(NAD|Party, NAD|Role = 'SE'), FIRST(NAD|Party, NAD|Role = 'SU'))"/>
      <field code="Buyer" formula="COALESCE(FIRST(NAD|Party, NAD|Role = 'BY'), FIRST(NAD|Party, NAD|Role IN ('BT', 'IV')))"/>
    </section>
    <section code="NAD">
      <field code="Party" formula="COALESCE(NAD|Name, NAD|AddressLine, NAD|Id)"/>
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
        <!-- FIRST passes over empty values. The mark keeps it from taking the unit of another quantity. -->
        <field code="Unit" formula="MID(COALESCE(FIRST('#' &amp; QTY|Unit, QTY|Meaning = '47'), FIRST('#' &amp; QTY|Unit, QTY|Meaning IN ('12', '46'))), 2)"/>
        <field code="NetPrice" formula="FIRST(PRI|Price, PRI|Meaning IN ('AAA', 'INV'))"/>
        <field code="NetPriceBasis" formula="FIRST(COALESCE(PRI|Basis, 1), PRI|Meaning IN ('AAA', 'INV') AND NOT ISEMPTY(PRI|Price))"/>
        <field code="GrossPrice" formula="FIRST(PRI|Price, PRI|Meaning = 'AAB')"/>
        <field code="GrossPriceBasis" formula="FIRST(COALESCE(PRI|Basis, 1), PRI|Meaning = 'AAB' AND NOT ISEMPTY(PRI|Price))"/>
        <field code="Amount" formula="COALESCE(FIRST(MOA|Amount, MOA|Meaning = '203'), FIRST(MOA|Amount, MOA|Meaning = '66'))"/>
      </section>
    </group>
  </output>
</setting>
