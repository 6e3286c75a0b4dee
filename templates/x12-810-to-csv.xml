<?xml version="1.0" encoding="UTF-8"?>
<!-- X12 invoices to CSV, a row for each line. See docs/layouts/x12.md. -->
<setting ver="1.0">
  <input layout="x12-810"/>
  <output format="delimited" headings="true" spreadsheet="true">
    <group code="perLine" each="line">
      <section code="row">
        <field code="Sender" source="ISA|Sender"/>
        <field code="Invoice" source="BIG|Invoice"/>
        <field code="InvoiceDate" source="BIG|InvoiceDate"/>
        <field code="InvoiceType" source="BIG|InvoiceType"/>
        <field code="Order" source="BIG|Order"/>
        <field code="Currency" source="CUR|Currency"/>
        <field code="BillTo" source="billTo|Name" allow="first-record-only"/>
        <field code="ShipTo" source="shipTo|Name" allow="first-record-only"/>
        <field code="Line" formula="COALESCE(IT1|Line, TEXT(SEQ(line)))"/>
        <field code="ProductKind" source="IT1|ProductKind"/>
        <field code="Product" source="IT1|Product"/>
        <field code="Description" formula="JOIN(PID|Description, ' ')"/>
        <field code="Quantity" source="IT1|Quantity"/>
        <field code="Unit" source="IT1|Unit"/>
        <field code="UnitPrice" source="IT1|UnitPrice"/>
        <field code="PriceBasis" source="IT1|PriceBasis"/>
      </section>
    </group>
  </output>
</setting>
