<!-- Each value ends in a bar, and there are no line ends: a record ends when its fields are counted. -->
<setting ver="1.0">
  <input format="delimited" terminator="|" newline="none">
    <section code="reading" isdetail="true">
      <field code="Meter"/>
      <field code="Day" type="Date" format="DDMMYY"/>
      <field code="Start" type="Numeric"/>
      <field code="End" type="Numeric"/>
      <field code="Used" formula="End - Start"/>
    </section>
  </input>
  <output format="jsonl">
    <section code="usage" isdetail="true">
      <field code="Meter"/>
      <field code="Day"/>
      <field code="Used"/>
    </section>
  </output>
</setting>
