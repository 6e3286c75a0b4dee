<!-- A European spreadsheet's CSV, to UTF-8 records whose widths count bytes. -->
<setting ver="1.0">
  <input format="delimited" encoding="windows-1252" delimiter=";" decimal="," grouping="." headings="true">
    <section code="row" isdetail="true">
      <field code="Item" heading="Artikel"/>
      <field code="Price" heading="Preis" type="Numeric"/>
    </section>
  </input>
  <output format="fixed" encoding="utf-8" widths="bytes">
    <section code="price" isdetail="true">
      <field code="Item" size="16"/>
      <field code="Price" size="9" format="0.00"/>
    </section>
  </output>
</setting>
