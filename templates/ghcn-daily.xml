<?xml version="1.0" encoding="UTF-8"?>
<!-- NOAA's GHCN-Daily station files (.dly). See docs/layouts/ghcn-daily.md. -->
<layout ver="1.0" name="GHCN-Daily" format="fixed">
  <section code="series" name="One element at one station for one month" isdetail="true" size="269">
    <field code="Station" start="1" size="11" required="true"/>
    <field code="Year" start="12" size="4" type="Numeric" pad="0" required="true"/>
    <field code="Month" start="16" size="2" type="Numeric" pad="0" required="true" assert="Month >= 1 AND Month &lt;= 12"/>
    <field code="Element" start="18" size="4" required="true"/>
    <fields code="Day" start="22" repeat="31">
      <field code="Value" size="5" type="Numeric" null="-9999"/>
      <field code="MeasurementFlag" size="1"/>
      <field code="QualityFlag" size="1"/>
      <field code="SourceFlag" size="1"/>
    </fields>
  </section>
</layout>
