<?xml version="1.0" encoding="UTF-8"?>
<!-- A GHCN-Daily station file to one CSV row for each observation. See docs/layouts/ghcn-daily.md. -->
<setting ver="1.0">
  <input layout="ghcn-daily"/>
  <output format="delimited" headings="true">
    <section code="row" each="series|Day" when="NOT ISEMPTY(series|Value)">
      <field code="Station" source="series|Station"/>
      <field code="Date" formula="DATE(TEXT(series|Year * 10000 + series|Month * 100 + INDEX(), '00000000'), 'YYYYMMDD')"/>
      <field code="Element" source="series|Element"/>
      <field code="Value" source="series|Value"/>
      <field code="MeasurementFlag" source="series|MeasurementFlag"/>
      <field code="QualityFlag" source="series|QualityFlag"/>
      <field code="SourceFlag" source="series|SourceFlag"/>
    </section>
  </output>
</setting>
